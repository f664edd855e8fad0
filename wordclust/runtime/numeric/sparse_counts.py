"""Work on a large sparse matrix of counts, mostly one block of rows at a time.

A matrix of bigrams may fill much of the memory. SciPy's own sums would copy it into 64 bits, and
its transpose is one long call that Ctrl-C cannot stop.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from scipy import sparse

from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.parallel.threads import thread_map, thread_stream
from wordclust.runtime.reporting.messages import Option

NARROW = np.int32  # counts are held in this type, unless one of them is too large for it
_CELLS_AT_ONCE = 1 << 20


def count_type(largest: int) -> type[np.signedinteger]:
    """Return the type in which to hold counts, given the largest that there can be."""
    return NARROW if largest <= np.iinfo(NARROW).max else np.int64


def compact(counts: Ints) -> Ints:
    """Return the counts in 32 bits if they all fit, and otherwise in 64."""
    return counts.astype(count_type(int(counts.max(initial=0))), copy=False)


def with_compact_counts(matrix: Sparse) -> Sparse:
    """Return the same matrix with `compact` counts. It shares what memory it can."""
    return from_rows(compact(matrix.data), matrix.indices, matrix.indptr, matrix.shape[1])


def require_room_for(matrix: Sparse) -> None:
    """Raise InputError unless another matrix of bigrams as large as this fits in memory."""
    size = matrix.data.nbytes + matrix.indices.nbytes
    require_memory(size, f"working with {matrix.nnz:,} bigrams", "raise ", Option("--min-count"))


def from_rows(counts: Ints, columns: Ints, starts: Ints, width: int) -> Sparse:
    """Return the CSR matrix with these three arrays, without copying its columns into 64 bits."""
    index_type = np.int32 if len(columns) <= np.iinfo(np.int32).max else np.int64
    arrays = counts, columns.astype(index_type, copy=False), starts.astype(index_type, copy=False)
    return sparse.csr_array(arrays, shape=(len(starts) - 1, width))


def row_blocks(starts: Ints, cells: int = 0) -> Iterator[slice]:
    """Yield slices of the rows that begin at `starts`, with about so many `cells` in each."""
    marks = np.arange(0, starts[-1], cells or _CELLS_AT_ONCE)
    cuts = np.unique([0, *np.searchsorted(starts, marks), len(starts) - 1])
    return (slice(start, stop) for start, stop in pairwise(cuts.tolist()))


def rows_of(matrix: Sparse, rows: slice) -> Sparse:
    """Return these rows of the matrix. The result may share its memory, so do not change it."""
    starts = matrix.indptr[rows.start : rows.stop + 1]
    cells = slice(starts[0], starts[-1])
    return from_rows(matrix.data[cells], matrix.indices[cells], starts - starts[0], matrix.shape[1])


def row_sums(counts: Ints, starts: Ints, change: Callable[[Ints], Ints] = np.asarray) -> Ints:
    """Return the sum of each row in 64 bits. Row i holds `counts[starts[i] : starts[i + 1]]`.

    `change` is first applied to the counts.
    """
    sums = np.zeros(len(starts) - 1, np.int64)
    for rows in row_blocks(starts):
        own = starts[rows.start : rows.stop + 1]
        has_cells = np.flatnonzero(np.diff(own))
        cells = change(counts[own[0] : own[-1]]).astype(np.int64, copy=False)
        sums[rows][has_cells] = np.add.reduceat(cells, own[has_cells] - own[0])
    return sums


def column_sums(matrix: Sparse, of_ones: bool = False) -> Ints:
    """Return the sum of each column in 64 bits, or with `of_ones` its number of stored cells."""
    sums = np.zeros(matrix.shape[1], np.int64)
    for start in range(0, matrix.nnz, _CELLS_AT_ONCE):
        cells = slice(start, start + _CELLS_AT_ONCE)
        counts = 1 if of_ones else matrix.data[cells].astype(np.int64)
        np.add.at(sums, matrix.indices[cells], counts)
    return sums


def transposed(matrix: Sparse) -> Sparse:
    """Return the transpose as a CSR matrix, with the columns of each row in order."""
    height, width = matrix.shape
    blocks = list(row_blocks(matrix.indptr, max(2 * width, _CELLS_AT_ONCE)))
    if len(blocks) < 2:
        return matrix.T.tocsr()
    require_room_for(matrix)
    starts = np.append(0, np.cumsum(column_sums(matrix, of_ones=True)))
    counts, columns = np.empty_like(matrix.data), np.empty_like(matrix.indices)

    # The first block writes all over both arrays. Taking all their pages then would take seconds.
    def take_pages(start: int) -> None:
        counts[start : start + _CELLS_AT_ONCE] = columns[start : start + _CELLS_AT_ONCE] = 0

    thread_map(take_pages, range(0, matrix.nnz, _CELLS_AT_ONCE))
    filled = starts[:-1].copy()  # where each row of the result goes on
    parts = thread_stream(lambda rows: rows_of(matrix, rows).T.tocsr(), blocks)
    for rows, part in zip(blocks, parts, strict=True):
        sizes = np.diff(part.indptr)
        places = np.repeat(filled - part.indptr[:-1], sizes)
        places += np.arange(part.nnz)
        counts[places] = part.data
        columns[places] = part.indices + rows.start
        filled += sizes
    return from_rows(counts, columns, starts, height)


def added(first: Sparse, second: Sparse) -> Sparse:
    """Return the sum of two matrices of counts, in a type that is wide enough to hold it."""
    wide = count_type(int(first.data.max(initial=0)) + int(second.data.max(initial=0)))
    return first.astype(wide, copy=False) + second.astype(wide, copy=False)
