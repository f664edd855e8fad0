"""Admit words to the window and merge classes, keeping the terms of `losses.py` current."""

from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.bigrams import AFTER, BEFORE, Neighbours
from wordclust.cluster.brown.losses import NEVER, Terms, best_pair, least_loss
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.entropy import tabled_xlogx
from wordclust.runtime.jit import kernel, subroutine

_STALE = -NEVER  # the floor of a row that a merge has yet to rescan


class Words(NamedTuple):
    """The text's counts, and where each word that has entered is now."""

    after: Neighbours
    before: Neighbours
    counts: Ints
    parent: Ints  # a union-find forest over the words; a class's root is its first word
    slot_of_root: Ints
    root_of_slot: Ints


@kernel
def take_words(t: Terms, text: Words, start: int, stop: int, free: int) -> int:
    """Let these words enter, the first into the slot `free`. Return the next free slot."""
    fixed = len(text.parent) - len(text.counts)
    k = len(t.p) - 1 - fixed
    for word in range(start, stop):
        text.slot_of_root[word] = free
        text.root_of_slot[free] = word
        _count_neighbours(t, text, word, free)
        t.p[free] = text.counts[word]
        _admit(t, free)
        if word < k:
            free += 1
            continue
        a, b, _ = best_pair(t)
        kept, free = merge(t, a, b)
        one, other = text.root_of_slot[kept], text.root_of_slot[free]
        root = min(one, other)
        text.parent[one] = text.parent[other] = root
        text.root_of_slot[kept] = root
        text.slot_of_root[root] = kept
    return free


@subroutine
def _count_neighbours(t: Terms, text: Words, word: int, slot: int) -> None:
    """Enter in n the word's bigrams with fixed contexts, with earlier words and with itself."""
    parent = text.parent
    for side in range(2):
        starts, words, counts = text.after if side == AFTER else text.before
        latest = word if side == AFTER else word - 1  # a bigram with itself is counted only once
        for entry in range(starts[word], starts[word + 1]):
            other = np.int64(words[entry])
            is_fixed = other >= len(text.counts)
            if other <= latest or is_fixed:
                while parent[other] != other:  # climb to the root, halving the way for next time
                    parent[other] = parent[parent[other]]
                    other = parent[other]
                d, count = text.slot_of_root[other], counts[entry]
                t.n[side, slot, d] += count
                t.n[1 - side, d, slot] += count
                t.m[slot] += count
                t.m[d] += count


@subroutine
def _admit(t: Terms, new: int) -> None:
    """Bring the terms up to date with a new class. No old pair's loss falls, so floors hold."""
    f = t.f
    t.G[new] = 0.0
    for side in range(2):
        row = t.n[side, new]
        touched = t.touched[: _find_nonzero(row, t.touched)]
        for x in touched:
            _raise_row(f, t.G[new], t.n[1 - side, x], 0, row[x])
            _refresh_own(t, x)
            if x != new:
                for y in touched:  # the new class is a context that x and y share
                    t.G[x, y] += _g(f, row[x], row[y])
    _refresh_class(t, new)


@kernel
def merge(t: Terms, a: int, b: int) -> tuple[int, int]:
    """Merge the lighter of two classes into the other. Return the slot kept and the slot freed."""
    kept, freed = (a, b) if t.m[a] >= t.m[b] else (b, a)
    t.p[kept] += t.p[freed]
    t.m[kept] += t.m[freed]
    t.p[freed] = 0
    t.m[freed] = 0.0
    t.own[freed] = -NEVER
    t.floor[freed] = NEVER
    for side in range(2):
        _merge_side(t, side, kept, freed)
    _refresh_class(t, kept)
    # A pair whose loss fell has an end that the freed class touched.
    for x in range(len(t.p)):
        if t.floor[x] == _STALE:
            t.floor[x] = least_loss(t, x)
    return kept, freed


@subroutine
def _merge_side(t: Terms, side: int, kept: int, freed: int) -> None:
    """Add one class's row of n[side] to the other's, and mark the rows of G that change."""
    f, whole, added = t.f, t.n[side, kept], t.n[side, freed]
    touched = t.touched[: _find_nonzero(added, t.touched)]
    for x in touched:
        _raise_row(f, t.G[kept], t.n[1 - side, x], whole[x], whole[x] + added[x])
    for x in touched:
        whole[x] += added[x]
    # As contexts of other classes x and y, two columns have become one. So G[x,y] gains
    # g(whole[x], whole[y]), and loses the g of each of the two columns.
    union = t.union[: _find_nonzero(whole, t.union)]
    for x in touched:
        was, now = whole[x] - added[x], whole[x]
        shift = tabled_xlogx(f, now) - tabled_xlogx(f, was)
        for y in union:
            if added[y] > 0:
                joined = _g(f, now, whole[y])
                t.G[x, y] += joined - _g(f, was, whole[y] - added[y]) - _g(f, added[x], added[y])
            else:  # the same with added[y] = 0; y will get no turn as x, so mirror it
                change = tabled_xlogx(f, now + whole[y]) - tabled_xlogx(f, was + whole[y]) - shift
                t.G[x, y] += change
                t.G[y, x] += change
    for x in touched:
        t.n[1 - side, x, kept] = whole[x]
        t.n[1 - side, x, freed] = 0
        added[x] = 0
        if t.own[x] > -NEVER:
            t.floor[x] = _STALE


@subroutine
def _refresh_class(t: Terms, a: int) -> None:
    """Recompute a's rows of S and log_p, and copy them and its row of G to their columns."""
    f, n, p = t.f, t.n, t.p
    aa = n[AFTER, a, a]
    for b in range(len(p)):
        ab, ba, bb = n[AFTER, a, b], n[BEFORE, a, b], n[AFTER, b, b]
        if ab != 0 or ba != 0:
            block = _g(f, aa + ab, ba + bb) - _g(f, aa, ba) - _g(f, ab, bb)
        else:
            block = _g(f, aa, bb)
        t.S[a, b] = t.S[b, a] = block
        t.log_p[a, b] = t.log_p[b, a] = _log(f, p[a] + p[b])
        t.G[b, a] = t.G[a, b]
    t.S[a, a] = -NEVER
    _refresh_own(t, a)
    t.floor[a] = least_loss(t, a)


@subroutine
def _refresh_own(t: Terms, a: int) -> None:
    if t.p[a] > 0:  # a fixed context has none
        t.own[a] = t.m[a] * _log(t.f, t.p[a])


@subroutine
def _raise_row(f: Floats, row: Floats, context: Ints, was: int, now: int) -> None:
    """A class's count in one context rises: G[class, x] += g(now, context[x]) − g(was, …)."""
    shift = tabled_xlogx(f, now) - tabled_xlogx(f, was)
    for x in range(len(row)):
        row[x] += tabled_xlogx(f, now + context[x]) - tabled_xlogx(f, was + context[x]) - shift


@subroutine
def _g(f: Floats, x: int, y: int) -> float:
    return tabled_xlogx(f, x + y) - tabled_xlogx(f, x) - tabled_xlogx(f, y)


@subroutine
def _log(f: Floats, x: int) -> float:
    """ln x, by a division, which is quicker than a logarithm."""
    return tabled_xlogx(f, x) / x


@subroutine
def _find_nonzero(row: Ints, places: Ints) -> int:
    """List where the row is not 0, and return how many such places there are."""
    found = 0
    for x in range(len(row)):
        places[found] = x  # always written, which spares a branch that cannot be predicted
        if row[x] != 0:
            found += 1
    return found
