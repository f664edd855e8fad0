"""Name the kinds of array that pass between stages, and provide two small operations on them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.floating[Any]]
Flags: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = Any  # a scipy.sparse.csr_array
Matrix: TypeAlias = Any  # a NumPy array or any SciPy sparse matrix


def sums_by(groups: Ints, values: Floats, size: int) -> Floats:
    """Return the sum of the values in each of `size` groups. `groups` has each value's group."""
    sums = np.zeros(size)
    np.add.at(sums, groups, values)  # `bincount` would copy the groups into 64 bits
    return sums


def narrowed(counts: Ints) -> Ints:
    """Return the same counts in the smallest integer type that holds them all."""
    return counts.astype(np.min_scalar_type(counts.max(initial=0)))
