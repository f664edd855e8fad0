"""Decide whether a file is CSV or TSV, and which column holds its text.

Prose has commas too, so almost any file can be read as a table. `_RULES` says when it should be.
Each rule returns a Layout, or None if it does not apply, and the first that applies decides. If
none does, the file is not a table.
"""

from typing import NamedTuple

from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.text.formats.csv import CsvTable, find_table
from wordclust.text.formats.fields import no_such_column
from wordclust.text.formats.layout import FILE, Layout, Remark, Sample
from wordclust.text.options import TEXT_FIELD
from wordclust.text.reading import DEFAULT_FIELD, Reading


class _Candidate(NamedTuple):
    """A _Candidate holds a file's start, its likeliest table, and the column asked for."""

    sample: Sample
    table: CsvTable
    field: str | None

    @property
    def has_table_suffix(self) -> bool:
        return self.sample.suffix in (".csv", ".tsv")

    @property
    def says_it_is_a_table(self) -> bool:
        return self.has_table_suffix or self.sample.text.startswith("sep=")

    @property
    def looks_like_data(self) -> bool:
        return self.table.holds_data and len(self.table.body) > 1


def detect_table(sample: Sample, reading: Reading) -> Layout | None:
    """Return the layout of a file that looks like CSV or TSV, or None for any other file."""
    table = find_table(sample.all_lines, reading.text_field or DEFAULT_FIELD)
    if table is None:
        return None
    file = _Candidate(sample, table, reading.text_field)
    return next((layout for rule in _RULES if (layout := rule(file))), None)


def _column_asked_for(file: _Candidate) -> Layout | None:
    """Choose the column that the user named, if the file has it or is plainly a table.

        id,review           with --text-field review, that column is read;
        1,a good boat       with --text-field body, the error lists the titles
        2,a bad net

    The option may be meant for another file of the corpus, so prose is left alone.
    """
    if not file.field:
        return None
    has_column = file.table.column_of(file.field) is not None
    is_tabbed_grid = file.table.is_grid and file.table.delimiter == "\t"
    if has_column or file.says_it_is_a_table or file.looks_like_data or is_tabbed_grid:
        return given_table(file.sample, "csv", file.field)
    return None


def _column_called_text(file: _Candidate) -> Layout | None:
    """Choose the column called `text`, if the file is marked as a table or is unlike prose.

    id,text             but not:    We study speech, text, and images.
    1,a good boat                   Red, green, or blue.
    """
    table = file.table
    if table.column_of(file.field or DEFAULT_FIELD) is None:
        return None
    is_spaced_as_prose = table.delimiter + " " in file.sample.all_lines[table.header.line - 1]
    if file.says_it_is_a_table or (table.is_grid and not is_spaced_as_prose):
        return _chosen_column(table, DEFAULT_FIELD)
    return None


def _only_column_of_prose(file: _Candidate) -> Layout | None:
    """Choose the only column of prose, in a .csv or .tsv file that has a column of numbers.

    stars,review        in reviews.csv
    4,a very good boat
    """
    table = file.table
    if not (file.has_table_suffix and table.is_grid and table.has_numbers):
        return None
    title = table.prose_title()
    return None if title is None else _chosen_column(table, title)


def _no_clear_column(file: _Candidate) -> Layout | None:
    """Read a likely table as plain text, with a notice, since nothing shows which column to use.

    1,good boat
    2,bad net
    3,old rope
    """
    suffix = file.sample.suffix
    if suffix == ".csv" or (suffix == ".tsv" and file.table.is_grid) or file.looks_like_data:
        advice = " looks like a table; give its column's title or number with "
        return Layout("text", remark=(FILE, advice, TEXT_FIELD))
    return None


_RULES = (_column_asked_for, _column_called_text, _only_column_of_prose, _no_clear_column)


def _chosen_column(table: CsvTable, title: str) -> Layout:
    """Return the layout that reads the column `title`, with a notice that says so."""
    kind = "tsv" if table.delimiter == "\t" else "csv"
    how = f" as {kind.upper()}; "
    return Layout(kind, title, table, (*_reading_column(title), how, TEXT_FIELD, " names another"))


def _reading_column(title: str) -> Remark:
    """Return the notice that says which column is being read."""
    return f"reading the column {title!r} of ", FILE


def given_table(sample: Sample, kind: str, field: str | None) -> Layout:
    """Return the layout of a file that is known to be a table, to read the column `field`.

    `kind` is "tsv", or "csv" for any delimiter. With no `field`, the column is `text`, or the only
    column, or the only one of prose. Raises InputError if there is no such column.
    """
    lines = sample.all_lines
    wanted = field or DEFAULT_FIELD
    table = find_table(lines, wanted, "\t") if kind == "tsv" else find_table(lines, wanted)
    if table is None:
        if any(map(str.strip, lines)):
            raise InputError(f"{sample.name} does not begin as a table does; check its quotes")
        return Layout("text")
    titles = table.header.cells
    is_column_number = wanted in map(str, range(1, len(titles) + 1))
    if table.column_of(wanted) is not None or is_column_number:
        return Layout(kind, wanted, table)
    only_choice = titles[0] if len(titles) == 1 else table.prose_title()
    if field or only_choice is None:
        raise no_such_column(sample.name, wanted, titles)
    remark = _reading_column(only_choice)
    if len(titles) == 1:
        remark += ("; if its first row is text and no title, add ", Option("--text-field", "1"))
    return Layout(kind, only_choice, table, remark)
