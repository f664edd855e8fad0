"""This module fits a mixture of Gaussians, p_j(x) = N(x; μ_j, Σ_j), by the EM of `_shared/em.py`.

    spherical   Σ_j = σ_j² I           shared-spherical, shared-diagonal and shared-full
    diagonal    Σ_j = diag(σ_j²)       have one Σ for all the components
    full        any Σ_j
    fixed       Σ = σ² I is never refitted and every π_j is 1/k: soft k-means

A component on one point would have infinite likelihood, so variances have a floor. Clipping them
(for a full Σ, its eigenvalues) is the exact M step under that constraint, so EM still climbs.
An iteration costs O(n·k·d), or O(n·k·d²) for full.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from wordclust.cluster._shared.checks import (
    checked_class_count,
    checked_weights,
    squarable_points,
    stored_like,
)
from wordclust.cluster._shared.em import Em, KmeansInput, Mixture
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.runtime.reporting.arguments import require_positive
from wordclust.runtime.reporting.errors import InputError, require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import track
from wordclust.vectors.matrices import squared_lengths

_SHAPES = ("spherical", "diagonal", "full")
COVARIANCES = (*_SHAPES, *(f"shared-{shape}" for shape in _SHAPES), "fixed")


@dataclass(frozen=True, eq=False)
class Gaussians:
    """A Gaussians holds the k components of a mixture that `gmm` fitted in d dimensions.

    means         each component's mean, shape (k, d)
    covariances   for "full" and "shared-full", each component's matrix, shape (k, d, d); for the
                  other forms, each component's variance in each dimension, shape (k, d)
    form          the `covariance` that was given to `gmm`
    """

    means: Floats
    covariances: Floats
    form: str
    log_prior = 0.0

    @property
    def parameters(self) -> int:
        """Return the number of free parameters in the means and the covariances."""
        k, d = self.means.shape
        sizes = {"fixed": 0, "spherical": 1, "diagonal": d, "full": d * (d + 1) // 2}
        shape = self.form.removeprefix("shared-")
        return k * d + sizes[shape] * (k if shape == self.form else 1)

    def checked(self, matrix: Matrix) -> Floats:
        """Check that a user's new points have d columns, and return them as a dense array."""
        return stored_like(self.means, matrix)

    def log_densities(self, points: Floats) -> Floats:
        """Return the log density of each of n points in each Gaussian, shape (n, k)."""
        origin = self.means.mean(axis=0)  # keeps the expanded squares from cancelling
        points, means = points - origin, self.means - origin
        if self.covariances.ndim == 2:
            return _log_diagonal(points, means, self.covariances)
        if self.form == "shared-full":
            return _log_full(points, means, self.covariances[0])
        table = np.empty((len(points), len(means)))
        for j in track(range(len(means)), "E step"):
            table[:, [j]] = _log_full(points - means[j], 0 * means[[j]], self.covariances[j])
        return table


def gmm(
    points: Matrix,
    k: int,
    *,
    weights: Floats | Ints | None = None,
    covariance: str = "full",
    variance: float | None = None,
    floor: float = 1e-6,
    hard: bool = False,
    start: str | Ints = "kmeans",
    restarts: int = 1,
    iterations: int = 100,
    tolerance: float = 1e-4,
    seed: int = 0,
) -> Mixture[Gaussians]:
    """Fit a mixture of k Gaussians to points by EM, and cluster the points by it.

    points       a dense or sparse matrix with one point a row
    k            the number of components
    weights      a number above 0 for each point; a point of weight 2 counts as two points
    covariance   "spherical", "diagonal" or "full" for a covariance of each component's own; any of
                 those after "shared-" for one that all have; or "fixed", with equal proportions and
                 one variance that is never refitted
    variance     that variance of the fixed form; by default, the one within the starting clusters
    floor        the least variance, as a share of each column's overall variance
    hard         if true, each step gives each point wholly to its most probable component
    start        the first partition: "kmeans", "random" (the clusters around k random points), or a
                 label for each point
    restarts     the number of runs; the one with the highest objective is kept
    iterations   the most iterations in a run
    tolerance    a run ends when an iteration gains no more nats than this for each unit of weight
    seed         for the random choices
    """
    require_choice("covariance", covariance, COVARIANCES)
    if variance is not None:
        require_positive("variance", variance)
        if covariance != "fixed":
            raise InputError('variance is only for covariance="fixed"')
    require_positive("floor", floor)
    points = squarable_points(points)
    n, d = points.shape
    k = checked_class_count(k, n)
    tables = {"full": k + 3, "shared-full": 4}.get(covariance, 0)
    svd = Option("--svd", in_python="svd, if they are context vectors")
    require_memory(32 * n * d + 16 * tables * d * d, "gmm", "use fewer columns, as with ", svd)
    points = points.toarray() if sparse.issparse(points) else points
    weights = checked_weights(weights, n)
    refit = _Estimator(points, weights, covariance, variance, floor)
    em = Em(points, weights, refit, hard, iterations, tolerance, covariance == "fixed")
    return em.best(KmeansInput(points, weights, "euclidean"), k, start, restarts, seed)


class _Estimator:
    """An _Estimator does EM's M step for Gaussians: it refits their means and covariances."""

    def __init__(
        self, points: Floats, weights: Floats, form: str, variance: float | None, floor: float
    ) -> None:
        self.form, self.variance = form, variance
        self.origin = np.average(points, axis=0, weights=weights)
        self.points = points - self.origin
        self.squares = self.points**2
        spread = np.average(self.squares, axis=0, weights=weights) * (np.ptp(points, axis=0) > 0)
        self.floors = floor * np.where(spread > 0, spread, spread.mean() or 1)

    def __call__(self, shares: Floats, before: Gaussians | None) -> Gaussians:
        """Return the Gaussians that best fit the points' (n, k) weighted shares of them."""
        sizes = shares.sum(axis=0)
        means = shares.T @ self.points / sizes[:, None]
        if self.form == "fixed" and before is not None:
            covariances = before.covariances
        elif self.variance is not None:
            covariances = np.full(means.shape, float(self.variance))
        elif self.form == "full":
            each = track(range(len(means)), "M step")
            covariances = np.array([self._own(shares[:, j] / sizes[j], means[j]) for j in each])
        elif self.form == "shared-full":
            scatter = (self.points.T * shares.sum(axis=1)) @ self.points - (means.T * sizes) @ means
            pooled = self._clipped(scatter / sizes.sum())
            covariances = np.broadcast_to(pooled, (len(means), *pooled.shape))
        else:
            covariances = self._variances(shares, sizes, means)
        return Gaussians(means + self.origin, covariances, self.form)

    def _variances(self, shares: Floats, sizes: Floats, means: Floats) -> Floats:
        """Return the (k, d) variances of a form that is not full, with none below its floor."""
        variances, floors = shares.T @ self.squares / sizes[:, None] - means**2, self.floors
        if self.form not in _SHAPES:
            variances = np.average(variances, axis=0, weights=sizes)
        if not self.form.endswith("diagonal"):
            variances, floors = variances.mean(axis=-1, keepdims=True), floors.mean()
        return np.broadcast_to(np.maximum(variances, floors), means.shape)

    def _own(self, shares: Floats, mean: Floats) -> Floats:
        """Return one component's full covariance, given its mean and point shares that sum to 1."""
        rows = np.flatnonzero(shares > 1e-30)  # the rest cannot change a float
        offsets = self.points[rows] - mean
        return self._clipped((offsets.T * shares[rows]) @ offsets)

    def _clipped(self, covariance: Floats) -> Floats:
        """Return the covariance matrix with its variance in every direction raised to the floor.

        In units of each column's floor, no eigenvalue of the result is below 1.
        """
        units = np.outer(np.sqrt(self.floors), np.sqrt(self.floors))
        values, axes = np.linalg.eigh(covariance / units)
        return (axes * np.maximum(values, 1)) @ axes.T * units


def _log_diagonal(points: Floats, means: Floats, variances: Floats) -> Floats:
    """Return each point's log density in each of k Gaussians that have diagonal covariances."""
    terms = np.hstack([means / variances, -0.5 / variances])
    table = np.hstack([points, points**2]) @ terms.T
    table -= 0.5 * (means**2 / variances + np.log(2 * np.pi * variances)).sum(axis=1)
    return table


def _log_full(points: Floats, means: Floats, covariance: Floats) -> Floats:
    """Return each point's log density in each of several Gaussians that share one full covariance.

    With Σ = L Lᵀ, the points L⁻¹x have variance 1 in every direction.
    """
    root = np.linalg.cholesky(covariance)
    whiten = np.linalg.inv(root).T
    points, means = points @ whiten, means @ whiten
    table = points @ means.T - 0.5 * squared_lengths(means)
    table -= 0.5 * np.einsum("nd,nd->n", points, points)[:, None]
    return table - np.log(np.sqrt(2 * np.pi) * root.diagonal()).sum()
