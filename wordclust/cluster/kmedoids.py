"""This module does k-medoids clustering by swaps, after FasterPAM (Schubert and Rousseeuw 2021).

Choose k of the points as medoids m to make Σ w · d(x, m(x)) small, where m(x) is the nearest and
d is any distance. Each other point in turn is swapped for the medoid that it best replaces, if that
lowers the sum. Knowing every point's two nearest medoids, one O(n) scan prices all k swaps.
So a pass costs O(n²), as does the table of distances, and a few passes are enough.
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.checks import checked_class_count, checked_weights
from wordclust.cluster._shared.medoids import PRECOMPUTED, Medoids, own_labels
from wordclust.cluster._shared.partitions import best_of, weighted_sample
from wordclust.runtime.compiling.jit import kernel
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.runtime.reporting.progress import slices
from wordclust.vectors.distances import checked_distances, pairwise_distances
from wordclust.vectors.matrices import as_points

_ROUNDING = 1e-12  # the least gain, as a share of the first distortion; less could make swaps cycle


class _State(NamedTuple):
    """A _State holds one run's medoids, and each point's distances to the nearest two."""

    distances: Floats
    weights: Floats
    medoids: Ints
    nearest: Ints  # for each point, the index in `medoids` of its nearest medoid
    first: Floats  # its distance to that medoid
    second: Floats  # its distance to the next nearest medoid
    changes: Floats  # scratch space for the change that each of the k swaps would make


def kmedoids(
    points: Matrix,
    k: int,
    *,
    weights: Floats | Ints | None = None,
    distance: str = "euclidean",
    restarts: int = 5,
    seed: int = 0,
) -> Medoids:
    """Cluster points around k of them, so that the weighted sum of distances to those is small.

    points     a dense or sparse matrix with one point a row
    k          the number of clusters
    weights    a number above 0 for each point; a point of weight 2 counts as two points
    distance   any that `pairwise_distances` takes, or "precomputed" if `points` is a square table
               of distances
    restarts   the number of runs, each from random medoids; the best is kept
    seed       for the random choices
    """
    if distance == PRECOMPUTED:
        points = table = checked_distances(points)
    else:
        points = as_points(points)
        table = pairwise_distances(points, distance=distance)
    n = len(table)
    k = checked_class_count(k, n)
    point_weights = checked_weights(weights, n)

    def fit(rng: np.random.Generator) -> Medoids:
        medoids = weighted_sample(point_weights, k, rng)
        state = _State(
            distances=table,
            weights=point_weights,
            medoids=medoids,
            nearest=np.empty(n, np.int64),
            first=np.empty(n),
            second=np.empty(n),
            changes=np.empty(k),
        )
        history = _descend(state)
        labels = own_labels(state.nearest, medoids)
        return Medoids(labels, history, medoids, points[medoids], distance)

    return best_of(restarts, seed, fit, lambda fitted: fitted.distortion)


def _descend(state: _State) -> Floats:
    """Swap medoids until a whole pass finds no gain, and return the history of the distortion.

    The history has the value at the start, and after each pass that made a swap.
    """
    for point in range(len(state.distances)):
        _find_nearest(state, point)
    history = [float(state.weights @ state.first)]
    while True:
        pieces = slices(0, len(state.distances), "swapping medoids")
        swaps = sum(_try_swaps(state, *piece, _ROUNDING * history[0]) for piece in pieces)
        if not swaps:
            return np.array(history)
        history.append(float(state.weights @ state.first))


@kernel
def _try_swaps(state: _State, start: int, stop: int, least_gain: float) -> int:
    """Try each point from `start` to `stop` as a medoid, and return the number of swaps made.

    A swap is made only if it lowers the distortion by more than `least_gain`.
    """
    swaps, changes = 0, state.changes
    for candidate in range(start, stop):
        distances = state.distances[candidate]
        # Swapping it for a cluster's medoid changes the sum by shared + changes[cluster].
        shared = 0.0
        for cluster in range(len(changes)):
            changes[cluster] = 0
        for point in range(len(distances)):
            weight, first = state.weights[point], state.first[point]
            if distances[point] < first:  # the point joins the candidate, whichever medoid goes
                shared += weight * (distances[point] - first)
            else:  # the point moves only if its own medoid goes
                fallback = min(distances[point], state.second[point])
                changes[state.nearest[point]] += weight * (fallback - first)
        best = 0
        for cluster in range(len(changes)):
            if changes[cluster] < changes[best]:
                best = cluster
        if shared + changes[best] < -least_gain:
            lost = state.distances[state.medoids[best]]
            state.medoids[best] = candidate
            swaps += 1
            for point in range(len(distances)):
                if min(lost[point], distances[point]) <= state.second[point]:
                    _find_nearest(state, point)
    return swaps


@kernel
def _find_nearest(state: _State, point: int) -> None:
    """Record in `state` the point's nearest medoid, and its distances to the nearest two."""
    first = second = np.inf
    for cluster in range(len(state.medoids)):
        distance = state.distances[point, state.medoids[cluster]]
        if distance < first:
            first, second = distance, first
            state.nearest[point] = cluster
        elif distance < second:
            second = distance
    state.first[point], state.second[point] = first, second
