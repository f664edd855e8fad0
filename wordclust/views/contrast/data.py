"""Turn contrasts into the objects that `--json` prints, and into tables for a spreadsheet."""

from typing import Any

from wordclust.classes.contrast.detail import Contrast
from wordclust.classes.contrast.neighbours import NeighbourClass
from wordclust.classes.contrast.texts import TextContrast
from wordclust.files.lists import without_formula
from wordclust.formats.spreadsheets import csv_text, guarded, guarded_text
from wordclust.views.concordance import line_data
from wordclust.views.contrast.wording import what_changed


def contrast_data(contrast: Contrast) -> dict[str, Any]:
    """Return a Contrast as a dictionary with the same fields."""
    return vars(contrast) | {
        "shared": list(map(_class_data, contrast.shared)),
        "typical": [list(map(_class_data, own)) for own in contrast.typical],
        "shared_lines": [list(map(line_data, own)) for own in contrast.shared_lines],
        "typical_lines": [list(map(line_data, own)) for own in contrast.typical_lines],
    }


def changes_data(contrast: TextContrast) -> dict[str, Any]:
    """Return a TextContrast as a dictionary with the same fields."""
    words = [
        each._asdict() | {"typical": [own and _class_data(own) for own in each.typical]}
        for each in contrast.words
    ]
    keys = "tokens", "method", "cautions"
    return {"words": words} | {key: getattr(contrast, key) for key in keys}


def _class_data(neighbours: NeighbourClass) -> dict[str, Any]:
    return neighbours._asdict()


def contrast_csv(contrast: Contrast) -> str:
    """Return a table with a row for each class of neighbours that a Contrast lists."""
    kinds = {"shared": contrast.shared, "first": contrast.typical[0], "second": contrast.typical[1]}
    rows: list[list[object]] = [
        ["typical_of", "side", "count_first", "count_second", "words_first", "words_second"]
    ]
    for kind, classes in kinds.items():
        for side, counts, words in classes:
            rows.append([kind, side, *counts, *(guarded_text(" ".join(own)) for own in words)])
    return csv_text(rows)


def changes_csv(contrast: TextContrast) -> str:
    """Return a table with a row for each word that was judged."""
    titles = ["word", "count_first", "count_second", "size", "differs", "p_value"]
    rows: list[list[object]] = [[*titles, "rarer_in_second", "commoner_in_second"]]
    for each in contrast.words:
        figures = *each.counts, f"{each.size:.4f}", "yes" if each.differs else "no", each.p_value
        rows.append([guarded(each.word), *figures, *map(without_formula, what_changed(each))])
    return csv_text(rows)
