"""Prune a back-off model to a budget of n-grams, keeping those that it would miss the most.

Keeping hw saves relative entropy (Stolcke 1998). With the hits and the lookups of `refit.py`, and
with q for the probability that backing off would give hw,

    saving = hits · ln(hits / expected) − hits + expected        expected = lookups · q

Rare words come in bursts, so their n-grams recur in new text less than a model supposes. An
n-gram's *worth* is therefore its saving times a small power of P(h) · P(w). Pruning changes the
hits and the lookups, so after heavy pruning the model is refitted and the choice is made again.
"""

import numpy as np

from wordclust.lm.export.refit import Pruned, demands, kept_listing, refitted
from wordclust.lm.ngram.backoff import Listing
from wordclust.lm.ngram.occurrence import Occurrence, occurrence
from wordclust.runtime.numeric.arrays import Flags, Floats
from wordclust.runtime.reporting.progress import track

# These were chosen on dev text, for files of three corpora.
_POWER = 0.2  # of P(h) · P(w), in an n-gram's worth
_STEPS = 4  # toward the stationary distribution

_FAVOUR = 100.0  # multiplies the worth of an added word, since the user asked for that word
_TINY = 1e-300


def prune(full: Listing, budget: int, new_symbols: slice) -> Listing:
    """Return the model cut down to its unigrams and at most `budget` longer n-grams, and refitted.

    `new_symbols` are the words that were added after training, whose n-grams are favoured. A model
    that is within the budget is returned as it is.
    """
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
    """Return the worth of keeping each n-gram, as an array for each order above the unigrams.

    `pruned` is the model as it has been pruned so far, and `favours` has a factor for each symbol.
    """
    worths = []
    of_words = text.ngrams[0] ** _POWER * favours
    found = demands(full, text, pruned.is_kept, pruned.backoffs)
    next(found)
    for n, (hits, lookups, _) in enumerate(found, 1):
        listed = full[n]
        expected = lookups * pruned.backoffs[n - 1][listed.histories]
        expected *= pruned.probabilities[n - 1][listed.suffixes]
        worth = hits * np.log((hits + _TINY) / (expected + _TINY)) - hits + expected
        of_histories = of_words if n == 1 else text.histories[n] ** _POWER
        worth *= of_histories[listed.histories] * of_words[listed.symbols]
        worths.append(worth.astype(np.float32))
    return worths


def _best(full: Listing, worths: list[Floats], budget: int) -> list[Flags]:
    """Flag each order's n-grams to keep: all unigrams, and the `budget` others of highest worth.

    The history and the suffix of a kept n-gram are kept too. This changes `worths`.
    """
    # 1. An n-gram is worth as much as any longer one that needs it, as its history or its suffix.
    for n in range(len(worths) - 1, 0, -1):
        np.maximum.at(worths[n - 1], full[n + 1].histories, worths[n])
        np.maximum.at(worths[n - 1], full[n + 1].suffixes, worths[n])
    # 2. Keep those above one threshold. Ties fill any room that is left, the shortest first.
    threshold = threshold_for(np.concatenate(worths), budget)
    is_kept = [worth > threshold for worth in worths]
    room = budget - sum(map(np.count_nonzero, is_kept))
    for worth, flags in zip(worths, is_kept, strict=True):
        ties = np.flatnonzero(worth == threshold)[:room]
        flags[ties] = True
        room -= len(ties)
    return [np.ones(len(full[0].symbols), bool), *is_kept]


def threshold_for(worths: Floats, room: int) -> float:
    """Return the lowest threshold that at most `room` of the `worths` exceed, reordering them."""
    if len(worths) <= room:
        return -np.inf
    worths.partition(-room - 1)
    return float(worths[-room - 1])
