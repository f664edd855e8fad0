"""What the two mutual-information methods share: their input, and a fast x ln x."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.runtime.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.errors import InputError
from wordclust.runtime.jit import subroutine

_TABLE_SIZE = 1 << 18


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


def check_class_count(k: int, words: int) -> None:
    if k < 1:
        raise InputError(f"-k must be at least 1, not {k}")
    if k > words:
        raise InputError(f"cannot make {k:,} classes from {words:,} words; lower -k")


@cache
def xlogx_table() -> Floats:
    x = np.arange(_TABLE_SIZE, dtype=np.float64)
    return x * np.log(np.maximum(x, 1))


@subroutine
def xlogx(table: Floats, x: int) -> float:
    """x ln x, from the table wherever it reaches."""
    return table[np.uint64(x)] if x < _TABLE_SIZE else x * np.log(x)
