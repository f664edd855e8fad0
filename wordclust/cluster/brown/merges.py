"""The engine of Brown clustering: tables that keep the loss of every pair of classes current.

With f(x) = x ln x and g(x, y) = f(x+y) − f(x) − f(y), n[a,b] the bigrams among the words so far,
p[a] a class's tokens in the whole text, and m[a] the sum of its row and column of n:

    loss(a,b) = (m[a]+m[b]) ln(p[a]+p[b]) − m[a] ln p[a] − m[b] ln p[b] − G[a,b] − S[a,b]
    G[a,b]    = Σ_d g(n[a,d], n[b,d]) + g(n[d,a], n[d,b])
    S[a,b]    = what G misses of the four cells aa, ab, ba, bb becoming one

g is zero when either count is, so a word that touches s classes costs O(s·k), not O(k²).
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.bigrams import Neighbours
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.entropy import tabled_xlogx, xlogx_table
from wordclust.runtime.jit import kernel, subroutine

_NEVER = 1e30  # the loss of a pair that may not merge
_STALE = -_NEVER  # the floor of a row that a merge has yet to rescan


class Tables(NamedTuple):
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
    losses: Floats  # this and the next two are scratch space
    touched: Ints
    union: Ints

    @classmethod
    def empty(cls, slots: int) -> "Tables":
        return cls(
            np.zeros((2, slots, slots), np.int64),
            np.zeros(slots, np.int64),
            np.zeros(slots),
            np.full(slots, -_NEVER),
            np.zeros((slots, slots)),
            np.zeros((slots, slots)),
            np.zeros((slots, slots)),
            np.full(slots, _NEVER),
            xlogx_table(),
            np.zeros(slots),
            np.zeros(slots, np.int64),
            np.zeros(slots, np.int64),
        )


class Words(NamedTuple):
    """The text's counts, and where each word that has entered is now."""

    after: Neighbours
    before: Neighbours
    counts: Ints
    parent: Ints  # a union-find forest over the words
    slot_of_root: Ints
    root_of_slot: Ints


@kernel
def take_words(t: Tables, text: Words, start: int, stop: int, free: int) -> int:
    """Let these words enter, the first into the slot `free`. Return the next free slot."""
    fixed = len(text.parent) - len(text.counts)
    k = len(t.p) - 1 - fixed
    for word in range(start, stop):
        text.slot_of_root[word], text.root_of_slot[free] = free, word
        _count_neighbours(t, text, word, free)
        t.p[free] = text.counts[word]
        _admit(t, free)
        if word < k:
            free += 1
            continue
        a, b, _ = best_pair(t)
        kept, free = merge(t, a, b)
        one, other = text.root_of_slot[kept], text.root_of_slot[free]
        first = min(one, other)
        text.parent[one] = text.parent[other] = text.root_of_slot[kept] = first
        text.slot_of_root[first] = kept
    return free


@subroutine
def _count_neighbours(t: Tables, text: Words, word: int, slot: int) -> None:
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


@subroutine
def _admit(t: Tables, new: int) -> None:
    """Bring the tables up to date with a new class. No old pair's loss falls, so floors hold."""
    f = t.f
    t.G[new] = 0.0
    for side in range(2):
        row = t.n[side, new]
        touched = t.touched[: _nonzero(row, t.touched)]
        for x in touched:
            _raise_row(f, t.G[new], t.n[1 - side, x], 0, row[x])
            _refresh_own(t, x)
            if x != new:
                for y in touched:  # the new class is a context that x and y share
                    t.G[x, y] += _g(f, row[x], row[y])
    _refresh_class(t, new)


@kernel
def best_pair(t: Tables) -> tuple[int, int, float]:
    """The two slots whose merging loses least, and that loss. Stale floors rise on the way."""
    while True:
        a = _position_of_least(t.floor)
        floor = t.floor[a]
        t.floor[a] = loss = _scan(t, a)
        if loss <= floor:
            return a, _position_of_least(t.losses), loss


@kernel
def merge(t: Tables, a: int, b: int) -> tuple[int, int]:
    """Merge the lighter of two classes into the other. Return the slot kept and the slot freed."""
    kept, freed = (a, b) if t.m[a] >= t.m[b] else (b, a)
    t.p[kept] += t.p[freed]
    t.m[kept] += t.m[freed]
    t.p[freed], t.m[freed], t.own[freed], t.floor[freed] = 0, 0.0, -_NEVER, _NEVER
    for side in range(2):
        _merge_side(t, side, kept, freed)
    _refresh_class(t, kept)
    # A pair whose loss fell has an end that the freed class touched.
    for x in range(len(t.p)):
        if t.floor[x] == _STALE:
            t.floor[x] = _scan(t, x)
    return kept, freed


@subroutine
def _merge_side(t: Tables, side: int, kept: int, freed: int) -> None:
    """Add one class's row of n[side] to the other's, and mark the rows of G that change."""
    f, A, B = t.f, t.n[side, kept], t.n[side, freed]
    touched = t.touched[: _nonzero(B, t.touched)]
    for x in touched:
        _raise_row(f, t.G[kept], t.n[1 - side, x], A[x], A[x] + B[x])
    for x in touched:
        A[x] += B[x]
    union = t.union[: _nonzero(A, t.union)]
    # As contexts of other classes, two columns have become one.
    for x in touched:
        was, now = A[x] - B[x], A[x]
        shift = tabled_xlogx(f, now) - tabled_xlogx(f, was)
        for y in union:
            if B[y]:
                t.G[x, y] += _g(f, now, A[y]) - _g(f, was, A[y] - B[y]) - _g(f, B[x], B[y])
            else:
                change = tabled_xlogx(f, now + A[y]) - tabled_xlogx(f, was + A[y]) - shift
                t.G[x, y] += change
                t.G[y, x] += change
    for x in touched:
        t.n[1 - side, x, kept], t.n[1 - side, x, freed], B[x] = A[x], 0, 0
        if t.own[x] > -_NEVER:
            t.floor[x] = _STALE


@subroutine
def _refresh_class(t: Tables, a: int) -> None:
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
        t.log_p[a, b] = t.log_p[b, a] = tabled_xlogx(f, p[a] + p[b]) / (p[a] + p[b])
        t.G[b, a] = t.G[a, b]
    t.S[a, a] = -_NEVER
    _refresh_own(t, a)
    t.floor[a] = _scan(t, a)


@subroutine
def _refresh_own(t: Tables, a: int) -> None:
    if t.p[a]:  # a fixed context has none
        t.own[a] = t.m[a] * (tabled_xlogx(t.f, t.p[a]) / t.p[a])


@subroutine
def _raise_row(f: Floats, row: Floats, context: Ints, was: int, now: int) -> None:
    """Update a class's row of G for its count in one context rising from `was` to `now`."""
    shift = tabled_xlogx(f, now) - tabled_xlogx(f, was)
    for x in range(len(row)):
        row[x] += tabled_xlogx(f, now + context[x]) - tabled_xlogx(f, was + context[x]) - shift


@subroutine
def _g(f: Floats, x: int, y: int) -> float:
    return tabled_xlogx(f, x + y) - tabled_xlogx(f, x) - tabled_xlogx(f, y)


@subroutine
def _nonzero(row: Ints, places: Ints) -> int:
    found = 0
    for x in range(len(row)):
        places[found] = x
        found += row[x] != 0
    return found


@subroutine
def _scan(t: Tables, a: int) -> float:
    """Fill `losses` with the loss of merging a with each slot, and return the least."""
    losses = t.losses
    for b in range(len(losses)):
        losses[b] = pair_loss(t, a, b)
    return _least(losses)


@kernel
def pair_loss(t: Tables, a: int, b: int) -> float:
    return (t.m[a] + t.m[b]) * t.log_p[a, b] - t.own[a] - t.own[b] - t.G[a, b] - t.S[a, b]


@subroutine
def _least(values: Floats) -> float:
    """Compares bit patterns, which vectorises. They sort as the losses do, none being negative."""
    least = np.float64(_NEVER).view(np.int64)
    for x in range(len(values)):
        least = min(least, np.float64(values[x]).view(np.int64))
    return float(np.int64(least).view(np.float64))


@subroutine
def _position_of_least(values: Floats) -> int:
    least, x = _least(values), 0
    while values[x] > least:
        x += 1
    return x
