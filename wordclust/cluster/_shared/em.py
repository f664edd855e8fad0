"""This module fits mixture models of any family by EM (Dempster, Laird and Rubin 1977).

Point x, of weight w, has the density Σ π_j p_j(x) over k components. The objective is

    Σ w · ln Σ_j π_j p_j(x)  +  ln prior(p)        (hard EM has max_j in place of Σ_j)

The E step shares each point among the components in proportion to π_j p_j(x), in log space. The M
step refits each component to its shares. Neither lowers the objective; a reseed may.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from wordclust.cluster._shared.checks import checked_class_count
from wordclust.cluster._shared.partitions import best_of, fill_empty, soften
from wordclust.cluster.kmeans import kmeans
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.runtime.parallel.threads import thread_count
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError, require_at_least, require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import progress

STARTS = ("kmeans", "random")
_EMPTY = 1e-9  # a component is empty with no more than this share of the lightest point's weight
_NEGLIGIBLE = -200.0  # the least log of a share; lower ones would lead to slow subnormal numbers


class Components(Protocol):
    """Components is the interface of a mixture's k fitted distributions, such as k Gaussians."""

    @property
    def parameters(self) -> int:
        """Return the number of free parameters that were fitted, which BIC and AIC count."""

    @property
    def log_prior(self) -> float:
        """Return the log prior density of the parameters, up to a constant; 0 with no prior."""

    def checked(self, matrix: Matrix) -> Matrix:
        """Check a user's new points, and return them in the form that `log_densities` takes."""

    def log_densities(self, points: Matrix) -> Floats:
        """Return the log density ln p_j(x) of each of n points in each component, shape (n, k)."""


Family = TypeVar("Family", bound=Components)


@dataclass(frozen=True, eq=False)
class Mixture(Generic[Family]):
    """A Mixture holds a mixture model that EM fitted, and the clusters that it gives the points.

    labels           each point's most probable component, from 0 to k − 1. A component that wins no
                     point gets the point that it comes nearest to winning
    proportions      the mixing weights π of the components, which sum to 1
    components       the fitted distributions: Gaussians from `gmm`, and otherwise Rates
    history          the objective, with its prior, after each iteration, in nats
    reseeds          the indices of `history` at which a component that had lost every point was
                     given a new one. Only there can the objective fall
    log_likelihood   the weighted log-likelihood of the points, in nats, without the prior
    bic, aic         the Bayesian and Akaike information criteria; lower is better. BIC's sample
                     size is the total weight
    """

    labels: Ints
    proportions: Floats
    components: Family
    history: Floats
    reseeds: tuple[int, ...]
    log_likelihood: float
    bic: float
    aic: float

    def assign(self, points: Matrix) -> Ints:
        """Return the number of the most probable component for each row of `points`."""
        return self.log_joint(points).argmax(axis=1)

    def memberships(self, points: Matrix, temperature: float = 1.0) -> Floats:
        """Return each component's posterior probability for each row of `points`, shape (rows, k).

        They are raised to the power 1 / `temperature` and rescaled, so a value above 1 evens them.
        """
        return soften(self.log_joint(points), temperature)

    def log_joint(self, points: Matrix) -> Floats:
        """Return ln(proportion × density) for each row of `points` in each of the k components."""
        densities = self.components.log_densities(self.components.checked(points))
        return densities + np.log(self.proportions)


class KmeansInput(NamedTuple):
    """A KmeansInput holds the points, weights and distance with which k-means starts EM off.

    The points may be transformed for k-means, as counts are by taking their square roots.
    """

    points: Matrix
    weights: Floats
    distance: str

    def partition(self, k: int, start: str | Ints, rng: np.random.Generator) -> Ints:
        """Return the cluster of each point in the partition from which EM starts.

        `start` is "kmeans", "random" (the clusters around k random points), or the labels to use.
        """
        if not isinstance(start, str):
            labels = np.asarray(start)
            if labels.shape != self.weights.shape or set(labels.tolist()) != set(range(k)):
                raise InputError(f"a start must label every point, using each of 0 to {k - 1}")
            return labels.astype(np.int64)
        require_choice("start for a mixture", start, STARTS)
        return kmeans(
            self.points,
            k,
            weights=self.weights,
            distance=self.distance,
            start="random" if start == "random" else "kmeans++",
            iterations=0 if start == "random" else 100,
            tolerance=1e-4,
            seed=int(rng.integers(1 << 62)),
        ).labels


@dataclass(frozen=True)
class Em(Generic[Family]):
    """An Em fits a mixture to weighted points, given the M step of a family of distributions.

    `refit(shares, before)` is that M step. `shares`, of shape (n, k), divides each point's weight
    among the components, and `before` is the last components, or None at first. With `hard`, each
    point goes wholly to its best component. With `equal_proportions`, every π_j stays 1/k.
    """

    points: Matrix
    weights: Floats
    refit: Callable[[Floats, Family | None], Family]
    hard: bool
    iterations: int
    tolerance: float
    equal_proportions: bool = False

    def best(
        self, kmeans_input: KmeansInput, k: int, start: str | Ints, restarts: int, seed: int
    ) -> Mixture[Family]:
        """Run EM `restarts` times, and return the mixture with the highest objective."""
        k = checked_class_count(k, len(self.weights))
        require_at_least("iterations", self.iterations, 1)
        require_at_least("tolerance", self.tolerance, 0)
        at_once = min(whole_number(Option("--restarts"), restarts, floats=True), thread_count())
        require_memory(
            40 * at_once * k * sum(self.points.shape), "this mixture", "lower ", Option("-k")
        )
        return best_of(
            restarts,
            seed,
            lambda rng: self._run(kmeans_input.partition(k, start, rng), k),
            lambda mixture: -mixture.history[-1],
        )

    def _run(self, labels: Ints, k: int) -> Mixture[Family]:
        """Run EM once, from the partition `labels`, and return the fitted mixture."""
        shares, components = self._whole_shares(labels, k), None
        history: list[float] = []
        reseeds = []
        expect = self._hard_shares if self.hard else self._soft_shares
        with progress("EM", None, " steps") as advance:
            while True:
                components, sizes = self.refit(shares, components), shares.sum(axis=0)
                proportions = np.full(k, 1 / k) if self.equal_proportions else sizes / sizes.sum()
                joint = components.log_densities(self.points)
                joint += np.log(proportions)
                shares, scores = expect(joint)
                history.append(float(self.weights @ scores) + components.log_prior)
                advance(1)
                if len(history) == self.iterations or self._settled(history):
                    break
                if self._reseed(shares, scores):
                    reseeds.append(len(history))
        labels = joint.argmax(axis=1)
        fill_empty(labels, k, lambda empty: joint[:, empty] - scores)
        likelihood = float(self.weights @ self._soft_shares(joint)[1])
        free = components.parameters + (0 if self.equal_proportions else k - 1)
        bic, aic = (cost * free - 2 * likelihood for cost in (float(np.log(sizes.sum())), 2))
        return Mixture(
            labels, proportions, components, np.array(history), tuple(reseeds), likelihood, bic, aic
        )

    def _soft_shares(self, joint: Floats) -> tuple[Floats, Floats]:
        """Do the E step: return each point's shares of the components, and its log density.

        `joint` has ln π_j p_j(x) for each point and component.
        """
        best = joint.max(axis=1)
        shares = joint - best[:, None]
        np.exp(np.maximum(shares, _NEGLIGIBLE, out=shares), out=shares)
        sums = shares.sum(axis=1)
        shares *= (self.weights / sums)[:, None]
        return shares, best + np.log(sums)

    def _hard_shares(self, joint: Floats) -> tuple[Floats, Floats]:
        """Do hard EM's E step: return each point's shares, and its highest `joint` value."""
        return self._whole_shares(joint.argmax(axis=1), joint.shape[1]), joint.max(axis=1)

    def _whole_shares(self, labels: Ints, k: int) -> Floats:
        """Return the (n, k) shares that give each point's whole weight to its component."""
        shares = np.zeros((len(labels), k))
        shares[np.arange(len(labels)), labels] = self.weights
        return shares

    def _settled(self, history: list[float]) -> bool:
        """Say whether the last iteration changed the objective by no more than the tolerance."""
        gain = history[-1] - history[-2] if len(history) > 1 else np.inf
        return bool(abs(gain) <= self.tolerance * self.weights.sum())

    def _reseed(self, shares: Floats, scores: Floats) -> bool:
        """Give badly explained points to empty components, and return whether any was empty.

        Once some component has almost no share, every component that wins no point gets one.
        `scores` are the points' log densities. `shares` is changed in place.
        """
        if shares.sum(axis=0).min() > _EMPTY * self.weights.min():
            return False
        labels = shares.argmax(axis=1)
        seeds = fill_empty(labels, shares.shape[1], lambda _: -scores)
        shares[seeds] = 0
        shares[seeds, labels[seeds]] = self.weights[seeds]
        return True
