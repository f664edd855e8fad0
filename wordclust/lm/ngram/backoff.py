"""This module defines the listing, and merges, renumbers and scores listings.

A *listing* is a back-off model in the form that an ARPA file has, but in arrays: one `Listed` for
each order, from the unigrams up. An n-gram is *listed* if it has a probability of its own there.

    P(w | h) = the probability of hw                            if hw is listed
             = backoff(h) · P(w | h without its first symbol)   otherwise

A history that is not listed has a back-off weight of 1. Every symbol is listed as a unigram, and
the history and the suffix of every listed n-gram are listed too.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from wordclust.runtime.numeric.arrays import Floats, Ints, sorting_order, sums_by

_UNLISTED = -1
_TINY = 1e-12


class Listed(NamedTuple):
    """A Listed holds a back-off model's n-grams of one order, sorted by history and then by symbol.

    Take a model with these four ARPA lines, whose symbols are ahoy = 0, there = 1 and </s> = 2:

        -0.301  ahoy  -0.398
        -0.602  there
        -0.602  </s>
        -0.155  ahoy there

    Its listing is two of these records, which hold plain numbers rather than logarithms:

                    histories   suffixes    symbols     probabilities       backoffs
        unigrams    [0, 0, 0]   [0, 0, 0]   [0, 1, 2]   [0.5, 0.25, 0.25]   [0.4, 1, 1]
        bigrams     [0]         [1]         [1]         [0.7]               None

    The bigram's history is unigram 0, "ahoy", and its suffix is unigram 1, "there". A trigram's
    would be indices of bigrams. A unigram's are both 0, for the empty n-gram. P(there | ahoy) is
    listed, as 0.7. P(</s> | ahoy) is not, so it backs off to 0.4 · 0.25.
    """

    histories: Ints  # for each n-gram hw, the index of h in the order below
    suffixes: Ints  # the index in the order below of hw without its first symbol
    symbols: Ints  # w
    probabilities: Floats  # P(w | h)
    backoffs: Floats | None  # the back-off weight of hw as a history; None at the top order


Listing: TypeAlias = list[Listed]  # the unigrams, then the bigrams, and so on


class Ngrams(NamedTuple):
    """An Ngrams holds the n-grams of one order as `Listed` does, but with no probabilities."""

    histories: Ints
    suffixes: Ints
    symbols: Ints


def union_of(listings: list[Listing]) -> list[Ngrams]:
    """Return, for each order, the n-grams that are in any of the listings.

    The listings must number their symbols alike, but may differ in order.
    """
    if len(listings) == 1:
        return [Ngrams(*listed[:3]) for listed in listings[0]]
    union = [Ngrams(*listings[0][0][:3])]
    size = np.int64(len(union[0].symbols))
    # For each listing, the index in the union of each of its n-grams of the order below.
    indices = [union[0].symbols] * len(listings)
    for n in range(1, max(map(len, listings))):
        found = [(each[n], at) for each, at in zip(listings, indices, strict=True) if n < len(each)]
        listings = [each for each in listings if n < len(each)]
        keys = [at[listed.histories] * size + listed.symbols for listed, at in found]
        distinct, firsts, new_indices = np.unique(
            np.concatenate(keys), return_index=True, return_inverse=True
        )
        suffixes = np.concatenate([at[listed.suffixes] for listed, at in found])[firsts]
        columns = distinct // size, suffixes, distinct % size
        union.append(Ngrams._make(column.astype(np.int32) for column in columns))
        indices = np.split(new_indices, np.cumsum([len(each) for each in keys[:-1]]))
    return union


def renumbered(listing: Listing, new_symbols: Ints, size: int) -> Listing:
    """Return the listing over a vocabulary of `size` symbols, where symbol i is `new_symbols[i]`.

    The symbols that the listing lacked get a probability of 0.
    """
    old = listing[0]
    if np.array_equal(new_symbols, np.arange(size)):
        return listing
    probabilities = np.zeros(size)
    probabilities[new_symbols] = old.probabilities
    backoffs: Floats | None = None
    if old.backoffs is not None:
        backoffs = np.ones(size)
        backoffs[new_symbols] = old.backoffs
    root = np.zeros(size, np.int32)
    result = [Listed(root, root, np.arange(size, dtype=np.int32), probabilities, backoffs)]
    indices = new_symbols  # the new index of each n-gram of the order below
    for old in listing[1:]:
        histories = indices[old.histories]
        symbols = new_symbols[old.symbols]
        order = sorting_order(histories * np.int64(size) + symbols)
        backoffs = None if old.backoffs is None else old.backoffs[order]
        suffixes = indices[old.suffixes[order]]
        result.append(
            Listed(histories[order], suffixes, symbols[order], old.probabilities[order], backoffs)
        )
        indices = np.empty(len(order), np.int32)
        indices[order] = np.arange(len(order))
    return result


def backoff_weights(histories: Ints, listed: Floats, lower: Floats, size: int) -> Floats:
    """Return the back-off weight that makes the probabilities after each history sum to 1.

    There are `size` histories. For each listed n-gram hw, `histories` has the index of h, `listed`
    has P(w | h), and `lower` has P(w | h without its first symbol).
    """
    return weights_for(1 - sums_by(histories, listed, size), 1 - sums_by(histories, lower, size))


def weights_for(left: Floats, left_below: Floats) -> Floats:
    """Return back-off weights: the probability `left` for unlisted words, divided by `left_below`.

    `left_below` is what the same words have after the shorter history. If a history lists every
    word, both are 0 and the weight is 1.
    """
    return np.maximum(left, _TINY) / np.maximum(left_below, _TINY)


def listed_probabilities(listing: Listing, stream: Ints) -> Floats:
    """Return the listing's probability for each symbol of the stream except the first.

    These are the probabilities that a program would find in the listing's ARPA file.
    """
    size = np.int64(len(listing[0].symbols))
    symbols = stream[1:]
    probabilities = listing[0].probabilities[symbols]
    ngrams = stream  # the index of the n-gram of the current order that ends at each position
    for shorter, listed in pairwise(listing):
        assert shorter.backoffs is not None
        # 1. Look up the n-gram that is one symbol longer.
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


def ngrams_of(listing: Sequence[Any], indices: Ints) -> Ints:
    """Return the symbols of the listing's top-order n-grams at `indices`, one n-gram to a row."""
    ngrams = np.empty((len(indices), len(listing)), np.int32)
    for column in reversed(range(len(listing))):
        ngrams[:, column] = listing[column].symbols[indices]
        indices = listing[column].histories[indices]
    return ngrams
