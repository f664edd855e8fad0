"""Read lists that were made in an editor or a spreadsheet, and keep words as text in them."""

import csv
import re
from typing import NamedTuple

_IN_QUOTES = re.compile(r'"((?:[^"]|"")*)"')
_FORMULA = re.compile(r"['\s]*[-=+@#＝＋－＠]")


class Row(NamedTuple):
    """A Row holds the fields of one line of a file, and that line's number, from 1."""

    line: int
    fields: list[str]


def spreadsheet_rows(text: str, skipped: re.Pattern[str] | None = None) -> list[Row]:
    """Split a list into Rows of unquoted cells.

    Tabs part the cells. In a file with no tab, commas or semicolons do if every line has one
    straight after a word. Blank lines are dropped, and so are lines that match `skipped`.
    """
    lines = {
        number: line
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(" \t") and not (skipped and skipped.match(line))
    }
    # The sign that comes first is tried first, since a later comma may be a decimal one.
    for delimiter in () if "\t" in text else sorted(",;", key=(text + ",;").index):
        first_cell = re.compile(
            rf'(?:"[^"]*"|[^{delimiter}]*[^\s{delimiter}]|(?={delimiter}+$)){delimiter}'
        )
        if all(map(first_cell.match, lines.values())):
            cells = (next(csv.reader([line], delimiter=delimiter)) for line in lines.values())
            return [Row(number, own) for number, own in zip(lines, cells, strict=True) if any(own)]
    return [Row(at, list(map(unquoted, line.split("\t")))) for at, line in lines.items()]


def unquoted(cell: str) -> str:
    """Return a tab-separated cell without the quotes that a spreadsheet may have put around it."""
    quoted = _IN_QUOTES.fullmatch(cell)
    return quoted[1].replace('""', '"') if quoted and quoted[1] else cell


def without_formula(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would take for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def with_formula(cell: str) -> str:
    """Return the text that `without_formula` made this cell from."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell
