"""This module holds a binary tree as a SciPy linkage matrix, and cuts it into clusters.

Nothing here recurses, since a tree may be as deep as it has leaves.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.arguments import require_number, whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """A Hierarchy is a binary tree over the leaves 0 to n − 1, held as a list of merges.

    linkage   SciPy's linkage matrix. Row i is (left node, right node, height, number of leaves),
              and that merge makes node n + i

    `len` gives n. Leaves and clusters are always ordered depth first, left before right.
    """

    linkage: Floats

    def __len__(self) -> int:
        return len(self.linkage) + 1

    @cached_property
    def children(self) -> list[list[int]]:
        """The left and the right node of each merge."""
        return self.linkage[:, :2].astype(np.int64).tolist()

    def leaf_order(self) -> list[int]:
        """Return the leaves from left to right."""
        return self._frontier(len(self))

    def paths(self) -> list[str]:
        """Return each leaf's path from the root, as a string with 0 for left and 1 for right.

        The only leaf of a tree with no merges has the path "0".
        """
        paths = [""] * (2 * len(self) - 1)
        for step, (left, right) in reversed(list(enumerate(self.children))):
            path, paths[len(self) + step] = paths[len(self) + step], ""
            paths[left], paths[right] = path + "0", path + "1"
        return [path or "0" for path in paths[: len(self)]]

    def cut(self, k: int | None = None, *, height: float | None = None) -> Ints:
        """Cut the tree into clusters, and return the number of each leaf's cluster.

        k        the number of clusters to leave
        height   instead of `k`: make only the merges before the first that is above this height
        """
        if (k is None) == (height is None):
            raise InputError("cut a tree at either a number of clusters or a height")
        if height is not None:
            require_number(Option("--height"), height)
            if np.isnan(height):
                raise InputError("the height to cut at must be a number, not NaN")
            k = len(self) - int((np.maximum.accumulate(self.linkage[:, 2]) <= height).sum())
        k = whole_number(Option("-k"), k)
        labels = [0] * (2 * len(self) - 1)
        for label, node in enumerate(self._frontier(k)):
            labels[node] = label
        for step in reversed(range(len(self) - k)):
            left, right = self.children[step]
            labels[left] = labels[right] = labels[len(self) + step]
        return np.array(labels[: len(self)])

    def top(self, k: int) -> "Hierarchy":
        """Return the top of the tree, as a tree whose k leaves are the clusters of `cut(k)`."""
        first = len(self) - k
        numbers = {node: label for label, node in enumerate(self._frontier(k))}
        numbers |= {len(self) + first + step: k + step for step in range(k - 1)}
        merges = [(numbers[left], numbers[right]) for left, right in self.children[first:]]
        return hierarchy_of(merges, self.linkage[first:, 2])

    def _frontier(self, k: int) -> list[int]:
        """Return the k nodes that the last k − 1 merges join, from left to right."""
        if not 1 <= k <= len(self):
            raise InputError(f"cannot cut a tree of {len(self):,} leaves into {k:,} parts")
        frontier, stack = [], [2 * len(self) - 2]
        while stack:
            if (node := stack.pop()) < 2 * len(self) - k:
                frontier.append(node)
            else:
                stack += reversed(self.children[node - len(self)])
        return frontier


def hierarchy_of(merges: list[tuple[int, int]], heights: Floats | list[float]) -> Hierarchy:
    """Build a Hierarchy from the pairs of nodes to merge, in order, and each merge's height."""
    sizes = [1] * (len(merges) + 1)
    for left, right in merges:
        sizes.append(sizes[left] + sizes[right])
    pairs = np.reshape(merges, (-1, 2))
    return Hierarchy(np.column_stack([pairs, heights, sizes[len(merges) + 1 :]]).astype(float))


def shared_prefix(path: str, other: str) -> str:
    """Return the longest prefix that two paths have in common."""
    pairs = enumerate(zip(path, other, strict=False))
    return path[: next((depth for depth, (one, two) in pairs if one != two), len(other))]


def require_class_tree(tree: Hierarchy | None) -> Hierarchy:
    """Return the classes' tree. If it is None, raise an InputError that says how to build one."""
    if tree is None:
        raise InputError(
            "these classes have no tree, so no paths or cuts; build one from their text, with ",
            Option("convert --corpus", in_python="complete_classes"),
        )
    return tree
