"""Read a list of phrases, from a file or from Python.

A line of the file has a phrase's words with spaces between them. Whatever follows a tab is ignored,
and so is a line that begins with "# ".
"""

import os
import re
from collections.abc import Iterable
from typing import TypeAlias, TypeGuard

from wordclust.files.decode import read_word_list
from wordclust.files.lists import spreadsheet_rows, with_formula
from wordclust.files.streams import PathLike, display_name
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.options import PHRASES

# The path of a file, or phrases that are each a string or a tuple that begins with one.
PhraseSource: TypeAlias = PathLike | Iterable[str | tuple[str, int, float]]

_HEADER = re.compile(r"\s*(phrase|text|term|word)s?\s*", re.IGNORECASE)
_COMMENT = re.compile("# ")
_FIGURES = re.compile(r"(?<=[^\W\d])([,;][\d.]*)+(?<=\d)$")  # as in "new york,12" among plain rows
_LAYOUT = (
    "a line has a phrase's words with spaces between them, and then perhaps a tab and anything"
)


def read_phrases(source: PhraseSource, encoding: str | None) -> list[str]:
    """Return the phrases of a file or a list, as they are written.

    A single word is left out with a notice. Raises InputError if a file has no phrase.
    """
    if not isinstance(source, str | os.PathLike):
        require_kind(PHRASES, source, Iterable, "a list of phrases, or the path of a file of them")
        items = [each[0] if _is_scored(each) else each for each in source]
        for item in items:
            require_kind("a phrase", item, str, "a string with spaces between its words")
        return _without_single_words([(repr(each), str(each)) for each in items])
    name, rows = display_name(source), spreadsheet_rows(read_word_list(source, encoding), _COMMENT)
    rows = rows[1:] if rows and _HEADER.fullmatch(rows[0].fields[0]) else rows
    if not any(len(cells[0].split()) > 1 for _, cells in rows):
        raise InputError(f"{name} has no phrase of two words or more; {_LAYOUT}")
    return _without_single_words(
        [(f"{name}, line {at}", _FIGURES.sub("", with_formula(own[0]))) for at, own in rows]
    )


def _is_scored(item: object) -> TypeGuard[tuple[str, int, float]]:
    """Return whether an item is like a Phrase, and not a tuple of a phrase's words."""
    return isinstance(item, tuple) and len(item) > 1 and not isinstance(item[1], str)


def _without_single_words(phrases: list[tuple[str, str]]) -> list[str]:
    """Take pairs of where a phrase stands and its text, and return the texts of several words."""
    if single := [where for where, text in phrases if len(text.split()) < 2]:
        more = f", nor are {len(single) - 1:,} more" * (len(single) > 1)
        notice(f"{single[0]} is not a phrase of two words or more{more}; that is left out")
    return [text for _, text in phrases if len(text.split()) > 1]
