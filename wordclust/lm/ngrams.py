"""N-grams as a trie of sorted arrays.

Symbols are 0 to size − 1, and the last is the sentence boundary: <s> as a history, </s> when
predicted. An n-gram's node is its place in its order's `keys`, and its key is
(node of its first n − 1 symbols) · size + last symbol. Every symbol is a unigram, seen or not.
"""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.arrays import Ints, narrowed
from wordclust.runtime.progress import stop_if_cancelled

ABSENT = -1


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
        places = np.flatnonzero(contexts_of(nodes, stream, size, len(levels)) != ABSENT)
        keys, found, counts = _distinct(nodes[places].astype(np.int64) * size + stream[places + 1])
        suffixes = np.empty(len(keys), np.int32)
        suffixes[found] = nodes[places + 1]
        shorter = levels[-1]
        preceded = np.bincount(suffixes, minlength=len(shorter.keys))
        levels[-1] = Level(shorter.keys, np.where(preceded > 0, preceded, shorter.counts))
        levels.append(Level(keys, counts))
        nodes = np.full(len(stream), ABSENT, np.int32)
        nodes[places + 1] = found
        stop_if_cancelled()
    return [Level(keys, narrowed(counts)) for keys, counts in levels]


def contexts_of(nodes: Ints, stream: Ints, size: int, length: int) -> Ints:
    """For each place after the first, the node of the `length` symbols before it, or ABSENT."""
    return nodes[:-1] if length == 1 else np.where(stream[:-1] == size - 1, ABSENT, nodes[:-1])


def find(level: Level, contexts: Ints, symbols: Ints, size: int) -> Ints:
    """The node of each context followed by its symbol, or ABSENT."""
    nodes = np.full(len(symbols), ABSENT)
    known = np.flatnonzero(contexts != ABSENT)
    if len(level.keys):
        keys = contexts[known].astype(np.int64) * size + symbols[known]
        order = np.argsort(keys)  # sorted queries miss the cache far less
        keys, known = keys[order], known[order]
        places = np.minimum(np.searchsorted(level.keys, keys), len(level.keys) - 1)
        nodes[known] = np.where(level.keys[places] == keys, places, ABSENT)
    return nodes


def _distinct(keys: Ints) -> tuple[Ints, Ints, Ints]:
    """As `np.unique` with the inverse and the counts, in half its memory."""
    order = np.argsort(keys)
    keys = keys[order]
    is_first = np.ones(len(keys), bool)
    is_first[1:] = keys[1:] != keys[:-1]
    found = np.empty(len(keys), np.int32)
    found[order] = np.cumsum(is_first, dtype=np.int32) - 1
    firsts = np.flatnonzero(is_first)
    return keys[firsts], found, np.diff(firsts, append=len(keys))
