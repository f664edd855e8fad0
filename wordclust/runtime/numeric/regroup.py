"""Turn counts of pairs of words into counts of pairs of their groups."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.numeric.sparse_counts import compact, count_type, from_rows, row_blocks
from wordclust.runtime.parallel.threads import thread_stream


def regroup(pairs: Sparse, groups: Ints, size: int) -> Sparse:
    """Return a `size` × `size` matrix in which the rows and columns of `pairs` are added by group.

    `groups[i]` is the group of both row i and column i. The counts of the result have 64 bits.
    """
    if size * size < pairs.nnz:
        table = np.zeros((size, size), np.int64)
        add_by_group(table, pairs.indptr, pairs.indices, pairs.data, groups)
        return sparse.csr_array(table)
    return regroup_compactly(pairs, groups, size).astype(np.int64, copy=False)


def regroup_compactly(pairs: Sparse, groups: Ints, size: int) -> Sparse:
    """Return what `regroup` does, but with counts of 32 bits if they all fit."""
    groups = groups.astype(np.int32)
    members = np.argsort(groups, kind="stable")
    first_members = np.searchsorted(groups[members], np.arange(size + 1))
    # These would be the starts of the result's rows, if no two cells were added together.
    starts = np.append(0, np.cumsum(np.diff(pairs.indptr)[members], dtype=np.int64))[first_members]

    def rows_for(block: slice) -> Sparse:
        rows = pairs[members[first_members[block.start] : first_members[block.stop]]]
        own_starts = starts[block.start : block.stop + 1] - starts[block.start]
        part = from_rows(rows.data.astype(np.int64), groups[rows.indices], own_starts, size)
        part.sum_duplicates()
        return part

    # Pages of memory that are never written in cost nothing, so the arrays can be too long.
    counts: Ints = np.empty(pairs.nnz, count_type(0))
    columns = np.empty(pairs.nnz, np.int32)
    ends = [np.zeros(1, np.int64)]
    for part in thread_stream(rows_for, row_blocks(starts)):
        own, start = compact(part.data), ends[-1][-1]
        counts = counts.astype(np.result_type(counts, own), copy=False)
        counts[start : start + part.nnz] = own
        columns[start : start + part.nnz] = part.indices
        ends.append(start + part.indptr[1:].astype(np.int64))
    return from_rows(counts[: ends[-1][-1]], columns[: ends[-1][-1]], np.concatenate(ends), size)


def add_by_group(
    table: Ints,
    starts: Ints,
    columns: Ints,
    counts: Ints,
    groups: Ints,
    change: Callable[[Ints], Ints] = np.asarray,
) -> None:
    """Add each count of a CSR matrix to the dense `table`, at the groups of its row and column.

    `starts`, `columns` and `counts` are the matrix's arrays. `change` is first applied to counts.
    """

    def cells_of(rows: slice) -> tuple[Ints, Ints]:
        own = starts[rows.start : rows.stop + 1]
        cells = np.repeat(groups[rows] * np.int64(table.shape[1]), np.diff(own))
        cells += groups[columns[own[0] : own[-1]]]
        return cells, change(counts[own[0] : own[-1]]).astype(np.int64, copy=False)

    for cells, amounts in thread_stream(cells_of, row_blocks(starts)):
        np.add.at(table.ravel(), cells, amounts)
