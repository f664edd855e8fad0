"""This module does k-means clustering, by Lloyd's (1982) algorithm.

For points x with weights w, find k centres c that make the distortion small:

    euclidean   Σ w · |x − c(x)|²        each centre is the weighted mean of its points
    cosine      Σ w · (1 − cos(x, c(x)))   points and centres are scaled to length 1

where c(x) is the nearest centre. The second is spherical k-means (Dhillon and Modha 2001).
An iteration costs at most O(k · the number of non-zero cells), and on sparse points far less.
"""

import numpy as np

from wordclust.cluster._shared.centres import Centres, Lloyd
from wordclust.cluster._shared.checks import checked_class_count, checked_weights, squarable_points
from wordclust.cluster._shared.partitions import best_of, mean_shares
from wordclust.cluster._shared.starts import starting_centres
from wordclust.cluster.kmeans.running_sums import RunningSums
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.runtime.reporting.errors import require_choice
from wordclust.vectors.matrices import unit_rows


def kmeans(
    points: Matrix,
    k: int,
    *,
    weights: Floats | Ints | None = None,
    distance: str = "euclidean",
    start: str | Matrix = "kmeans++",
    restarts: int = 1,
    iterations: int = 300,
    tolerance: float = 0.0,
    seed: int = 0,
) -> Centres:
    """Cluster points around k means, so that the weighted sum of their squared distances is small.

    points       a dense or sparse matrix with one point a row
    k            the number of clusters
    weights      a number above 0 for each point; a point of weight 2 counts as two points
    distance     "euclidean", or "cosine" for spherical k-means, which sums 1 − cosine instead
    start        how the first centres are chosen: "kmeans++", "random" points, the "farthest"
                 points, or from a "tree" over a sample; or a matrix of the k first centres
    restarts     the number of runs; the one with the least distortion is kept
    iterations   the most times that a run moves the centres
    tolerance    a run ends when an iteration gains no more than this share of the distortion, or
                 when no point moves
    seed         for the random choices
    """
    require_choice("distance for kmeans", distance, ("euclidean", "cosine"))
    spherical = distance == "cosine"
    points = unit_rows(squarable_points(points)) if spherical else squarable_points(points)
    k = checked_class_count(k, points.shape[0])
    point_weights = checked_weights(weights, points.shape[0])
    centres_of = _mean_directions if spherical else _means
    lloyd = Lloyd(points, point_weights, distance, centres_of, iterations, tolerance)

    def fit(rng: np.random.Generator) -> Centres:
        centres = starting_centres(points, point_weights, k, start, rng)
        quick = RunningSums.suit(points, point_weights, k)
        shortcut = RunningSums(points, point_weights, k, spherical) if quick else None
        return lloyd.run(unit_rows(centres) if spherical else centres, shortcut)

    return best_of(restarts, seed, fit, lambda fitted: fitted.distortion)


def _means(points: Matrix, weights: Floats, labels: Ints, k: int) -> Matrix:
    """Return the weighted mean of each cluster's points, one a row."""
    return mean_shares(labels, weights, k) @ points


def _mean_directions(points: Matrix, weights: Floats, labels: Ints, k: int) -> Matrix:
    """Return the weighted mean of each cluster's points, scaled to length 1."""
    return unit_rows(_means(points, weights, labels, k))
