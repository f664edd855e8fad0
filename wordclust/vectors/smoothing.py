"""Smooth a word's counts of neighbours toward those of the common words that it resembles.

A rare word has met few of the neighbours that it could have, so its vector is far from all others.
The common words therefore act as donors, and lend it some imaginary neighbours. If a word has the
counts n, which add up to N, and a donor d has the rates r(d) over the same columns, then

    share(d) ∝ exp( Σ n · ln r(d) / √(N / 4) )        smoothed = n + strength · Σ share(d) · r(d)

The sum in the exponent is the log-likelihood that the donor gave the word's neighbours. Dividing it
by a root of N spreads the shares over several donors. A word is never its own donor, and a word
with no neighbours at all gets none.
"""

import numpy as np

from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.parallel.threads import thread_map
from wordclust.vectors.matrices import with_values

# These were chosen on dev text in seven languages.
_STRENGTH = 100.0  # the most imaginary neighbours that a word is lent
_FEWEST_DONORS, _MOST_DONORS = 300, 2000
_DONORS_TOKENS = 25  # a rarer word is a donor only where the text has too few others
_DONORS_OWN_SMOOTHING = 10.0  # imaginary neighbours, so that no rate is 0
_SHARPNESS = 4.0  # the 4 of the formula; more gives the best donor a larger share

_LEAST_SCORE = -20  # a smaller share is as good as 0, and would only slow the sums down
_ROWS_AT_ONCE = 128


def choose_donors(frequencies: Ints) -> Ints:
    """Return the ids of the words that lend their neighbours to others: the commonest ones."""
    common = np.count_nonzero(frequencies >= _DONORS_TOKENS)
    number = min(np.clip(common, _FEWEST_DONORS, _MOST_DONORS), np.count_nonzero(frequencies))
    return np.argsort(-frequencies, kind="stable")[:number]


def smoothed(counts: Sparse, rows: Ints, donors: Ints) -> Floats:
    """Return the given `rows` of a table of counts, smoothed toward the rows of the `donors`."""
    totals = counts.sum(axis=1).astype(float)
    donors = donors[totals[donors] > 0]  # a resampling may lack a donor
    own = counts[rows].toarray().astype(float)
    if len(donors) < 2:
        return own
    # 1. A donor's rate is (its count + the column's floor) / its size. So its logarithm is
    #    ln(1 + count / floor) − ln size, plus a term that is the same for all donors, and the first
    #    of these is as sparse as the counts. Single precision is faster, and enough for a prior.
    lent = with_values(counts, counts.data.astype(np.float32, copy=False))[donors]
    floors = counts.sum(axis=0) * (_DONORS_OWN_SMOOTHING / totals.sum())
    sizes = (totals[donors, None] + _DONORS_OWN_SMOOTHING).astype(np.float32)
    ratios = 1 + lent.data / floors.astype(np.float32).take(lent.indices)
    log_ratios = with_values(lent, np.log(ratios))
    # 2. In a short text the donors know little, so they lend no more than a typical one has.
    strength = min(_STRENGTH, float(np.median(totals[donors])))

    # 3. Find each word's shares, shape (donors, words), and add what the donors lend.
    def lend(start: int) -> None:
        block = slice(start, start + _ROWS_AT_ONCE)
        tempering = np.sqrt(np.maximum(totals[rows[block]], 1) / _SHARPNESS)
        tempered = np.ascontiguousarray(own[block].T / tempering, np.float32)
        scores = log_ratios @ tempered - np.log(sizes) * tempered.sum(axis=0)
        _, as_donor, as_word = np.intersect1d(donors, rows[block], return_indices=True)
        scores[as_donor, as_word] = -np.inf
        scores -= scores.max(axis=0)
        used = np.flatnonzero(scores.max(axis=1) > _LEAST_SCORE)
        shares = np.exp(scores[used].clip(2 * _LEAST_SCORE))
        weights = shares / (shares.sum(axis=0) * sizes[used])
        rates = (lent[used].T @ weights).T + np.outer(weights.sum(axis=0), floors)
        own[block] += strength * rates * (totals[rows[block], None] > 0)

    thread_map(lend, range(0, len(rows), _ROWS_AT_ONCE))
    return own
