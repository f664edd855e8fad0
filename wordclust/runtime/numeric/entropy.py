"""Compute x ln x and entropy, of which every likelihood of counts is made. 0 ln 0 is 0."""

from functools import cache

import numpy as np

from wordclust.runtime.compiling.jit import subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints

_TABLED_COUNTS = 1 << 18


@subroutine
def xlogx(x: float) -> float:
    return x * np.log(x) if x > 0 else 0.0


@cache
def xlogx_table() -> Floats:
    """Return a table of x ln x for the small whole numbers, for `tabled_xlogx`."""
    counts = np.arange(_TABLED_COUNTS, dtype=np.float64)
    return counts * np.log(np.maximum(counts, 1))


@subroutine
def tabled_xlogx(table: Floats, count: int) -> float:
    """Return count × ln(count), from the table of `xlogx_table` if the count is small enough."""
    return table[np.uint64(count)] if count < _TABLED_COUNTS else xlogx(count)


def sum_xlogx(counts: Ints | Floats) -> float:
    """Return the sum of x ln x over the counts."""
    positive = counts[counts > 0]
    return float(positive @ np.log(positive))


def total_bits(counts: Ints | Floats) -> float:
    """Return the entropy of the counts' shares in bits, times their total: Σ x log₂(total / x)."""
    positive = counts[counts > 0]
    return float(positive @ np.log2(positive.sum() / positive))
