"""Admit words to Brown's window and merge its classes, keeping the terms of `losses.py` current."""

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
    """Words holds each word's neighbours and frequency, and its class once it is in the window."""

    after: Neighbours
    before: Neighbours
    counts: Ints  # each word's frequency
    parent: Ints  # a union-find forest over the words; a class's root is its first word
    slot_of_root: Ints
    root_of_slot: Ints


@kernel
def take_steps(t: Terms, text: Words, start: int, stop: int, free: int) -> tuple[int, int, float]:
    """Run steps `start` to `stop` of Brown clustering, each admitting a word and merging a pair.

    In step i, word i enters the free slot, which at first is `free`. The first k steps merge
    nothing, and those after the last word only merge. Returns the slot that the last merge kept,
    the slot that is now free, and that merge's loss.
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
        # 3. Merge that pair.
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
    """Merge the classes in slots a and b, and return the slot that holds the merged class."""
    kept, freed = _kept_and_freed(t, a, b)
    _merge(t, kept, freed)
    return kept


@subroutine
def _count_neighbours(t: Terms, text: Words, word: int, slot: int) -> None:
    """Add the bigrams of a word that enters `slot` to the class counts `t.n` and `t.m`.

    Only its bigrams with fixed contexts, with earlier words and with itself are counted.
    """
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
    """Update the terms for the class that has just entered slot `new`, except for its own columns.

    The loss of no older pair falls, so the floors are still lower bounds.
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
    """Copy slot a's rows of G, S and log_p into its columns, which `_admit` leaves unfilled."""
    for b in range(len(t.p)):
        t.G[b, a], t.S[b, a], t.log_p[b, a] = t.G[a, b], t.S[a, b], t.log_p[a, b]


@subroutine
def _kept_and_freed(t: Terms, a: int, b: int) -> tuple[int, int]:
    """Order two slots as (kept, freed) for a merge: the class with more bigrams keeps its slot."""
    return (a, b) if t.m[a] >= t.m[b] else (b, a)


@subroutine
def _merge(t: Terms, kept: int, freed: int) -> None:
    """Merge the class in slot `freed` into the class in slot `kept`, and update the terms."""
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
    # If a pair's loss fell, one of its classes neighboured the freed class, and is marked stale.
    for x in range(len(t.p)):
        if t.floor[x] == _STALE:
            t.log_p[x, kept] = t.log_p[kept, x]
            t.floor[x] = least_loss(t, x, NOBODY)


@subroutine
def _merge_side(t: Terms, side: int, kept: int, freed: int) -> None:
    """Add row `freed` of n[side] to row `kept`, and update G for the counts that have changed.

    The floors of the classes that neighboured `freed` on that side are marked as stale.
    """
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
        # Do the same for the y with added[y] = 0. They get no turn as x, so G[y, x] changes too.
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
    """Return S[a,b], the term of the loss for the four cells aa, ab, ba and bb becoming one."""
    f, n = t.f, t.n
    aa, ab, ba = n[AFTER, a, a], n[AFTER, a, b], n[BEFORE, a, b]
    if aa == 0 and ab == 0 and ba == 0:
        return 0.0
    bb = n[AFTER, b, b]
    return _g(f, aa + ab, ba + bb) - _g(f, aa, ba) - _g(f, ab, bb)


@subroutine
def _refresh_floor(t: Terms, a: int) -> None:
    """Recompute slot a's logarithms, and set its floor to its least loss with any other slot."""
    t.S[a, a] = -NEVER
    refresh_logarithms(t, a)
    _refresh_own(t, a)
    t.floor[a] = least_loss(t, a, NOBODY)


@subroutine
def _refresh_own(t: Terms, a: int) -> None:
    """Recompute `t.own[a]`, the term m ln p of the class in slot a."""
    if t.p[a] > 0:  # a fixed context has none
        t.own[a] = t.m[a] * log(t.f, t.p[a])


@subroutine
def _raise_row(f: Floats, row: Floats, context: Ints, was: int, now: int) -> None:
    """Update a class's `row` of G when its count with one context rises from `was` to `now`.

    `context` has every class's count with that context: row[x] gains g(now, context[x]) and loses
    g(was, context[x]).
    """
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
    """Return g(x, y) = f(x+y) − f(x) − f(y), where f is the table of x ln x."""
    return tabled_xlogx(f, x + y) - tabled_xlogx(f, x) - tabled_xlogx(f, y)


@subroutine
def _find_nonzero(row: Ints, indices: Ints) -> int:
    """Write the indices of the row's non-zero cells into `indices`, and return their number."""
    found = 0
    for x in range(len(row)):
        if row[x] != 0:
            indices[found] = x
            found += 1
    return found


@subroutine
def _find_only_in(row: Ints, other: Ints, indices: Ints) -> int:
    """Write into `indices` where `row` is not 0 but `other` is, and return the number written.

    That is true too often to predict, so the loop has no branch.
    """
    found = 0
    for x in range(len(row)):
        indices[np.uint64(found)] = x
        found += min(row[x], 1) & ~min(other[x], 1)
    return found
