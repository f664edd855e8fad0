"""This module defines the result of k-medoids and k-center, whose centres are actual points."""

from dataclasses import dataclass

import numpy as np

from wordclust.cluster._shared.centres import Fitted
from wordclust.cluster._shared.checks import stored_like
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.vectors.distances import pairwise_distances

PRECOMPUTED = "precomputed"


@dataclass(frozen=True, eq=False)
class Medoids(Fitted):
    """A Medoids holds the clusters that `kmedoids` or `kcenter` found, and can assign new points.

    labels       each point's cluster, from 0 to k − 1; no cluster is empty
    history      the distortion at the start and after each step; it never rises
    medoids      for each cluster, the row number of the point that is its centre
    centres      those rows of the matrix
    distance     the name of the distance, or "precomputed"
    distortion   the final objective: for `kmedoids`, Σ weight × the distance from a point to its
                 centre; for `kcenter`, the largest such distance

    If the distances were precomputed, a new point is given as its distances to the fitted ones.
    """

    medoids: Ints
    centres: Matrix
    distance: str

    def costs(self, points: Matrix) -> Floats:
        """Return the distance from each of m points, one a row, to each medoid, shape (m, k)."""
        if self.distance != PRECOMPUTED:
            return pairwise_distances(points, self.centres, distance=self.distance)
        return stored_like(self.centres, points)[:, self.medoids]


def own_labels(nearest: Ints, medoids: Ints) -> Ints:
    """Return the points' labels: their `nearest` medoids, but with each medoid in its own cluster.

    Otherwise, of two medoids that are equal points, one would have an empty cluster.
    """
    labels = nearest.copy()
    labels[medoids] = np.arange(len(medoids))
    return labels
