"""Exchange clustering: move each word to the class that most raises the mutual information.

The objective is Brown's (Kneser and Ney 1993; Martin, Liermann and Ney 1998). With f(x) = x ln x
and n[a,b] the count of class a followed by class b, it is

    Σ f(n[a,b]) − Σ f(row sums of n) − Σ f(column sums of n)

Greedy moves soon stall, so we anneal first: a word picks its class by gain plus Gumbel noise,
whose scale falls from pass to pass. A pass costs O(s·k) for a word that touches s classes.
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster.bigrams import check_class_count, checked_bigrams
from wordclust.cluster.brown import BrownWindow
from wordclust.cluster.moves import Graph, Mover
from wordclust.runtime.arrays import Ints, Matrix

DEFAULT_EFFORT = 2


class Exchanged(NamedTuple):
    labels: Ints


def exchange(
    bigrams: Matrix,
    k: int,
    *,
    start: Ints | None = None,
    effort: int = DEFAULT_EFFORT,
    seed: int = 0,
    boundary: bool = False,
) -> Exchanged:
    matrix = checked_bigrams(bigrams, boundary)
    words = matrix.shape[0] - 1
    check_class_count(k, words)
    labels = BrownWindow(matrix, k).labels() if start is None else start
    mover, rng = Mover(Graph.of(matrix), labels, k), np.random.default_rng(seed)
    for scale in [*np.geomspace(6, 0.3, 15 * effort), 0, 0, 0, 0]:
        mover.sweep(np.arange(words), np.full(words, scale), rng)
    return Exchanged(mover.labels)
