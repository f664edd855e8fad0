"""From counts of pairs of words to counts of pairs of their groups."""

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Ints, Sparse


def regroup(pairs: Sparse, groups: Ints, size: int) -> Sparse:
    """Sum the rows, and the columns, of a square matrix by the group of each."""
    groups = groups.astype(np.int32)
    rows = np.repeat(groups, np.diff(pairs.indptr))
    return sparse.csr_array((pairs.data, (rows, groups[pairs.indices])), shape=(size, size))
