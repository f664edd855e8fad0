"""This module sums over the columns that two sparse rows share, for dot products and distances.

The cost is the number of (row, other row, shared column) triples, however wide the matrices are.
SciPy's sparse product visits the same triples, but builds a sparse result, which is several times
slower when almost every pair of rows shares a column, as words do.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.progress import progress

# What a shared column with the values x and y adds to its pair's sum.
PRODUCT = 0  # xy
POWER = 1  # |x|ᵖ + |y|ᵖ − |x − y|ᵖ
MATCH = 2  # 2 if x = y, and otherwise 1
MIXING = 3  # (x + y) ln(x + y) − x ln x − y ln y

_TRIPLES_AT_ONCE = 1 << 23
_ROWS_AT_ONCE = 256


class Rows(NamedTuple):
    """Rows holds a CSR matrix in the dtypes that the kernels are compiled for.

    Row r has its cells at `starts[r] : starts[r + 1]` of `columns` and `values`. The indices are
    unsigned, which is faster.
    """

    starts: Ints
    columns: Ints
    values: Floats

    @classmethod
    def of(cls, rows: Sparse) -> "Rows":
        return cls(rows.indptr.astype(np.uint64), rows.indices.astype(np.uint32), rows.data.copy())


def dot_products(points: Matrix, others: Matrix) -> Floats:
    """Return `points @ others.T` as a dense array, for float64 rows that are dense or CSR."""
    if sparse.issparse(points) and sparse.issparse(others):
        return shared_sums(points, others, PRODUCT)
    products = np.empty((points.shape[0], others.shape[0]))

    def fill(start: int) -> None:
        rows = slice(start, start + _ROWS_AT_ONCE)
        products[rows] = points[rows] @ columns

    columns = np.ascontiguousarray(others.T) if sparse.issparse(points) else others.T
    thread_map(fill, range(0, len(products), _ROWS_AT_ONCE))
    return products


def shared_sums(points: Sparse, others: Sparse, term: int, power: float = 1.0) -> Floats:
    """Return, for each row of `points` with each of `others`, a sum over the columns both store.

    `term` says what each such column adds: PRODUCT, POWER (to the given `power`), MATCH or MIXING.
    """
    rows, columns = Rows.of(points), Rows.of(others.T.tocsr())
    triples = np.append(0, np.cumsum(np.diff(columns.starts)[rows.columns], dtype=np.int64))
    cuts = np.flatnonzero(np.diff(triples[points.indptr[:-1]] // _TRIPLES_AT_ONCE)) + 1
    edges = [0, *cuts.tolist(), points.shape[0]]
    sums = np.zeros((points.shape[0], others.shape[0]))
    with progress("comparing vectors", len(sums)) as advance:

        def fill(piece: int) -> None:
            start, stop = edges[piece : piece + 2]
            add_shared(rows, columns, term, float(power), sums, start, stop)
            advance(stop - start)

        thread_map(fill, range(len(edges) - 1))
    return sums


@kernel
def add_shared(
    rows: Rows, columns: Rows, term: int, power: float, sums: Floats, start: int, stop: int
) -> None:
    """Add to sums[i, j] the `term` of each column that row i shares with another matrix's row j.

    Only the rows from `start` to `stop` are done. `columns` is the transpose of the other matrix.
    """
    for row in range(start, stop):
        line = sums[row]
        for entry in range(rows.starts[row], rows.starts[row + 1]):
            x, column = rows.values[entry], rows.columns[entry]
            sharers = range(columns.starts[column], columns.starts[column + 1])
            if term == PRODUCT:
                for cell in sharers:
                    line[columns.columns[cell]] += x * columns.values[cell]
            else:
                for cell in sharers:
                    line[columns.columns[cell]] += _term(term, power, x, columns.values[cell])


@subroutine
def _term(term: int, power: float, x: float, y: float) -> float:
    """Return what one column, with the values x and y, adds to the distance between two rows.

    `term` is MATCH for Hamming's distance, MIXING for Jensen-Shannon's, or POWER for an Lp
    distance, whose p is `power`. The formulas stand beside those constants.
    """
    if term == MATCH:
        return 2.0 if x == y else 1.0
    if term == MIXING:
        return x * np.log((x + y) / x) + y * np.log((x + y) / y)
    if power == 1:
        return abs(x) + abs(y) - abs(x - y)
    return abs(x) ** power + abs(y) ** power - abs(x - y) ** power
