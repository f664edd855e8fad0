"""Read the text in one column of a CSV or TSV file, as spreadsheets and survey tools save them.

A title is a cell of the header, which names a column. A caption is a row above the header.
"""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.fields import find_column, only_prose_field
from wordclust.text.formats.ledger import Reason, accounting, no_text_in
from wordclust.text.options import TEXT_FIELD

_DELIMITERS = ",;\t|"
_SAMPLED_ROWS = 200
_MOST_CAPTIONS = 8  # rows above the header
_LONGEST_TITLE = 300
_LONGEST_CELL = 1 << 26
_NUMBER = re.compile(r"\s*[-+]?[\d.,:/TZ +-]*\d[Z\s]*")  # or a date or a time
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\1*\s*', re.IGNORECASE)  # Excel's `sep=;`
_OF_SURVEY_TOOLS = re.compile(r"\{.ImportId.:.*|Open-Ended Response")
_MOST_SURVEY_ROWS = 2

_CAPTION = ("skipped {} of its rows as captions above the header",)
_GUESSED_HEADER = ("skipped {} of its rows as a header; to be sure, give its title to ", TEXT_FIELD)
_SURVEY_HEADER = ("skipped {} of its rows as a survey tool's extra header rows",)
_REPEATED_HEADER = ("skipped {} of its rows, which repeat the header",)
_SHORT = "{} of its rows have fewer cells than the others"
_PERHAPS_HEADER = ("read {} of its rows as text that may be a header",)


class CsvRow(NamedTuple):
    """A CsvRow holds the cells of one row, and the number of the line on which it begins."""

    line: int
    cells: list[str]


class CsvTable(NamedTuple):
    """A CsvTable holds the delimiter, header and first rows of a file that is read as a table."""

    delimiter: str
    header: CsvRow
    body: list[list[str]]  # the sampled rows that are as wide as the header
    is_regular: bool  # whether nearly all the sampled rows are that wide
    has_quotes: bool  # whether a whole cell below the header is quoted, which is rare in prose
    first_line: int  # the line number of the first row that is not blank, after any `sep=`
    last_title_line: int  # that of the header, or of a survey tool's last extra row of titles
    has_rival: bool = False  # another delimiter gives a grid too, and no title decides

    @property
    def is_grid(self) -> bool:
        """Whether the table has several columns, and nearly all rows have the header's width."""
        return len(self.header.cells) > 1 and self.is_regular and bool(self.body)

    @property
    def has_numbers(self) -> bool:
        """Whether some column is all numbers or dates, which prose with commas would not give."""
        columns = zip(*self.body, strict=True)
        return any(all(map(_NUMBER.fullmatch, column)) for column in columns)

    @property
    def holds_data(self) -> bool:
        """Whether the table is a grid with numbers or quoted cells, and so probably not prose."""
        return self.is_grid and (self.has_numbers or self.has_quotes)

    @property
    def has_titles(self) -> bool:
        """Whether the header's cells could be titles: none is a number, and none is very long."""
        titles = self.header.cells
        return all(len(each) < _LONGEST_TITLE and not _NUMBER.fullmatch(each) for each in titles)

    def column_of(self, field: str) -> int | None:
        """Return the index of the column whose title is `field`, or None if there is none.

        If the header looks like a row of data, a number in it does not count as a title.
        """
        return (
            find_column(self.header.cells, field)
            if self.has_titles or not field.isdigit()
            else None
        )

    def prose_title(self) -> str | None:
        """Return the title of the only column that holds prose; None if there is not just one."""
        columns = zip(self.header.cells, zip(*self.body, strict=True), strict=False)
        return only_prose_field(dict(columns)) if self.has_titles else None


def find_table(lines: list[str], field: str, delimiters: str = _DELIMITERS) -> CsvTable | None:
    """Try each delimiter on a file's first lines, and return the most plausible table, or None.

    `field` is the title or number of the wanted column. Prose usually gives a table too, so the
    caller must decide whether to believe the result.
    """

    def merit(table: CsvTable) -> tuple[int, ...]:
        has_column = table.column_of(field) is not None
        is_whole_grid = table.is_grid and table.header.line == table.first_line
        is_data = is_whole_grid and table.holds_data
        is_usual = is_whole_grid and table.delimiter != "|"
        width = len(table.header.cells)
        return has_column, is_whole_grid, is_data, is_usual, table.is_regular, width

    if lines and (given := _SEPARATOR_LINE.fullmatch(lines[0])):
        return _table_by(given[1], ["", *lines[1:]], field)
    tables = list(filter(None, (_table_by(delimiter, lines, field) for delimiter in delimiters)))
    tables = [table for table in tables if not _splits_prose(table, lines, field)]
    if not tables:
        return None
    best = max(tables, key=merit)
    grids = sum(table.is_grid for table in tables)
    return best._replace(has_rival=grids > 1 and best.column_of(field) is None)


def table_texts(lines: Iterable[str], name: str, table: CsvTable, field: str) -> Iterator[str]:
    """Yield the text in one column of each row, skipping the header and any captions.

    `lines` are the whole file's. `field` is the column's title, or its number from 1. Guesses and
    skipped rows are reported in notices at the end.
    """
    column = table.column_of(field)
    is_named = column is not None
    column = int(field) - 1 if column is None else column
    width = len(table.header.cells)
    has_header = is_named or _seems_a_header(table)
    doubtful_line = _doubtful_line(table, column, has_header)
    with accounting(name) as ledger:
        if table.has_rival:
            ledger.add(("guessed that ", repr(table.delimiter), " divides the columns"))
        for line, cells in _rows(lines, name, table.delimiter, width, table.first_line):
            is_blank = not any(map(str.strip, cells))
            if has_header and (line <= table.last_title_line or cells == table.header.cells):
                if not is_blank and not (is_named and line == table.header.line):
                    ledger.add(_why_no_text(table, line), line)
                continue
            if any(map(str.strip, cells[width:])):
                raise InputError(
                    f"{name}, line {line}: {len(cells)} cells under {width} titles; "
                    f"a cell that holds {table.delimiter!r} needs quotes"
                )
            text = cells[column] if column < len(cells) else ""
            if not text.strip() and not is_blank:
                ledger.add(no_text_in(field))
            elif len(cells) < width and not is_blank and not is_named:
                ledger.add((_SHORT, f"; check that {table.delimiter!r} divides the columns"), line)
            elif line == doubtful_line:
                ledger.add(_PERHAPS_HEADER, line)
            yield text


def _splits_prose(table: CsvTable, lines: list[str], field: str) -> bool:
    """Return whether the table's delimiter is a `|` that is really punctuation in prose.

    A bar before a space is common within text, and Hindi is often typed with one for a full stop.
    """
    if table.delimiter != "|" or table.column_of(field) is not None or table.holds_data:
        return False
    ends_each_row = not any(cells[-1] for cells in [table.header.cells, *table.body])
    has_quotes = any('"|' in line or '|"' in line for line in lines)
    return not has_quotes and (ends_each_row or "| " in lines[table.header.line - 1])


def _seems_a_header(table: CsvTable) -> bool:
    """Return whether the supposed header holds titles, when the column was chosen by number.

    It does if a survey tool's rows follow it, or if it is the first row and has titles above a
    column of numbers. Rows of one cell above it suggest that all the rows are data.
    """
    is_first = table.header.line == table.first_line
    is_survey = table.last_title_line > table.header.line
    return is_survey or (is_first and table.has_titles and table.has_numbers)


def _doubtful_line(table: CsvTable, column: int, has_header: bool) -> int | None:
    """Return the line number of the first row read as text if it looks like a header, or None."""
    if not has_header:
        is_titles = table.has_titles and len(table.header.cells[column].split()) == 1
        return table.header.line if is_titles else None
    if len(table.body) < 3:
        return None
    columns = zip(*table.body, strict=True)
    over_numbers = [first for first, *others in columns if all(map(_NUMBER.fullmatch, others))]
    is_titles = bool(over_numbers) and all(re.search(r"[^\W\d]{4}", cell) for cell in over_numbers)
    return table.last_title_line + 1 if is_titles else None


def _why_no_text(table: CsvTable, line: int) -> Reason:
    """Return the reason to report for skipping the caption or header row at this line."""
    if line <= table.header.line:
        return _CAPTION if line < table.header.line else _GUESSED_HEADER
    return _SURVEY_HEADER if line <= table.last_title_line else _REPEATED_HEADER


def _table_by(delimiter: str, lines: list[str], field: str) -> CsvTable | None:
    """Return the table that a file's first lines give with this delimiter, or None."""
    if not (rows := _sampled_rows(delimiter, lines)):
        return None
    header = _header(rows[: _MOST_CAPTIONS + 1], field)
    below = [row for row in rows if row.line > header.line]
    titles = [
        row for row in below[:_MOST_SURVEY_ROWS] if any(map(_OF_SURVEY_TOOLS.fullmatch, row.cells))
    ]
    last_title_line = [header, *titles][-1].line
    below = [row for row in below if row.line > last_title_line and row.cells != header.cells]
    body = [row.cells for row in below if len(row.cells) == len(header.cells)]
    gap = re.escape(delimiter)
    quoted = re.compile(f'[^ ]{gap}"[^"]+"({gap}|$)')
    return CsvTable(
        delimiter,
        header,
        body,
        is_regular=len(body) >= 0.95 * len(below),
        has_quotes=any(map(quoted.search, lines[header.line : _SAMPLED_ROWS])),
        first_line=rows[0].line,
        last_title_line=last_title_line,
    )


def _sampled_rows(delimiter: str, lines: list[str]) -> list[CsvRow]:
    """Parse a file's first lines with this delimiter, and return the first rows that are not blank.

    A quoting error only ends the sample, which may be cut off within a cell. If the error is real,
    reading the whole file will report it.
    """
    first = next(filter(None, lines), "")
    width = first.count(delimiter) + 1
    with suppress(csv.Error):  # a quoted cell may hold the delimiter
        width = len(next(csv.reader([first], delimiter=delimiter, strict=True)))

    def rows_of(some: list[str]) -> list[CsvRow]:
        rows: list[CsvRow] = []
        found = (row for row in _rows(some, "", delimiter, width) if any(map(str.strip, row.cells)))
        with suppress(InputError):
            rows.extend(islice(found, _SAMPLED_ROWS))
        return rows

    rows = rows_of(lines)
    if len(rows) == 1 and any(lines[rows[0].line :]):  # the first record is longer than the sample
        cut_off = [
            CsvRow(line, cells + [""] * (width - len(cells)))
            for line, cells in rows_of([*lines, '"'])
        ]
        return cut_off if len(cut_off) == 2 else rows
    return rows


def _header(rows: list[CsvRow], field: str) -> CsvRow:
    """Return the header row: the first that is no caption, unless only a caption has `field`."""
    first = next((at for at, row in enumerate(rows) if not _is_caption(row)), None)
    above = rows if first is None else [rows[first], *rows[:first]]
    with_title = (row for row in above if find_column(row.cells, field) is not None)
    return above[0] if field.isdigit() else next(with_title, above[0])


def _is_caption(row: CsvRow) -> bool:
    """Return whether a row looks like a caption above the header: at most one cell is filled.

    The header `,text`, which pandas writes, is not a caption.
    """
    is_pandas = len(row.cells) == 2 and not row.cells[0]
    return sum(bool(cell.strip()) for cell in row.cells) <= 1 and not is_pandas


def _rows(
    lines: Iterable[str], name: str, delimiter: str, width: int, number: int = 1
) -> Iterator[CsvRow]:
    """Parse lines as a table that is `width` cells wide, and yield its rows from line `number` on.

    A quoted cell may span lines.

    Many TSV files quote nothing, so a quotation mark in one may be just text. Where reading it as
    a quote spoils a line that has the right number of tabs, that line is split at its tabs.
    """
    source = islice(lines, number - 1, None)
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
        limit = csv.field_size_limit(_LONGEST_CELL)  # global, so it is restored below
        try:
            if (cells := next(reader, None)) is None:
                return
        except csv.Error:
            cells = None
        finally:
            csv.field_size_limit(limit)
        # 2. If a stray quote misled the parser, split the first line and put the others back.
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
        yield CsvRow(number, cells)
        number += len(taken)
