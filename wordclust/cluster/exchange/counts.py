"""This module holds the bigram counts that exchange clustering works on.

A Graph has them between words, ClassBigrams between classes, and a Profile between one word and
the classes.
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.bigrams import AFTER, BEFORE, Neighbours
from wordclust.runtime.compiling.jit import subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.numeric.entropy import tabled_xlogx, xlogx_table
from wordclust.runtime.numeric.regroup import add_by_group
from wordclust.runtime.numeric.sparse_counts import row_sums

TOTALS = -1  # the row of `ClassBigrams.n` that sums the others
STEPS_A_NAT = 1024  # the tables named `steps` hold nats as integers, in this many units to a nat

_TABLED_STEPS = 1 << 12
_LANES = 16  # rows are padded to a multiple of this, so that the SIMD loops have no remainder


class Graph(NamedTuple):
    """A Graph holds each word's bigram counts with the words after it and the words before it.

    The last word is the sentence boundary. The graph may fill much of the memory, so a word's
    bigram with itself is skipped as it is read, and damping is done then too, without a copy.
    """

    after: Neighbours
    before: Neighbours
    loops: Ints  # how often each word follows itself
    frequencies: Ints
    is_damped: bool = False  # whether the counts of `after` and `before` stand for their roots

    @classmethod
    def of(cls, bigrams: Sparse) -> "Graph":
        """Build the graph from a square matrix of bigram counts."""
        after, before = Neighbours.on_both_sides(bigrams)
        return cls(after, before, bigrams.diagonal().astype(np.int64), after.totals())

    def damped(self) -> "Graph":
        """Return the graph in which each bigram counts as the rounded square root of its count."""
        frequencies = row_sums(self.after.counts, self.after.starts, damped)
        return Graph(self.after, self.before, damped(self.loops), frequencies, is_damped=True)

    def degrees(self) -> Ints:
        """Return each word's number of neighbours, other than itself, on both sides together."""
        return np.diff(self.after.starts) + np.diff(self.before.starts) - 2 * (self.loops > 0)


def damped(counts: Ints) -> Ints:
    """Return the square root of each count, rounded to a whole number."""
    return np.rint(np.sqrt(counts, dtype=np.float32)).astype(np.int64)


class ClassBigrams(NamedTuple):
    """ClassBigrams holds each word's class, and the counts of bigrams between the classes.

    The real classes are 0 to k−1. Class k is the sentence boundary, and class k+1 holds the words
    that have no class yet.
    """

    labels: Ints  # each word's class, and last the boundary's
    members: Ints  # each class's number of words
    n: Ints  # n[side, d, a]: how often class d stands on that side of class a
    n32: Floats  # the same, in the type that the proposals are computed in
    steps: Ints  # f(n+1) − f(n), ready made since most counts are 1; in 16 bits, to stay in cache
    f: Floats  # x ln x, by x

    @classmethod
    def of(cls, graph: Graph, labels: Ints, k: int) -> "ClassBigrams":
        """Count the bigrams between classes. `labels` has each word's class, or −1 for none."""
        size = k + 2
        width = size + -size % _LANES
        labels = np.append(np.where(labels < 0, k + 1, labels), k).astype(np.int32)
        n = np.zeros((2, size + 1, width), np.int64)
        add_by_group(n[BEFORE], *graph.after, labels, damped if graph.is_damped else np.asarray)
        n[AFTER, :size, :size] = n[BEFORE, :size, :size].T
        n[:, TOTALS] = n.sum(axis=1)
        # Most cells hold a small count, so those are looked up.
        steps = _steps_for(np.arange(_TABLED_STEPS)).take(n, mode="clip")
        is_large = n >= _TABLED_STEPS
        steps[is_large] = _steps_for(n[is_large])
        return cls(
            labels=labels,
            members=np.bincount(labels, minlength=size),
            n=n,
            n32=n.astype(np.float32),
            steps=steps,
            f=xlogx_table(),
        )


def _steps_for(counts: Ints) -> Ints:
    """Return what `_step` does for each of an array of counts."""
    rises = np.log1p(counts) + counts * np.log1p(1 / np.maximum(counts, 1))  # with no cancelling
    return np.rint(rises * STEPS_A_NAT).astype(np.uint16)


class Profile(NamedTuple):
    """A Profile counts one word's neighbours by their class, on each side of the word."""

    counts: Ints  # counts[side, d]: its neighbours of class d, other than itself
    touched: Ints  # touched[side, :sizes[side]]: the classes d where that is not 0
    sizes: Ints  # sizes[side]: the number of such classes
    totals: Ints  # totals[side]: the count of all its neighbours, itself among them

    @classmethod
    def empty(cls, width: int) -> "Profile":
        """Return a profile of zeros for `width` classes, padded so threads share no cache line."""
        return cls(
            counts=np.zeros((2, width + _LANES), np.int64),
            touched=np.zeros((2, width + _LANES), np.int64),
            sizes=np.zeros(_LANES, np.int64),
            totals=np.zeros(_LANES, np.int64),
        )


@subroutine
def gather(graph: Graph, labels: Ints, word: int, profile: Profile) -> None:
    """Count a word's neighbours by their classes in `labels`, overwriting `profile`.

    The indices are unsigned, which spares Numba a check for negative ones.
    """
    for side in range(2):
        starts, words, counts = graph.after if side == AFTER else graph.before
        by_class, touched = profile.counts[side], profile.touched[side]
        for d in touched[: profile.sizes[side]]:
            by_class[d] = 0
        size, total = 0, graph.loops[word]
        for entry in range(np.uint64(starts[word]), np.uint64(starts[word + 1])):
            if words[entry] == word:
                continue
            count = np.int64(counts[entry])
            if graph.is_damped:
                count = np.int64(np.rint(np.sqrt(np.float32(count))))
            d = np.uint32(labels[np.uint32(words[entry])])
            touched[np.uint64(size)] = d  # always written, which spares a branch
            if by_class[d] == 0:
                size += 1
            by_class[d] += count
            total += count
        profile.sizes[side] = size
        profile.totals[side] = total


@subroutine
def rise(f: Floats, count: int, by: int) -> float:
    """Return f(count + by) − f(count), where f is the table of x ln x."""
    return tabled_xlogx(f, count + by) - tabled_xlogx(f, count)


@subroutine
def transfer(
    classes: ClassBigrams, profile: Profile, loops: int, old: np.int64, new: np.int64
) -> float:
    """Move a word's bigram counts from class `old` to `new`; return the change in log-likelihood.

    `profile` has the word's neighbours, and it follows itself `loops` times. The change is exact.
    The caller must update `classes.labels` and `classes.members`.
    """
    gain = 0.0
    for a, sign in ((old, -1), (new, 1)):
        for side in range(2):
            for d in profile.touched[side, : profile.sizes[side]]:
                gain += _add_to_pair(classes, side, d, a, sign * profile.counts[side, d])
            total, change = classes.n[side, TOTALS, a], sign * profile.totals[side]
            gain -= rise(classes.f, total, change)
            classes.n[side, TOTALS, a] = total + change
            classes.n32[side, TOTALS, a] = total + change
            classes.steps[side, TOTALS, a] = _step(classes.f, total + change)
            if side == BEFORE and loops > 0:  # on one side only, or they would count twice
                gain += _add_to_pair(classes, side, a, a, sign * loops)
    return gain


@subroutine
def _add_to_pair(classes: ClassBigrams, side: int, d: np.int64, a: np.int64, change: int) -> float:
    """Add `change` to the count of class d on one side of class a, and return the rise in x ln x.

    The count is stored twice, once as each of the two classes sees it.
    """
    count = classes.n[side, d, a]
    classes.n[side, d, a] = classes.n[1 - side, a, d] = count + change
    classes.n32[side, d, a] = classes.n32[1 - side, a, d] = count + change
    classes.steps[side, d, a] = classes.steps[1 - side, a, d] = _step(classes.f, count + change)
    return rise(classes.f, count, change)


@subroutine
def _step(f: Floats, count: int) -> int:
    """Return f(count + 1) − f(count) for f(x) = x ln x, in whole units of 1 / STEPS_A_NAT nats."""
    return int(rise(f, count, 1) * STEPS_A_NAT + 0.5)
