"""Interpolated modified Kneser-Ney (Chen and Goodman 1998), equal to KenLM's, held in a trie.

    P(w | h) = (c(hw) − D(c(hw))) / c(h·)  +  γ(h) · P(w | h less its first symbol)

where c is the count of `count_ngrams`, D is one of an order's three discounts, and γ(h) is the
mass that they free. The recursion ends in the uniform distribution, which is all that an unseen
symbol gets.

A node of the trie is an n-gram, both as an hw and as an h. Millions of nodes have the same few
counts, so a node holds only the number of its *kind*, and a small table has each kind's terms.
"""

from itertools import pairwise

import numpy as np

from wordclust.lm.ngrams import Level
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.jit import kernel, subroutine

ABSENT = 0  # the node of any n-gram that does not occur; node 1 only ends its children
# The columns of the nodes. A node's children stop where those of the next node start.
SYMBOL, CHILDREN, KIND = range(3)
# The columns of the kinds: c(hw); that less D; 1 / c(h·); γ(h); and the evidence for the weights,
# which is ln(1 + c(h·)), ln γ(h), and 1 if h is unseen.
COUNT, KEPT, SCALE, BACKOFF, EVIDENCE = range(5)
EVIDENCE_A_LEVEL = 3
# The columns that tell kinds apart: c(hw), c(h·), and how many c(hw) are 1, 2, or more.
_OWN, _TOTAL, _ONES, _TWOS, _MORE = range(5)
_FALLBACK_DISCOUNTS = (0.0, 0.5, 1.0, 1.5)
_RECENT_KINDS = 1 << 14


def node_count(sizes: list[int]) -> int:
    """With the root before the n-grams, and a node after them that ends the last one's children."""
    return sum(sizes) + 2


def fill_trie(nodes: Ints, root: int, levels: list[Level]) -> Floats:
    """Write the levels into the nodes from `root` on, and return their kinds.

    Kind 0 is that of an n-gram that does not occur. Raises ValueError if the levels are no trie.
    """
    size, start = len(levels[0].counts), root
    one, none = np.zeros(1, np.uint32), np.zeros(0, np.uint32)
    above, below = Level(one, one, one), Level(np.zeros_like(levels[-1].counts), none, none)
    kinds = [_terms(np.zeros((1, 5), np.int64), np.zeros(4), np.zeros(4))]
    all_levels = (
        (Level(*(array.astype(np.uint32) for array in level)), _discounts(level.counts))
        for level in (above, *levels, below)
    )
    for (parents, own_discounts), (children, child_discounts) in pairwise(all_levels):
        lengths = len(children.followers), int(children.followers.sum()), len(children.symbols)
        if lengths != (len(parents.counts), len(children.counts), len(children.counts)):
            raise ValueError("the levels differ in length")
        stop = start + len(parents.counts)
        stats = np.empty((len(parents.counts), 5), np.int64)  # only the rows in use take memory
        recent, first_kind = np.full(_RECENT_KINDS, -1, np.int32), sum(map(len, kinds))
        found = _fill_level(
            nodes[start:stop], parents, children, size, stop, first_kind, stats, recent
        )
        if found < 0:
            raise ValueError("the symbols are not in order")
        kinds.append(_terms(stats[:found], own_discounts, child_discounts))
        start = stop
    nodes[start, CHILDREN] = start
    return np.concatenate(kinds)


@subroutine
def find_children(nodes: Ints, parents: Ints, symbols: Ints, found: Ints, scratch: Ints) -> None:
    """For each place, the node of the parent's n-gram followed by the symbol, or ABSENT.

    The binary searches take their steps in turn. No step depends on the one before, and none has a
    branch, so the processor makes many at once. Unsigned indices need no check for wrapping around.
    """
    remaining, searching, count = scratch[0], scratch[1], np.int64(0)
    for place in range(len(parents)):
        parent = np.uint64(parents[place])
        found[place] = nodes[parent, CHILDREN]
        remaining[place] = nodes[parent + np.uint64(1), CHILDREN] - nodes[parent, CHILDREN]
        searching[np.uint64(count)] = place
        count += _one_if_less(1, remaining[place])
    while count > 0:
        unfinished, count = count, np.int64(0)
        for turn in range(unfinished):
            at = searching[turn]
            half = np.int64(remaining[at]) >> 1
            middle = nodes[np.uint64(found[at] + half), SYMBOL]
            found[at] += half - half * _one_if_less(symbols[at], middle)
            remaining[at] -= half
            searching[np.uint64(count)] = at
            count += _one_if_less(1, remaining[at])
    for place in range(len(parents)):
        is_match = (nodes[found[place], SYMBOL] == symbols[place]) & (remaining[place] > 0)
        found[place] = found[place] if is_match else np.uint32(ABSENT)


@subroutine
def _one_if_less(a: int, b: int) -> np.int64:
    """By the sign bit of their difference, since a comparison would be compiled to a branch."""
    return -((np.int64(a) - np.int64(b)) >> 63)


@kernel
def _fill_level(
    nodes: Ints,
    parents: Level,
    children: Level,
    size: int,
    first_child: int,
    first_kind: int,
    stats: Ints,
    recent: Ints,
) -> int:
    """Fill one level's nodes, and `stats` with a row for each kind. Return their number, or −1."""
    (_, symbols, counts), (followers, child_symbols, child_counts) = parents, children
    kinds = child = 0
    for node in range(len(nodes)):
        nodes[node, SYMBOL] = symbols[node]
        nodes[node, CHILDREN] = first_child + child
        own = np.int64(counts[node])
        total = ones = twos = more = np.int64(0)
        previous = -1
        for _ in range(followers[node]):
            if not previous < child_symbols[child] < size:
                return -1
            previous, count = child_symbols[child], child_counts[child]
            total += count
            ones += 1 if count == 1 else 0
            twos += 1 if count == 2 else 0
            more += 1 if count > 2 else 0
            child += 1
        # `recent` remembers one kind for each hash. Forgetting a kind only lists it twice.
        slot = (own * 7919 + total * 613 + ones * 89 + twos * 2903 + more) & (_RECENT_KINDS - 1)
        kind, wanted = recent[slot], (own, total, ones, twos, more)
        if kind < 0 or wanted != _row(stats, kind):
            kind = recent[slot] = kinds
            for column, value in enumerate(wanted):
                stats[kind, column] = value
            kinds += 1
        nodes[node, KIND] = first_kind + kind
    return kinds


@subroutine
def _row(stats: Ints, kind: int) -> tuple[np.int64, ...]:
    return (
        stats[kind, _OWN],
        stats[kind, _TOTAL],
        stats[kind, _ONES],
        stats[kind, _TWOS],
        stats[kind, _MORE],
    )


def _terms(stats: Ints, own_discounts: Floats, child_discounts: Floats) -> Floats:
    counts, totals = stats[:, _OWN], stats[:, _TOTAL]
    scales = 1 / np.maximum(totals, 1)
    freed = (stats[:, _ONES:] * child_discounts[1:]).sum(axis=1)
    backoffs = np.where(totals > 0, freed * scales, 1)
    evidence = np.column_stack([np.log1p(totals), np.log(backoffs), totals == 0])
    kept = counts - own_discounts[np.minimum(counts, 3)]
    # The weights are fitted on evidence in 32 bits.
    return np.column_stack([counts, kept, scales, backoffs, evidence.astype(np.float32)])


def _discounts(counts: Ints) -> Floats:
    """D(0) to D(3+) by Chen and Goodman's equation 26, where the counts allow it."""
    t = np.array([0, *(np.count_nonzero(counts == count) for count in range(1, 5))])
    if t[1:4].all():
        j = np.arange(1, 4)
        discounts = j - (j + 1) * t[1] / (t[1] + 2 * t[2]) * t[j + 1] / t[j]
        if (discounts > 0).all():  # a discount of 0 could leave unseen symbols no probability
            return np.append(0.0, discounts)
    return np.array(_FALLBACK_DISCOUNTS)
