"""This module does k-center clustering, by farthest-first traversal (Gonzalez 1985).

Choose k of the points as centres to make the radius, max d(x, nearest centre), small. From a
random point, keep adding the point farthest from the centres so far. For a metric, the radius is
at most twice the least possible. It takes k·n distances, and no table of all pairs.
"""

import numpy as np

from wordclust.cluster._shared.checks import checked_class_count
from wordclust.cluster._shared.medoids import PRECOMPUTED, Medoids, own_labels
from wordclust.cluster._shared.partitions import best_of
from wordclust.runtime.numeric.arrays import Floats, Matrix
from wordclust.runtime.reporting.progress import track
from wordclust.vectors.distances import checked_distances, pairwise_distances
from wordclust.vectors.matrices import as_points


def kcenter(
    points: Matrix, k: int, *, distance: str = "euclidean", restarts: int = 1, seed: int = 0
) -> Medoids:
    """Cluster points around k of them, so that no point is far from its centre.

    points     a dense or sparse matrix with one point a row
    k          the number of clusters
    distance   any that `pairwise_distances` takes, or "precomputed" if `points` is a square table
               of distances
    restarts   the number of runs, each from a random first centre; the best is kept
    seed       for the random choices

    The result's `history` has the radius, which is the largest distance from a point to its centre,
    with 1, 2, … k centres. Its `distortion` is the last radius.
    """
    points = checked_distances(points) if distance == PRECOMPUTED else as_points(points)
    n = points.shape[0]
    k = checked_class_count(k, n)

    def distances_to(centre: int) -> Floats:
        if distance == PRECOMPUTED:
            return points[centre]
        return pairwise_distances(points, points[[centre]], distance=distance)[:, 0]

    def fit(rng: np.random.Generator) -> Medoids:
        centres, radii = np.empty(k, np.int64), np.empty(k)
        nearest, least = np.zeros(n, np.int64), np.full(n, np.inf)
        for label in track(range(k), "choosing centres"):
            centres[label] = centre = int(least.argmax() if label else rng.integers(n))
            distances = distances_to(centre)
            nearest[distances < least] = label
            least = np.minimum(least, distances)
            least[centre] = -1  # so that it is never chosen again
            radii[label] = least.max(initial=0)
        return Medoids(own_labels(nearest, centres), radii, centres, points[centres], distance)

    return best_of(restarts, seed, fit, lambda fitted: fitted.distortion)
