"""N-grams as a trie of sorted arrays.

Symbols are 0 to size − 1, and the last is the sentence boundary: <s> as a history, </s> when
predicted. An n-gram's node is its place in its order's `keys`, and its key is
(node of its first n − 1 symbols) · size + last symbol. Every symbol is a unigram, seen or not.
"""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.arrays import Ints, narrowed
from wordclust.runtime.progress import stop_if_cancelled
from wordclust.runtime.threads import thread_map

ABSENT = -1

_BLOCK_BITS = 17


class Level(NamedTuple):
    """The n-grams of one order."""

    keys: Ints
    counts: Ints


def count_ngrams(stream: Ints, size: int, order: int) -> list[Level]:
    """Kneser-Ney's counts for a stream that begins and ends with the boundary.

    Below the top order, an n-gram's count is the number of distinct symbols before it. One that
    begins with <s> has none, and keeps its plain count.
    """
    levels = [Level(np.arange(size), np.bincount(stream[1:], minlength=size))]
    nodes = stream
    for _ in range(1, order):
        contexts = contexts_of(nodes, stream, size, len(levels))
        level = Level(*np.unique(_keys(contexts, stream[1:], size)[0], return_counts=True))
        longer = np.append(np.int32(ABSENT), find(level, contexts, stream[1:], size))
        suffixes = np.empty(len(level.keys) + 1, np.int32)  # the last entry takes the ABSENT
        suffixes[longer] = nodes
        shorter = levels.pop()
        preceded = np.bincount(suffixes[:-1], minlength=len(shorter.keys))
        levels += [Level(shorter.keys, np.where(preceded > 0, preceded, shorter.counts)), level]
        nodes = longer
    return [Level(keys, narrowed(counts)) for keys, counts in levels]


def contexts_of(nodes: Ints, stream: Ints, size: int, length: int) -> Ints:
    """For each place after the first, the node of the `length` symbols before it, or ABSENT."""
    return nodes[:-1] if length == 1 else np.where(stream[:-1] == size - 1, ABSENT, nodes[:-1])


def find(level: Level, contexts: Ints, symbols: Ints, size: int) -> Ints:
    """The node of each context followed by its symbol, or ABSENT."""
    nodes = np.full(len(symbols), ABSENT, np.int32)
    # Sorted queries miss the cache far less. Each takes its place along in its low bits, because
    # NumPy sorts values many times as fast as it sorts indices.
    bits = min(_BLOCK_BITS, 63 - ((int(contexts.max(initial=0)) + 1) * size).bit_length())

    def search(start: int) -> None:
        block = slice(start, start + (1 << bits))
        keys, places = _keys(contexts[block], symbols[block], size)
        packed = np.sort(keys << bits | places)
        keys, places = packed >> bits, packed & ((1 << bits) - 1)
        found = np.minimum(np.searchsorted(level.keys, keys), len(level.keys) - 1)
        nodes[start + places] = np.where(level.keys[found] == keys, found, ABSENT)
        stop_if_cancelled()

    if len(level.keys):
        thread_map(search, range(0, len(symbols), 1 << bits))
    return nodes


def _keys(contexts: Ints, symbols: Ints, size: int) -> tuple[Ints, Ints]:
    """The keys at the places that have a context, and those places."""
    places = np.flatnonzero(contexts != ABSENT)
    return contexts[places].astype(np.int64) * size + symbols[places], places
