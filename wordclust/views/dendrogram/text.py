"""A dendrogram in box-drawing characters."""

import numpy as np

from wordclust.classes.word_tree import WordTree
from wordclust.views.dendrogram.layout import lay_out

_COLUMNS = 57
_TICKS = 4
_LEFT, _RIGHT, _UP, _DOWN = 1, 2, 4, 8
_STROKES = np.array(list(" ───│┘└┴│┐┌┬│┤├┼"))  # by the sum of the directions that leave a cell


def tree_text(tree: WordTree, k: int | None = None, height: float | None = None) -> str:
    """The root is on the left, and an empty row parts the clusters. An axis comes last."""
    layout = lay_out(tree, k, height, gap=1)
    rows = [int(row) for row in layout.rows]
    columns = [round((_COLUMNS - 1) * min(1, 1 - each / layout.top)) for each in layout.heights]
    columns[: len(tree.words)] = [_COLUMNS] * len(tree.words)
    cells = np.zeros((max(rows) + 1, _COLUMNS + 1), np.uint8)
    for child, parent in layout.branches():
        first, last = sorted((rows[child], rows[parent]))
        cells[first:last, columns[parent]] |= _DOWN
        cells[first + 1 : last + 1, columns[parent]] |= _UP
        first, last = sorted((columns[child], columns[parent]))
        cells[rows[child], first:last] |= _RIGHT
        cells[rows[child], first + 1 : last + 1] |= _LEFT
    words = dict(zip(rows, layout.labels, strict=False))
    lines = [f"{''.join(row)} {words.get(i, '')}" for i, row in enumerate(_STROKES[cells].tolist())]
    step = (_COLUMNS - 1) // _TICKS
    ticks = (f"{layout.top * (1 - tick / _TICKS):<{step}.3g}" for tick in range(_TICKS + 1))
    lines += [
        "",
        "┬".ljust(step, "─") * _TICKS + "┬",
        "".join(ticks),
        f"{tree.measure} ({layout.cut_label})",
    ]
    return "".join(line.rstrip() + "\n" for line in lines)
