"""This module defines the result of the algorithms that merge points into a tree."""

from typing import NamedTuple

from wordclust.runtime.numeric.arrays import Floats


class Agglomeration(NamedTuple):
    """An Agglomeration holds the tree that bottom-up clustering builds over n points.

    linkage   the merges, as SciPy's linkage matrix. The points are the nodes 0 to n − 1. Row i is
              (left node, right node, height, number of points), and makes node n + i
    """

    linkage: Floats
