"""Name the kinds of array that pass between stages, and provide some small operations on them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.floating[Any]]
Flags: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = Any  # a scipy.sparse.csr_array
Matrix: TypeAlias = Any  # a NumPy array or any SciPy sparse matrix

_KEYS_AT_ONCE = 1 << 16


def sums_by(groups: Ints, values: Floats, size: int) -> Floats:
    """Return the sum of the values in each of `size` groups. `groups` has each value's group."""
    sums = np.zeros(size)
    np.add.at(sums, groups, values)  # `bincount` would copy the groups into 64 bits
    return sums


def narrowed(counts: Ints) -> Ints:
    """Return the same counts in the smallest integer type that holds them all."""
    return counts.astype(np.min_scalar_type(counts.max(initial=0)))


def sorting_order(keys: Ints) -> Ints:
    """Return the stable order that sorts these keys, which must not be negative.

    NumPy sorts plain numbers several times as fast as it finds their order, so each key carries its
    position in its low bits. Keys that leave no room for that are sorted by their low part first.
    """
    keys = keys.astype(np.int64, copy=False)
    bits = len(keys).bit_length()
    room = 63 - bits
    if int(keys.max(initial=0)).bit_length() > room:
        order = sorting_order(keys & ((1 << room) - 1))
        return order[sorting_order(keys[order] >> room)]
    order = keys << bits
    for start in range(0, len(keys), _KEYS_AT_ONCE):
        part = order[start : start + _KEYS_AT_ONCE]
        part |= np.arange(start, start + len(part))
    order.sort()
    order &= (1 << bits) - 1
    return order


def distinct(keys: Ints) -> tuple[Ints, Ints]:
    """Return the distinct keys in order, and each key's index among them, faster than NumPy's."""
    order = sorting_order(keys)
    ordered = keys[order]
    is_first = np.diff(ordered, prepend=-1) > 0
    indices: Ints = np.empty(len(keys), np.int32 if len(keys) < 2**31 else np.int64)
    indices[order] = np.cumsum(is_first, dtype=indices.dtype) - 1
    return ordered[is_first], indices
