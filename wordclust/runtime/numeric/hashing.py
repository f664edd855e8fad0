"""Provide a hash table that kernels can use: an array of (key, value) rows, open-addressed.

Reading looks every token up, so a Python dictionary is too slow. A search begins at the row that
the key hashes to, its home row, and goes on until it meets that key or a free row.
"""

import numpy as np

from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.compiling.prefetch import prefetch
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.messages import Option

KEY, VALUE = 0, 1  # the columns
FREE = 0  # the key of a row that is not in use

_FULLEST = 0.7
_ROWS_AT_ONCE = 1 << 14
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ / the golden ratio, which scatters keys well


def no_rows() -> Ints:
    """Return an empty hash table."""
    return np.zeros((0, 2), np.int64)


def with_room(rows: Ints, keys: int) -> Ints:
    """Return the hash table itself if it has room for so many `keys`, and otherwise a larger copy.

    A table's size is a power of two. If it is copied, the old one can no longer be used.
    """
    if keys < _FULLEST * len(rows):
        return rows
    size = 1 << int(keys / _FULLEST).bit_length()
    require_memory(
        16 * size, "counting this text", "count its parts apart, or add ", Option("--lowercase")
    )
    larger = np.zeros((size, 2), np.int64)
    _copy_rows(_packed(rows), larger)
    return larger


def _packed(rows: Ints) -> Ints:
    """Shrink a hash table, in place, to a plain array of its rows that are in use, and return it.

    Keys can then no longer be looked up, and any view of the array is invalid. The table may be the
    largest array of all, which is why it is not copied.
    """
    used = 0
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        block = slice(start, start + _ROWS_AT_ONCE)
        kept = rows[block].compress(rows[block, KEY] != FREE, axis=0)
        rows[used : used + len(kept)] = kept
        used += len(kept)
    rows.resize((used, 2), refcheck=False)
    return rows


@subroutine
def home_row(rows: Ints, key: int) -> np.uint64:
    """Return the row at which the search for this key begins.

    It is unsigned, because Numba then needs no check for a negative index.
    """
    scrambled = (np.uint64(key) * _GOLDEN) >> np.uint64(32)
    return (scrambled * np.uint64(len(rows))) >> np.uint64(32)


@subroutine
def expect(rows: Ints, key: int) -> None:
    """Start to load this key's home row into the processor's cache, as it will be needed soon."""
    prefetch(rows, 2 * np.int64(home_row(rows, key)))


@subroutine
def next_row(rows: Ints, row: np.uint64) -> np.uint64:
    return (row + np.uint64(1)) & np.uint64(len(rows) - 1)


@subroutine
def row_of(rows: Ints, key: int) -> np.uint64:
    """Return the row that holds the key, or else the free row (of value 0) that it would take."""
    row = home_row(rows, key)
    while rows[row, KEY] != key and rows[row, KEY] != FREE:
        row = next_row(rows, row)
    return row


@kernel
def _copy_rows(rows: Ints, larger: Ints) -> None:
    for old in range(len(rows)):
        row = home_row(larger, rows[old, KEY])
        while larger[row, KEY] != FREE:  # not `row_of`: two long words may share a key
            row = next_row(larger, row)
        larger[row, KEY] = rows[old, KEY]
        larger[row, VALUE] = rows[old, VALUE]
