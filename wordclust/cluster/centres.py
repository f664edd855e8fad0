"""Clusters that each have a centre, and Lloyd's loop, which k-means and k-medians share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.cluster.costs import Costs, cosine_distances_to, nearest, squared_distances_to
from wordclust.cluster.partitions import check_columns, fill_empty, soften, squarable_points
from wordclust.runtime.arrays import Floats, Ints, Matrix
from wordclust.runtime.errors import require_at_least
from wordclust.runtime.limits import require_memory
from wordclust.runtime.progress import progress
from wordclust.vectors.matrices import unit_rows


@dataclass(frozen=True, eq=False)
class Fitted:
    """k non-empty clusters, and the objective after each step. Subclasses say what costs are."""

    labels: Ints
    history: Floats

    @property
    def distortion(self) -> float:
        return float(self.history[-1])

    def costs(self, points: Matrix) -> Floats:
        """(m, k): what each point would add to the objective at each centre."""
        raise NotImplementedError

    def assign(self, points: Matrix) -> Ints:
        """Each point's nearest centre: vector quantisation."""
        return self.costs(points).argmin(axis=1)

    def memberships(self, points: Matrix, temperature: float = 1.0) -> Floats:
        """(m, k) shares in proportion to exp(−cost / temperature)."""
        return soften(-self.costs(points), temperature)


@dataclass(frozen=True, eq=False)
class Centres(Fitted):
    """`centres` is (k, features), and sparse if the points were."""

    centres: Matrix
    distance: str

    def costs(self, points: Matrix) -> Floats:
        points, k = self._checked(points), self.centres.shape[0]
        require_memory(24 * k * points.shape[0], "a table of points by centres", "lower -k")
        return _COSTS[self.distance](self.centres)(points)

    def assign(self, points: Matrix) -> Ints:
        costs = _COSTS[self.distance](self.centres)
        return nearest(self._checked(points), costs, self.centres.shape[0])[0]

    def _checked(self, points: Matrix) -> Matrix:
        points = stored_like(self.centres, points)
        return unit_rows(points) if self.distance == "cosine" else points


def stored_like(model: Matrix, matrix: Matrix) -> Matrix:
    """A user's matrix, checked to have the model's columns, and dense or sparse as that is."""
    points = squarable_points(matrix)
    check_columns(points.shape[1], model.shape[1])
    if sparse.issparse(model):
        return sparse.csr_array(points)
    return points.toarray() if sparse.issparse(points) else points


class Lloyd(NamedTuple):
    """Alternate two steps that cannot raise the distortion: assign the points, move the centres."""

    points: Matrix
    weights: Floats
    distance: str
    centres_of: Callable[[Matrix, Floats, Ints, int], Matrix]  # points, weights, labels, k

    def run(self, centres: Matrix, iterations: int, tolerance: float) -> Centres:
        require_at_least("iterations", iterations, 0)
        require_at_least("tolerance", tolerance, 0)
        fitted = self._assign(centres)
        history = [fitted.distortion]
        with progress("moving centres", None, " steps") as advance:
            for _ in range(iterations):
                centres = self.centres_of(
                    self.points, self.weights, fitted.labels, centres.shape[0]
                )
                before, fitted = fitted.labels, self._assign(centres)
                history.append(fitted.distortion)
                advance(1)
                gain = history[-2] - history[-1]
                if gain <= tolerance * history[-1] or np.array_equal(before, fitted.labels):
                    break
        return Centres(fitted.labels, np.array(history), fitted.centres, self.distance)

    def _assign(self, centres: Matrix) -> Centres:
        """A centre that attracts no point is reseeded at the point that costs the most."""
        k = centres.shape[0]
        labels, costs = nearest(self.points, _COSTS[self.distance](centres), k)
        costs *= self.weights
        seeds = fill_empty(labels, k, lambda _: costs)
        if len(seeds):
            rows = np.arange(k)
            rows[labels[seeds]] = k + np.arange(len(seeds))
            stack = sparse.vstack if sparse.issparse(centres) else np.vstack
            centres = stack([centres, self.points[seeds]])[rows]
            costs[seeds] = 0
        return Centres(labels, costs.sum(keepdims=True), centres, self.distance)


def _l1_distances_to(centres: Matrix) -> Costs:
    from wordclust.vectors.distances import pairwise_distances

    return lambda points: pairwise_distances(points, centres, distance="l1")


_COSTS: dict[str, Callable[[Matrix], Costs]] = {
    "euclidean": squared_distances_to,
    "cosine": cosine_distances_to,
    "l1": _l1_distances_to,
}
