"""Where the branches of a tree of words go, whatever they are then drawn with."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wordclust.classes.word_tree import WordTree
from wordclust.views.terminal import label

ABOVE_CUT = -1


@dataclass(frozen=True)
class TreeLayout:
    """Leaves run down the page at height 0. All lists but `labels` are indexed by node."""

    labels: list[str]
    children: list[list[int]]
    rows: list[float]
    heights: list[float]
    clusters: list[int]
    cut: float | None  # a height between the merges that are made and those that are not

    @property
    def last_row(self) -> float:
        return max(self.rows)

    @property
    def top(self) -> float:
        """The end of the axis."""
        return max(self.heights) if max(self.heights) > 0 else 1.0

    @property
    def cut_label(self) -> str:
        count = len(set(self.clusters[: len(self.labels)]))
        clusters = "1 cluster" if count == 1 else f"{count:,} clusters"
        return clusters if self.cut is None else f"cut at {self.cut:.3g}: {clusters}"

    def branches(self) -> Iterator[tuple[int, int]]:
        """Each node but the root, with its parent."""
        for parent, pair in enumerate(self.children, len(self.labels)):
            yield from ((child, parent) for child in pair)


def lay_out(tree: WordTree, k: int | None, height: float | None, gap: float) -> TreeLayout:
    """A row for each word and `gap` rows between clusters, of which there are √n by default."""
    size, hierarchy = len(tree.words), tree.hierarchy
    if k is None and height is None:
        k = round(math.sqrt(size))
    groups = hierarchy.cut(k, height=height)
    places = np.argsort(hierarchy.leaf_order())
    rows, clusters = (places + gap * groups).astype(float).tolist(), groups.tolist()
    for left, right in hierarchy.children:
        rows.append((rows[left] + rows[right]) / 2)
        clusters.append(clusters[left] if clusters[left] == clusters[right] else ABOVE_CUT)
    heights = [0.0] * size + tree.linkage[:, 2].tolist()
    made = len(heights) - int(groups.max())
    cut = None
    if made < len(heights) and (below := max(heights[:made])) < (above := min(heights[made:])):
        cut = (below + above) / 2 if height is None else height
    labels = [label(word) for word in tree.words]
    return TreeLayout(labels, hierarchy.children, rows, heights, clusters, cut)
