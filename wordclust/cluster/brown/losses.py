"""The loss of merging each pair of classes, and the search for the least.

With f(x) = x ln x and g(x, y) = f(x+y) − f(x) − f(y), n[a,b] the bigrams among the words so far,
p[a] a class's tokens in the whole text, and m[a] the sum of its row and column of n:

    loss(a,b) = (m[a]+m[b]) ln(p[a]+p[b]) − m[a] ln p[a] − m[b] ln p[b] − G[a,b] − S[a,b]
    G[a,b]    = Σ_d g(n[a,d], n[b,d]) + g(n[d,a], n[d,b])
    S[a,b]    = what G misses of the four cells aa, ab, ba, bb becoming one

g is zero when either count is, so a word that touches s classes costs O(s·k), not O(k²).
`merges.py` keeps these terms current. Writing a column of a large table is slow, so it does that as
seldom as it can. It lets ln(p[a] + p[b]) grow stale, which only makes a loss look lower than it is.
"""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.numeric.entropy import tabled_xlogx, xlogx_table

NEVER = 1e30  # the loss of a pair that may not merge
NOBODY = -1  # as a slot, it is a fixed context's, which never merges


class Terms(NamedTuple):
    """Indexed by slot. There are k+1 slots for classes, and then one for each fixed context."""

    n: Ints  # n[AFTER, a, d] counts a then d; n[BEFORE] is its transpose, so both are read by rows
    p: Ints
    m: Floats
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
    return _loss(t, a, b, log(t.f, t.p[a] + t.p[b]))


@subroutine
def best_pair(t: Terms, newcomer: int) -> tuple[int, int, float]:
    """The two slots whose merging loses least, and that loss. Stale floors rise on the way.

    The `newcomer`, if it is not NOBODY, has rows but no columns: only its own row shows its pairs.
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
    """Fill `losses` with the loss of merging a with each slot but one, and return the least."""
    losses, log_p = t.losses, t.log_p[a]
    for b in range(len(losses)):
        losses[b] = _loss(t, a, b, log_p[b])
    losses[hidden] = NEVER
    return _least(losses)


@subroutine
def refresh_logarithms(t: Terms, a: int) -> None:
    log_p, p = t.log_p[a], t.p
    for b in range(len(p)):
        log_p[b] = log(t.f, p[a] + p[b])


@subroutine
def log(f: Floats, x: int) -> float:
    """ln x, by a division, which is quicker than a logarithm."""
    return tabled_xlogx(f, x) / x


@subroutine
def _loss(t: Terms, a: int, b: int, log_p: float) -> float:
    return (t.m[a] + t.m[b]) * log_p - t.own[a] - t.own[b] - t.G[a, b] - t.S[a, b]


@subroutine
def _least(values: Floats) -> float:
    """Compares bit patterns, which vectorises. They sort as the losses do, if none is negative.

    A stale one may be. Then this gives some negative one, which is as good a floor.
    """
    least = np.float64(NEVER).view(np.int64)
    for x in range(len(values)):
        least = min(least, np.float64(values[x]).view(np.int64))
    return float(np.int64(least).view(np.float64))


@subroutine
def _position_of_least(values: Floats) -> int:
    least = _least(values)
    x = 0
    while values[x] > least:
        x += 1
    return x
