"""Refit a pruned back-off model, so that it predicts the text that the full model would generate.

Once longer n-grams have gone, the shorter ones must do their work. So each n-gram hw gets the
probability with which it would occur as often as it should (Roark, Allauzen and Riley 2013):

    P(w | h) = hits(hw) / lookups(hw)

    hits(hw)    = occurs(hw) − Σ occurs(xhw)           its occurrences that no longer n-gram covers
    lookups(hw) = mass(h) − Σ mass(xh) · backoff(xh)   the probability mass that P(w | h) scales

The sums are over the xhw that are kept, and `occurrence.py` defines `occurs` and `mass`. The
back-off weights depend on the probabilities in turn, so the fit is repeated. With all n-grams kept,
it changes nothing.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.backoff import Listed, Listing, weights_for
from wordclust.lm.ngram.occurrence import Occurrence, history_masses
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints, sums_by
from wordclust.runtime.reporting.progress import stop_if_cancelled

# The prior is a few imaginary lookups, whose hits follow the full model's probability. It is _PRIOR
# times the history's frequency, so that rounding errors do not decide a ratio of two tiny numbers.
# _LEAST_PRIOR is added to avoid 0 / 0 after a history that never occurs.
_PRIOR, _LEAST_PRIOR = 1e-4, 1e-150


class Pruned(NamedTuple):
    """A Pruned holds which n-grams of a full model are kept, with their refitted probabilities.

    Each field has an array for each order, with an entry for every n-gram of the full model.
    """

    is_kept: list[Flags]
    probabilities: list[Floats]  # for an n-gram that is not kept, what backing off gives
    backoffs: list[Floats]  # the back-off weights, for every order but the top one

    @classmethod
    def whole(cls, full: Listing) -> "Pruned":
        """Return the state before pruning, in which every n-gram keeps its own probability."""
        return cls(
            [np.ones(len(listed.symbols), bool) for listed in full],
            [listed.probabilities for listed in full],
            [listed.backoffs for listed in full[:-1] if listed.backoffs is not None],
        )


class Demand(NamedTuple):
    """A Demand holds the hits and the lookups of all the n-grams of one order, kept or not.

    The module's docstring defines both. Their ratio is the probability that an n-gram should have.
    """

    hits: Floats
    lookups: Floats
    masses: Floats  # mass(h), for each history


def demands(
    full: Listing, text: Occurrence, is_kept: list[Flags], backoffs: list[Floats]
) -> Iterator[Demand]:
    """Yield the hits and the lookups of each order's n-grams, from the unigrams up.

    They are those of a model with only the n-grams `is_kept` and with these back-off weights, on
    the full model's own `text`.
    """
    masses = history_masses(full, text.histories, backoffs, is_kept)
    for n, listed in enumerate(full):
        hits = text.ngrams[n]
        lookups = masses[n][listed.histories]
        if n + 1 < len(full):
            longer = full[n + 1]
            sum_over_kept = partial(_sums_of_kept, longer.suffixes, is_kept[n + 1], len(hits))
            lookups -= sum_over_kept((masses[n + 1] * backoffs[n])[longer.histories])
            hits = np.maximum(hits - sum_over_kept(text.ngrams[n + 1]), 0)
        yield Demand(hits, np.maximum(lookups, 0, out=lookups), masses[n])
        stop_if_cancelled()


def refitted(
    full: Listing, text: Occurrence, is_kept: list[Flags], backoffs: list[Floats], held: slice
) -> Pruned:
    """Fit the kept n-grams' probabilities and back-off weights once, starting from `backoffs`.

    `text` says how often each n-gram of the `full` model occurs. The `held` symbols keep about the
    unigram probabilities that they have in the full model.
    """
    pruned = Pruned(is_kept, [], [])
    for n, demand in enumerate(demands(full, text, is_kept, backoffs)):
        listed = full[n]
        occurs = text.histories[n]
        sum_over_kept = partial(_sums_of_kept, listed.histories, is_kept[n], len(occurs))
        # 1. Divide the hits by the lookups. These ratios need not sum to 1.
        ratios, backoff_ratios = _ratios(listed, occurs, text.ngrams[n], demand, sum_over_kept)
        del demand
        if n == 0:
            ratios[held] = listed.probabilities[held] * ratios.sum()
            ratios[listed.probabilities.argmin()] = ratios.min()  # `<unk>` stays below every word
            pruned.probabilities.append(ratios / ratios.sum())
            continue
        # 2. Make each history sum to 1, over its kept n-grams and the words that back off.
        totals = sum_over_kept(ratios) + backoff_ratios
        probabilities = np.divide(ratios, totals[listed.histories], out=ratios)
        # 3. Find the back-off weights, and give each n-gram that is not kept what backing off does.
        lower = pruned.probabilities[-1][listed.suffixes]
        pruned.backoffs.append(weights_for(backoff_ratios / totals, 1 - sum_over_kept(lower)))
        lower *= pruned.backoffs[-1][listed.histories]
        np.copyto(probabilities, lower, where=~is_kept[n])
        pruned.probabilities.append(probabilities)
    return pruned


def _ratios(
    listed: Listed,
    history_occurs: Floats,
    ngram_occurs: Floats,
    demand: Demand,
    sum_over_kept: Callable[[Floats], Floats],
) -> tuple[Floats, Floats]:
    """Return hits over lookups for each n-gram, and for each history's words that back off.

    Both are smoothed by the prior, toward the full model's probability P:

        ratio(hw) = (hits(hw) + prior(h) · P(w | h)) / (lookups(hw) + prior(h))

    The words that back off after h are taken together, with mass(h) as their lookups.
    `sum_over_kept` sums over each history's kept n-grams. To save memory, each stage overwrites an
    array that is no longer needed, and one of those is `demand.lookups`.
    """
    priors = _PRIOR * history_occurs + _LEAST_PRIOR
    # 1. For each history, the words that back off have whatever its kept n-grams leave.
    backoff_hits = np.maximum(history_occurs - sum_over_kept(ngram_occurs), 0)
    backoff_hits += priors * np.maximum(1 - sum_over_kept(listed.probabilities), 0)
    backoff_ratios = np.divide(backoff_hits, demand.masses + priors, out=backoff_hits)
    # 2. For each n-gram, apply the formula.
    ngram_priors = priors[listed.histories]
    denominators = np.add(demand.lookups, ngram_priors, out=demand.lookups)
    prior_hits = np.multiply(ngram_priors, listed.probabilities, out=ngram_priors)
    numerators = np.add(prior_hits, demand.hits, out=prior_hits)
    return np.divide(numerators, denominators, out=numerators), backoff_ratios


def _sums_of_kept(groups: Ints, is_kept: Flags, size: int, values: Floats) -> Floats:
    """Sum the `values` of the kept n-grams within each of `size` groups."""
    return sums_by(groups, values * is_kept, size)


def kept_listing(full: Listing, pruned: Pruned) -> Listing:
    """Return the pruned model as a listing of only the kept n-grams."""
    listing = []
    new_indices = np.zeros(1, np.int32)  # the new index of each n-gram of the order below
    for n, (listed, is_kept) in enumerate(zip(full, pruned.is_kept, strict=True)):
        listing.append(
            Listed(
                new_indices[listed.histories[is_kept]],
                new_indices[listed.suffixes[is_kept]],
                listed.symbols[is_kept],
                pruned.probabilities[n][is_kept],
                pruned.backoffs[n][is_kept] if n < len(pruned.backoffs) else None,
            )
        )
        new_indices = np.cumsum(is_kept, dtype=np.int32) - 1
    return listing
