"""The result of the algorithms that merge points."""

from typing import NamedTuple

from wordclust.runtime.numeric.arrays import Floats


class Agglomeration(NamedTuple):
    """Row i of SciPy's `linkage` is (left, right, height, size), and makes node n + i."""

    linkage: Floats
