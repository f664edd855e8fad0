"""This module checks the k, the points and the weights that a user gives an algorithm."""

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.vectors.matrices import as_points

_LARGEST = 1e100
_K = Option("-k")


def checked_class_count(k: int, words: int, option: Option = _K) -> int:
    """Return the number of classes k as an int, or raise InputError unless it is 1 to `words`.

    `words` is the number of words or points to cluster, and `option` is what the error calls k.
    """
    k = whole_number(option, k, 1)
    if k > words:
        raise InputError(f"cannot make {k:,} classes from {words:,} words; lower ", option)
    return k


def squarable_points(matrix: Matrix) -> Matrix:
    """Return a user's matrix as `as_points` does, but refuse values that are too big to square."""
    points = as_points(matrix)
    if max(points.max(), -points.min()) > _LARGEST:
        raise InputError(f"the matrix holds a value beyond ±{_LARGEST:g}; scale it down")
    return points


def checked_weights(weights: Floats | Ints | None, points: int) -> Floats:
    """Return a user's weights as one positive float for each of `points` points, by default all 1.

    A point of weight 2 counts as two points.
    """
    if weights is None:
        return np.ones(points)
    try:
        checked = np.ascontiguousarray(weights, np.float64)
    except (TypeError, ValueError):
        raise InputError("the weights must be numbers, one for each point") from None
    if checked.shape != (points,):
        raise InputError(f"give one weight for each of {points:,} points, not {checked.shape}")
    if not (np.isfinite(checked) & (checked > 0)).all():
        raise InputError("every weight must be a finite number above 0; drop the other points")
    return checked


def check_columns(found: int, expected: int) -> None:
    """Raise InputError unless new points have as many columns as the fitted points had."""
    if found != expected:
        raise InputError(f"the matrix has {found:,} columns; the fitted points had {expected:,}")


def stored_like(model: Matrix, matrix: Matrix) -> Matrix:
    """Check that a user's `matrix` has the columns of `model`, and return it stored as `model` is.

    The result is sparse if `model` is sparse, and dense otherwise.
    """
    points = squarable_points(matrix)
    check_columns(points.shape[1], model.shape[1])
    if sparse.issparse(model):
        return sparse.csr_array(points)
    return points.toarray() if sparse.issparse(points) else points
