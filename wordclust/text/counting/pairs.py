"""Count adjacent pairs of word numbers, in memory that grows only with the distinct pairs.

The *key* of the pair (a, b) is a · 2³² + b. The keys of a stretch of text are sorted as a batch,
and merged into the sorted keys of all the text before it. A distinct pair takes 12 bytes, and the
two batches that are alive at once add at most 8. A hash table would take up to 46.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from wordclust.runtime.compiling.jit import kernel
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.numeric.sparse_counts import count_type, from_rows
from wordclust.runtime.parallel.threads import serial_stream
from wordclust.runtime.reporting.messages import Option

_SMALLEST_BATCH = 1 << 21
_LARGEST_BATCH = 1 << 25  # Ctrl-C has to wait for one batch
_BYTES_A_KEY = 8


def count_pairs(pieces: Iterable[Ints]) -> Sparse:
    """Count the adjacent pairs within each piece, which is an array of word numbers.

    The result is a square sparse matrix that is just large enough for the highest number.
    """
    totals = _Totals()
    for _ in serial_stream(totals.add, _batches(pieces, totals), ahead=1):
        pass
    return totals.matrix()


class _Totals:
    """A _Totals holds the sorted keys of the distinct pairs so far, and the count of each."""

    def __init__(self) -> None:
        self.keys = np.zeros(0, np.int64)
        self.counts: Ints = np.zeros(0, count_type(0))

    def add(self, batch: Ints) -> None:
        """Count a batch of keys, which is overwritten."""
        wide = count_type(int(self.counts.max(initial=0)) + len(batch))
        self.counts = self.counts.astype(np.result_type(self.counts, wide), copy=False)
        batch.sort()
        new_counts = np.empty(len(batch), self.counts.dtype)
        new = int(_count_known(self.keys, self.counts, batch, new_counts))
        _require_room(new * (_BYTES_A_KEY + self.counts.itemsize))
        for array in self.keys, self.counts:  # The system can do this without copying them.
            array.resize(len(array) + new, refcheck=False)
        _insert(self.keys, self.counts, batch[:new], new_counts)

    def matrix(self) -> Sparse:
        """Return the counts as a sparse matrix."""
        _require_room(4 * len(self.keys))
        seconds = self.keys.astype(np.int32)
        size = 1 + max(self.keys[-1:].max(initial=0) >> 32, seconds.max(initial=0))
        starts = np.searchsorted(self.keys, np.arange(size + 1, dtype=np.int64) << 32)
        return from_rows(self.counts, seconds, starts, size)


def _batches(pieces: Iterable[Ints], totals: _Totals) -> Iterator[Ints]:
    """Yield the keys of the pieces' pairs, in batches that grow with the `totals`.

    Each batch costs a pass over the totals, so small batches would be slow.
    """
    batch, used = np.zeros(0, np.int64), 0
    for numbers in pieces:
        pairs = max(0, len(numbers) - 1)
        if used + pairs > len(batch):
            yield batch[:used]
            size = max(pairs, _SMALLEST_BATCH, min(len(totals.keys) // 2, _LARGEST_BATCH))
            _require_room(_BYTES_A_KEY * size)
            batch, used = np.empty(size, np.int64), 0
        keys = batch[used : used + pairs]
        np.left_shift(numbers[:-1], 32, out=keys, dtype=np.int64)
        keys |= numbers[1:]
        used += pairs
    yield batch[:used]


def _require_room(size: int) -> None:
    require_memory(
        size, "counting this text", "count its parts apart, or add ", Option("--lowercase")
    )


@kernel
def _count_known(keys: Ints, counts: Ints, batch: Ints, new_counts: Ints) -> np.int64:
    """Add to `counts` the keys of a sorted batch that `keys` has, and return how many are new.

    The new keys move to the front of the batch, once each, and their counts go into `new_counts`.
    """
    new = at = first = np.uint64(0)
    one = np.uint64(1)  # Unsigned indices spare Numba a check for negative ones.
    for position in range(one, np.uint64(len(batch)) + one):
        key = batch[first]
        if position < len(batch) and batch[position] == key:
            continue
        while at < len(keys) and keys[at] < key:
            at += one
        if at < len(keys) and keys[at] == key:
            counts[at] += position - first
        else:
            batch[new] = key
            new_counts[new] = position - first
            new += one
        first = np.uint64(position)
    return np.int64(new)


@kernel
def _insert(keys: Ints, counts: Ints, new_keys: Ints, new_counts: Ints) -> None:
    """Merge sorted new keys into `keys`, which ends with room for them, and their counts likewise.

    It works from the end, so that no key is overwritten before it has moved.
    """
    old = len(keys) - len(new_keys) - 1
    for new in range(len(new_keys) - 1, -1, -1):
        while old >= 0 and keys[np.uint64(old)] > new_keys[new]:
            keys[np.uint64(old + new + 1)] = keys[np.uint64(old)]
            counts[np.uint64(old + new + 1)] = counts[np.uint64(old)]
            old -= 1
        keys[old + new + 1] = new_keys[new]
        counts[old + new + 1] = new_counts[new]
