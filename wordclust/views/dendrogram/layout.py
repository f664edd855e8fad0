"""Work out where the branches of a tree of words go, whatever they are then drawn with."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wordclust.classes.word_tree import WordTree
from wordclust.views.dendrogram.evidence import Evidence, evidence_of
from wordclust.views.terminal import label

ABOVE_CUT = -1


@dataclass(frozen=True)
class TreeLayout:
    """A TreeLayout holds the position and the cluster of each node of a dendrogram.

    The leaves run down the page, at height 0. `rows`, `heights` and `clusters` have an item for
    each node: first the leaves, and then the merges.
    """

    labels: list[str]  # each leaf's word, ready for display
    children: list[list[int]]  # the two nodes that each merge joins
    rows: list[float]  # positions down the page
    heights: list[float]
    clusters: list[int]  # ABOVE_CUT for a merge that joins different clusters
    cut: float | None  # the height of the cut's line; None if no one height gives the clusters
    is_cut: bool  # whether to mark clusters at all
    evidence: Evidence

    @property
    def last_row(self) -> float:
        return max(self.rows)

    @property
    def top(self) -> float:
        """The greatest height on the axis: that of the highest merge, or 1 if none is above 0."""
        return max(self.heights) if max(self.heights) > 0 else 1.0

    @property
    def cut_label(self) -> str:
        """The text that labels the cut, such as "cut at 0.5: 8 clusters"."""
        count = len(set(self.clusters[: len(self.labels)]))
        clusters = "1 cluster" if count == 1 else f"{count:,} clusters"
        return clusters if self.cut is None else f"cut at {self.cut:.3g}: {clusters}"

    @property
    def percents(self) -> dict[int, int]:
        """A map from each merge's node to its support in percent. It is empty without support."""
        return dict(enumerate(self.evidence.percents, len(self.labels)))

    def branches(self) -> Iterator[tuple[int, int]]:
        """Yield each node but the root, with its parent."""
        for parent, pair in enumerate(self.children, len(self.labels)):
            yield from ((child, parent) for child in pair)


def lay_out(
    tree: WordTree, k: int | None, height: float | None, gap: float, *, cut: bool = True
) -> TreeLayout:
    """Return the positions of a tree's nodes: a row for each word, and `gap` between clusters.

    The tree is cut into `k` clusters or at `height`; by default into √n clusters for n words, and
    not at all if `cut` is false.
    """
    size, hierarchy, evidence = len(tree.words), tree.hierarchy, evidence_of(tree)
    if k is None and height is None:
        k = round(math.sqrt(size)) if cut else 1
    groups = hierarchy.cut(k, height=height)
    positions = np.argsort(hierarchy.leaf_order())
    rows, clusters = (positions + gap * groups).astype(float).tolist(), groups.tolist()
    spans = [(row, row) for row in rows]  # the rows of each node's first and last leaves
    for left, right in hierarchy.children:
        # A merge with support goes in the gap between its two sides. No other line enters that
        # gap, so there is room there to write the support.
        ends = (spans[left][1], spans[right][0]) if evidence.percents else (rows[left], rows[right])
        rows.append(sum(ends) / 2)
        spans.append((spans[left][0], spans[right][1]))
        clusters.append(clusters[left] if clusters[left] == clusters[right] else ABOVE_CUT)
    heights = [0.0] * size + tree.linkage[:, 2].tolist()
    made = len(heights) - int(groups.max())
    line = None
    if made < len(heights) and (below := max(heights[:made])) < (above := min(heights[made:])):
        line = (below + above) / 2 if height is None else height
    labels = [label(word) for word in tree.words]
    return TreeLayout(labels, hierarchy.children, rows, heights, clusters, line, cut, evidence)
