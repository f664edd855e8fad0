"""This module lays out a trie of n-grams in one array, as KenLM does, and searches it.

A node is an n-gram. The root is the empty one, the unigrams of all symbols follow it, and then come
the longer n-grams, order by order and sorted. For the symbols a and b, with the bigrams ab and bb:

    node        2 (root)   3 (a)   4 (b)   5 (ab)   6 (bb)   7 (the end)
    SYMBOL      -          a       b       b        b        -
    CHILDREN    3          5       6       7        7        7

CHILDREN is a node's first child, and its children stop where those of the next node start. Each
kind of model adds columns of its own.

A *walk* is a work array that follows every position of a stream down the trie at once, one order at
a time. It has a column for each position.
"""

from itertools import pairwise

import numpy as np

from wordclust.lm.vocabulary import NO_HISTORY
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.compiling.prefetch import AHEAD, prefetch
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.parallel.threads import thread_map

SYMBOL, CHILDREN = range(2)  # the first columns of a node
ABSENT = 0  # the node of every n-gram that the trie lacks; node 1 only ends its children
FIRST_ROOT = 2
MOST_NODES = 1 << 32
_NO_LABEL = MOST_NODES - 1  # no node has it, so no n-gram spans a NO_HISTORY

# The rows of a walk: the trie's symbol at the position, the node of the n-gram that ends there, the
# node of that n-gram's history, and two rows of working space for `_search`.
LABEL, NGRAM, HISTORY, _REMAINING, _SEARCHING = range(5)
_SEARCHES_AT_ONCE = 1 << 14


def node_count(sizes: list[int]) -> int:
    """Count the nodes of a trie with `sizes` n-grams of each order, including its root and end."""
    return sum(sizes) + 2


def spans_of(nodes: Ints, root: int, order: int) -> list[slice]:
    """Return the slices of `nodes` that hold a trie's root and then its n-grams of each order."""
    spans = [slice(root, root + 1)]
    for _ in range(order):
        first, stop = nodes[[spans[-1].start, spans[-1].stop], CHILDREN].tolist()
        spans.append(slice(first, stop))
    return spans


def child_counts(nodes: Ints, span: slice) -> Ints:
    """Return the number of children of each node in the span."""
    return np.diff(nodes[span.start : span.stop + 1, CHILDREN])


def histories_of(nodes: Ints, spans: list[slice]) -> list[Ints]:
    """Return, for each order, the index of each n-gram's history within the order below."""
    return [
        np.repeat(np.arange(span.stop - span.start, dtype=np.int32), child_counts(nodes, span))
        for span, _ in pairwise(spans)
    ]


def suffixes_of(nodes: Ints, spans: list[slice], histories: list[Ints]) -> list[Ints]:
    """Return, for each order, the index of each n-gram's suffix within the order below.

    `histories` comes from `histories_of`. Raises ValueError if the trie lacks a suffix.
    """
    suffixes = histories[:1]
    for n in range(2, len(spans)):
        # The suffix of hw is the suffix of h, followed by w.
        parents = suffixes[-1][histories[n - 1]].astype(np.uint32) + np.uint32(spans[n - 2].start)
        found = children_of(nodes, parents, nodes[spans[n], SYMBOL])
        if not found.all():
            raise ValueError("an n-gram's suffix is missing")
        suffixes.append((found - np.uint32(spans[n - 1].start)).astype(np.int32))
    return suffixes


def children_of(nodes: Ints, parents: Ints, symbols: Ints) -> Ints:
    """Return, for each parent node and its symbol, the child that has that symbol, or ABSENT."""
    children = np.empty(len(parents), np.uint32)

    def search(start: int) -> None:
        part = slice(start, start + _SEARCHES_AT_ONCE)
        walk = new_walk(len(parents[part]))
        walk[HISTORY] = parents[part]
        walk[LABEL] = symbols[part]
        _find_children(nodes, walk)
        children[part] = walk[NGRAM]

    thread_map(search, range(0, len(parents), _SEARCHES_AT_ONCE))
    return children


def new_walk(positions: int) -> Ints:
    """Allocate an unfilled walk, the work array for following so many positions down a trie."""
    return np.empty((_SEARCHING + 1, positions), np.uint32)


@subroutine
def start_walk(root: int, label_of: Ints, stream: Ints, walk: Ints) -> None:
    """Start a walk: set each position's LABEL, and set its NGRAM to the node of that unigram.

    `label_of` maps the stream's symbols to the trie's, such as words to their classes.
    """
    for position, symbol in enumerate(stream):
        if symbol == NO_HISTORY:
            walk[LABEL, position] = _NO_LABEL
            walk[NGRAM, position] = ABSENT
        else:
            walk[LABEL, position] = label_of[symbol]
            walk[NGRAM, position] = root + 1 + label_of[symbol]


@subroutine
def lengthen(nodes: Ints, walk: Ints) -> None:
    """Advance a walk by one order, so that the NGRAM at each position is one symbol longer.

    A position's HISTORY becomes the n-gram that ended at the position before it. No n-gram goes
    back past the start of a sentence, since one that ends a sentence has no children.
    """
    walk[HISTORY, 0] = ABSENT
    for position in range(walk.shape[1] - 1):
        walk[HISTORY, position + 1] = walk[NGRAM, position]
    _search(nodes, walk)


@subroutine
def node_of(nodes: Ints, root: int, label_of: Ints, ngram: Ints) -> np.int64:
    """Return the node of one n-gram, or ABSENT. `label_of` maps its symbols to the trie's."""
    node = np.int64(root)
    for symbol in ngram:
        if symbol == NO_HISTORY:
            return np.int64(ABSENT)
        low = np.int64(nodes[node, CHILDREN])
        high = stop = np.int64(nodes[node + 1, CHILDREN])
        while low < high:
            middle = (low + high) >> 1
            if nodes[middle, SYMBOL] < label_of[symbol]:
                low = middle + 1
            else:
                high = middle
        if low == stop or nodes[low, SYMBOL] != label_of[symbol]:
            return np.int64(ABSENT)
        node = low
    return node


@subroutine
def clear_children(nodes: Ints, node: np.int64, by_symbol: Floats) -> None:
    """Set `by_symbol` to 0 at the symbol of each of the node's children."""
    for child in range(nodes[node, CHILDREN], nodes[node + 1, CHILDREN]):
        by_symbol[nodes[child, SYMBOL]] = 0.0


@kernel
def _find_children(nodes: Ints, walk: Ints) -> None:
    """Run `_search` on a walk from Python, as a kernel of its own."""
    _search(nodes, walk)


@subroutine
def _search(nodes: Ints, walk: Ints) -> None:
    """Set each position's NGRAM to the child of its HISTORY that has its LABEL, or to ABSENT.

    The positions' binary searches are interleaved, one step of each in turn. No step depends on the
    one before, and none has a branch, so the processor runs many at once. Indices are unsigned so
    that Numba does not check for negative ones.
    """
    labels = walk[LABEL]
    found = walk[NGRAM]
    remaining = walk[_REMAINING]  # how many children, from `found` on, could still match
    searching = walk[_SEARCHING]  # the positions with more than one such child
    # 1. Each search begins with all the children.
    count = np.int64(0)
    for position in range(len(found)):
        if position + AHEAD < len(found):
            prefetch(nodes, walk[HISTORY, position + AHEAD] * nodes.shape[1])
        parent = np.uint64(walk[HISTORY, position])
        found[position] = nodes[parent, CHILDREN]
        remaining[position] = nodes[parent + np.uint64(1), CHILDREN] - nodes[parent, CHILDREN]
        searching[np.uint64(count)] = position
        count += _one_if_less(1, remaining[position])
    # 2. Halve each search's range in turn, until one child is left.
    while count > 0:
        unfinished = count
        count = np.int64(0)
        for turn in range(unfinished):
            if turn + AHEAD < unfinished:
                soon = searching[turn + AHEAD]
                prefetch(nodes, (found[soon] + (np.int64(remaining[soon]) >> 1)) * nodes.shape[1])
            at = searching[turn]
            half = np.int64(remaining[at]) >> 1
            middle = nodes[np.uint64(found[at] + half), SYMBOL]
            found[at] += half - half * _one_if_less(labels[at], middle)
            remaining[at] -= half
            searching[np.uint64(count)] = at
            count += _one_if_less(1, remaining[at])
    # 3. If that child does not have the label, the trie lacks the n-gram.
    for position in range(len(found)):
        if position + AHEAD < len(found):
            prefetch(nodes, found[position + AHEAD] * nodes.shape[1])
        is_match = (nodes[found[position], SYMBOL] == labels[position]) & (remaining[position] > 0)
        found[position] = found[position] if is_match else np.uint32(ABSENT)


@subroutine
def _one_if_less(a: int, b: int) -> np.int64:
    """Return 1 if a < b, or else 0. It shifts, since a comparison would compile to a branch."""
    return -((np.int64(a) - np.int64(b)) >> 63)
