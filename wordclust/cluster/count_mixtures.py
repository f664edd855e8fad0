"""This module fits mixtures to rows of counts x, by the EM of `_shared/em.py`.

    multinomial   p_j(x) = (Σ x_f)! · Π θ_jf^x_f / x_f!       a row's total is taken as given
    poisson       p_j(x) = Π exp(−λ_jf) · λ_jf^x_f / x_f!     the total matters too

So that no rate is 0, each component also sees `smoothing` imaginary counts, spread as the whole
matrix's are. That is a Dirichlet prior on θ, or a gamma prior on λ, and EM climbs the posterior.
An iteration costs O(k · (non-zero cells + columns)).
"""

from dataclasses import dataclass
from typing import TypedDict, Unpack

import numpy as np
from scipy import sparse

from wordclust.cluster._shared.checks import check_columns, checked_weights, squarable_points
from wordclust.cluster._shared.em import Em, KmeansInput, Mixture
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.reporting.arguments import require_positive
from wordclust.runtime.reporting.errors import InputError


@dataclass(frozen=True, eq=False)
class Rates:
    """A Rates holds the k components of a mixture that `multinomial` or `poisson` fitted.

    rates       shape (k, columns): each multinomial's probabilities θ, which sum to 1, or each
                Poisson component's expected counts λ
    log_rates   their natural logarithms
    log_prior   the log density of the rates under the smoothing prior, up to a constant
    family      "multinomial" or "poisson"
    """

    rates: Floats
    log_rates: Floats
    log_prior: float
    family: str

    @property
    def parameters(self) -> int:
        """Return the number of free parameters among the rates."""
        constraints = len(self.rates) if self.family == "multinomial" else 0  # rows sum to 1
        return self.rates.size - constraints

    def checked(self, matrix: Matrix) -> Sparse:
        """Check a user's new rows of counts, and return them as a sparse matrix."""
        counts = _checked_counts(matrix)
        check_columns(counts.shape[1], self.rates.shape[1])
        return counts

    def log_densities(self, points: Sparse) -> Floats:
        """Return the log probability of each row of counts in each of the k components."""
        from scipy.special import gammaln

        factorials = points.copy()
        factorials.data = gammaln(points.data + 1)
        table = points @ self.log_rates.T
        table -= factorials.sum(axis=1)[:, None]
        if self.family == "multinomial":
            table += gammaln(points.sum(axis=1) + 1)[:, None]
        else:
            table -= self.rates.sum(axis=1)
        return table


class MixtureOptions(TypedDict, total=False):
    """MixtureOptions lists the keywords of `multinomial` and `poisson`; the first explains them."""

    weights: Floats | Ints | None
    smoothing: float
    hard: bool
    start: str | Ints
    restarts: int
    iterations: int
    tolerance: float
    seed: int


def multinomial(counts: Matrix, k: int, **options: Unpack[MixtureOptions]) -> Mixture[Rates]:
    """Cluster rows of counts by their proportions, by fitting a mixture of k multinomials.

    counts       a dense or sparse matrix of counts, with a row for each thing to cluster
    k            the number of components

    The `options` are these keywords:

    weights      a number above 0 for each row; a row of weight 2 counts as two rows
    smoothing    the number of imaginary counts that each component sees, spread over the columns as
                 the whole matrix's counts are; by default 1
    hard         if true, each step gives each row wholly to its most probable component
    start        the first partition: "kmeans" (the default), "random" (the clusters around k random
                 rows), or a label for each row
    restarts     the number of runs, by default 1; the one with the highest objective is kept
    iterations   the most iterations in a run; by default 100
    tolerance    a run ends when an iteration gains no more nats than this for each unit of weight;
                 by default 1e-4
    seed         for the random choices; by default 0

    Returns a Mixture of Rates. Raises InputError for a negative count, a k above the number of
    rows, or a bad option.
    """
    return _fit("multinomial", counts, k, **options)


def poisson(counts: Matrix, k: int, **options: Unpack[MixtureOptions]) -> Mixture[Rates]:
    """Cluster rows of counts by their proportions and their totals, by fitting a Poisson mixture.

    counts    a dense or sparse matrix of counts, with a row for each thing to cluster
    k         the number of components
    options   `weights`, `smoothing`, `hard`, `start`, `restarts`, `iterations`, `tolerance` and
              `seed`, which mean what they do in `multinomial`

    Returns a Mixture of Rates, and raises InputError as `multinomial` does.
    """
    return _fit("poisson", counts, k, **options)


def _fit(
    family: str,
    counts: Matrix,
    k: int,
    *,
    weights: Floats | Ints | None = None,
    smoothing: float = 1.0,
    hard: bool = False,
    start: str | Ints = "kmeans",
    restarts: int = 1,
    iterations: int = 100,
    tolerance: float = 1e-4,
    seed: int = 0,
) -> Mixture[Rates]:
    """Fit a mixture of the `family` "multinomial" or "poisson" to the rows of counts."""
    require_positive("smoothing", smoothing)
    counts = _checked_counts(counts)
    weights = checked_weights(weights, counts.shape[0])
    totals = weights @ counts + 1 / counts.shape[1]  # even an empty column gets a little
    imaginary = smoothing * totals / totals.sum()
    imaginary_rows = smoothing * weights.sum() / totals.sum()

    def refit(shares: Floats, before: Rates | None) -> Rates:
        rates = counts.T @ shares
        rates += imaginary[:, None]
        if family == "multinomial":
            rates /= rates.sum(axis=0)
            penalty = 0.0
        else:
            rates /= shares.sum(axis=0) + imaginary_rows
            penalty = imaginary_rows * rates.sum()
        logs = np.log(rates)
        return Rates(rates.T, logs.T, float((imaginary @ logs).sum() - penalty), family)

    em = Em(counts, weights, refit, hard, iterations, tolerance)
    return em.best(_kmeans_input(family, counts, weights), k, start, restarts, seed)


def _kmeans_input(family: str, counts: Sparse, weights: Floats) -> KmeansInput:
    """Return the points, weights and distance on which k-means finds EM's first partition.

    The points are the square roots of the counts, which have about equal variances, as k-means
    assumes.
    """
    if family == "poisson":
        return KmeansInput(counts.sqrt(), weights, "euclidean")
    totals = counts.sum(axis=1)
    return KmeansInput(counts.sqrt(), weights * np.where(totals > 0, totals, 1), "cosine")


def _checked_counts(matrix: Matrix) -> Sparse:
    """Check that a user's matrix has no negative count, and return it as a sparse matrix."""
    counts = sparse.csr_array(squarable_points(matrix))
    if (counts.data < 0).any():
        raise InputError("a count is negative; for points that are not counts, use gmm")
    return counts
