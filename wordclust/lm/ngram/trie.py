"""A trie of n-grams in one array, as in KenLM, and the search of it.

A node is an n-gram. The root is the empty one, the unigrams of all symbols follow it, and then come
the longer n-grams, order by order and sorted. For the symbols a and b, with the bigrams ab and bb:

    node        2 (root)   3 (a)   4 (b)   5 (ab)   6 (bb)   7 (the end)
    SYMBOL      -          a       b       b        b        -
    CHILDREN    3          5       6       7        7        7

A node's children stop where those of the next node start. Its further columns are the model's own.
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
_NO_LABEL = MOST_NODES - 1  # no node has it, so no n-gram reaches across NO_HISTORY

# The rows of a walk, which follows every place of a stream down the trie at once.
LABEL, NGRAM, HISTORY, _REMAINING, _SEARCHING = range(5)
_SEARCHES_AT_ONCE = 1 << 14


def node_count(sizes: list[int]) -> int:
    """For so many n-grams of each order, with the root and the end."""
    return sum(sizes) + 2


def spans_of(nodes: Ints, root: int, order: int) -> list[slice]:
    """The root's node, and then the nodes of each order."""
    spans = [slice(root, root + 1)]
    for _ in range(order):
        first, stop = nodes[[spans[-1].start, spans[-1].stop], CHILDREN].tolist()
        spans.append(slice(first, stop))
    return spans


def child_counts(nodes: Ints, span: slice) -> Ints:
    return np.diff(nodes[span.start : span.stop + 1, CHILDREN])


def histories_of(nodes: Ints, spans: list[slice]) -> list[Ints]:
    """For each order, the place in the order before of each n-gram less its last symbol."""
    return [
        np.repeat(np.arange(span.stop - span.start, dtype=np.int32), child_counts(nodes, span))
        for span, _ in pairwise(spans)
    ]


def suffixes_of(nodes: Ints, spans: list[slice], histories: list[Ints]) -> list[Ints]:
    """Likewise, of each n-gram less its first symbol. Raises ValueError if the trie lacks one."""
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
    """The node of each parent's n-gram followed by its symbol, or ABSENT."""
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


def new_walk(places: int) -> Ints:
    return np.empty((_SEARCHING + 1, places), np.uint32)


@subroutine
def start_walk(root: int, label_of: Ints, stream: Ints, walk: Ints) -> None:
    """Give each place its LABEL, which is the trie's symbol for it, and that unigram's node."""
    for place, symbol in enumerate(stream):
        if symbol == NO_HISTORY:
            walk[LABEL, place] = _NO_LABEL
            walk[NGRAM, place] = ABSENT
        else:
            walk[LABEL, place] = label_of[symbol]
            walk[NGRAM, place] = root + 1 + label_of[symbol]


@subroutine
def lengthen(nodes: Ints, walk: Ints) -> None:
    """Make each place's NGRAM one symbol longer. Its HISTORY is the n-gram that ended before it.

    No n-gram reaches back past a sentence's start, since one that ends a sentence has no children.
    """
    walk[HISTORY, 0] = ABSENT
    for place in range(walk.shape[1] - 1):
        walk[HISTORY, place + 1] = walk[NGRAM, place]
    _search(nodes, walk)


@subroutine
def node_of(nodes: Ints, root: int, label_of: Ints, ngram: Ints) -> np.int64:
    """The node of one n-gram, or ABSENT."""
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
    for child in range(nodes[node, CHILDREN], nodes[node + 1, CHILDREN]):
        by_symbol[nodes[child, SYMBOL]] = 0.0


@kernel
def _find_children(nodes: Ints, walk: Ints) -> None:
    _search(nodes, walk)


@subroutine
def _search(nodes: Ints, walk: Ints) -> None:
    """Set each place's NGRAM to the child of its HISTORY that has its LABEL, or to ABSENT.

    The binary searches take their steps in turn. No step depends on the one before, and none has a
    branch, so the processor makes many at once. Unsigned indices need no check for wrapping around.
    """
    labels = walk[LABEL]
    found = walk[NGRAM]
    remaining = walk[_REMAINING]  # how many children, from `found` on, could still match
    searching = walk[_SEARCHING]  # the places with more than one such child
    # 1. Each search begins with all the children.
    count = np.int64(0)
    for place in range(len(found)):
        if place + AHEAD < len(found):
            prefetch(nodes, walk[HISTORY, place + AHEAD] * nodes.shape[1])
        parent = np.uint64(walk[HISTORY, place])
        found[place] = nodes[parent, CHILDREN]
        remaining[place] = nodes[parent + np.uint64(1), CHILDREN] - nodes[parent, CHILDREN]
        searching[np.uint64(count)] = place
        count += _one_if_less(1, remaining[place])
    # 2. Halve each in turn, until one child is left.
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
    # 3. That child is the n-gram, or none is.
    for place in range(len(found)):
        if place + AHEAD < len(found):
            prefetch(nodes, found[place + AHEAD] * nodes.shape[1])
        is_match = (nodes[found[place], SYMBOL] == labels[place]) & (remaining[place] > 0)
        found[place] = found[place] if is_match else np.uint32(ABSENT)


@subroutine
def _one_if_less(a: int, b: int) -> np.int64:
    """By the sign bit of their difference, since a comparison would be compiled to a branch."""
    return -((np.int64(a) - np.int64(b)) >> 63)
