"""A model as an ARPA file lists it: n-grams with probabilities, and histories with weights.

P(w | h) = P(hw) if hw is listed, and otherwise backoff(h) · P(w | h less its first symbol)
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from wordclust.runtime.arrays import Floats, Ints

_UNLISTED = -1


class Listed(NamedTuple):
    """The n-grams of one order, sorted. The unigrams are all the symbols."""

    histories: Ints  # the place of each one's first n − 1 symbols, in the order before
    symbols: Ints  # each one's last
    probabilities: Floats
    backoffs: Floats | None  # each one's weight as a history; None at the top order


def listed_probabilities(listing: list[Listed], stream: Ints) -> Floats:
    """Each symbol's probability after the first, as a reader of the ARPA file finds it."""
    size = np.int64(len(listing[0].symbols))
    symbols = stream[1:]
    probabilities = listing[0].probabilities[symbols]
    ngrams = stream  # by place: the listed n-gram that ends there, of the order so far
    for shorter, listed in pairwise(listing):
        assert shorter.backoffs is not None
        # 1. Look each history and symbol up.
        histories = ngrams[:-1]
        keys = np.append(listed.histories * size + listed.symbols, np.iinfo(np.int64).max)
        wanted = histories * size + symbols
        found = np.searchsorted(keys, wanted)
        found[keys[found] != wanted] = _UNLISTED
        # 2. Take its probability, or back off.
        backed_off = probabilities * np.append(shorter.backoffs, 1)[histories]
        own = np.append(listed.probabilities, 0)[found]
        probabilities = np.where(found == _UNLISTED, backed_off, own)
        ngrams = np.append(_UNLISTED, found)
    return probabilities


def ngrams_of(listing: Sequence[Any], places: Ints) -> Ints:
    """(places, order): the symbols of these n-grams of the last order."""
    ngrams = np.empty((len(places), len(listing)), np.int32)
    for column in reversed(range(len(listing))):
        ngrams[:, column] = listing[column].symbols[places]
        places = listing[column].histories[places]
    return ngrams
