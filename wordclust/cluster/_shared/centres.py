"""This module holds Lloyd's loop, which k-means and k-medians share, and its result types."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.cluster._shared.centre_costs import (
    Costs,
    cosine_distances_to,
    nearest,
    squared_distances_to,
)
from wordclust.cluster._shared.checks import stored_like
from wordclust.cluster._shared.partitions import fill_empty, soften
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.runtime.reporting.errors import require_at_least
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import progress
from wordclust.vectors.matrices import unit_rows

Step = Callable[[Ints], tuple[Ints, Floats]]  # one iteration: labels -> new labels and their costs


@dataclass(frozen=True, eq=False)
class Fitted(ABC):
    """Fitted is the base class of clusterings in which each of the k clusters has a centre.

    labels    each point's cluster, from 0 to k − 1; no cluster is empty
    history   the distortion, which is the objective that was minimised, after each step
    """

    labels: Ints
    history: Floats

    @property
    def distortion(self) -> float:
        """Return the distortion: the final value of the objective that was minimised."""
        return float(self.history[-1])

    @abstractmethod
    def costs(self, points: Matrix) -> Floats:
        """Return the cost of each row of `points` at each of the k centres, shape (rows, k)."""

    def assign(self, points: Matrix) -> Ints:
        """Return the number of the nearest centre for each row of `points`."""
        return self.costs(points).argmin(axis=1)

    def memberships(self, points: Matrix, temperature: float = 1.0) -> Floats:
        """Return the share that each row of `points` has in each cluster, shape (points, k).

        A point's shares sum to 1, and are in proportion to exp(−cost / temperature). So a higher
        `temperature` makes them more even.
        """
        return soften(-self.costs(points), temperature)


@dataclass(frozen=True, eq=False)
class Centres(Fitted):
    """A Centres holds the clusters that `kmeans` or `kmedians` found, and can assign new points.

    labels       each point's cluster, from 0 to k − 1; no cluster is empty
    history      the distortion after each step; it never rises
    centres      a row for each cluster; sparse if the points were
    distance     "euclidean" or "cosine" for `kmeans`, and "l1" for `kmedians`
    distortion   the final objective: Σ weight × the cost of a point at its centre (see `costs`)
    """

    centres: Matrix
    distance: str

    def costs(self, points: Matrix) -> Floats:
        """Return the cost of each row of `points` at each of the k centres, shape (rows, k).

        A cost is the squared Euclidean distance, 1 − the cosine, or the L1 distance, as the field
        `distance` says.
        """
        points, k = self._checked(points), self.centres.shape[0]
        require_memory(
            24 * k * points.shape[0], "a table of points by centres", "lower ", Option("-k")
        )
        return _COSTS[self.distance](self.centres)(points)

    def assign(self, points: Matrix) -> Ints:
        """Return the number of the nearest centre for each row of `points`."""
        costs = _COSTS[self.distance](self.centres)
        return nearest(self._checked(points), costs, self.centres.shape[0])[0]

    def _checked(self, points: Matrix) -> Matrix:
        """Check a user's new points, and store and scale them as the fitted points were."""
        points = stored_like(self.centres, points)
        return unit_rows(points) if self.distance == "cosine" else points


class Lloyd(NamedTuple):
    """Lloyd's loop assigns the points to their nearest centres and moves the centres, by turns.

    Neither step can raise the distortion. The loop ends when no point moves, after `iterations`
    moves of the centres, or when one gains no more than `tolerance` times the distortion.
    """

    points: Matrix
    weights: Floats
    distance: str
    centres_of: Callable[[Matrix, Floats, Ints, int], Matrix]  # points, weights, labels, k
    iterations: int
    tolerance: float

    def run(self, start: Matrix, shortcut: Step | None = None) -> Centres:
        """Run the loop from the centres `start`, and return the clusters that it ends with.

        A centre that attracts no point is moved to the point that costs the most. `shortcut` is a
        faster way to make each iteration but the first.
        """
        require_at_least("iterations", self.iterations, 0)
        require_at_least("tolerance", self.tolerance, 0)
        k = start.shape[0]

        def centres_of(labels: Ints | None) -> Matrix:
            return (
                start if labels is None else self.centres_of(self.points, self.weights, labels, k)
            )

        def step(labels: Ints | None) -> tuple[Ints, Floats]:
            if shortcut and labels is not None:
                return shortcut(labels)
            return nearest(self.points, _COSTS[self.distance](centres_of(labels)), k)

        labels: Ints | None = None
        history: list[float] = []
        with progress("moving centres", None, " steps") as advance:
            while True:
                before, (labels, costs) = labels, step(labels)
                seeds = self._reseed(labels, costs, k)
                history.append(float(self.weights @ costs))
                advance(1)
                if self._finished(history) or (before is not None and (before == labels).all()):
                    break
        centres = _with_rows(centres_of(before), labels[seeds], self.points[seeds])
        return Centres(labels, np.array(history), centres, self.distance)

    def _reseed(self, labels: Ints, costs: Floats, k: int) -> Ints:
        """Move a costly point to each empty cluster, in place, and return the points that moved."""
        seeds = fill_empty(labels, k, lambda _: self.weights * costs)
        costs[seeds] = 0
        return seeds

    def _finished(self, history: list[float]) -> bool:
        gain = history[-2] - history[-1] if len(history) > 1 else np.inf
        return len(history) > self.iterations or gain <= self.tolerance * history[-1]


def _with_rows(matrix: Matrix, indices: Ints, rows: Matrix) -> Matrix:
    """Return a copy of the matrix in which `rows` replace the rows at the given indices."""
    order = np.arange(matrix.shape[0])
    order[indices] = len(order) + np.arange(len(indices))
    stack = sparse.vstack if sparse.issparse(matrix) else np.vstack
    return stack([matrix, rows])[order]


def _l1_distances_to(centres: Matrix) -> Costs:
    """Return a function that gives the L1 distance from each point to each centre."""
    from wordclust.vectors.distances import pairwise_distances

    return lambda points: pairwise_distances(points, centres, distance="l1")


_COSTS: dict[str, Callable[[Matrix], Costs]] = {
    "euclidean": squared_distances_to,
    "cosine": cosine_distances_to,
    "l1": _l1_distances_to,
}
