"""Names for the kinds of array that pass between stages."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.floating[Any]]
Flags: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = Any  # a scipy.sparse.csr_array
Matrix: TypeAlias = Any  # a NumPy array or any SciPy sparse matrix


def sums_by(groups: Ints, values: Floats, size: int) -> Floats:
    """The sum of the values in each of `size` groups."""
    sums = np.zeros(size)
    np.add.at(sums, groups, values)  # `bincount` would copy the groups into 64 bits
    return sums


def narrowed(counts: Ints) -> Ints:
    """The same numbers in the smallest type that holds them."""
    return counts.astype(np.min_scalar_type(counts.max(initial=0)))
