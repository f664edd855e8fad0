"""Count adjacent pairs of numbers, in memory that follows the distinct pairs."""

import numpy as np
from scipy import sparse

from wordclust.runtime.arrays import Ints, Sparse
from wordclust.runtime.hashing import FREE, KEY, VALUE, no_rows, row_of, with_room
from wordclust.runtime.jit import kernel


class PairCounter:
    """A pair's key has its first number plus 1 in the high half, so that no key is FREE."""

    def __init__(self) -> None:
        self._rows, self._size = no_rows(), 0

    def add(self, previous: int, numbers: Ints) -> None:
        self._rows = with_room(self._rows, self._size + len(numbers))
        self._size += _count_pairs(self._rows, previous, numbers)

    def matrix(self, size: int) -> Sparse:
        """This uses the counter up, so that its table and the matrix are not held together."""
        is_used = self._rows[:, KEY] != FREE
        counts, keys = self._rows[:, VALUE][is_used], self._rows[:, KEY][is_used]
        self._rows, self._size = no_rows(), 0
        first = (keys >> 32).astype(np.int32) - 1
        second = keys.astype(np.int32)
        return sparse.csr_array((counts, (first, second)), shape=(size, size))


@kernel
def _count_pairs(rows: Ints, previous: int, numbers: Ints) -> int:
    """Count each pair, and return how many were new."""
    new = 0
    for number in numbers:
        key = (previous + 1) << 32 | number
        row = row_of(rows, key)
        if rows[row, KEY] == FREE:
            rows[row, KEY] = key
            new += 1
        rows[row, VALUE] += 1
        previous = number
    return new
