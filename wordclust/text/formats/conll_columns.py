"""Infer the layout of a CoNLL file's columns from its first sentences."""

import re
from collections.abc import Callable
from itertools import pairwise
from statistics import multimode
from typing import NamedTuple

from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.options import WORD_COLUMN

ROW_NUMBER = re.compile(r"\d+([-.]\d+)?")

_OTHER_SEPARATORS = ",;:|/"
_TITLES = ("word", "token", "form", "id")


def are_numbered(sentences: list[list[list[str]]]) -> bool:
    """Return whether the first column numbers the rows: from 0, from 1, or through the file.

    Each sentence is a list of rows without its comments, and each row is a list of cells.
    """
    begun = [ROW_NUMBER.fullmatch(rows[0][0]) and len(rows[0]) > 1 for rows in sentences]
    if 2 * sum(map(bool, begun)) <= len(sentences):
        return not sentences
    numbers = [[int(row[0][:18]) for row in rows if row[0].isdecimal()] for rows in sentences]
    steps = [after - before for own in numbers for before, after in pairwise(own)]
    starts = [own[0] for own in numbers if own]
    if steps:
        return 2 * steps.count(1) > len(steps)
    has_room = all(len(rows[0]) > 2 for rows in sentences)  # for a number, a word and a tag
    runs_on = has_room and all(after == before + 1 for before, after in pairwise(starts))
    return all(len(rows) == 1 for rows in sentences) and (runs_on or max(starts, default=0) <= 1)


def choose_splitter(lines: list[str]) -> Callable[[str], list[str]]:
    """Return the function that splits a row into cells, for a file that begins with these lines."""
    rows = [row for line in lines if (row := line.strip(" \t")) and not row.startswith("#")]
    if any("\t" in row for row in rows):
        return cells_of
    has_only_odd_gaps = sum(" " not in row and len(row.split()) > 1 for row in rows)
    if 2 * has_only_odd_gaps > len(rows):
        return str.split
    return lambda line: cells_of(line.strip("\t"))


def cells_of(line: str) -> list[str]:
    """Split a line into cells at its tabs or, if it has none, at its ASCII spaces.

    Any other kind of space, such as a no-break space, is part of a cell.
    """
    if line.isspace():
        return []
    if "\t" in line:
        return [cell.strip(" ") for cell in line.strip(" \t").split("\t")]
    return list(filter(None, line.split(" ")))


class Shape(NamedTuple):
    """A Shape holds the numbers of cells and of tabs in the typical row of a CoNLL file."""

    width: int  # the number of cells, up to the last that is filled
    tabs: int

    @classmethod
    def of(cls, rows: list[tuple[str, list[str]]]) -> "Shape":
        """Return the commonest shape among the rows, each given as its text and its cells.

        Rows that begin with white space may lack their first cell, so they count only if all do.
        """
        rows = [(text, cells) for text, cells in rows if text[0] not in " \t"] or rows
        widths = multimode(len(cells) for _, cells in rows)
        tabs = multimode(text.lstrip().count("\t") for text, _ in rows)
        return cls(max(widths, default=0), max(tabs, default=0))

    def with_empty_cells(self, text: str, cells: list[str]) -> list[str]:
        """Return a row's cells, restoring empty ones that were mistaken for a gap or an indent."""
        if text[0] in " \t":
            is_indented = len(cells) >= self.width and not 0 < text.count("\t") == self.tabs
            return cells if is_indented else ["", *cells]
        if len(cells) < self.width and len(between_spaces := text.split(" ")) == self.width:
            return cells if "\t" in text else between_spaces
        return cells


def check_columns(rows: list[list[str]], word_index: int, name: str) -> None:
    """Give a notice if the column `word_index` of these rows does not seem to hold plain words.

    Its cells may be whole rows with another delimiter, quoted, or numbers, or begin with a header.
    """
    words = [row[word_index] for row in rows if word_index < len(row)]
    if not words:
        return
    joined = [each for each in _OTHER_SEPARATORS if all(each in word for word in words)]
    if joined and any(len(word) > 2 for word in words):
        as_table = Option("--input-format", "csv")
        notice(
            f"each word of {name} holds {joined[0]!r}; separate its columns by tabs, or try ",
            as_table,
        )
    elif all(re.fullmatch(r"""(["']).+\1""", word) for word in words):
        notice(f"each word of {name} is in quotes, which are read as part of it; remove them")
    elif len(words) > 2 and all(word.isdecimal() for word in words):
        notice(f"each word of {name} is a number; name the words' column with ", WORD_COLUMN)
    elif words[0].lower() in _TITLES and re.match(r"(?i)tag|pos|label|ner|word", rows[0][-1]):
        notice(f"the first row of {name} looks like a header, but is read as a token")
