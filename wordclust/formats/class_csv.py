"""Read and write classes as CSV for a spreadsheet.

After a header, each row has a word and its class, and its path, count and name if those are known.

A spreadsheet would take `=1+1` and `-ish` for formulae, `1/2` for a date and `0110` for 110. Quotes
do not stop that, so such a cell begins with an apostrophe. A byte-order mark tells Excel that the
file is UTF-8.
"""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from wordclust.classes.naming import clean_name, if_any
from wordclust.classes.word_classes import WordClasses
from wordclust.files.lists import Row, unquoted
from wordclust.formats.paths import classes_with_paths
from wordclust.formats.rows import (
    ANYTHING,
    COUNT,
    BadRowError,
    classes_of,
    columns,
    kept_file_labels,
)
from wordclust.formats.spreadsheets import csv_text, guarded, unguarded
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.reading import Reading

_PATTERNS = {"word": ANYTHING, "class": ANYTHING, "path": "[01]+", "count": COUNT}
_NAME = "name"
_AROUND_TITLES = ' "\ufeff'
_DELIMITERS = ",;\t"


def dump(classes: WordClasses, dialect: str = "excel") -> str:
    """Return the classes as the text of a CSV file, in a `dialect` of Python's csv module."""
    order = [index for ids in classes.word_ids for index in ids.tolist()]
    labels = classes.labels[order].tolist()
    file_labels = kept_file_labels(classes)
    table: dict[str, Sequence[object]] = {
        "word": [guarded(classes.words[index]) for index in order],
        "class": [_label_cell(file_labels[label]) for label in labels] if file_labels else labels,
    }
    if classes.tree is not None:
        table["path"] = [guarded(classes.class_paths[label]) for label in labels]
    if classes.counts is not None:
        table["count"] = classes.counts[order].tolist()
    if names := classes.class_names:
        table[_NAME] = [guarded(names[label]) for label in labels]
    return csv_text([list(table), *zip(*table.values(), strict=True)], dialect)


def has_header(text: str) -> bool:
    """Return whether a class file's text has a header that marks it as this CSV format.

    Other tools' `tsv` and `paths` files may have headers too. So a file with tabs counts only if it
    has a column `name`, or paths that begin with our apostrophe.
    """
    if (found := _find_header(text)) is None:
        return False
    _, delimiter, titles = found
    has_our_paths = "\t'0" in text  # each has an apostrophe, and some begin with 0
    return delimiter != "\t" or _NAME in titles or has_our_paths


def parse(text: str) -> WordClasses:
    """Return the WordClasses in the text of a CSV file. Raises BadRowError if it is malformed."""
    if (found := _find_header(text)) is None:
        raise BadRowError(1, "expected a header that names a word column, and a class or path one")
    start, delimiter, _ = found
    (_, header), *cells = _rows(text, start, delimiter)
    header = [title.strip(_AROUND_TITLES).lower() for title in header]
    fields = {title: header.index(title) for title in _PATTERNS if title in header}
    rows = [Row(line, [own[p] for p in fields.values() if p < len(own)]) for line, own in cells]
    layout = "a " + ", a ".join(fields)
    table = dict(zip(fields, columns(rows, [_PATTERNS[t] for t in fields], layout), strict=True))
    if "path" in table:
        _check_agreement(rows, table.get("class", table["path"]), table["path"])
        classes = classes_with_paths(rows, table["word"], table["path"], table.get("count"))
    else:
        classes = classes_of(rows, table["word"], table["class"], table.get("count"))
    if _NAME not in header:
        return classes
    return _with_names(classes, cells, fields["word"], header.index(_NAME))


def _rows(text: str, start: int, delimiter: str) -> Iterator[Row]:
    """Yield the rows of CSV text that are not blank, from the header at line index `start`."""
    lines = io.StringIO(text).readlines()[start:]
    # Between tabs, a person or a script may leave a word such as " unquoted.
    quoting: Any = csv.QUOTE_NONE if delimiter == "\t" else csv.QUOTE_MINIMAL
    reader = csv.reader(lines, delimiter=delimiter, quoting=quoting, strict=True)
    try:
        for cells in reader:
            if any(map(str.strip, cells)):
                cells = list(map(unquoted, cells)) if delimiter == "\t" else cells
                yield Row(
                    start + reader.line_num, [unguarded(cell.strip(" \t\r\n")) for cell in cells]
                )
    except csv.Error as error:
        raise BadRowError(start + reader.line_num, f"not a row of CSV: {error}") from None


def _with_names(classes: WordClasses, rows: list[Row], word_at: int, name_at: int) -> WordClasses:
    """Return the classes with the custom names that the rows give in the column `name_at`.

    One row of a class is enough to name it. Raises BadRowError if two rows disagree.
    """
    names = [""] * classes.k
    for line, cells in rows:
        if not (cells[name_at:] and cells[name_at] and Reading().spell(cells[word_at])):
            continue
        try:
            name = clean_name(cells[name_at])
        except InputError as error:
            raise BadRowError(line, str(error)) from None
        label = classes[Reading().spell(cells[word_at])]
        if names[label] not in ("", name):
            problem = (
                f"{name!r} differs from {names[label]!r}, the name of its class on an earlier row"
            )
            raise BadRowError(line, problem)
        names[label] = name
    return replace(classes, custom_names=if_any(names))


def _find_header(text: str) -> tuple[int, str, set[str]] | None:
    """Find a header in the first five lines, and return its index, delimiter and column titles.

    A header has the title "word", and "class" or "path". The result is None if no line does.
    """
    for index, line in enumerate(text.split("\n", 5)[:5]):
        for delimiter in _DELIMITERS:
            titles = {title.strip(_AROUND_TITLES).lower() for title in line.split(delimiter)}
            if "word" in titles and titles & {"class", "path"}:
                return index, delimiter, titles
    return None


def _check_agreement(rows: list[Row], numbers: list[str], paths: list[str]) -> None:
    """Raise BadRowError unless each class number goes with one path, and each path with one."""
    path_of: dict[str, str] = {}
    number_of: dict[str, str] = {}
    for row, number, path in zip(rows, numbers, paths, strict=True):
        if path_of.setdefault(number, path) != path or number_of.setdefault(path, number) != number:
            problem = "the class and the path disagree with earlier rows; mend or delete one column"
            raise BadRowError(row.line, problem)


def _label_cell(label: str) -> str:
    """Return a class's label as a cell: a whole number as it is, and anything else `guarded`."""
    return label if label.isdigit() else guarded(label)
