"""This module does exchange clustering: it moves single words to raise the mutual information.

The objective is Brown's (Kneser and Ney 1993; Martin, Liermann and Ney 1998). With f(x) = x ln x
and n[a,b] the count of class a followed by class b, it is

    Σ f(n[a,b]) − Σ f(row sums of n) − Σ f(column sums of n)

Greedy moves soon stall, so we anneal first: a word picks its class by gain plus Gumbel noise, whose
scale falls from pass to pass. A pass costs O(s·k) for a word whose neighbours are in s classes.
`with_prior.py` adds to this objective a prior that comes from the words' spelling.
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

_PASSES = (0, 16, 48, 150, 400, 1000)  # the number of annealing passes at each effort
# The first and last temperatures, in nats for a word seen once. Hotter starts worsen perplexity.
_HOT, _COLD = 2.2, 0.35
_GREEDY_PASSES = 50  # at most


class Exchanged(NamedTuple):
    """An Exchanged holds the classes that exchange clustering found, and how its objective changed.

    labels    each word's class, from 0 to k − 1
    history   the objective at the start and after each pass: the log-likelihood of the bigrams in
              nats, up to a constant
    """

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
    """Cluster words into k classes, by moving single words to raise the mutual information.

    bigrams    a square matrix, dense or sparse, whose cell [i, j] counts word i followed by word j
    k          the number of classes
    start      each word's first class, or −1 to let it join the class that suits it best; by
               default, Brown's classes
    effort     from 0 to 5; a higher effort anneals for more passes, and 0 makes only greedy ones
    seed       for the noise of annealing
    boundary   if true, the last row and column are the sentence boundary's, which is in no class

    The result is never worse than the start.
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
        temperatures = temperatures[len(temperatures) // 2 :]  # hotter ones would undo the start
    search = Search(Graph.of(matrix), Traits.none(words), 0, np.random.default_rng(seed))
    return Exchanged(*improve(search, start, k, temperatures, _GREEDY_PASSES))
