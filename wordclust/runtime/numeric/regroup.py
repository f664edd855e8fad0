"""Turn counts of pairs of words into counts of pairs of their groups."""

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Ints, Sparse


def regroup(pairs: Sparse, groups: Ints, size: int) -> Sparse:
    """Return a `size` × `size` matrix in which the rows and columns of `pairs` are added by group.

    `groups[i]` is the group of both row i and column i.
    """
    groups = groups.astype(np.int32)
    rows = np.repeat(groups, np.diff(pairs.indptr))
    return sparse.csr_array((pairs.data, (rows, groups[pairs.indices])), shape=(size, size))
