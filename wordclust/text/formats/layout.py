"""What detection looks at, and what it finds."""

from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from wordclust.runtime.reporting.messages import Message, Option
from wordclust.text.formats.csv import Table
from wordclust.text.reading import DEFAULT_FIELD


class Blank(Enum):
    FILE = auto()


FILE = Blank.FILE
# A notice with a blank for the file's name, so that the same remark on two files is equal.
Remark: TypeAlias = tuple[str | Option | Blank, ...]


def filled_in(remark: Remark, name: str) -> Message:
    return Message(*(name if part is FILE else part for part in remark))


class Sample(NamedTuple):
    """The start of a file."""

    text: str
    lines: list[str]  # the first of the text's whole lines
    all_lines: list[str]  # all of them, since one cell of a table may have many
    name: str
    suffix: str  # ".csv" for both a.csv and a.csv.gz


class Layout(NamedTuple):
    """How to read a file."""

    kind: str  # a key of `FORMATS`
    field: str = DEFAULT_FIELD  # or the column's title or number
    table: Table | None = None
    remark: Remark = ()  # for the user, who may not expect the file to be read so
    is_gutenberg: bool = False
