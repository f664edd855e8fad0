"""The n-grams of one order that may be listed."""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.arrays import Flags, Floats, Ints

_TINY = 1e-12


class Pool(NamedTuple):
    """Each array has an entry for each n-gram hw. They are sorted by history, then symbol."""

    histories: Ints  # the place of h in the pool before
    suffixes: Ints  # the place there of hw less its first symbol
    symbols: Ints  # w
    probabilities: Floats  # the mixture's P(w | h)
    savings: Floats  # the relative entropy that listing it saves
    is_seen: Flags  # whether the word model lists it

    def at(self, places: Ints | Flags) -> "Pool":
        return Pool._make(array[places] for array in self)


def backoff_weights(histories: Ints, listed: Floats, lower: Floats, size: int) -> Floats:
    """For each of `size` histories, the weight that makes it sum to 1.

    That is what its `listed` probabilities leave, over what the `lower` ones of the same words do.
    """
    left = 1 - np.bincount(histories, listed, size)
    left_below = 1 - np.bincount(histories, lower, size)
    return np.maximum(left, _TINY) / np.maximum(left_below, _TINY)


def bar_for(worths: Floats, room: int) -> float:
    """At most `room` of them are above it."""
    return float(np.partition(worths, -room - 1)[-room - 1]) if len(worths) > room else -np.inf
