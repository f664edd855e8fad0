"""This module runs exchange passes at falling temperatures, and prepares their first labels."""

import numpy as np

from wordclust.cluster.exchange.mover import Mover, Search
from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import track

SMALL_TEXT = 50_000  # with fewer distinct bigrams, more passes cost little and gain much
_SETTLED = 1e-5  # a greedy pass that gains fewer nats a bigram is the last


def passes_for(effort: int, by_effort: tuple[int, ...], bigrams: Sparse) -> int:
    """Check `effort`, and return its number of annealing passes, from the table `by_effort`.

    A small text gets three times as many.
    """
    if whole_number(Option("--effort"), effort) not in range(len(by_effort)):
        raise InputError(
            Option("--effort"), f" must be from 0 to {len(by_effort) - 1}, not {effort}"
        )
    return by_effort[effort] * (3 if bigrams.nnz < SMALL_TEXT else 1)


def anneal(
    search: Search, start: Ints, k: int, temperatures: Floats, greedy_passes: int = 0
) -> tuple[Ints, Floats]:
    """Make an exchange pass at each temperature, then greedy ones; return the labels and history.

    `start` has each word's first class, or −1. There are at most `greedy_passes` greedy passes. The
    history has the objective at the start and after each pass, up to a constant.
    """
    mover = Mover(search, start, k)
    history = [mover.likelihood()]
    for temperature in track(temperatures.tolist(), "annealing"):
        history.append(history[-1] + mover.sweep(temperature))
    for _ in range(greedy_passes):
        gain = mover.sweep(0)
        history.append(history[-1] + gain)
        if gain <= _SETTLED * mover.bigrams:
            break
    return mover.labels, np.array(history)


def improve(
    search: Search, start: Ints, k: int, temperatures: Floats, greedy_passes: int
) -> tuple[Ints, Floats]:
    """Return the labels and history from `anneal`, making sure that they are no worse than `start`.

    If annealing ends below the start, only the greedy passes are made instead.
    """
    labels, history = anneal(search, start, k, temperatures, greedy_passes)
    if history[-1] < history[0]:
        return anneal(search, start, k, temperatures[:0], greedy_passes)
    return labels, history


def without_empty_classes(start: Ints, k: int, words: int) -> Ints:
    """Check a user's starting labels, and return a copy in which each of the k classes has a word.

    Each empty class gets the first word that another class can spare, or that has the label −1. No
    later move empties a class.
    """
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
