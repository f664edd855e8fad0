"""This module speeds up k-means on sparse points, by working only on the points that move.

With s the weighted sum of a cluster and W its weight, k-means needs only the products s·x:

    |x − s/W|² = |x|² − 2 s·x / W + |s|² / W²        |s|² = Σ w · s·x over the cluster's own points

So keep the (k, n) table of s·x. When a point moves, add its products to one row and take them from
another. After the first few iterations hardly any move, and the result is the same.
"""

import numpy as np
from scipy import sparse

from wordclust.runtime.compiling.jit import vector_kernel
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.parallel.threads import thread_map
from wordclust.vectors.matrices import squared_lengths
from wordclust.vectors.products import PRODUCT, Rows, add_shared

_MOST_CELLS = 1 << 26  # half a gigabyte
_WIDEST_WEIGHTS = 1e10  # beyond this ratio, a heavy point's rounding error could drown a light one
_CLUSTERS_AT_ONCE = 16
_POINTS_AT_ONCE = 1 << 13


class RunningSums:
    """RunningSums makes iterations of k-means on sparse points, from a table that it keeps current.

    The table has the dot product of each cluster's weighted sum with each point. With `spherical`,
    the costs are cosine distances, and otherwise squared Euclidean distances.
    """

    def __init__(self, points: Sparse, weights: Floats, k: int, spherical: bool) -> None:
        self.points, self.spherical = points, spherical
        self.weights = weights / weights.max()
        self.columns, self.lengths = Rows.of(points.T.tocsr()), squared_lengths(points)
        self.table = np.zeros((k, len(weights)))
        self.labels = np.full(
            len(weights), k
        )  # cluster k has no row, so every point moves at first

    @staticmethod
    def suit(points: Matrix, weights: Floats, k: int) -> bool:
        """Say whether the points are sparse, few and even enough in weight to use running sums."""
        small = k * len(weights) <= _MOST_CELLS
        return sparse.issparse(points) and small and weights.max() < _WIDEST_WEIGHTS * weights.min()

    def __call__(self, labels: Ints) -> tuple[Ints, Floats]:
        """Return each point's nearest mean among the clusters `labels`, and its cost there."""
        self._move(labels)
        k, n = self.table.shape
        own = self.weights * self.table[labels, np.arange(n)]
        squares = np.bincount(labels, own, k).clip(0)
        if self.spherical:
            offsets, scales = np.zeros(k), -1 / np.sqrt(np.where(squares > 0, squares, np.inf))
        else:
            sizes = np.bincount(labels, self.weights, k)
            offsets, scales = squares / sizes**2, -2 / sizes
        nearest, least = np.zeros(n, np.int64), offsets[0] + scales[0] * self.table[0]

        def search(first: int) -> None:
            part = slice(first, first + _POINTS_AT_ONCE)
            _lower(self.table, first, offsets, scales, nearest[part], least[part])

        thread_map(search, range(0, n, _POINTS_AT_ONCE))
        return nearest, (self.lengths + least).clip(0)

    def _move(self, labels: Ints) -> None:
        """Update the table for the points whose cluster in `labels` differs from their last one."""
        k, moved = len(self.table), np.flatnonzero(labels != self.labels)
        weights, columns = self.weights[moved], np.arange(len(moved))
        arrivals, departures = (
            sparse.csr_array((weights, (side[moved], columns)), (k + 1, len(moved)))
            for side in (labels, self.labels)
        )
        changes = Rows.of((arrivals - departures)[:k] @ self.points[moved])

        def add(first: int) -> None:
            last = min(k, first + _CLUSTERS_AT_ONCE)
            add_shared(changes, self.columns, PRODUCT, 1.0, self.table, first, last)

        thread_map(add, range(0, k, _CLUSTERS_AT_ONCE))
        self.labels = labels


@vector_kernel
def _lower(
    table: Floats, first: int, offsets: Floats, scales: Floats, nearest: Ints, least: Floats
) -> None:
    """Write each point's cheapest cluster into `nearest`, and its cost there into `least`.

    Both arrays cover the points from `first` on, and come filled in for cluster 0. The cost at
    cluster j, less the point's squared length, is offsets[j] + scales[j] · table[j, point].
    """
    for cluster in range(1, len(table)):
        row, offset, scale = table[cluster, first:], offsets[cluster], scales[cluster]
        for point in range(len(least)):
            cost = offset + scale * row[point]
            nearest[point] = cluster if cost < least[point] else nearest[point]
            least[point] = min(cost, least[point])
