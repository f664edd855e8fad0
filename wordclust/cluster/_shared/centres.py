"""Clusters that each have a centre, and Lloyd's loop, which k-means and k-medians share."""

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
    """k non-empty clusters, and the objective after each step."""

    labels: Ints
    history: Floats

    @property
    def distortion(self) -> float:
        return float(self.history[-1])

    @abstractmethod
    def costs(self, points: Matrix) -> Floats:
        """(m, k): what each point would add to the objective at each centre."""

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
        require_memory(
            24 * k * points.shape[0], "a table of points by centres", "lower ", Option("-k")
        )
        return _COSTS[self.distance](self.centres)(points)

    def assign(self, points: Matrix) -> Ints:
        costs = _COSTS[self.distance](self.centres)
        return nearest(self._checked(points), costs, self.centres.shape[0])[0]

    def _checked(self, points: Matrix) -> Matrix:
        points = stored_like(self.centres, points)
        return unit_rows(points) if self.distance == "cosine" else points


class Lloyd(NamedTuple):
    """Alternate two steps that cannot raise the distortion: assign the points, move the centres."""

    points: Matrix
    weights: Floats
    distance: str
    centres_of: Callable[[Matrix, Floats, Ints, int], Matrix]  # points, weights, labels, k
    iterations: int
    tolerance: float

    def run(self, start: Matrix, shortcut: Step | None = None) -> Centres:
        """A centre that attracts no point is reseeded at the point that costs the most."""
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
        seeds = fill_empty(labels, k, lambda _: self.weights * costs)
        costs[seeds] = 0
        return seeds

    def _finished(self, history: list[float]) -> bool:
        gain = history[-2] - history[-1] if len(history) > 1 else np.inf
        return len(history) > self.iterations or gain <= self.tolerance * history[-1]


def _with_rows(matrix: Matrix, indices: Ints, rows: Matrix) -> Matrix:
    order = np.arange(matrix.shape[0])
    order[indices] = len(order) + np.arange(len(indices))
    stack = sparse.vstack if sparse.issparse(matrix) else np.vstack
    return stack([matrix, rows])[order]


def _l1_distances_to(centres: Matrix) -> Costs:
    from wordclust.vectors.distances import pairwise_distances

    return lambda points: pairwise_distances(points, centres, distance="l1")


_COSTS: dict[str, Callable[[Matrix], Costs]] = {
    "euclidean": squared_distances_to,
    "cosine": cosine_distances_to,
    "l1": _l1_distances_to,
}
