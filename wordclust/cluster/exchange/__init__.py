"""Exchange clustering: move each word to the class that most raises the mutual information.

The objective is Brown's (Kneser and Ney 1993; Martin, Liermann and Ney 1998). With f(x) = x ln x
and n[a,b] the count of class a followed by class b, it is

    Σ f(n[a,b]) − Σ f(row sums of n) − Σ f(column sums of n)

Greedy moves soon stall, so we anneal first: a word picks its class by gain plus Gumbel noise,
whose scale falls from pass to pass. A pass costs O(s·k) for a word that touches s classes.
`with_prior.py` adds what words' spelling says to this objective.
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.bigrams import checked_bigrams
from wordclust.cluster._shared.checks import checked_class_count
from wordclust.cluster.brown import BrownWindow
from wordclust.cluster.exchange.annealing import improve, passes_for, without_empty_classes
from wordclust.cluster.exchange.counts import Graph
from wordclust.cluster.exchange.mover import Search, require_room
from wordclust.cluster.exchange.prior import Traits
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.messages import Option

DEFAULT_EFFORT = 2

_PASSES = (0, 16, 48, 150, 400, 1000)  # of annealing, by effort
_HOT, _COLD = 2.2, 0.35  # in nats, for a word seen once; hotter starts lose held-out perplexity
_GREEDY_PASSES = 50  # at most


class Exchanged(NamedTuple):
    """Each row's class, and the objective in nats at the start and after each pass."""

    labels: Ints
    history: Floats


def exchange(
    bigrams: Matrix,
    k: int,
    *,
    start: Ints | None = None,
    effort: int = DEFAULT_EFFORT,
    seed: int = 0,
    boundary: bool = False,
) -> Exchanged:
    """Improve Brown's classes, or the labels `start`, where −1 marks a word to be placed.

    The result is never worse than the start. With `boundary`, the last row and column are the
    sentence boundary's, which is in no class.
    """
    matrix = checked_bigrams(bigrams, boundary)
    words = matrix.shape[0] - 1
    k = checked_class_count(k, words)
    if np.isscalar(seed):  # NumPy also takes None or a Generator
        seed = whole_number(Option("--seed"), seed, 0, floats=True)
    temperatures = np.geomspace(_HOT, _COLD, passes_for(effort, _PASSES, matrix))
    require_room(k)  # now, not after Brown's merges
    if start is None:
        start = BrownWindow(matrix, k).labels()
    else:
        start = without_empty_classes(start, k, words)
        temperatures = temperatures[len(temperatures) // 2 :]  # too cool to melt the given classes
    search = Search(Graph.of(matrix), Traits.none(words), 0, np.random.default_rng(seed))
    return Exchanged(*improve(search, start, k, temperatures, _GREEDY_PASSES))
