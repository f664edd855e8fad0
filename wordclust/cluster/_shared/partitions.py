"""What the flat methods share: sampling, restarts, non-empty clusters and soft memberships."""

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
    """Distinct points, drawn by weight: those whose exponential clocks ring first."""
    return np.argsort(rng.exponential(size=len(weights)) / weights)[:size]


def best_of(
    restarts: int,
    seed: int,
    fit: Callable[[np.random.Generator], Result],
    loss: Callable[[Result], float],
) -> Result:
    """Fit so many times and keep the least loss. More restarts only add to the earlier ones."""
    restarts = whole_number(Option("--restarts"), restarts, 1, floats=True)
    seed = whole_number(Option("--seed"), seed, 0, floats=True)
    generators = np.random.default_rng(seed).spawn(restarts)
    if restarts == 1:
        return fit(generators[0])
    return min(job_map(_call, fit, generators), key=loss)


def _call(fit: Callable[[np.random.Generator], Any], rng: np.random.Generator) -> Any:
    return fit(rng)


def fill_empty(labels: Ints, k: int, claim: Callable[[int], Floats]) -> Ints:
    """Give each empty cluster the point with the highest `claim(cluster)` that is not alone.

    Changes `labels`, and returns the points that moved.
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
    """The (k, n) matrix whose product with the points is each cluster's weighted mean."""
    shares = weights / np.bincount(labels, weights, k)[labels]
    cells = labels.astype(np.int32), np.arange(len(labels), dtype=np.int32)
    return sparse.csr_array((shares, cells), shape=(k, len(labels)))


def soften(scores: Floats, temperature: float) -> Floats:
    """Rows that sum to 1, in proportion to exp(score / temperature)."""
    from scipy.special import softmax

    require_positive("the temperature", temperature)
    with np.errstate(over="ignore"):  # at a tiny temperature, −∞ rightly gives a share of 0
        return softmax((scores - scores.max(axis=1, keepdims=True)) / temperature, axis=1)
