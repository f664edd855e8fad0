"""This module checks, scales and reduces dense or sparse matrices that have one point a row."""

import numpy as np
from scipy import sparse

from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option


def as_points(matrix: Matrix) -> Matrix:
    """Check a user's matrix of points, and return it as float64: CSR if sparse, or else C-ordered.

    Raises InputError unless it has two dimensions, is not empty, and holds only finite numbers.
    """
    try:
        if sparse.issparse(matrix):
            points = sparse.csr_array(matrix, dtype=np.float64)
        else:
            points = np.asarray(matrix, np.float64, order="C")
    except (TypeError, ValueError):
        raise InputError("the points must be a matrix of numbers, one point a row") from None
    if points.ndim != 2 or 0 in points.shape:
        raise InputError(f"the points must be a matrix, one point a row, not shape {points.shape}")
    if sparse.issparse(points) and not points.has_canonical_format:
        points = points.copy()
        points.sum_duplicates()
    if not np.isfinite(points.data if sparse.issparse(points) else points).all():
        row = np.flatnonzero(~np.isfinite(abs(points).sum(axis=1)))[0]
        raise InputError(f"row {row} of the matrix holds NaN or infinity; remove or fill it")
    return points


def squared_lengths(points: Matrix) -> Floats:
    """Return the squared Euclidean length of each row."""
    return (points * points).sum(axis=1)


def unit_rows(points: Matrix) -> Matrix:
    """Return the matrix with each row scaled to length 1. A row of zeros stays as it is."""
    return scaled_rows(points, np.sqrt(squared_lengths(points)))


def scaled_rows(points: Matrix, divisors: Floats) -> Matrix:
    """Return the matrix with each row divided by its divisor, unless that divisor is 0."""
    scales = 1 / np.where(divisors > 0, divisors, 1)
    if not sparse.issparse(points):
        return points * scales[:, None]
    return with_values(points, points.data * np.repeat(scales, np.diff(points.indptr)))


def with_values(points: Sparse, values: Floats) -> Sparse:
    """Return a sparse matrix that has these values in the cells that `points` fills."""
    return sparse.csr_array((values, points.indices, points.indptr), shape=points.shape)


def principal_axes(points: Matrix, dimensions: int, weights: Floats | Ints) -> Floats:
    """Return the axes, one a row, that best keep the weighted points: their truncated SVD."""
    from scipy.sparse.linalg import svds

    weighted = sparse.diags_array(np.sqrt(weights)) @ points
    require_memory(32 * dimensions * sum(points.shape), "the SVD", "lower ", Option("--svd"))
    if 2 * dimensions >= min(points.shape) or not weighted.sum():  # ARPACK cannot do these
        dense = weighted.toarray() if sparse.issparse(weighted) else weighted
        return np.linalg.svd(dense, full_matrices=False)[2][:dimensions]
    start = np.random.default_rng(0).random(min(points.shape))
    return svds(weighted, dimensions, v0=start)[2][::-1]
