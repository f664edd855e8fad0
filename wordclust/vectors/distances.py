"""This module computes distances between the rows of dense or sparse matrices.

    cosine     1 − x·y / |x||y|
    euclidean  the same as l2
    lP         (Σ w|x − y|ᴾ)^(1/P) for any P ≥ 1, such as l1, l3 or l1.5; w are feature weights
    hamming    the share of the columns in which x and y differ
    js         the square root of the Jensen-Shannon divergence in bits, of rows scaled to sum to 1

A row of zeros has no direction and is no distribution: its cosine and js distances are all 1.
"""

import re

import numpy as np
from scipy import sparse

from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Matrix, Sparse
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import slices
from wordclust.vectors.matrices import as_points, scaled_rows, unit_rows
from wordclust.vectors.products import MATCH, MIXING, POWER, PRODUCT, dot_products, shared_sums

_CANCELLED = 1e-6  # a difference this small, beside its two sums, has lost too many digits
_CELLS_AT_ONCE = 1 << 20


def pairwise_distances(
    points: Matrix,
    others: Matrix | None = None,
    *,
    distance: str = "cosine",
    feature_weights: Floats | None = None,
) -> Floats:
    """Return the distance from each row of `points` to each row of `others`, as a dense array.

    points            a dense or sparse matrix with one point a row
    others            another with the same columns. By default it is `points`, and the result is
                      then exactly symmetric, with zeros on the diagonal
    distance          "cosine", "euclidean", an Lp distance such as "l1", "l3" or "l1.5", "hamming"
                      (the share of the columns that differ), or "js" (Jensen-Shannon)
    feature_weights   a weight of 0 or more for each column; not for "hamming" or "js"
    """
    power = check_distance(distance)
    first = as_points(points)
    second = first if others is None else as_points(others)
    if first.shape[1] != second.shape[1]:
        raise InputError(
            f"the points have {first.shape[1]:,} columns and the others {second.shape[1]:,}; "
            "they must have the same"
        )
    require_memory(
        8 * first.shape[0] * second.shape[0], "the table of distances", "use fewer points"
    )
    if feature_weights is not None:
        scales = _column_scales(feature_weights, first.shape[1], distance, power)
        first, second = first @ scales, second @ scales
    if power is not None:
        table = _minkowski(first, second, power)
    else:
        table = {"cosine": _cosine, "hamming": _hamming, "js": _js}[distance](first, second)
    return _mirrored(table) if others is None else table


def checked_distances(matrix: Matrix) -> Floats:
    """Check a user's square table of distances, and return an exactly symmetric float64 copy."""
    table = checked_symmetric(matrix, "distances")
    rounding = 1e-6 * table.max()
    if table.min() < -rounding:
        raise InputError("a distance is negative; if these are similarities, convert them first")
    if table.diagonal().max() > rounding:
        raise InputError(
            "each point must be at distance 0 from itself; "
            "if these are similarities, convert them first"
        )
    return _mirrored(np.maximum(table, 0))


def checked_symmetric(matrix: Matrix, name: str) -> Floats:
    """Check that a user's table is dense, square and symmetric but for rounding, and return it.

    The result is float64. `name` is what an error calls the table's values, such as "distances".
    """
    if sparse.issparse(matrix):
        raise InputError(f"the {name} must be a dense matrix, with a value for every pair")
    table = as_points(matrix)
    if table.shape[0] != table.shape[1]:
        raise InputError(f"the {name} must be a square matrix, not shape {table.shape}")
    rounding = 1e-6 * max(table.max(), -table.min())
    for row in range(1, len(table)):
        if (gaps := abs(table[row, :row] - table[:row, row])).max() > rounding:
            raise InputError(
                f"the {name} differ between [{row}, {gaps.argmax()}] and its mirror image; "
                "average the matrix with its transpose"
            )
    return table


def check_distance(distance: str) -> float | None:
    """Raise InputError unless `distance` names a distance. Return P for lP, or else None."""
    if distance in ("cosine", "hamming", "js"):
        return None
    if distance == "euclidean":
        return 2.0
    if re.fullmatch(r"l[1-9][0-9]?(\.[0-9]+)?", str(distance)):
        return float(distance[1:])
    raise InputError(
        f"unknown distance {distance!r}; choose from cosine, euclidean, l1 to l99, hamming, js"
    )


def _column_scales(weights: Floats, columns: int, distance: str, power: float | None) -> Sparse:
    """Check the feature weights, and return the diagonal matrix that applies them to points."""
    if distance in ("hamming", "js"):
        raise InputError(f"feature_weights do not apply to {distance}; leave them out")
    weights = np.asarray(weights, np.float64)
    if weights.shape != (columns,) or not (np.isfinite(weights) & (weights >= 0)).all():
        raise InputError(f"feature_weights must be {columns:,} finite numbers, none negative")
    return sparse.diags_array(weights ** (1 / (power or 2)), format="csr")


def _cosine(points: Matrix, others: Matrix) -> Floats:
    """Return 1 − the cosine between each row of `points` and each row of `others`."""
    table = dot_products(unit_rows(points), unit_rows(others))
    return np.subtract(1, table, out=table).clip(0, 2, out=table)


def _minkowski(points: Matrix, others: Matrix, power: float) -> Floats:
    """Return the Lp distance, for p = `power`, from each row of `points` to each of `others`."""
    # Scale the values down so that no power overflows. Dividing by a power of two rounds nothing.
    scale = 2.0 ** (np.frexp(max(abs(points).max(), abs(others).max()))[1] - 1)
    points, others = points / scale, others / scale
    if sparse.issparse(points) or sparse.issparse(others):
        table = _sparse_power_sums(_stored(points), _stored(others), power)
        table **= 1 / power
    else:
        table = _dense(points, others, "minkowski", p=power)
    table *= scale
    return table


def _sparse_power_sums(points: Sparse, others: Sparse, power: float) -> Floats:
    """Return Σ|x − y|ᴾ, for P = `power`, between each row x of `points` and each row y of `others`.

    It is Σ|x|ᴾ + Σ|y|ᴾ less a correction for the columns that both rows fill. Where that loses too
    many digits, as it does for near neighbours, the sum is computed directly.
    """
    if power == 2:
        table = shared_sums(2 * points, others, PRODUCT)
    else:
        table = shared_sums(points, others, POWER, power)
    own, others_own = _power_sums(points, power), _power_sums(others, power)
    step = max(1, _CELLS_AT_ONCE // others.shape[0])
    for start in range(0, len(table), step):
        block, apart = table[start : start + step], own[start : start + step, None] + others_own
        np.subtract(apart, block, out=block)
        rows, columns = np.nonzero(block < _CANCELLED * apart)
        for first, last in slices(0, len(rows), "comparing near neighbours"):
            row, column = rows[first:last], columns[first:last]
            block[row, column] = _power_sums(points[start + row] - others[column], power)
    return table


def _power_sums(points: Sparse, power: float) -> Floats:
    """Return Σ|x|ᴾ over the cells x of each row, for P = `power`."""
    return abs(points).power(power) @ np.ones(points.shape[1])


def _hamming(points: Matrix, others: Matrix) -> Floats:
    """Return the share of columns in which each row of `points` differs from each of `others`."""
    if not sparse.issparse(points) and not sparse.issparse(others):
        return _dense(points, others, "hamming")
    points, others = _stored(points), _stored(others)
    table = shared_sums(points, others, MATCH)
    np.subtract(np.diff(points.indptr)[:, None], table, out=table)
    table += np.diff(others.indptr)
    table /= points.shape[1]
    return table


def _js(points: Matrix, others: Matrix) -> Floats:
    """Return the Jensen-Shannon distance from each row of `points` to each row of `others`."""
    if min(points.min(), others.min()) < 0:
        raise InputError("js compares distributions, but a value is negative; use another distance")
    first, second = (_stored(scaled_rows(rows, rows.sum(axis=1))) for rows in (points, others))
    table = shared_sums(first, second, MIXING)
    table /= -2 * np.log(2)
    table += 1
    return np.sqrt(table.clip(0, out=table), out=table)


def _dense(points: Floats, others: Floats, metric: str, **options: float) -> Floats:
    """Return SciPy's `cdist` of two dense matrices, computed in slices so as to show progress."""
    from scipy.spatial.distance import cdist

    table = np.empty((len(points), len(others)))
    for start, stop in slices(0, len(points), "comparing vectors"):
        cdist(points[start:stop], others, metric, out=table[start:stop], **options)
    return table


def _stored(points: Matrix) -> Sparse:
    """Return a sparse copy of the matrix that stores no zero."""
    rows = sparse.csr_array(points, copy=True)
    rows.eliminate_zeros()
    return rows


def _mirrored(table: Floats) -> Floats:
    """Copy a table's upper triangle to its lower and clear its diagonal, in place; return it."""
    for row in range(len(table)):
        table[row, :row] = table[:row, row]
        table[row, row] = 0
    return table
