"""Passes that move single words between classes.

A pass takes the words in batches. Threads *propose* a class for each word of a batch from frozen
counts, by a vectorised approximation in O(s·k) for a word that touches s classes. One thread then
*commits* the proposals in order, each only if the exact objective agrees, in O(s). So the
objective is exact, and the result does not depend on the number of threads.
"""

from itertools import pairwise

import numpy as np

from wordclust.cluster.exchange.moves import (
    STEPS_A_NAT,
    Counts,
    Graph,
    Pass,
    Profile,
    commit,
    propose,
)
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.entropy import sum_xlogx, xlogx_table
from wordclust.runtime.limits import require_memory
from wordclust.runtime.progress import stop_if_cancelled
from wordclust.runtime.threads import thread_count, thread_map

_NOISE_POOL = 1 << 15
_LANES = 16  # rows are padded to a multiple of this, so that the SIMD loops have no remainder
_BATCH_WORK = 2e7  # table cells scored between two commits: a few milliseconds


class Mover:
    """Classes that can be improved a pass at a time. Words labelled −1 are placed at once."""

    def __init__(self, graph: Graph, labels: Ints, k: int, rng: np.random.Generator) -> None:
        require_room(k)
        self._graph, self._k, self._rng = graph, k, rng
        self._counts = _count_classes(graph, labels, k)
        self.bigrams = int(self._counts.n[0, -1].sum())
        degrees = np.diff(graph.after.starts)[:-1] + np.diff(graph.before.starts)[:-1]
        self._work = (np.minimum(degrees, k) + 4) * (k + 32) + 16 * degrees
        # A frequent word's gains are large, so with a rare word's noise it would never move.
        self._noise_scales = np.cbrt(np.maximum(graph.frequencies[:-1], 1)).astype(np.float32)
        if (labels < 0).any():
            self._offer_moves(np.flatnonzero(labels < 0), 0)

    @property
    def labels(self) -> Ints:
        return self._counts.labels[:-1].copy()

    def objective(self) -> float:
        """The log-likelihood in nats, up to a constant: mutual information times the bigrams."""
        pairs, totals = self._counts.n[0, :-1], self._counts.n[:, -1]
        return sum_xlogx(pairs) - sum_xlogx(totals)

    def sweep(self, temperature: float) -> float:
        """Let each word choose a class by gain plus Gumbel noise. Return the objective's change."""
        return self._offer_moves(np.arange(len(self._work)), temperature)

    def _offer_moves(self, words: Ints, temperature: float) -> float:
        noise = self._rng.gumbel(size=_NOISE_POOL + self._k).astype(np.float32)
        windows = self._rng.integers(_NOISE_POOL, size=len(self._work))
        scales = np.float32(temperature) * self._noise_scales
        this_pass = Pass(noise, windows, scales, np.empty_like(windows))
        work = np.cumsum(self._work[words])
        threads = thread_count() if work[-1] > _BATCH_WORK else 1
        spaces = [self._scratch() for _ in range(threads)]
        cuts = np.searchsorted(work, np.arange(0, work[-1], _BATCH_WORK))
        gain = 0.0
        for start, stop in pairwise([*np.unique(cuts), len(words)]):
            batch = words[start:stop]
            shares = [(batch[i::threads].copy(), *spaces[i]) for i in range(threads)]
            thread_map(lambda share: propose(self._graph, self._counts, this_pass, *share), shares)
            gain += commit(self._graph, self._counts, this_pass, batch, spaces[0][0])
            stop_if_cancelled()
        return gain

    def _scratch(self) -> tuple[Profile, Floats]:
        width = self._counts.n.shape[2]
        counts, touched = np.zeros((2, 2, width + _LANES), np.int64)
        sizes, totals = np.zeros((2, _LANES), np.int64)  # padded, so threads share no cache line
        return Profile(counts, touched, sizes, totals), np.zeros(width, np.float32)


def require_room(k: int) -> None:
    require_memory(80 * k * k, f"exchanging words among {k:,} classes", "lower -k")


def _count_classes(graph: Graph, labels: Ints, k: int) -> Counts:
    width = -(-(k + 2) // _LANES) * _LANES
    labels = np.append(np.where(labels < 0, k + 1, labels), k).astype(np.int32)
    n = np.zeros((2, k + 3, width), np.int64)
    starts, words, counts = graph.after
    cells = np.repeat(labels * np.int64(width), np.diff(starts)) + labels[words]
    np.add.at(n[1].ravel(), cells, counts)
    np.add.at(n[1], (labels, labels), graph.loops)
    n[0, : k + 2, : k + 2] = n[1, : k + 2, : k + 2].T
    n[:, -1] = n.sum(axis=1)
    members = np.bincount(labels, minlength=k + 2)
    rises = np.log1p(n) + n * np.log1p(1 / np.maximum(n, 1))
    steps = np.rint(rises * STEPS_A_NAT).astype(np.uint16)
    return Counts(labels, members, n, n.astype(np.float32), steps, xlogx_table())
