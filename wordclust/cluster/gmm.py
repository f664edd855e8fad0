"""A mixture of Gaussians: p_j(x) = N(x; μ_j, Σ_j), fitted by the EM of `_shared/em.py`.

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
    """`means` is (k, d). `covariances` is (k, d, d) for the full forms, else (k, d) variances."""

    means: Floats
    covariances: Floats
    form: str
    log_prior = 0.0

    @property
    def parameters(self) -> int:
        k, d = self.means.shape
        sizes = {"fixed": 0, "spherical": 1, "diagonal": d, "full": d * (d + 1) // 2}
        shape = self.form.removeprefix("shared-")
        return k * d + sizes[shape] * (k if shape == self.form else 1)

    def checked(self, matrix: Matrix) -> Floats:
        return stored_like(self.means, matrix)

    def log_densities(self, points: Floats) -> Floats:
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
    """Fit k Gaussians to the rows of a matrix.

    `variance` is σ² of the fixed form; by default, that within the starting clusters. `floor` is a
    share of each column's overall variance. `start` is kmeans, random, or a label for each point.
    EM ends when an iteration gains no more than `tolerance` nats for each unit of weight.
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
    """The M step."""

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
        variances, floors = shares.T @ self.squares / sizes[:, None] - means**2, self.floors
        if self.form not in _SHAPES:
            variances = np.average(variances, axis=0, weights=sizes)
        if not self.form.endswith("diagonal"):
            variances, floors = variances.mean(axis=-1, keepdims=True), floors.mean()
        return np.broadcast_to(np.maximum(variances, floors), means.shape)

    def _own(self, shares: Floats, mean: Floats) -> Floats:
        rows = np.flatnonzero(shares > 1e-30)  # the rest cannot change a float
        offsets = self.points[rows] - mean
        return self._clipped((offsets.T * shares[rows]) @ offsets)

    def _clipped(self, covariance: Floats) -> Floats:
        """In units of each column's floor, no direction may have a variance below 1."""
        units = np.outer(np.sqrt(self.floors), np.sqrt(self.floors))
        values, axes = np.linalg.eigh(covariance / units)
        return (axes * np.maximum(values, 1)) @ axes.T * units


def _log_diagonal(points: Floats, means: Floats, variances: Floats) -> Floats:
    terms = np.hstack([means / variances, -0.5 / variances])
    table = np.hstack([points, points**2]) @ terms.T
    table -= 0.5 * (means**2 / variances + np.log(2 * np.pi * variances)).sum(axis=1)
    return table


def _log_full(points: Floats, means: Floats, covariance: Floats) -> Floats:
    """With Σ = L Lᵀ, the points L⁻¹x have variance 1 in every direction."""
    root = np.linalg.cholesky(covariance)
    whiten = np.linalg.inv(root).T
    points, means = points @ whiten, means @ whiten
    table = points @ means.T - 0.5 * squared_lengths(means)
    table -= 0.5 * np.einsum("nd,nd->n", points, points)[:, None]
    return table - np.log(np.sqrt(2 * np.pi) * root.diagonal()).sum()
