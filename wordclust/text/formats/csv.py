"""CSV and TSV as spreadsheets save them."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from wordclust.runtime.errors import InputError
from wordclust.text.formats.fields import find_column, only_prose_field
from wordclust.text.formats.records import count_skipped

_DELIMITERS = ",;\t"
_SAMPLED_ROWS = 200
_MOST_CAPTIONS = 8  # rows above the header
_LONGEST_TITLE = 300
_LONGEST_CELL = 1 << 26
_NUMBER = re.compile(r"\s*[-+]?[\d.,:/TZ +-]*\d[Z\s]*")  # or a date or a time


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table(NamedTuple):
    """What the start of a file shows of its layout."""

    delimiter: str
    header: Row
    body: list[list[str]]  # the sampled rows that are as wide as the header
    is_regular: bool  # whether nearly all of them are
    has_quotes: bool  # around a cell below the header, as prose would not have them

    @property
    def is_grid(self) -> bool:
        """Whether it has several columns, and rows below the header that fill them."""
        return len(self.header.cells) > 1 and self.is_regular and bool(self.body)

    @property
    def has_numbers(self) -> bool:
        """Whether some column is all numbers: prose with commas in it has no such column."""
        columns = zip(*self.body, strict=True)
        return any(all(map(_NUMBER.fullmatch, column)) for column in columns)

    @property
    def has_titles(self) -> bool:
        titles = self.header.cells
        return all(len(each) < _LONGEST_TITLE and not _NUMBER.fullmatch(each) for each in titles)

    def column_of(self, field: str) -> int | None:
        """The place of the column with this title. A number in a row of data is no title."""
        return (
            find_column(self.header.cells, field)
            if self.has_titles or not field.isdigit()
            else None
        )

    def prose_title(self) -> str | None:
        """The title of the column of prose, if there is exactly one."""
        columns = zip(self.header.cells, zip(*self.body, strict=True), strict=False)
        return only_prose_field(dict(columns)) if self.has_titles else None


def find_table(lines: list[str], field: str, delimiters: str = _DELIMITERS) -> Table | None:
    """The likeliest reading of these first lines as a table, however unlikely."""

    def merit(table: Table) -> tuple[bool, bool, int]:
        return table.column_of(field) is not None, table.is_regular, len(table.header.cells)

    tables = (_table_by(delimiter, lines, field) for delimiter in delimiters)
    return max(filter(None, tables), key=merit, default=None)


def table_texts(lines: Iterable[str], name: str, table: Table, field: str) -> Iterator[str]:
    """The cells of the column with this title, or this number."""
    column = table.column_of(field)
    width = len(table.header.cells)
    skipped = 0
    has_header = column is not None or (table.has_titles and table.has_numbers)
    first_line = table.header.line + 1 if has_header else table.header.line
    column = int(field) - 1 if column is None else column
    for line, cells in _rows(lines, name, table.delimiter, width):
        if line < first_line:
            continue
        if any(map(str.strip, cells[width:])):
            raise InputError(
                f"{name}, line {line}: {len(cells)} cells under {width} titles; "
                f"a cell that holds {table.delimiter!r} needs quotes"
            )
        text = cells[column] if column < len(cells) else ""
        if not text.strip() and any(map(str.strip, cells)):
            skipped += 1
        yield text
    count_skipped(skipped, name, field)


def _table_by(delimiter: str, lines: list[str], field: str) -> Table | None:
    rows: list[Row] = []
    with suppress(InputError):  # the sample may end within a cell; if not, reading will say so
        found = _rows(lines, "", delimiter, lines[0].count(delimiter) + 1 if lines else 0)
        rows.extend(islice((row for row in found if any(map(str.strip, row.cells))), _SAMPLED_ROWS))
    if not rows:
        return None
    # The header is the first row that is no caption.
    first = 0
    last_possible = min(len(rows) - 1, _MOST_CAPTIONS)
    while first < last_possible and _is_caption(rows[first], rows[-1], field):
        first += 1
    is_all_captions = _is_caption(rows[first], rows[-1], field)
    header = rows[0 if is_all_captions else first]
    quoted = re.compile(f'[^ ]{delimiter}"[^"]+"({delimiter}|$)')
    below = [row.cells for row in rows if row.line > header.line]
    body = [cells for cells in below if len(cells) == len(header.cells)]
    return Table(
        delimiter,
        header,
        body,
        is_regular=len(body) >= 0.95 * len(below),
        has_quotes=any(map(quoted.search, lines[header.line :])),
    )


def _is_caption(row: Row, last: Row, field: str) -> bool:
    """Whether the row is a caption above the header: one cell, which a spreadsheet may have padded.

    Two headers look the same: pandas's `,text`, and that of a table with only one column.
    """
    if sum(bool(cell.strip()) for cell in row.cells) > 1:
        return False
    is_header = bool(find_column(row.cells, field)) or (len(row.cells) == 2 and not row.cells[0])
    return not is_header and (len(last.cells) > 1 or find_column(row.cells, field) is None)


def _rows(lines: Iterable[str], name: str, delimiter: str, width: int) -> Iterator[Row]:
    """The rows of a table that is `width` cells wide. A quoted cell may span lines.

    Many TSV files quote nothing, so a quotation mark in one may be just text. Where reading it as
    a quote spoils a line that has the right number of tabs, that line is split at its tabs.
    """
    source = iter(lines)
    number = 1
    taken: list[str] = []  # the lines of the row being read
    put_back: deque[str] = deque()

    def feed() -> Iterator[str]:
        while (line := put_back.popleft() if put_back else next(source, None)) is not None:
            taken.append(line)
            yield line + "\n"

    def new_reader() -> Iterator[list[str]]:
        return csv.reader(
            feed(), delimiter=delimiter, strict=True, skipinitialspace=delimiter != "\t"
        )

    reader = new_reader()
    while True:
        # 1. Read a row by the rules of CSV.
        taken.clear()
        limit = csv.field_size_limit(_LONGEST_CELL)  # which is the whole process's
        try:
            if (cells := next(reader, None)) is None:
                return
        except csv.Error:
            cells = None
        finally:
            csv.field_size_limit(limit)
        # 2. If a stray quote misled that, split the first line and put the others back.
        fits = [line.count("\t") + 1 == width for line in taken] if delimiter == "\t" else [False]
        is_misread = (
            cells is None or len(cells) != width or (len(fits) > 1 and width > 1 and all(fits))
        )
        if fits[0] and is_misread:
            put_back.extendleft(reversed(taken[1:]))
            del taken[1:]
            cells = taken[0].split("\t")
            reader = new_reader()
        if cells is None:
            raise InputError(f"{name}, line {number}: a quoted cell is not closed as CSV requires")
        yield Row(number, cells)
        number += len(taken)
