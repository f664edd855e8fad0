"""A model as an ARPA file lists it: n-grams with probabilities, and histories with weights."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from wordclust.lm.kneser_ney import BACKOFF, CHILDREN, KEPT, SCALE, SYMBOL, find_children
from wordclust.lm.store import Store
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.jit import kernel

_UNLISTED = -1


class Listed(NamedTuple):
    """The n-grams of one order, sorted. The unigrams are all the symbols."""

    histories: Ints  # the place of each one's first n − 1 symbols, in the order before
    symbols: Ints  # each one's last
    probabilities: Floats
    backoffs: Floats | None  # each one's weight as a history; None at the top order


def word_model_listing(store: Store) -> list[Listed]:
    """An interpolated model is a back-off model whose listed probabilities are the whole sums."""
    spans, listing = store.spans(0), []
    lower = np.full(1, 1 / (spans[1].stop - spans[1].start))
    suffixes = np.zeros(spans[1].stop - spans[1].start, np.uint32)  # by place in the order before
    for n, (parents, span) in enumerate(pairwise(spans), 1):
        followers = np.diff(store.nodes[parents.start : parents.stop + 1, CHILDREN])
        histories = np.repeat(np.arange(len(followers), dtype=np.int32), followers)
        symbols = store.nodes[span, SYMBOL].astype(np.int32)
        if n > 1:
            shorter = suffixes[histories] + np.uint32(spans[n - 2].start)
            suffixes, scratch = np.empty_like(shorter), np.empty((2, len(shorter)), np.uint32)
            _find_children(
                store.nodes, shorter, store.nodes[span, SYMBOL].copy(), suffixes, scratch
            )
            suffixes -= np.uint32(parents.start)
        probabilities = store.terms(0, span, KEPT) * store.terms(0, parents, SCALE)[histories]
        probabilities += store.terms(0, parents, BACKOFF)[histories] * lower[suffixes]
        backoffs = None if span is spans[-1] else store.terms(0, span, BACKOFF)
        listing.append(Listed(histories, symbols, probabilities, backoffs))
        lower = probabilities
    return listing


def listed_probabilities(listing: list[Listed], stream: Ints) -> Floats:
    """Each symbol's probability after the first, as a reader of the ARPA file finds it."""
    size, symbols = len(listing[0].symbols), stream[1:]
    probabilities, ngrams = listing[0].probabilities[symbols], stream
    for n, (shorter, listed) in enumerate(pairwise(listing), 2):
        assert shorter.backoffs is not None
        histories = np.where((stream[:-1] == size - 1) & (n > 2), _UNLISTED, ngrams[:-1])
        keys = np.append(listed.histories * np.int64(size) + listed.symbols, np.iinfo(np.int64).max)
        wanted = histories * np.int64(size) + symbols
        found = np.searchsorted(keys, wanted)
        found[keys[found] != wanted] = _UNLISTED
        backed_off = probabilities * np.append(shorter.backoffs, 1)[histories]
        probabilities = np.where(
            found == _UNLISTED, backed_off, np.append(listed.probabilities, 0)[found]
        )
        ngrams = np.append(_UNLISTED, found)
    return probabilities


def ngrams_of(listing: Sequence[Any], places: Ints) -> Ints:
    """The symbols of these n-grams of the last order, one n-gram a row."""
    ngrams = np.empty((len(places), len(listing)), np.int32)
    for column in reversed(range(len(listing))):
        ngrams[:, column] = listing[column].symbols[places]
        places = listing[column].histories[places]
    return ngrams


@kernel
def _find_children(nodes: Ints, parents: Ints, symbols: Ints, found: Ints, scratch: Ints) -> None:
    find_children(nodes, parents, symbols, found, scratch)
