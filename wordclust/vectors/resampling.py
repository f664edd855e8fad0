"""Count a table again for a resampled text, without reading the text again.

A resampling holds each passage some number of times. The table's counts are kept apart by passage,
so the table of a resampling is one product: (cells × passages) · (times that each was drawn).
"""

from collections.abc import Iterable
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Flags, Ints, Sparse, distinct
from wordclust.runtime.parallel.threads import thread_stream
from wordclust.text.corpus.passages import Passages


class Resampling(NamedTuple):
    """A Resampling says how often each passage was drawn for one bootstrap sample of a text.

    `number` is its index in the series of samples, and `draws` has a count for each passage.
    """

    number: int
    draws: Ints


class Occurrences(NamedTuple):
    """Occurrences lists events that each add 1 to a cell of a table of counts.

    Each has the row and the column of its cell, and the position in the corpus where it occurs.
    """

    rows: Ints
    columns: Ints
    positions: Ints

    def where(self, kept: Flags) -> "Occurrences":
        """Return the occurrences for which `kept` is true."""
        return Occurrences(self.rows[kept], self.columns[kept], self.positions[kept])


class CountsByPassage:
    """CountsByPassage keeps some rows of a table of counts by passage, to recount them quickly.

    The table is made of `occurrences`, and has the given `shape`. Only the `rows` named are kept,
    in that order.
    """

    def __init__(
        self,
        occurrences: Iterable[Occurrences],
        shape: tuple[int, int],
        rows: Ints,
        passages: Passages,
    ) -> None:
        height, width = self._shape = len(rows), shape[1]
        new_rows = np.full(shape[0], -1)
        new_rows[rows] = np.arange(height)

        # 1. Number the cells row by row, and count each cell in each passage.
        def counted(batch: Occurrences) -> Sparse:
            batch = batch.where(new_rows[batch.rows] >= 0)
            cells = new_rows[batch.rows] * width + batch.columns
            where = (passages.numbers_at(batch.positions), cells)
            ones = np.ones(len(cells), np.float32)
            return sparse.csr_array((ones, where), shape=(len(passages.ends), height * width))

        by_passage = reduce(add, thread_stream(counted, occurrences))
        # 2. Keep only the cells that are filled. A resampling can fill no others.
        cells, renumbered = distinct(by_passage.indices)
        index = np.int32 if by_passage.nnz < 2**31 else np.int64  # the narrower is faster
        arrays = (by_passage.data, renumbered.astype(index), by_passage.indptr.astype(index))
        self._by_cell = sparse.csc_array(arrays, (len(cells), len(passages.ends)))
        self._columns = (cells % width).astype(index)
        self._row_starts = np.searchsorted(cells, width * np.arange(height + 1)).astype(index)

    def resampled(self, draws: Ints) -> Sparse:
        """Return the rows as they are in a text that holds each passage `draws[passage]` times.

        They are in single precision, which is faster, and exact up to 16 million.
        """
        sums = self._by_cell @ draws.astype(np.float32)
        counts = sparse.csr_array(
            (sums, self._columns.copy(), self._row_starts.copy()), self._shape
        )
        counts.eliminate_zeros()
        return counts
