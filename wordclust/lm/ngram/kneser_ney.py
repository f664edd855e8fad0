"""Compute the terms of interpolated modified Kneser-Ney (Chen and Goodman 1998), as KenLM does.

    P(w | h) = (c(hw) − D(c(hw))) / c(h·)  +  γ(h) · P(w | h without its first symbol)
             =       KEPT[hw]     · SCALE[h] + BACKOFF[h] · …

Here c is the count from `count_ngrams`, c(h·) is the sum of c(hw) over all w, D is one of an
order's three discounts, and γ(h) is the probability mass that the discounts free. The recursion
ends in the uniform distribution, which is all that an unseen symbol gets.

An n-gram's *statistics* are the few counts that the formula needs, and its *terms* are the factors
that are computed from them. It has both as a predicted n-gram hw, and as a history h.
"""

import numpy as np

from wordclust.runtime.numeric.arrays import Floats, Ints

# The columns of an n-gram's statistics: its count; c(h·); and how many c(hw) are 1, 2, or more.
OWN, TOTAL, ONES, TWOS, MORE = range(5)
STATISTICS = 5
# The columns of its terms. The three from EVIDENCE on tell a mixture how well the model knows h:
# ln(1 + c(h·)), ln γ(h), and 1 if h is unseen.
COUNT, KEPT, SCALE, BACKOFF, EVIDENCE = range(5)

_FALLBACK_DISCOUNTS = (0.0, 0.5, 1.0, 1.5)


def discounts_for(counts: Ints) -> Floats:
    """Return one order's discounts for counts of 0, 1, 2, and 3 or more, given its n-grams' counts.

    They come from Chen and Goodman's equation 26. Fixed discounts are used where that is undefined
    or gives one that is not positive.
    """
    t = np.array([0, *(np.count_nonzero(counts == count) for count in range(1, 5))])
    if t[1:4].all():
        j = np.arange(1, 4)
        discounts = j - (j + 1) * t[1] / (t[1] + 2 * t[2]) * t[j + 1] / t[j]
        if (discounts > 0).all():  # a discount of 0 could leave unseen symbols no probability
            return np.append(0.0, discounts)
    return np.array(_FALLBACK_DISCOUNTS)


def terms_of(statistics: Ints, discounts: Floats, longer_discounts: Floats) -> Floats:
    """Compute a row of Kneser-Ney terms for each row of n-gram statistics.

    `discounts` are those of the n-grams' own order, and `longer_discounts` those of the next.
    """
    counts = statistics[:, OWN]
    totals = statistics[:, TOTAL]
    kept = counts - discounts[np.minimum(counts, 3)]
    scales = 1 / np.maximum(totals, 1)
    freed = (statistics[:, ONES:] * longer_discounts[1:]).sum(axis=1)
    backoffs = np.where(totals > 0, freed * scales, 1)
    evidence = np.column_stack([np.log1p(totals), np.log(backoffs), totals == 0])
    return np.column_stack([counts, kept, scales, backoffs, evidence])
