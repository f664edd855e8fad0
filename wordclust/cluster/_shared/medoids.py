"""Clusters whose centres are some of the points, so that any distance will do."""

from dataclasses import dataclass

import numpy as np

from wordclust.cluster._shared.centres import Fitted
from wordclust.cluster._shared.checks import stored_like
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.vectors.distances import pairwise_distances

PRECOMPUTED = "precomputed"


@dataclass(frozen=True, eq=False)
class Medoids(Fitted):
    """`medoids` has the row of each cluster's centre, and `centres` those rows of the matrix.

    If the distances were precomputed, a new point is given as its distances to the fitted ones.
    """

    medoids: Ints
    centres: Matrix
    distance: str

    def costs(self, points: Matrix) -> Floats:
        if self.distance != PRECOMPUTED:
            return pairwise_distances(points, self.centres, distance=self.distance)
        return stored_like(self.centres, points)[:, self.medoids]


def own_labels(nearest: Ints, medoids: Ints) -> Ints:
    """A medoid belongs to its own cluster, even if a copy of it is a medoid too."""
    labels = nearest.copy()
    labels[medoids] = np.arange(len(medoids))
    return labels
