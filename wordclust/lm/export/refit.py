"""Fit a back-off model with only some of a fuller one's n-grams, to the fuller one's own text.

Once longer n-grams have gone, the shorter ones must do their work. So each n-gram hw gets the
probability with which it would occur as often as it should (Roark, Allauzen and Riley 2013):

    P(w | h) = load(hw) / exposure(hw)

    load(hw)     = occurs(hw) − Σ occurs(xhw)               what no longer n-gram accounts for
    exposure(hw) = reach(h) − Σ reach(xh) · backoff(xh)     how much it is looked up

The sums are over the xhw that are kept, and `occurrence.py` defines the rest. The back-off weights
depend on the probabilities in turn, so this is repeated. With all n-grams kept, nothing changes.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.backoff import Listed, Listing, weights_for
from wordclust.lm.ngram.occurrence import Occurrence, reaches
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints, sums_by
from wordclust.runtime.reporting.progress import stop_if_cancelled

# Imaginary look-ups that give the fuller model's probability, as a share of the history's. They
# decide where rounding would, and the least of them where a history never occurs.
_PRIOR, _LEAST_PRIOR = 1e-4, 1e-150


class Pruned(NamedTuple):
    """By order. The arrays are as long as the fuller model's."""

    is_kept: list[Flags]
    probabilities: list[Floats]  # for an n-gram that is not kept, what backing off gives
    backoffs: list[Floats]  # not of the top order

    @classmethod
    def whole(cls, full: Listing) -> "Pruned":
        return cls(
            [np.ones(len(listed.symbols), bool) for listed in full],
            [listed.probabilities for listed in full],
            [listed.backoffs for listed in full[:-1] if listed.backoffs is not None],
        )


class Demand(NamedTuple):
    """Of one order's n-grams, kept or not."""

    loads: Floats
    exposures: Floats
    reaches: Floats  # of their histories


def demands(
    full: Listing, text: Occurrence, is_kept: list[Flags], backoffs: list[Floats]
) -> Iterator[Demand]:
    """From the unigrams up."""
    reach = reaches(full, text.histories, backoffs, is_kept)
    for n, listed in enumerate(full):
        loads = text.ngrams[n]
        exposures = reach[n][listed.histories]
        if n + 1 < len(full):
            longer = full[n + 1]
            sum_over_kept = partial(_sums_of_kept, longer.suffixes, is_kept[n + 1], len(loads))
            exposures -= sum_over_kept((reach[n + 1] * backoffs[n])[longer.histories])
            loads = np.maximum(loads - sum_over_kept(text.ngrams[n + 1]), 0)
        yield Demand(loads, np.maximum(exposures, 0, out=exposures), reach[n])
        stop_if_cancelled()


def refitted(
    full: Listing, text: Occurrence, is_kept: list[Flags], backoffs: list[Floats], held: slice
) -> Pruned:
    """One repetition, from the `backoffs` so far. The `held` symbols keep their unigrams."""
    pruned = Pruned(is_kept, [], [])
    for n, demand in enumerate(demands(full, text, is_kept, backoffs)):
        listed = full[n]
        occurs = text.histories[n]
        sum_over_kept = partial(_sums_of_kept, listed.histories, is_kept[n], len(occurs))
        own, rest = _unnormalised(listed, occurs, text.ngrams[n], demand, sum_over_kept)
        del demand
        if n == 0:
            own[held] = listed.probabilities[held] * own.sum()
            own[listed.probabilities.argmin()] = own.min()  # `<unk>` stays below every word
            pruned.probabilities.append(own / own.sum())
            continue
        # Make each history sum to 1. What is not kept backs off.
        total = sum_over_kept(own) + rest
        own /= total[listed.histories]
        lower = pruned.probabilities[-1][listed.suffixes]
        pruned.backoffs.append(weights_for(rest / total, 1 - sum_over_kept(lower)))
        lower *= pruned.backoffs[-1][listed.histories]
        np.copyto(own, lower, where=~is_kept[n])
        pruned.probabilities.append(own)
    return pruned


def _unnormalised(
    listed: Listed,
    of_histories: Floats,
    of_ngrams: Floats,
    demand: Demand,
    sum_over_kept: Callable[[Floats], Floats],
) -> tuple[Floats, Floats]:
    """Load over exposure: for each n-gram, and for the words of each history that go."""
    prior = _PRIOR * of_histories + _LEAST_PRIOR
    rest = np.maximum(of_histories - sum_over_kept(of_ngrams), 0)
    rest += prior * np.maximum(1 - sum_over_kept(listed.probabilities), 0)
    rest /= demand.reaches + prior
    own = prior[listed.histories]
    np.add(demand.exposures, own, out=demand.exposures)
    own *= listed.probabilities
    own += demand.loads
    own /= demand.exposures
    return own, rest


def _sums_of_kept(groups: Ints, is_kept: Flags, size: int, values: Floats) -> Floats:
    return sums_by(groups, values * is_kept, size)


def kept_listing(full: Listing, pruned: Pruned) -> Listing:
    listing = []
    places = np.zeros(1, np.int32)  # the new place of each n-gram of the order before
    for n, (listed, is_kept) in enumerate(zip(full, pruned.is_kept, strict=True)):
        listing.append(
            Listed(
                places[listed.histories[is_kept]],
                places[listed.suffixes[is_kept]],
                listed.symbols[is_kept],
                pruned.probabilities[n][is_kept],
                pruned.backoffs[n][is_kept] if n < len(pruned.backoffs) else None,
            )
        )
        places = np.cumsum(is_kept, dtype=np.int32) - 1
    return listing
