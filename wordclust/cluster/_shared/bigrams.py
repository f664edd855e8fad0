"""This module checks and stores the bigram counts that Brown and exchange clustering take."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Ints, Matrix, Sparse
from wordclust.runtime.numeric.sparse_counts import (
    NARROW,
    row_sums,
    transposed,
    with_compact_counts,
)
from wordclust.runtime.reporting.errors import InputError

AFTER, BEFORE = 0, 1  # the sides on which a neighbour can stand; 1 − side is the other one


class Neighbours(NamedTuple):
    """Neighbours lists each word's neighbours on one side, in the dtypes that the kernels take.

    It is a CSR matrix: word w has the neighbours `words[starts[w] : starts[w + 1]]`, and the same
    slice of `counts` says how often it has each.
    """

    starts: Ints
    words: Ints
    counts: Ints

    @classmethod
    def on_both_sides(cls, bigrams: Sparse) -> tuple["Neighbours", "Neighbours"]:
        """Return the neighbours after each word and those before it, from a matrix of counts.

        The first shares the matrix's memory if it can. The counts have 32 bits if they fit.
        """
        after = with_compact_counts(bigrams if _is_tidy(bigrams) else _tidied(bigrams))
        # To Numba a read-only array is of another type, and the two sides must have the same one.
        first, second = (
            cls(
                rows.indptr.astype(np.int64),
                np.require(rows.indices, np.int32, ["C", "W"]),
                np.require(rows.data, None, ["C", "W"]),
            )
            for rows in (after, transposed(after))
        )
        return first, second

    def totals(self) -> Ints:
        """Return the sum of each word's counts."""
        return row_sums(self.counts, self.starts)


def checked_bigrams(bigrams: Matrix, boundary: bool) -> Sparse:
    """Check a user's square matrix of bigram counts, and return it as a sparse matrix of integers.

    The last row and column of the result belong to the sentence boundary. `boundary` says that
    `bigrams` has them already; otherwise empty ones are added.
    """
    if np.ndim(bigrams) != 2 or np.shape(bigrams)[0] != np.shape(bigrams)[1]:
        raise InputError(f"bigram counts must be a square matrix, not {np.shape(bigrams)}")
    matrix = sparse.csr_array(bigrams)
    if not np.isfinite(matrix.data).all():
        raise InputError("the bigram counts hold NaN or infinity")
    if (matrix.data < 0).any() or (matrix.dtype.kind == "f" and (matrix.data % 1).any()):
        raise InputError("bigram counts must be whole numbers, none of them negative")
    if not (boundary and matrix.dtype in (NARROW, np.int64) and _is_tidy(matrix)):
        matrix = _tidied(matrix)
    if not boundary:
        matrix.resize(matrix.shape[0] + 1, matrix.shape[0] + 1)
    return matrix


def _is_tidy(matrix: Sparse) -> bool:
    """Return whether the matrix stores each cell once, in order, and stores no zero."""
    return matrix.data.all() and matrix.has_canonical_format


def _tidied(matrix: Sparse) -> Sparse:
    """Return a tidy copy in 64 bits, so that repeated cells add up without overflowing."""
    arrays = matrix.data.astype(np.int64), matrix.indices.copy(), matrix.indptr.copy()
    tidy = sparse.csr_array(arrays, matrix.shape)
    tidy.sum_duplicates()
    tidy.eliminate_zeros()
    return tidy
