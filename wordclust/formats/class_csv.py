"""Classes for a spreadsheet: a header, then a word, its class, its path and its count a row.

A spreadsheet would take `=1+1` and `-ish` for formulae, `1/2` for a date and `0110` for 110. Quotes
do not stop that, so such a cell begins with an apostrophe. The byte-order mark saves the accents.
"""

import csv
import io
import re

from wordclust.classes.word_classes import WordClasses
from wordclust.formats.paths import classes_with_paths
from wordclust.formats.rows import (
    ANYTHING,
    COUNT,
    BadRowError,
    Row,
    classes_of,
    columns,
    kept_names,
)

# The report's page has this rule too, in download.js.
_NOT_PLAIN_TEXT = re.compile(r"'*(?:[-=+@#＝＋－＠]|(?:true|false)$)|.*\d", re.IGNORECASE)
_PATTERNS = {"word": ANYTHING, "class": ANYTHING, "path": "[01]+", "count": COUNT}
_AROUND_TITLES = ' "\ufeff'
_DELIMITERS = ",;\t"


def dump(classes: WordClasses) -> str:
    order = [place for places in classes.places for place in places.tolist()]
    labels, names = classes.labels[order].tolist(), kept_names(classes)
    table = {
        "word": [_as_text(classes.words[place]) for place in order],
        "class": [_as_name(names[label]) for label in labels] if names else labels,
    }
    if classes.tree is not None:
        table["path"] = [_as_text(classes.class_paths[label]) for label in labels]
    if classes.counts is not None:
        table["count"] = classes.counts[order].tolist()
    text = io.StringIO()
    csv.writer(text).writerows([list(table), *zip(*table.values(), strict=True)])
    return "\ufeff" + text.getvalue()


def has_header(text: str) -> bool:
    """With tabs, only our own header counts: `tsv` and `paths` files may have others."""
    found = _find_header(text)
    return found is not None and (found[1] != "\t" or "\t'0" in text)


def parse(text: str) -> WordClasses:
    if (found := _find_header(text)) is None:
        raise BadRowError(1, "expected a header that names a word column, and a class or path one")
    start, delimiter = found
    reader, rows = (
        csv.reader(io.StringIO(text).readlines()[start:], delimiter=delimiter, strict=True),
        [],
    )
    try:
        header = [title.strip(_AROUND_TITLES).lower() for title in next(reader)]
        places = {title: header.index(title) for title in _PATTERNS if title in header}
        for cells in reader:
            if any(map(str.strip, cells)):
                fields = [_plain(cells[p].strip()) for p in places.values() if p < len(cells)]
                rows.append(Row(start + reader.line_num, fields))
    except csv.Error as error:
        raise BadRowError(start + reader.line_num, f"not a row of CSV: {error}") from None
    layout = "a " + ", a ".join(places)
    table = dict(zip(places, columns(rows, [_PATTERNS[t] for t in places], layout), strict=True))
    if "path" not in table:
        return classes_of(rows, table["word"], table["class"], table.get("count"))
    _check_agreement(rows, table.get("class", table["path"]), table["path"])
    return classes_with_paths(rows, table["word"], table["path"], table.get("count"))


def _find_header(text: str) -> tuple[int, str] | None:
    """The header's place among the first lines, and the delimiter."""
    for place, line in enumerate(text.split("\n", 5)[:5]):
        for delimiter in _DELIMITERS:
            titles = {title.strip(_AROUND_TITLES).lower() for title in line.split(delimiter)}
            if "word" in titles and titles & {"class", "path"}:
                return place, delimiter
    return None


def _check_agreement(rows: list[Row], names: list[str], paths: list[str]) -> None:
    path_of: dict[str, str] = {}
    name_of: dict[str, str] = {}
    for row, name, path in zip(rows, names, paths, strict=True):
        if path_of.setdefault(name, path) != path or name_of.setdefault(path, name) != name:
            problem = "the class and the path disagree with earlier rows; mend or delete one column"
            raise BadRowError(row.line, problem)


def _as_text(word: str) -> str:
    return "'" + word if _NOT_PLAIN_TEXT.match(word) else word


def _as_name(name: str) -> str:
    return name if name.isdigit() else _as_text(name)


def _plain(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _NOT_PLAIN_TEXT.match(cell, 1) else cell
