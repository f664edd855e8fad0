"""Whether a file is CSV or TSV, and which column holds its text.

Prose has commas too, so almost any file can be read as a table. `_RULES` says when it should be.
They are tried in order, and the first that applies decides. If none does, the file is no table.
"""

from typing import NamedTuple

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.csv import Table, find_table
from wordclust.text.formats.fields import no_such_column
from wordclust.text.formats.layout import FILE, Layout, Remark, Sample
from wordclust.text.options import TEXT_FIELD
from wordclust.text.reading import DEFAULT_FIELD, Reading


class _Candidate(NamedTuple):
    """A file, its likeliest reading as a table, and the column that the user asked for, if any."""

    sample: Sample
    table: Table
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
    table = find_table(sample.all_lines, reading.text_field or DEFAULT_FIELD)
    if table is None:
        return None
    file = _Candidate(sample, table, reading.text_field)
    return next((layout for rule in _RULES if (layout := rule(file))), None)


def _column_asked_for(file: _Candidate) -> Layout | None:
    """The user named a column, and the file has it or is plainly a table.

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
    """A column is called `text`, in a file named as a table or under a header that is no prose.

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
    """A file named as a table has a column of numbers, and exactly one of prose.

    stars,review        in reviews.csv
    4,a very good boat
    """
    table = file.table
    if not (file.has_table_suffix and table.is_grid and table.has_numbers):
        return None
    title = table.prose_title()
    return None if title is None else _chosen_column(table, title)


def _no_clear_column(file: _Candidate) -> Layout | None:
    """It seems a table, but nothing shows which column to read. It is read whole, with a remark.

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


def _chosen_column(table: Table, title: str) -> Layout:
    kind = "tsv" if table.delimiter == "\t" else "csv"
    how = f" as {kind.upper()}; "
    return Layout(kind, title, table, (*_reading_column(title), how, TEXT_FIELD, " names another"))


def _reading_column(title: str) -> Remark:
    return f"reading the column {title!r} of ", FILE


def given_table(sample: Sample, kind: str, field: str | None) -> Layout:
    """The layout of a file that is known to be a table. "csv" allows any delimiter."""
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
    return Layout(kind, only_choice, table, _reading_column(only_choice))
