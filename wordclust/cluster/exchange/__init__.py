"""Exchange clustering: move each word to the class that most raises the mutual information.

The objective is Brown's (Kneser and Ney 1993; Martin, Liermann and Ney 1998). With f(x) = x ln x
and n[a,b] the count of class a followed by class b, it is

    Σ f(n[a,b]) − Σ f(row sums of n) − Σ f(column sums of n)

Greedy moves soon stall, so we anneal first: a word picks its class by gain plus Gumbel noise,
whose scale falls from pass to pass. A pass costs O(s·k) for a word that touches s classes.
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.bigrams import checked_bigrams
from wordclust.cluster._shared.checks import checked_class_count
from wordclust.cluster.brown import BrownWindow
from wordclust.cluster.exchange.counts import Graph
from wordclust.cluster.exchange.mover import Mover, require_room
from wordclust.runtime.arguments import whole_number
from wordclust.runtime.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.errors import InputError
from wordclust.runtime.progress import track

DEFAULT_EFFORT = 2

_PASSES = (0, 16, 48, 150, 400, 1000)  # of annealing, by effort
_HOT, _COLD = 2.2, 0.35  # in nats, for a word seen once; hotter starts lose held-out perplexity
_SMALL_TEXT = 50_000  # different bigrams; there, more passes cost little and gain much
_QUICK_PASSES, _QUICK_WORDS = 14, 1000
_SETTLED = 1e-5  # a greedy pass that gains fewer nats a bigram is the last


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
    k = checked_class_count(k, matrix.shape[0] - 1)
    effort = whole_number("--effort", effort)
    if np.isscalar(seed):  # NumPy also takes None or a Generator
        seed = whole_number("--seed", seed, 0, floats=True)
    if effort not in range(len(_PASSES)):
        raise InputError(f"--effort must be from 0 to {len(_PASSES) - 1}, not {effort}")
    require_room(k)  # now, not after Brown's merges
    passes = _PASSES[effort] * (3 if matrix.nnz < _SMALL_TEXT else 1)
    temperatures = np.geomspace(_HOT, _COLD, passes)
    if start is None:
        start = BrownWindow(matrix, k).labels()
    else:
        start = _without_empty_classes(start, k, matrix.shape[0] - 1)
        temperatures = temperatures[len(temperatures) // 2 :]  # too cool to melt the given classes
    graph, rng = Graph.of(matrix), np.random.default_rng(seed)
    found = _anneal(Mover(graph, start, k, rng), temperatures)
    if found.history[-1] < found.history[0]:
        return _anneal(Mover(graph, start, k, rng), temperatures[:0])
    return found


def quick_exchange(bigrams: Sparse, k: int, seed: int) -> Ints:
    """Rougher labels in a quarter of the time, for mixtures of many clusterings.

    Brown's merges take only the first words. The last row of `bigrams` is the boundary's.
    """
    words = bigrams.shape[0] - 1
    first = np.append(np.arange(min(words, 2 * k + _QUICK_WORDS)), words)
    start = np.full(words, -1)
    start[first[:-1]] = BrownWindow(bigrams[first][:, first], k).labels()
    mover = Mover(Graph.of(bigrams), start, k, np.random.default_rng(seed))
    return _anneal(mover, np.geomspace(_HOT, _COLD, _QUICK_PASSES), greedy_passes=3).labels


def _anneal(mover: Mover, temperatures: Floats, greedy_passes: int = 50) -> Exchanged:
    history = [mover.objective()]
    for temperature in track(temperatures.tolist(), "annealing"):
        history.append(history[-1] + mover.sweep(temperature))
    for _ in range(greedy_passes):
        history.append(history[-1] + (gain := mover.sweep(0)))
        if gain <= _SETTLED * mover.bigrams:
            break
    return Exchanged(mover.labels, np.array(history))


def _without_empty_classes(start: Ints, k: int, words: int) -> Ints:
    """Give each empty class the first word that another can spare. No move empties a class."""
    labels = np.array(start)
    if labels.dtype.kind == "u":
        labels = labels.astype(np.int64)
    whole = labels.shape == (words,) and labels.dtype.kind == "i"
    if not whole or labels.min() < -1 or labels.max() >= k:
        raise InputError(f"start must give each of the {words:,} words a class from -1 to {k - 1}")
    present, firsts = np.unique(labels, return_index=True)
    spare = np.delete(np.arange(words), firsts[present >= 0])
    empty = np.setdiff1d(np.arange(k), present)
    labels[spare[: len(empty)]] = empty
    return labels
