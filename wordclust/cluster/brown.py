"""Brown clustering: merge the two classes whose merging loses the least mutual information.

Words enter a window of k classes in turn; each becomes class k+1, and the best pair is merged.
The last k classes are merged into a tree (Brown et al. 1992; Liang 2005). This is exact.

With f(x) = x ln x and g(x, y) = f(x+y) − f(x) − f(y), n[a,b] the bigrams among the words so far,
p[a] a class's tokens in the whole text, and m[a] the sum of its row and column of n:

    loss(a,b) = (m[a]+m[b]) ln(p[a]+p[b]) − m[a] ln p[a] − m[b] ln p[b] − G[a,b] − S[a,b]
    G[a,b]    = Σ_d g(n[a,d], n[b,d]) + g(n[d,a], n[d,b])
    S[a,b]    = what G misses of the four cells aa, ab, ba, bb becoming one

g is zero when either count is, so a word that touches s classes costs O(s·k), not O(k²).
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster.bigrams import (
    Neighbours,
    check_class_count,
    checked_bigrams,
    xlogx,
    xlogx_table,
)
from wordclust.runtime.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.errors import InputError
from wordclust.runtime.jit import kernel
from wordclust.runtime.limits import require_memory
from wordclust.runtime.progress import slices, track

_NEVER = 1e30  # the loss of a pair that may not merge
_STALE = -_NEVER  # the floor of a row that a merge has yet to rescan


class ClassTree(NamedTuple):
    """Each row's class, and a SciPy linkage over the classes whose heights are bits lost."""

    labels: Ints
    linkage: Floats


def brown(
    bigrams: Matrix, k: int, *, counts: Ints | None = None, boundary: bool = False
) -> ClassTree:
    """Cluster the words of a square matrix of bigram counts, taking them in row order.

    `counts` are the words' frequencies (default: the larger of row sum and column sum). With
    `boundary`, the last row and column are the sentence boundary's, which is in no class.
    """
    window = BrownWindow(checked_bigrams(bigrams, boundary), k, counts)
    return ClassTree(window.labels(), window.merge_all())


class _Tables(NamedTuple):
    """Indexed by slot. There are k+1 slots for classes, and then one for each fixed context."""

    n: Ints  # n[0, a, d] counts a then d; n[1] is its transpose, so both are read by rows
    p: Ints
    m: Floats
    own: Floats  # m ln p, or −_NEVER for a free slot and a fixed context
    G: Floats
    S: Floats
    log_p: Floats  # ln(p[a] + p[b])
    floor: Floats  # each pair's loss is at least the floor of one of its two slots
    f: Floats


class _Scratch(NamedTuple):
    losses: Floats
    touched: Ints  # the slots that the lighter class has a count with
    union: Ints  # those that either class has


class _Text(NamedTuple):
    after: Neighbours
    before: Neighbours
    counts: Ints
    parent: Ints  # a union-find forest over the words
    slot_of_root: Ints
    root_of_slot: Ints


class BrownWindow:
    """The k classes left once every word has entered.

    The last `fixed` rows and columns of `bigrams` are contexts that never merge, as the boundary.
    """

    def __init__(self, bigrams: Sparse, k: int, counts: Ints | None = None, fixed: int = 1) -> None:
        words, slots = bigrams.shape[0] - fixed, k + 1 + fixed
        check_class_count(k, words)
        require_memory(40 * slots**2, f"merging {k:,} classes", "lower -k")
        if counts is None:
            counts = np.maximum(bigrams.sum(axis=0), bigrams.sum(axis=1))[:words]
        elif np.shape(counts) != (words,) or not (np.asarray(counts) >= 0).all():
            raise InputError(f"counts must be {words:,} numbers, none negative: one for each word")
        self._total = max(1, int(bigrams.sum()))
        self._tables = tables = _Tables(
            np.zeros((2, slots, slots), np.int64),
            np.zeros(slots, np.int64),
            np.zeros(slots),
            np.full(slots, -_NEVER),
            np.zeros((slots, slots)),
            np.zeros((slots, slots)),
            np.zeros((slots, slots)),
            np.full(slots, _NEVER),
            xlogx_table(),
        )
        self._scratch = _Scratch(np.zeros(slots), *np.zeros((2, slots), np.int64))
        self._text = _Text(
            Neighbours.of(bigrams),
            Neighbours.of(bigrams.T.tocsr()),
            np.maximum(counts, 1).astype(np.int64),  # a listed word may never occur
            np.arange(words + fixed),
            np.append(np.zeros(words, np.int64), np.arange(k + 1, slots)),
            np.zeros(slots, np.int64),
        )
        free = 0
        for start, stop in slices(0, words, "merging"):
            free = _take_words(tables, self._scratch, self._text, start, stop, free)
        in_use = np.flatnonzero(tables.own > -_NEVER)
        self._slots: list[int] = in_use[np.argsort(self._text.root_of_slot[in_use])].tolist()

    def labels(self) -> Ints:
        """Each word's class. Classes are numbered in order of their first words."""
        roots = self._text.parent[: len(self._text.counts)]
        while not np.array_equal(roots, higher := roots[roots]):
            roots = higher
        return np.unique(roots, return_inverse=True)[1]

    def merge_all(self) -> Floats:
        """Merge the classes into one, and return the linkage. This uses the window up."""
        nodes = {slot: (label, 1) for label, slot in enumerate(self._slots)}
        linkage = np.zeros((len(nodes) - 1, 4))
        for step in track(range(len(linkage)), "building the tree"):
            a, b, loss = _best_pair(self._tables, self._scratch)
            kept, freed = _merge(self._tables, self._scratch, a, b)
            (heavier, size), (lighter, other_size) = nodes[kept], nodes.pop(freed)
            linkage[step] = heavier, lighter, loss, size + other_size
            nodes[kept] = len(self._slots) + step, size + other_size
        linkage[:, 2] = self._heights(linkage[:, 2])
        return linkage

    def replay(self, children: list[list[int]]) -> tuple[list[int], Floats]:
        """Make a given tree's merges, cheapest first. Return their order and heights."""
        slot_of, waiting = dict(enumerate(self._slots)), dict(enumerate(children))
        order, losses = [], []
        for _ in track(children, "ordering the tree"):
            loss, row = min(
                (_loss(self._tables, slot_of[left], slot_of[right]), row)
                for row, (left, right) in waiting.items()
                if left in slot_of and right in slot_of
            )
            a, b = (slot_of[child] for child in waiting.pop(row))
            slot_of[len(self._slots) + row] = _merge(self._tables, self._scratch, a, b)[0]
            order.append(row)
            losses.append(loss)
        return order, self._heights(np.array(losses))

    def _heights(self, losses: Floats) -> Floats:
        return np.cumsum(np.maximum(losses, 0)) / (self._total * np.log(2))


@kernel
def _take_words(t: _Tables, s: _Scratch, text: _Text, start: int, stop: int, free: int) -> int:
    """Let these words enter, the first into the slot `free`. Return the next free slot."""
    fixed = len(text.parent) - len(text.counts)
    k = len(t.p) - 1 - fixed
    for word in range(start, stop):
        text.slot_of_root[word], text.root_of_slot[free] = free, word
        _count_neighbours(t, text, word, free)
        t.p[free] = text.counts[word]
        _admit(t, s, free)
        if word < k:
            free += 1
            continue
        a, b, _ = _best_pair(t, s)
        kept, free = _merge(t, s, a, b)
        one, other = text.root_of_slot[kept], text.root_of_slot[free]
        first = min(one, other)
        text.parent[one] = text.parent[other] = text.root_of_slot[kept] = first
        text.slot_of_root[first] = kept
    return free


@kernel
def _count_neighbours(t: _Tables, text: _Text, word: int, slot: int) -> None:
    """Enter in n the word's bigrams with fixed contexts, with earlier words and with itself."""
    parent = text.parent
    for side in range(2):
        starts, words, counts = text.before if side else text.after
        for entry in range(starts[word], starts[word + 1]):
            other = np.int64(words[entry])
            if other <= word - side or other >= len(text.counts):
                while parent[other] != other:
                    parent[other] = parent[parent[other]]
                    other = parent[other]
                d, count = text.slot_of_root[other], counts[entry]
                t.n[side, slot, d] += count
                t.n[1 - side, d, slot] += count
                t.m[slot] += count
                t.m[d] += count


@kernel
def _admit(t: _Tables, s: _Scratch, new: int) -> None:
    """Bring the tables up to date with a new class. No old pair's loss falls, so floors hold."""
    f = t.f
    t.G[new] = 0.0
    for side in range(2):
        row = t.n[side, new]
        touched = s.touched[: _nonzero(row, s.touched)]
        for x in touched:
            _raise_row(f, t.G[new], t.n[1 - side, x], 0, row[x])
            _refresh_own(t, x)
            if x != new:
                for y in touched:  # the new class is a context that x and y share
                    t.G[x, y] += _g(f, row[x], row[y])
    _refresh_class(t, s, new)


@kernel
def _best_pair(t: _Tables, s: _Scratch) -> tuple[int, int, float]:
    """The two slots whose merging loses least, and that loss. Stale floors rise on the way."""
    while True:
        a = _position_of_least(t.floor)
        floor = t.floor[a]
        t.floor[a] = loss = _scan(t, a, s.losses)
        if loss <= floor:
            return a, _position_of_least(s.losses), loss


@kernel
def _merge(t: _Tables, s: _Scratch, a: int, b: int) -> tuple[int, int]:
    """Merge the lighter of two classes into the other. Return the slot kept and the slot freed."""
    kept, freed = (a, b) if t.m[a] >= t.m[b] else (b, a)
    t.p[kept] += t.p[freed]
    t.m[kept] += t.m[freed]
    t.p[freed], t.m[freed], t.own[freed], t.floor[freed] = 0, 0.0, -_NEVER, _NEVER
    for side in range(2):
        _merge_side(t, s, side, kept, freed)
    _refresh_class(t, s, kept)
    # A pair whose loss fell has an end that the freed class touched.
    for x in range(len(t.p)):
        if t.floor[x] == _STALE:
            t.floor[x] = _scan(t, x, s.losses)
    return kept, freed


@kernel
def _merge_side(t: _Tables, s: _Scratch, side: int, kept: int, freed: int) -> None:
    """Add one class's row of n[side] to the other's, and mark the rows of G that change."""
    f, A, B = t.f, t.n[side, kept], t.n[side, freed]
    touched = s.touched[: _nonzero(B, s.touched)]
    for x in touched:
        _raise_row(f, t.G[kept], t.n[1 - side, x], A[x], A[x] + B[x])
    for x in touched:
        A[x] += B[x]
    union = s.union[: _nonzero(A, s.union)]
    # As contexts of other classes, two columns have become one.
    for x in touched:
        was, now = A[x] - B[x], A[x]
        shift = xlogx(f, now) - xlogx(f, was)
        for y in union:
            if B[y]:
                t.G[x, y] += _g(f, now, A[y]) - _g(f, was, A[y] - B[y]) - _g(f, B[x], B[y])
            else:
                change = xlogx(f, now + A[y]) - xlogx(f, was + A[y]) - shift
                t.G[x, y] += change
                t.G[y, x] += change
    for x in touched:
        t.n[1 - side, x, kept], t.n[1 - side, x, freed], B[x] = A[x], 0, 0
        if t.own[x] > -_NEVER:
            t.floor[x] = _STALE


@kernel
def _refresh_class(t: _Tables, s: _Scratch, a: int) -> None:
    """Recompute a's rows of S and log_p, and copy them and its row of G to their columns."""
    f, n, p = t.f, t.n, t.p
    aa = n[0, a, a]
    for b in range(len(p)):
        ab, ba, bb = n[0, a, b], n[1, a, b], n[0, b, b]
        if ab or ba:
            block = _g(f, aa + ab, ba + bb) - _g(f, aa, ba) - _g(f, ab, bb)
        else:
            block = _g(f, aa, bb)
        t.S[a, b] = t.S[b, a] = block
        t.log_p[a, b] = t.log_p[b, a] = xlogx(f, p[a] + p[b]) / (p[a] + p[b])
        t.G[b, a] = t.G[a, b]
    t.S[a, a] = -_NEVER
    _refresh_own(t, a)
    t.floor[a] = _scan(t, a, s.losses)


@kernel
def _refresh_own(t: _Tables, a: int) -> None:
    if t.p[a]:  # a fixed context has none
        t.own[a] = t.m[a] * (xlogx(t.f, t.p[a]) / t.p[a])


@kernel
def _raise_row(f: Floats, row: Floats, context: Ints, was: int, now: int) -> None:
    """Update a class's row of G for its count in one context rising from `was` to `now`."""
    shift = xlogx(f, now) - xlogx(f, was)
    for x in range(len(row)):
        row[x] += xlogx(f, now + context[x]) - xlogx(f, was + context[x]) - shift


@kernel
def _g(f: Floats, x: int, y: int) -> float:
    return xlogx(f, x + y) - xlogx(f, x) - xlogx(f, y)


@kernel
def _nonzero(row: Ints, places: Ints) -> int:
    found = 0
    for x in range(len(row)):
        places[found] = x
        found += row[x] != 0
    return found


@kernel
def _scan(t: _Tables, a: int, losses: Floats) -> float:
    """Fill `losses` with the loss of merging a with each slot, and return the least."""
    for b in range(len(losses)):
        losses[b] = _loss(t, a, b)
    return _least(losses)


@kernel
def _loss(t: _Tables, a: int, b: int) -> float:
    return (t.m[a] + t.m[b]) * t.log_p[a, b] - t.own[a] - t.own[b] - t.G[a, b] - t.S[a, b]


@kernel
def _least(values: Floats) -> float:
    """Compares bit patterns, which vectorises. They sort as the losses do, none being negative."""
    least = np.float64(_NEVER).view(np.int64)
    for x in range(len(values)):
        least = min(least, np.float64(values[x]).view(np.int64))
    return float(np.int64(least).view(np.float64))


@kernel
def _position_of_least(values: Floats) -> int:
    least, x = _least(values), 0
    while values[x] > least:
        x += 1
    return x
