"""The kernels of exchange clustering: proposing a word's best class, and moving it there.

Both work on f(x) = x ln x over a table of class bigrams. `mover.py` drives them.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.cluster._shared.bigrams import Neighbours
from wordclust.runtime.arrays import Floats, Ints, Sparse
from wordclust.runtime.entropy import tabled_xlogx
from wordclust.runtime.jit import kernel, subroutine, vector_subroutine

STEPS_A_NAT = 1024
_LEAST_GAIN = 1e-6  # in nats; below this a move is rounding error, and could cycle

# Minimax fits on [0, 1], exact at both ends: of ln(1+x), and of the series in `_add_row`.
_LOG1P = tuple(map(np.float32, (0.99946062, -0.49150747, 0.28807449, -0.13417476, 0.0312943)))
_SERIES = tuple(map(np.float32, (0.14364498, 0.11653969, 0.04666815)))
_FLAT_BELOW = np.float32(0.1)  # keeps a high power from underflowing, which is slow
_LN2 = np.float32(np.log(2))


class Graph(NamedTuple):
    """Bigram counts by word, with each word's repetitions of itself kept apart."""

    after: Neighbours
    before: Neighbours
    loops: Ints
    frequencies: Ints

    @classmethod
    def of(cls, bigrams: Sparse) -> "Graph":
        loops = bigrams.diagonal()
        others = bigrams - sparse.diags_array(loops, dtype=np.int64, format="csr")
        after, before = Neighbours.of(others), Neighbours.of(others.T.tocsr())
        return cls(after, before, loops, bigrams.sum(axis=1))


class Counts(NamedTuple):
    """Classes 0 to k−1, then k for the boundary and k+1 for the words not yet placed."""

    labels: Ints
    members: Ints
    # n[0, d, a] counts a then d, and n[1, d, a] counts d then a. The last row holds a's totals.
    n: Ints
    n32: Floats  # the same, in the type that the proposals are computed in
    steps: Ints  # f(n+1) − f(n), ready made since most counts are 1; in 16 bits, to stay in cache
    f: Floats


class Profile(NamedTuple):
    """One word's counts by side and by class of neighbour."""

    counts: Ints
    touched: Ints
    sizes: Ints
    totals: Ints


class Pass(NamedTuple):
    noise: Floats  # a word's noise for each class is a window of this
    windows: Ints
    scales: Floats
    proposals: Ints


@subroutine
def _gather(graph: Graph, labels: Ints, word: int, profile: Profile) -> None:
    for side in range(2):
        starts, words, counts = graph.before if side else graph.after
        by_class, touched = profile.counts[side], profile.touched[side]
        for d in touched[: profile.sizes[side]]:
            by_class[d] = 0
        size, total = 0, graph.loops[word]
        for entry in range(np.uint64(starts[word]), np.uint64(starts[word + 1])):
            d = np.uint32(labels[np.uint32(words[entry])])
            touched[np.uint64(size)] = d
            size += by_class[d] == 0
            by_class[d] += counts[entry]
            total += counts[entry]
        profile.sizes[side], profile.totals[side] = size, total


@kernel
def propose(
    graph: Graph, state: Counts, this_pass: Pass, words: Ints, profile: Profile, gains: Floats
) -> None:
    """Note for each word the class that looks best, which is often its own."""
    k = len(state.members) - 2
    for word in words:
        best = home = state.labels[word]
        if state.members[home] > 1 or home > k:
            _gather(graph, state.labels, word, profile)
            _score(state, profile, home, graph.loops[word], gains)
            noise = this_pass.noise[this_pass.windows[word] :]
            best = _noisy_best(gains[:k], noise, this_pass.scales[word], home)
        this_pass.proposals[word] = best


@subroutine
def _noisy_best(gains: Floats, noise: Floats, scale: np.float32, home: int) -> int:
    """The class with the highest gain plus noise; `home` on a tie, if that is a class.

    Positive floats sort as their bits do, and a maximum of integers vectorises.
    """
    fallback = home if home < len(gains) else 0
    bar, best = gains[fallback] + scale * noise[fallback], np.int64(0)
    for a in range(len(gains)):
        margin = np.float32(gains[a] + scale * noise[a] - bar).view(np.int32)
        best = max(best, np.int64(margin) << 32 | a)
    return int(best & 0xFFFFFFFF) if best >> 32 else fallback


@subroutine
def _score(state: Counts, profile: Profile, home: int, loops: int, gains: Floats) -> None:
    """Fill `gains` with what each class would gain by the word, once it has left `home`."""
    f, n, counts = state.f, state.n, profile.counts
    gains[:] = 0.0
    at_home = _rise(f, n[0, home, home], -(counts[0, home] + counts[1, home] + loops))
    for side in range(2):
        for d in profile.touched[side, : profile.sizes[side]]:
            _add_row(gains, state.n32[side, d], state.steps[side, d], counts[side, d], 1.0)
            if d != home:
                cell = max(int(state.n32[side, d, home]), counts[side, d])  # n32's is in cache
                at_home += _rise(f, cell, -counts[side, d])
        total = profile.totals[side]
        if total:
            _add_row(gains, state.n32[side, -1], state.steps[side, -1], total, -1.0)
            at_home -= _rise(f, n[side, -1, home], -total)
    # The rows above took the cells one at a time, with the word still at home. Put that right.
    for side in range(2):
        to_home = counts[side, home]
        for a in profile.touched[1 - side, : profile.sizes[1 - side] if to_home else 0]:
            if a != home:
                cell = n[side, home, a]
                gains[a] += _rise(f, cell - counts[1 - side, a], to_home) - _rise(f, cell, to_home)
    for place in range(len(state.members) if loops else profile.sizes[0]):
        a = place if loops else profile.touched[0, place]
        if loops or counts[1, a]:
            cell, out, into = n[0, a, a], counts[0, a], counts[1, a]
            gains[a] += _rise(f, cell + into, out + loops) - _rise(f, cell, out)
    gains[home] = -at_home


@subroutine
def _rise(f: Floats, count: int, by: int) -> float:
    return tabled_xlogx(f, count + by) - tabled_xlogx(f, count)


@subroutine
def _step(f: Floats, count: int) -> int:
    return int(_rise(f, count, 1) * STEPS_A_NAT + 0.5)


@vector_subroutine
def _add_row(gains: Floats, row: Floats, steps: Ints, c: int, sign: float) -> None:
    """Add sign·(f(n+c) − f(n)) for each n of the row, where f(x) = x ln x, to within 0.003·c.

    With m = n + c/2 and z = c/2m, the rise is c·(ln m + 1 − z²/6 − z⁴/20 − …), which suffers no
    cancellation in 32 bits. The logarithm is written out because a call would not vectorise.
    """
    one, half, weight = np.float32(1), np.float32(c / 2), np.float32(sign * c)
    if c == 1:
        for a in range(len(gains)):
            gains[a] += np.float32(sign / STEPS_A_NAT) * np.float32(steps[a])
        return
    for a in range(len(gains)):
        m = row[a] + half
        z2 = (half / m) ** 2
        steep = (max(z2, _FLAT_BELOW) ** 4) ** 4
        series = z2 * _SERIES[0] + z2**2 * _SERIES[1] + steep * _SERIES[2]
        bits = np.float32(m).view(np.int32)
        x = np.int32(bits & 0x7FFFFF | 0x3F800000).view(np.float32) - one
        log = x * (_LOG1P[0] + x * (_LOG1P[1] + x * (_LOG1P[2] + x * (_LOG1P[3] + x * _LOG1P[4]))))
        log += np.float32(np.int32((bits >> 23) - 127)) * _LN2
        gains[a] += weight * (log + one - series)


@kernel
def commit(graph: Graph, state: Counts, this_pass: Pass, words: Ints, profile: Profile) -> float:
    """Make each proposed move that still pays. Return the objective's change."""
    k, change = len(state.members) - 2, 0.0
    for word in words:
        home, new = np.int64(state.labels[word]), this_pass.proposals[word]
        if new == home or (state.members[home] == 1 and home < k):
            continue
        _gather(graph, state.labels, word, profile)
        gain = _transfer(state, profile, graph.loops[word], home, new)
        noise = this_pass.noise[this_pass.windows[word] :]
        if home > k or gain + this_pass.scales[word] * (noise[new] - noise[home]) > _LEAST_GAIN:
            state.labels[word] = new
            state.members[home] -= 1
            state.members[new] += 1
            change += gain
        else:
            _transfer(state, profile, graph.loops[word], new, home)
    return change


@subroutine
def _transfer(state: Counts, profile: Profile, loops: int, old: np.int64, new: np.int64) -> float:
    """Move a word's counts from one class to another. Return the objective's exact change."""
    n, gain = state.n, 0.0
    for a, sign in ((old, -1), (new, 1)):
        for side in range(2):
            for d in profile.touched[side, : profile.sizes[side]]:
                gain += _add_to_cell(state, side, d, a, sign * profile.counts[side, d])
            gain -= _rise(state.f, n[side, -1, a], sign * profile.totals[side])
            n[side, -1, a] += sign * profile.totals[side]
            state.n32[side, -1, a] = n[side, -1, a]
            state.steps[side, -1, a] = _step(state.f, n[side, -1, a])
        if loops:
            gain += _add_to_cell(state, len(n) - 1, a, a, sign * loops)
    return gain


@subroutine
def _add_to_cell(state: Counts, side: int, d: np.int64, a: np.int64, amount: int) -> float:
    count = state.n[side, d, a]
    state.n[side, d, a] = state.n[1 - side, a, d] = count + amount
    state.n32[side, d, a] = state.n32[1 - side, a, d] = count + amount
    step = _step(state.f, count + amount)
    state.steps[side, d, a] = state.steps[1 - side, a, d] = step
    return _rise(state.f, count, amount)
