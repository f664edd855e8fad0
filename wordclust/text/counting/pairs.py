"""Count adjacent pairs of word numbers, in memory that grows only with the distinct pairs."""

import numpy as np
from scipy import sparse

from wordclust.runtime.compiling.jit import kernel
from wordclust.runtime.compiling.prefetch import AHEAD
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.numeric.hashing import (
    FREE,
    KEY,
    VALUE,
    expect,
    no_rows,
    packed,
    row_of,
    with_room,
)


class PairCounter:
    """A PairCounter counts adjacent pairs of word numbers in a hash table.

    The key of the pair (a, b) is (a + 1) · 2³² + b, which never equals the mark of a FREE row.
    """

    def __init__(self) -> None:
        self._rows = no_rows()
        self._size = 0

    def add(self, previous: int, numbers: Ints) -> None:
        """Count each adjacent pair in `numbers`, and the pair of `previous` with the first."""
        self._rows = with_room(self._rows, self._size + len(numbers))
        self._size += _count_pairs(self._rows, previous, numbers)

    def matrix(self, size: int) -> Sparse:
        """Return the counts as a sparse (size, size) matrix, and empty the counter."""
        keys, counts = packed(self._rows).T
        self._rows = no_rows()
        self._size = 0
        first = (keys >> 32).astype(np.int32) - 1
        second = keys.astype(np.int32)
        return sparse.csr_array((counts, (first, second)), shape=(size, size))


@kernel
def _count_pairs(rows: Ints, previous: int, numbers: Ints) -> int:
    """Count the adjacent pairs of `previous, *numbers` in the hash table `rows`.

    Returns how many distinct pairs were new to the table.
    """
    new = 0
    for position in range(len(numbers)):
        if position + AHEAD < len(numbers):
            expect(rows, (numbers[position + AHEAD - 1] + 1) << 32 | numbers[position + AHEAD])
        # 1. Find the pair's row, or take a free one.
        number = numbers[position]
        key = (previous + 1) << 32 | number
        row = row_of(rows, key)
        if rows[row, KEY] == FREE:
            rows[row, KEY] = key
            new += 1
        # 2. count(previous, number) += 1.
        rows[row, VALUE] += 1
        previous = number
    return new
