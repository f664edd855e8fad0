"""This module computes the loss of merging two classes, and finds the pair that loses least.

With f(x) = x ln x and g(x, y) = f(x+y) − f(x) − f(y), n[a,b] the bigrams among the words so far,
p[a] a class's tokens in the whole text, and m[a] the sum of its row and column of n:

    loss(a,b) = (m[a]+m[b]) ln(p[a]+p[b]) − m[a] ln p[a] − m[b] ln p[b] − G[a,b] − S[a,b]
    G[a,b]    = Σ_d g(n[a,d], n[b,d]) + g(n[d,a], n[d,b])
    S[a,b]    = what G misses of the four cells aa, ab, ba, bb becoming one

g is zero when either count is, so a word with neighbours in s classes costs O(s·k), not O(k²).
`merges.py` keeps these terms current. Writing a column of a large table is slow, so it does that as
seldom as it can. It lets ln(p[a] + p[b]) grow stale, which only makes a loss look lower than it is.

A *slot* is a class's index in these tables, and is used again once the class is merged away. Each
slot has a *floor*, which is a lower bound on losses, so that the search can skip most slots.
"""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.numeric.entropy import tabled_xlogx, xlogx_table

NEVER = 1e30  # the loss of a pair that may not merge
NOBODY = -1  # means no slot; as an index it gives the last fixed context, which never merges


class Terms(NamedTuple):
    """Terms holds the tables from which the loss of any merge is computed, indexed by slot.

    The module's formula explains the letters. There are k+1 slots for classes, and then one for
    each fixed context, which is a neighbour that is never merged, such as the sentence boundary.
    """

    n: Ints  # n[AFTER, a, d] counts a then d; n[BEFORE] is its transpose, so both are read by rows
    p: Ints  # the class's tokens in the whole text; 0 for a free slot and a fixed context
    m: Floats  # the sum of the class's row and column of n
    own: Floats  # m ln p, or −NEVER for a free slot and a fixed context
    G: Floats
    S: Floats
    log_p: Floats  # ln(p[a] + p[b]), or less if b has grown since row a was refreshed
    floor: Floats  # each pair's loss is at least the floor of one of its two slots
    f: Floats  # x ln x, by x
    losses: Floats  # this and the next two are scratch space
    touched: Ints
    others: Ints

    @classmethod
    def empty(cls, slots: int) -> "Terms":
        """Return the terms of a window whose slots are all free."""
        return cls(
            n=np.zeros((2, slots, slots), np.int64),
            p=np.zeros(slots, np.int64),
            m=np.zeros(slots),
            own=np.full(slots, -NEVER),
            G=np.zeros((slots, slots)),
            S=np.zeros((slots, slots)),
            log_p=np.zeros((slots, slots)),
            floor=np.full(slots, NEVER),
            f=xlogx_table(),
            losses=np.zeros(slots),
            touched=np.zeros(slots, np.uint32),
            others=np.zeros(slots, np.uint32),
        )


@kernel
def pair_loss(t: Terms, a: int, b: int) -> float:
    """Return the exact loss in log-likelihood, in nats, of merging the classes in slots a and b."""
    return _loss(t, a, b, log(t.f, t.p[a] + t.p[b]))


@subroutine
def best_pair(t: Terms, newcomer: int) -> tuple[int, int, float]:
    """Return the two slots whose merging loses the least, and that loss.

    The search raises the stale floors that it meets. `newcomer` is the slot of the word that has
    just entered, or NOBODY. Its columns are not filled yet, so only its own row shows its pairs.
    """
    while True:
        a = _position_of_least(t.floor)
        floor = t.floor[a]
        if a != newcomer:
            refresh_logarithms(t, a)
        loss = least_loss(t, a, newcomer)
        t.floor[a] = loss
        if loss <= floor:  # so no other slot's pair can lose less
            return a, _position_of_least(t.losses), loss


@subroutine
def least_loss(t: Terms, a: int, hidden: int) -> float:
    """Return the least loss of merging slot a with any slot but `hidden`; `t.losses` gets them all.

    A loss may be too low if the logarithms of row a are stale.
    """
    losses, log_p = t.losses, t.log_p[a]
    for b in range(len(losses)):
        losses[b] = _loss(t, a, b, log_p[b])
    losses[hidden] = NEVER
    return _least(losses)


@subroutine
def refresh_logarithms(t: Terms, a: int) -> None:
    """Recompute ln(p[a] + p[b]) for every slot b, in row a of `t.log_p`."""
    log_p, p = t.log_p[a], t.p
    for b in range(len(p)):
        log_p[b] = log(t.f, p[a] + p[b])


@subroutine
def log(f: Floats, x: int) -> float:
    """Return ln x, by dividing x ln x from the table f by x, which is quicker than a logarithm."""
    return tabled_xlogx(f, x) / x


@subroutine
def _loss(t: Terms, a: int, b: int, log_p: float) -> float:
    """Return the loss of merging slots a and b, given `log_p`, which is ln(p[a] + p[b])."""
    return (t.m[a] + t.m[b]) * log_p - t.own[a] - t.own[b] - t.G[a, b] - t.S[a, b]


@subroutine
def _least(values: Floats) -> float:
    """Return the least of some losses, by comparing their bit patterns, which vectorises.

    The patterns sort as the losses do if none is negative. A stale loss may be negative, and then
    this returns one of the negative losses, which is as good a floor as the least.
    """
    least = np.float64(NEVER).view(np.int64)
    for x in range(len(values)):
        least = min(least, np.float64(values[x]).view(np.int64))
    return float(np.int64(least).view(np.float64))


@subroutine
def _position_of_least(values: Floats) -> int:
    """Return the index of the first value that is no higher than `_least(values)`."""
    least = _least(values)
    x = 0
    while values[x] > least:
        x += 1
    return x
