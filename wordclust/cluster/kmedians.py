"""This module does k-medians: Lloyd's loop under L1 (Bradley, Mangasarian and Street 1997).

For points x with weights w, find k centres c that make Σ w · |x − c(x)|₁ small, where c(x) is the
nearest centre. The best centre of a cluster has the weighted median of each coordinate, so an
outlier cannot drag it far. An iteration costs O((k + log n) · n · features) on dense points.
"""

import numpy as np
from scipy import sparse

from wordclust.cluster._shared.centres import Centres, Lloyd
from wordclust.cluster._shared.checks import checked_class_count, checked_weights, squarable_points
from wordclust.cluster._shared.partitions import best_of
from wordclust.cluster._shared.starts import starting_centres
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse


def kmedians(
    points: Matrix,
    k: int,
    *,
    weights: Floats | Ints | None = None,
    start: str | Matrix = "kmeans++",
    restarts: int = 1,
    iterations: int = 300,
    tolerance: float = 0.0,
    seed: int = 0,
) -> Centres:
    """Cluster points around k medians, so that the weighted sum of their L1 distances is small.

    points       a dense or sparse matrix with one point a row
    k            the number of clusters
    weights      a number above 0 for each point; a point of weight 2 counts as two points
    start        "kmeans++", "random", "farthest" or "tree", as in `kmeans`, or a matrix of the k
                 first centres
    restarts     the number of runs; the one with the least distortion is kept
    iterations   the most times that a run moves the centres
    tolerance    a run ends when an iteration gains no more than this share of the distortion
    seed         for the random choices
    """
    points = squarable_points(points)
    k = checked_class_count(k, points.shape[0])
    point_weights = checked_weights(weights, points.shape[0])
    lloyd = Lloyd(points, point_weights, "l1", _medians, iterations, tolerance)

    def fit(rng: np.random.Generator) -> Centres:
        return lloyd.run(starting_centres(points, point_weights, k, start, rng))

    return best_of(restarts, seed, fit, lambda fitted: fitted.distortion)


def _medians(points: Matrix, weights: Floats, labels: Ints, k: int) -> Matrix:
    """Return a row for each cluster, which has the weighted median of each of its columns."""
    clusters = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    if sparse.issparse(points):
        return sparse.vstack([_sparse_median(points[rows], weights[rows]) for rows in clusters])
    return np.array([_median(points[rows], weights[rows]) for rows in clusters])


def _median(points: Floats, weights: Floats) -> Floats:
    """Return each column's weighted median: the least value with half the weight at or below it."""
    order, columns = np.argsort(points, axis=0), np.arange(points.shape[1])
    below = np.cumsum(weights[order], axis=0)
    middle = (below < below[-1] / 2).sum(axis=0)
    return points[order[middle, columns], columns]


def _sparse_median(points: Sparse, weights: Floats) -> Sparse:
    """Return the weighted median of each column of a sparse matrix, as one sparse row.

    A median is 0 unless the column's non-zero cells carry half of the weight, and few do.
    """
    columns = np.flatnonzero(weights @ (points != 0) >= weights.sum() / 2)
    values = _median(points[:, columns].toarray(), weights)
    return sparse.csr_array((values, columns, [0, len(columns)]), shape=(1, points.shape[1]))
