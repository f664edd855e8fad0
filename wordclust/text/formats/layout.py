"""This module defines what format detection takes (a Sample) and what it returns (a Layout)."""

from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from wordclust.runtime.reporting.messages import Message, Option
from wordclust.text.formats.csv import CsvTable
from wordclust.text.reading import DEFAULT_FIELD


class Blank(Enum):
    """A Blank is a placeholder in a notice, for something that differs from file to file."""

    FILE = auto()
    EXAMPLE = auto()


FILE, EXAMPLE = Blank.FILE, Blank.EXAMPLE
# A notice with a blank for the file's name, so that it is given once for many files.
Remark: TypeAlias = tuple[str | Option | Blank, ...]


def filled_in(remark: Remark, name: str, example: str = "") -> Message:
    """Return the remark as a message, with the file's name and an example from it in the blanks."""
    blanks = {FILE: name, EXAMPLE: repr(example)}
    return Message(*(blanks[part] if isinstance(part, Blank) else part for part in remark))


class Sample(NamedTuple):
    """A Sample holds the start of a file and its name, from which its format is detected."""

    text: str
    lines: list[str]  # the first few hundred complete lines of `text`
    all_lines: list[str]  # all its complete lines, since one cell of a table may span many
    name: str
    suffix: str  # ".csv" for both a.csv and a.csv.gz


class Layout(NamedTuple):
    """A Layout says how to read one file: its format, and where in it the text is."""

    kind: str  # a key of `FORMATS`
    field: str = DEFAULT_FIELD  # the JSON field, or the column's title or number, with the text
    table: CsvTable | None = None  # only for CSV and TSV
    remark: Remark = ()  # a notice for the user, who may not expect the file to be read this way
    example: str = ""  # for the remark
    is_gutenberg: bool = False  # whether to strip Project Gutenberg's header and licence
