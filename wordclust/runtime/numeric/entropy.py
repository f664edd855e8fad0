"""x ln x, where 0 ln 0 is 0, and entropy: what every likelihood of counts is made of."""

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
    counts = np.arange(_TABLED_COUNTS, dtype=np.float64)
    return counts * np.log(np.maximum(counts, 1))


@subroutine
def tabled_xlogx(table: Floats, count: int) -> float:
    """The same for a whole number, from `xlogx_table` wherever that reaches."""
    return table[np.uint64(count)] if count < _TABLED_COUNTS else xlogx(count)


def sum_xlogx(counts: Ints | Floats) -> float:
    positive = counts[counts > 0]
    return float(positive @ np.log(positive))


def total_bits(counts: Ints | Floats) -> float:
    """The entropy of the counts' shares, in bits, times their total: Σ x log₂(total / x)."""
    positive = counts[counts > 0]
    return float(positive @ np.log2(positive.sum() / positive))
