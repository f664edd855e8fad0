"""The input of the two mutual-information methods: a square matrix of bigram counts."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Ints, Matrix, Sparse
from wordclust.runtime.reporting.errors import InputError

AFTER, BEFORE = 0, 1  # the sides on which a neighbour can stand; 1 − side is the other one


class Neighbours(NamedTuple):
    """The rows of a sparse count matrix, in the dtypes that the kernels are compiled for."""

    starts: Ints
    words: Ints
    counts: Ints

    @classmethod
    def of(cls, rows: Sparse) -> "Neighbours":
        return cls(
            rows.indptr.astype(np.int64), rows.indices.astype(np.int32, copy=False), rows.data
        )


def checked_bigrams(bigrams: Matrix, boundary: bool) -> Sparse:
    """A square matrix of 64-bit counts whose last row and column are the boundary's."""
    if np.ndim(bigrams) != 2 or np.shape(bigrams)[0] != np.shape(bigrams)[1]:
        raise InputError(f"bigram counts must be a square matrix, not {np.shape(bigrams)}")
    matrix = sparse.csr_array(bigrams)
    if not np.isfinite(matrix.data).all():
        raise InputError("the bigram counts hold NaN or infinity")
    if (matrix.data < 0).any() or (matrix.dtype.kind == "f" and (matrix.data % 1).any()):
        raise InputError("bigram counts must be whole numbers, none of them negative")
    matrix = matrix.astype(np.int64, copy=not boundary or not matrix.data.all())
    if not matrix.data.all():
        matrix.eliminate_zeros()
    if not boundary:
        matrix.resize(matrix.shape[0] + 1, matrix.shape[0] + 1)
    return matrix
