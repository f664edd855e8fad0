"""Admit words to the window and merge classes, keeping the terms of `losses.py` current."""

from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.bigrams import AFTER, BEFORE, Neighbours
from wordclust.cluster.brown.losses import (
    NEVER,
    NOBODY,
    Terms,
    best_pair,
    least_loss,
    log,
    refresh_logarithms,
)
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.numeric.entropy import tabled_xlogx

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
def take_steps(t: Terms, text: Words, start: int, stop: int, free: int) -> tuple[int, int, float]:
    """In step i, word i enters the slot `free`, and then the best pair is merged.

    The first k steps merge nothing, and those after the last word only merge.
    Returns the last merge: the slot kept, the slot now free, and the loss.
    """
    words = len(text.counts)
    k = len(t.p) - 1 - (len(text.parent) - words)
    kept, loss = 0, 0.0
    for step in range(start, stop):
        # 1. The word becomes a class.
        newcomer = free if step < words else NOBODY
        if step < words:
            text.slot_of_root[step] = free
            text.root_of_slot[free] = step
            _count_neighbours(t, text, step, free)
            t.p[free] = text.counts[step]
            _admit(t, free)
        # 2. Find the best pair. Most words are merged away at once, and never need columns.
        freed = free + 1
        if step >= k:
            a, b, loss = best_pair(t, newcomer)
            kept, freed = _kept_and_freed(t, a, b)
        if step < words and freed != newcomer:
            _fill_columns(t, newcomer)
        free = freed
        # 3. Merge it.
        if step >= k:
            _merge(t, kept, freed)
            one, other = text.root_of_slot[kept], text.root_of_slot[freed]
            root = one if one < other else other
            text.parent[one] = text.parent[other] = root
            text.root_of_slot[kept] = root
            text.slot_of_root[root] = kept
    return kept, free, loss


@kernel
def merge_pair(t: Terms, a: int, b: int) -> int:
    """Merge these two classes, and return the slot that is kept."""
    kept, freed = _kept_and_freed(t, a, b)
    _merge(t, kept, freed)
    return kept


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
    """Bring the terms up to date with a new class, but for its columns.

    No old pair's loss falls, so the floors hold.
    """
    f = t.f
    for b in range(len(t.p)):
        t.G[new, b] = 0.0
    for side in range(2):
        row = t.n[side, new]
        touched = t.touched[: _find_nonzero(row, t.touched)]
        for x in touched:
            _raise_row(f, t.G[new], t.n[1 - side, x], 0, row[x])
            _refresh_own(t, x)
            if x != new:
                for y in touched:  # the new class is a context that x and y share
                    t.G[x, y] += _g(f, row[x], row[y])
    for b in range(len(t.p)):
        t.S[new, b] = _block(t, new, b)
    _refresh_floor(t, new)


@subroutine
def _fill_columns(t: Terms, a: int) -> None:
    for b in range(len(t.p)):
        t.G[b, a], t.S[b, a], t.log_p[b, a] = t.G[a, b], t.S[a, b], t.log_p[a, b]


@subroutine
def _kept_and_freed(t: Terms, a: int, b: int) -> tuple[int, int]:
    """The lighter class is merged into the other."""
    return (a, b) if t.m[a] >= t.m[b] else (b, a)


@subroutine
def _merge(t: Terms, kept: int, freed: int) -> None:
    loops, row = t.n[AFTER, kept, kept], t.G[kept]
    t.p[kept] += t.p[freed]
    t.m[kept] += t.m[freed]
    t.p[freed] = 0
    t.m[freed] = 0.0
    t.own[freed] = -NEVER
    t.floor[freed] = NEVER
    for side in range(2):
        _merge_side(t, side, kept, freed)
    has_new_loops = t.n[AFTER, kept, kept] != loops
    for x in range(len(row)):
        t.G[x, kept] = row[x]
        if has_new_loops or t.floor[x] == _STALE:
            t.S[kept, x] = t.S[x, kept] = _block(t, kept, x)
    _refresh_floor(t, kept)
    # A pair whose loss fell has an end that the freed class touched.
    for x in range(len(t.p)):
        if t.floor[x] == _STALE:
            t.log_p[x, kept] = t.log_p[kept, x]
            t.floor[x] = least_loss(t, x, NOBODY)


@subroutine
def _merge_side(t: Terms, side: int, kept: int, freed: int) -> None:
    """Add one class's row of n[side] to the other's, and mark the rows of G that change."""
    f, whole, added = t.f, t.n[side, kept], t.n[side, freed]
    touched = t.touched[: _find_nonzero(added, t.touched)]
    for x in touched:
        _raise_row(f, t.G[kept], t.n[1 - side, x], whole[x], whole[x] + added[x])
    others = t.others[: _find_only_in(whole, added, t.others)]
    for x in touched:
        whole[x] += added[x]
    # As contexts of other classes x and y, two columns have become one. So G[x,y] gains
    # g(whole[x], whole[y]), and loses the g of each of the two columns.
    own_terms = t.losses
    for y in touched:
        own_terms[y] = _g(f, whole[y] - added[y], added[y])
    for x in touched:
        now, more, gains = whole[x], added[x], t.G[x]
        for y in touched:
            apart = tabled_xlogx(f, now - more + whole[y] - added[y]) + tabled_xlogx(
                f, more + added[y]
            )
            gains[y] += tabled_xlogx(f, now + whole[y]) - apart - own_terms[x] - own_terms[y]
        # The same with added[y] = 0. These will get no turn as x, so their change is mirrored.
        shift = tabled_xlogx(f, now) - tabled_xlogx(f, now - more)
        for y in others:
            change = (
                tabled_xlogx(f, now + whole[y]) - tabled_xlogx(f, now - more + whole[y]) - shift
            )
            gains[y] += change
            t.G[y, x] += change
    for x in touched:
        t.n[1 - side, x, kept] = whole[x]
        t.n[1 - side, x, freed] = 0
        added[x] = 0
        if t.own[x] > -NEVER:
            t.floor[x] = _STALE


@subroutine
def _block(t: Terms, a: int, b: int) -> float:
    """S[a,b]."""
    f, n = t.f, t.n
    aa, ab, ba = n[AFTER, a, a], n[AFTER, a, b], n[BEFORE, a, b]
    if aa == 0 and ab == 0 and ba == 0:
        return 0.0
    bb = n[AFTER, b, b]
    return _g(f, aa + ab, ba + bb) - _g(f, aa, ba) - _g(f, ab, bb)


@subroutine
def _refresh_floor(t: Terms, a: int) -> None:
    t.S[a, a] = -NEVER
    refresh_logarithms(t, a)
    _refresh_own(t, a)
    t.floor[a] = least_loss(t, a, NOBODY)


@subroutine
def _refresh_own(t: Terms, a: int) -> None:
    if t.p[a] > 0:  # a fixed context has none
        t.own[a] = t.m[a] * log(t.f, t.p[a])


@subroutine
def _raise_row(f: Floats, row: Floats, context: Ints, was: int, now: int) -> None:
    """A class's count in one context rises: G[class, x] += g(now, context[x]) − g(was, …)."""
    shift = tabled_xlogx(f, now) - tabled_xlogx(f, was)
    largest = 0
    for x in range(len(row)):
        largest = max(largest, context[x])
    if now + largest < len(f):  # nearly always; a loop with no branch vectorises
        higher, lower = f[now:], f[was:]
        for x in range(len(row)):
            row[x] += higher[np.uint64(context[x])] - lower[np.uint64(context[x])] - shift
        return
    for x in range(len(row)):
        row[x] += tabled_xlogx(f, now + context[x]) - tabled_xlogx(f, was + context[x]) - shift


@subroutine
def _g(f: Floats, x: int, y: int) -> float:
    return tabled_xlogx(f, x + y) - tabled_xlogx(f, x) - tabled_xlogx(f, y)


@subroutine
def _find_nonzero(row: Ints, indices: Ints) -> int:
    """List where the row is not 0, which is seldom, and return how many such indices there are."""
    found = 0
    for x in range(len(row)):
        if row[x] != 0:
            indices[found] = x
            found += 1
    return found


@subroutine
def _find_only_in(row: Ints, other: Ints, indices: Ints) -> int:
    """The same, where the other row is 0. That is often, so no branch decides it."""
    found = 0
    for x in range(len(row)):
        indices[np.uint64(found)] = x
        found += min(row[x], 1) & ~min(other[x], 1)
    return found
