"""Keep the n-grams of a back-off model that save the most, within a budget.

Listing hw saves relative entropy (Stolcke 1998). In the terms of `refit.py`, and with q for the
probability that backing off would give it,

    saving = load · ln(load / expected) − load + expected        expected = exposure · q

Rare words come in bursts, so n-grams of them recur in new text less than a model supposes. A saving
is therefore weighted by a small power of P(h) · P(w). Each choice changes the loads and the
exposures, so the model is fitted again and the choice made once more.
"""

import numpy as np

from wordclust.lm.export.refit import Pruned, demands, kept_listing, refitted
from wordclust.lm.ngram.backoff import Listing
from wordclust.lm.ngram.occurrence import Occurrence, occurrence
from wordclust.runtime.numeric.arrays import Flags, Floats
from wordclust.runtime.reporting.progress import track

# These were chosen on dev text, for files of three corpora.
_POWER = 0.2
_STEPS = 4  # toward the stationary distribution

_FAVOUR = 100.0  # the user asked for these words, so they matter more than their frequency says
_TINY = 1e-300


def prune(full: Listing, budget: int, new_symbols: slice) -> Listing:
    """All the unigrams, and at most `budget` longer n-grams."""
    ngrams = sum(len(listed.symbols) for listed in full[1:])
    if ngrams <= budget:
        return full
    text = occurrence(full, _STEPS)
    favours = np.ones(len(full[0].symbols))
    favours[new_symbols] = _FAVOUR
    pruned = Pruned.whole(full)
    rounds = 1 if budget > ngrams / 2 else 2  # a light pruning changes too little to repeat
    for _ in track(range(rounds), "pruning"):
        is_kept = _best(full, _worths(full, text, pruned, favours), budget)
        for _ in range(rounds):
            pruned = refitted(full, text, is_kept, pruned.backoffs, new_symbols)
    return kept_listing(full, pruned)


def _worths(full: Listing, text: Occurrence, pruned: Pruned, favours: Floats) -> list[Floats]:
    """For each order above the unigrams."""
    worths = []
    of_words = text.ngrams[0] ** _POWER * favours
    found = demands(full, text, pruned.is_kept, pruned.backoffs)
    next(found)
    for n, (loads, exposures, _) in enumerate(found, 1):
        listed = full[n]
        expected = exposures * pruned.backoffs[n - 1][listed.histories]
        expected *= pruned.probabilities[n - 1][listed.suffixes]
        worth = loads * np.log((loads + _TINY) / (expected + _TINY)) - loads + expected
        of_histories = of_words if n == 1 else text.histories[n] ** _POWER
        worth *= of_histories[listed.histories] * of_words[listed.symbols]
        worths.append(worth.astype(np.float32))
    return worths


def _best(full: Listing, worths: list[Floats], budget: int) -> list[Flags]:
    # 1. An n-gram is worth as much as any longer one that needs it, as its history or its suffix.
    for n in range(len(worths) - 1, 0, -1):
        np.maximum.at(worths[n - 1], full[n + 1].histories, worths[n])
        np.maximum.at(worths[n - 1], full[n + 1].suffixes, worths[n])
    # 2. Keep those above one bar. Those at it fill any room, the shortest first.
    bar = bar_for(np.concatenate(worths), budget)
    is_kept = [worth > bar for worth in worths]
    room = budget - sum(map(np.count_nonzero, is_kept))
    for worth, flags in zip(worths, is_kept, strict=True):
        ties = np.flatnonzero(worth == bar)[:room]
        flags[ties] = True
        room -= len(ties)
    return [np.ones(len(full[0].symbols), bool), *is_kept]


def bar_for(worths: Floats, room: int) -> float:
    """At most `room` of them are above it. This reorders them."""
    if len(worths) <= room:
        return -np.inf
    worths.partition(-room - 1)
    return float(worths[-room - 1])
