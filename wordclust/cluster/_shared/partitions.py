"""This module gives flat methods their sampling, restarts, reseeding and soft memberships."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.parallel.workers import job_map
from wordclust.runtime.reporting.arguments import require_positive, whole_number
from wordclust.runtime.reporting.messages import Option

Result = TypeVar("Result")


def weighted_sample(weights: Floats, size: int, rng: np.random.Generator) -> Ints:
    """Draw the indices of `size` distinct points at random, in proportion to their weights."""
    # Each point waits for an exponential time whose rate is its weight, and the earliest are drawn.
    return np.argsort(rng.exponential(size=len(weights)) / weights)[:size]


def best_of(
    restarts: int,
    seed: int,
    fit: Callable[[np.random.Generator], Result],
    loss: Callable[[Result], float],
) -> Result:
    """Call `fit` with each of `restarts` random generators, and return the result of least loss.

    With the same seed, more restarts repeat the earlier runs and add to them.
    """
    restarts = whole_number(Option("--restarts"), restarts, 1, floats=True)
    seed = whole_number(Option("--seed"), seed, 0, floats=True)
    generators = np.random.default_rng(seed).spawn(restarts)
    if restarts == 1:
        return fit(generators[0])
    return min(job_map(_call, fit, generators), key=loss)


def _call(fit: Callable[[np.random.Generator], Any], rng: np.random.Generator) -> Any:
    return fit(rng)


def fill_empty(labels: Ints, k: int, claim: Callable[[int], Floats]) -> Ints:
    """Move one point into each empty cluster, changing `labels`, and return the points that moved.

    `claim(cluster)` scores every point, and the cluster takes the one with the highest score among
    those that are not alone in their own clusters.
    """
    sizes = np.bincount(labels, minlength=k)
    moved = []
    for cluster in np.flatnonzero(sizes == 0).tolist():
        spare = np.flatnonzero(sizes[labels] > 1)
        point = spare[claim(cluster)[spare].argmax()]
        sizes[labels[point]] -= 1
        labels[point] = cluster
        moved.append(point)
    return np.array(moved, np.int64)


def mean_shares(labels: Ints, weights: Floats, k: int) -> Sparse:
    """Return the (k, n) matrix whose product with the n points is each cluster's weighted mean."""
    shares = weights / np.bincount(labels, weights, k)[labels]
    cells = labels.astype(np.int32), np.arange(len(labels), dtype=np.int32)
    return sparse.csr_array((shares, cells), shape=(k, len(labels)))


def soften(scores: Floats, temperature: float) -> Floats:
    """Return the softmax of each row: shares that sum to 1, in proportion to exp(score / T).

    T is the `temperature`.
    """
    from scipy.special import softmax

    require_positive("the temperature", temperature)
    with np.errstate(over="ignore"):  # at a tiny temperature, −∞ rightly gives a share of 0
        return softmax((scores - scores.max(axis=1, keepdims=True)) / temperature, axis=1)
