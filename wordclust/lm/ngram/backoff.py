"""A model as an ARPA file lists it: n-grams with probabilities, and histories with weights.

P(w | h) = P(hw) if hw is listed, and otherwise backoff(h) · P(w | h less its first symbol)
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from wordclust.runtime.numeric.arrays import Floats, Ints, sums_by

_UNLISTED = -1
_TINY = 1e-12


class Listed(NamedTuple):
    """The n-grams hw of one order, sorted. The unigrams are all the symbols."""

    histories: Ints  # the place of h in the order before
    suffixes: Ints  # the place there of hw less its first symbol
    symbols: Ints  # w
    probabilities: Floats
    backoffs: Floats | None  # each one's weight as a history; None at the top order


Listing: TypeAlias = list[Listed]  # by order


class Ngrams(NamedTuple):
    """As in Listed."""

    histories: Ints
    suffixes: Ints
    symbols: Ints


def union_of(listings: list[Listing]) -> list[Ngrams]:
    """By order, the n-grams that any of them lists. They are over the same symbols."""
    if len(listings) == 1:
        return [Ngrams(*listed[:3]) for listed in listings[0]]
    union = [Ngrams(*listings[0][0][:3])]
    size = np.int64(len(union[0].symbols))
    places = [union[0].symbols] * len(listings)  # by listing: of its n-grams of the last order
    for n in range(1, max(map(len, listings))):
        found = [(each[n], at) for each, at in zip(listings, places, strict=True) if n < len(each)]
        listings = [each for each in listings if n < len(each)]
        keys = [at[listed.histories] * size + listed.symbols for listed, at in found]
        distinct, firsts, new_places = np.unique(
            np.concatenate(keys), return_index=True, return_inverse=True
        )
        suffixes = np.concatenate([at[listed.suffixes] for listed, at in found])[firsts]
        columns = distinct // size, suffixes, distinct % size
        union.append(Ngrams._make(column.astype(np.int32) for column in columns))
        places = np.split(new_places, np.cumsum([len(each) for each in keys[:-1]]))
    return union


def renumbered(listing: Listing, new_symbols: Ints, size: int) -> Listing:
    """The same model over `size` symbols. Those that it lacks have no probability."""
    old = listing[0]
    probabilities = np.zeros(size)
    probabilities[new_symbols] = old.probabilities
    backoffs: Floats | None = None
    if old.backoffs is not None:
        backoffs = np.ones(size)
        backoffs[new_symbols] = old.backoffs
    root = np.zeros(size, np.int32)
    result = [Listed(root, root, np.arange(size, dtype=np.int32), probabilities, backoffs)]
    places = new_symbols  # where each n-gram of the last order went
    for old in listing[1:]:
        histories = places[old.histories]
        symbols = new_symbols[old.symbols]
        order = np.argsort(histories * np.int64(size) + symbols, kind="stable")
        backoffs = None if old.backoffs is None else old.backoffs[order]
        suffixes = places[old.suffixes[order]]
        result.append(
            Listed(histories[order], suffixes, symbols[order], old.probabilities[order], backoffs)
        )
        places = np.empty(len(order), np.int32)
        places[order] = np.arange(len(order))
    return result


def backoff_weights(histories: Ints, listed: Floats, lower: Floats, size: int) -> Floats:
    """For each of `size` histories, the weight that makes it sum to 1.

    That is what its `listed` probabilities leave, over what the `lower` ones of the same words do.
    """
    return weights_for(1 - sums_by(histories, listed, size), 1 - sums_by(histories, lower, size))


def weights_for(left: Floats, left_below: Floats) -> Floats:
    """Where every word is listed, nothing is left, and the weight is 1."""
    return np.maximum(left, _TINY) / np.maximum(left_below, _TINY)


def listed_probabilities(listing: Listing, stream: Ints) -> Floats:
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
