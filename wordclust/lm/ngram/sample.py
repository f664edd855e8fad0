"""Generate text from a back-off model, to see what the model expects when no real text is at hand.

Many sentences are drawn side by side. Each has a *state*: the longest listed n-gram that ends its
history. The next word is one of those listed after the state, or with the probability that they
leave over, it is drawn after the state's suffix. An exact draw would refuse a word there that the
longer state lists. That is skipped, since the text serves only as a sample of likely histories.
"""

import numpy as np

from wordclust.lm.ngram.backoff import Listing
from wordclust.runtime.machine.limits import MAX_ORDER
from wordclust.runtime.numeric.arrays import Ints

_CHAINS = 400
_STEPS = 25


def generated_ngrams(listing: Listing) -> Ints:
    """Return the n-grams of a text of 10,000 symbols that the model generates, one to a row.

    They are long enough for a model of any order. The same model always gives the same ones.
    """
    rng = np.random.default_rng(0)
    boundary = len(listing[0].symbols) - 1
    sums = [np.append(0, listed.probabilities.cumsum()) for listed in listing]
    text = np.full((_CHAINS, 1 + _STEPS), boundary, np.int32)
    lengths = np.zeros(_CHAINS, int)  # of each chain's state
    states = np.zeros(_CHAINS, np.int32)  # its index among the n-grams of that length
    for step in range(_STEPS):
        starts_afresh = text[:, step] == boundary
        lengths[starts_afresh], states[starts_afresh] = 1, boundary
        is_waiting = np.ones(_CHAINS, bool)
        for n in reversed(range(len(listing))):
            # 1. A chain whose state is longer than n symbols has backed off.
            longer = is_waiting & (lengths > n)
            lengths[longer], states[longer] = n, listing[n].suffixes[states[longer]]
            # 2. Those with n symbols draw from the n-grams that extend their state.
            chains = np.flatnonzero(is_waiting & (lengths == n))
            stops = np.searchsorted(listing[n].histories, states[chains], "right")
            starts = np.searchsorted(listing[n].histories, states[chains])
            draws = sums[n][starts] + rng.random(len(chains)) * (1 if n else sums[0][-1])
            drawn = np.searchsorted(sums[n], draws, "right") - 1
            chains, drawn = chains[drawn < stops], drawn[drawn < stops]
            text[chains, step + 1] = listing[n].symbols[drawn]
            lengths[chains], states[chains], is_waiting[chains] = n + 1, drawn, False
    padded = np.pad(text, ((0, 0), (MAX_ORDER - 2, 0)), constant_values=boundary)
    return np.lib.stride_tricks.sliding_window_view(padded, MAX_ORDER, 1).reshape(-1, MAX_ORDER)
