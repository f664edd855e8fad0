"""Propose the n-grams of the next order that a model may need once its slots are filled.

An n-gram is proposed as a pair of n-grams of the last order: its history and its suffix. Each has a
weight, and the pairs with the greatest product are taken, since there can be far too many in all.
"""

from collections.abc import Iterator

import numpy as np

from wordclust.lm.editing.slots.members import Runs
from wordclust.lm.editing.slots.readings import ABSENT, SlotModel
from wordclust.lm.ngram.backoff import Listed, Listing
from wordclust.runtime.numeric.arrays import Floats, Ints, sums_by

_RANGE = 200.0  # of the natural logarithm of a weight
_HALVINGS = 20


def entering(
    model: SlotModel, listing: Listing, new_indices: Ints, most: int
) -> Iterator[tuple[Ints, Ints]]:
    """Yield the pairs in which a member's first word comes where the base lists its slot.

    `new_indices` has the index in the listing's last order of each of the base's n-grams there.
    """
    last, order = listing[-1], len(listing)
    listed, chances = model.base[order], np.ones(1)
    for shorter in model.base[: order + 1]:
        chances = chances[shorter.histories] * shorter.probabilities
    for slot, runs in model.runs.items():
        own = np.flatnonzero(listed.symbols == slot)
        own = own[new_indices[listed.histories[own]] != ABSENT]
        before = sums_by(new_indices[listed.histories[own]], chances[own], len(last.symbols))
        yield _best_pairs(last, before, _firsts(runs[0], listing)[last.symbols], most)


def leaving(model: SlotModel, listing: Listing, most: int) -> Iterator[tuple[Ints, Ints]]:
    """Yield the bigrams in which a member's last word comes before what follows its slot."""
    bigrams, size = model.base[1], len(listing[0].symbols)
    for slot, (runs, *_) in model.runs.items():
        own = bigrams.histories == slot
        in_base = sums_by(
            bigrams.symbols[own], bigrams.probabilities[own], len(model.base[0].symbols)
        )
        after = np.where(model.base_symbols != ABSENT, in_base[model.base_symbols], 0)
        for other, others in model.runs.items():
            after += in_base[other] * _firsts(others[0], listing)
        lasts = sums_by(runs.ngrams[:, 0], runs.as_whole + runs.as_end, size)
        yield _best_pairs(listing[0], lasts, after, most)


def following(last: Listed, by_slots: Floats, most: int) -> tuple[Ints, Ints]:
    """Return the pairs whose history may hold a member, for an order above the second.

    `by_slots` has each n-gram's probability by such readings. A word is proposed if it is likely by
    them, or if backing off would make it likely, perhaps wrongly.
    """
    totals = np.bincount(last.histories, by_slots)[last.histories]
    shares = np.divide(by_slots, totals, out=np.zeros(len(totals)), where=totals > 0)
    return _best_pairs(last, by_slots, (shares + last.probabilities) / 2, most)


def _firsts(runs: Runs, listing: Listing) -> Floats:
    """Return each symbol's probability of being a member's first word."""
    return sums_by(runs.ngrams[:, 0], runs.as_start, len(listing[0].symbols))


def _best_pairs(
    last: Listed, as_history: Floats, as_suffix: Floats, most: int
) -> tuple[Ints, Ints]:
    """Return the histories and suffixes of at most `most` pairs that overlap, the heaviest of all.

    The weights are from 0 to 1, and an n-gram that has 0 is in no pair.
    """
    histories, suffixes = np.flatnonzero(as_history), np.flatnonzero(as_suffix)
    # 1. Sort the suffixes by the words that they share with a history, and then by falling weight.
    places = 2 * _RANGE * last.histories[suffixes] + (-np.log(as_suffix[suffixes])).clip(0, _RANGE)
    suffixes, places = suffixes[np.argsort(places, kind="stable")], np.sort(places)
    origins, logs = 2 * _RANGE * last.suffixes[histories], np.log(as_history[histories])
    firsts = np.searchsorted(places, origins)

    def counts_above(threshold: float) -> Ints:
        return np.searchsorted(places, origins + (logs - threshold).clip(0, _RANGE)) - firsts

    # 2. Find the threshold for the logarithm of a pair's weight by bisection.
    low, high = -_RANGE, 0.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if counts_above(middle).sum() > most else (low, middle)
    # 3. Members often have equal weights, so some of the pairs at the threshold fill what is left.
    counts = counts_above(high)
    counts += np.diff(
        (counts_above(low) - counts).cumsum().clip(max=most - counts.sum()), prepend=0
    )
    ranks = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.repeat(histories, counts), suffixes[np.repeat(firsts, counts) + ranks]
