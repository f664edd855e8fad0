"""Draw a dendrogram in box-drawing characters."""

import numpy as np

from wordclust.classes.word_tree import WordTree
from wordclust.views.dendrogram.evidence import (
    MODERATE,
    RARE_MARK,
    STRONG,
    SUPPORT_LEVELS,
    WEAK,
    level_of,
)
from wordclust.views.dendrogram.layout import TreeLayout, lay_out
from wordclust.views.terminal import aligned

_COLUMNS = 57
_TICKS = 4
_LEFT, _RIGHT, _UP, _DOWN = 1, 2, 4, 8
_STROKES = np.array(list(" ───│┘└┴│┐┌┬│┤├┼"))  # indexed by the sum of a cell's directions
_SUPPORT_MARKS = {STRONG: "●", MODERATE: "○", WEAK: "·"}


def tree_text(
    tree: WordTree, k: int | None = None, height: float | None = None, *, cut: bool = True
) -> str:
    """Return the tree as text, with its root on the left and an axis and a key below it.

    Empty rows separate the clusters. In a tree with support, each merge has a row of its own.
    `k`, `height` and `cut` choose the clusters, as in `write_dendrogram`.
    """
    layout = lay_out(tree, k, height, gap=1, cut=cut)
    rows = [int(row * (2 if layout.percents else 1)) for row in layout.rows]
    columns = [round((_COLUMNS - 1) * min(1, 1 - each / layout.top)) for each in layout.heights]
    columns[: len(tree.words)] = [_COLUMNS] * len(tree.words)
    lines = _branches(layout, rows, columns)
    for node, percent in layout.percents.items():
        before = lines[rows[node]][: columns[node]]
        lines[rows[node]] = f"{before}{_SUPPORT_MARKS[level_of(percent)]} {percent}"
    for row, leaf in zip(rows, _leaves(layout), strict=False):
        lines[row] += f" {leaf}"
    lines += ["", *_axis(layout, tree.measure), *_key(layout)]
    return "".join(line.rstrip() + "\n" for line in lines)


def _branches(layout: TreeLayout, rows: list[int], columns: list[int]) -> list[str]:
    """Return the lines of text that draw the branches, given each node's row and column."""
    cells = np.zeros((max(rows) + 1, _COLUMNS + 1), np.uint8)
    for child, parent in layout.branches():
        first, last = sorted((rows[child], rows[parent]))
        cells[first:last, columns[parent]] |= _DOWN
        cells[first + 1 : last + 1, columns[parent]] |= _UP
        first, last = sorted((columns[child], columns[parent]))
        cells[rows[child], first:last] |= _RIGHT
        cells[rows[child], first + 1 : last + 1] |= _LEFT
    return ["".join(row) for row in _STROKES[cells].tolist()]


def _leaves(layout: TreeLayout) -> list[str]:
    """Return a line for each leaf, with its word, its count and any mark of rarity aligned."""
    evidence = layout.evidence
    if not evidence.counts:
        return layout.labels
    cells = zip(layout.labels, evidence.counts, evidence.is_rare, strict=True)
    table = [(word, count, RARE_MARK * is_rare) for word, count, is_rare in cells]
    return aligned(table).split("\n")


def _axis(layout: TreeLayout, measure: str) -> list[str]:
    """Return the three lines of the axis of heights: its rule, its numbers and its title."""
    step = (_COLUMNS - 1) // _TICKS
    ticks = (f"{layout.top * (1 - tick / _TICKS):<{step}.3g}" for tick in range(_TICKS + 1))
    title = f"{measure} ({layout.cut_label})" if layout.is_cut else measure
    return ["┬".ljust(step, "─") * _TICKS + "┬", "".join(ticks), title]


def _key(layout: TreeLayout) -> list[str]:
    """Return the lines of the key, which explain the counts and the marks."""
    evidence, lines = layout.evidence, []
    if evidence.counts:
        lines.append(f"after each word: its {evidence.heading}")
    if evidence.percents:
        levels = (f"{_SUPPORT_MARKS[level]} {text}" for level, text in SUPPORT_LEVELS.items())
        lines.append(f"{evidence.support_title}:  {'   '.join(levels)}")
    return lines + evidence.notes
