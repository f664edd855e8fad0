"""What the first sentences of a CoNLL file show of its columns."""

import re
from itertools import pairwise

from wordclust.runtime.messages import Option
from wordclust.runtime.progress import notice
from wordclust.text.options import WORD_COLUMN

ROW_NUMBER = re.compile(r"\d+([-.]\d+)?")

_OTHER_SEPARATORS = ",;|/"
_TITLES = ("word", "token", "form", "id")


def are_numbered(sentences: list[list[list[str]]]) -> bool:
    """Whether the first cells count the rows: from 0, from 1, or on through the file.

    Each sentence is its rows' cells, without comments.
    """
    if not all(ROW_NUMBER.fullmatch(rows[0][0]) and len(rows[0]) > 1 for rows in sentences):
        return False
    numbers = [[int(row[0][:18]) for row in rows if row[0].isdecimal()] for rows in sentences]
    steps = [after - before for own in numbers for before, after in pairwise(own)]
    starts = [own[0] for own in numbers if own]
    if not steps:
        return all(start <= 1 for start in starts) and all(len(rows) == 1 for rows in sentences)
    return 2 * steps.count(1) > len(steps)


def check_columns(rows: list[list[str]], word_place: int, name: str) -> None:
    """Say so if the words of these rows are probably not the file's words."""
    words = [row[word_place] for row in rows if word_place < len(row)]
    if not words:
        return
    joined = [each for each in _OTHER_SEPARATORS if all(each in word for word in words)]
    if joined and any(len(word) > 2 for word in words):
        as_table = Option("--input-format", "csv")
        notice(
            f"each word of {name} holds {joined[0]!r}; part its columns by tabs, or try ", as_table
        )
    elif all(re.fullmatch(r"""(["']).+\1""", word) for word in words):
        notice(f"each word of {name} is in quotes, which are read as part of it; save it without")
    elif len(words) > 2 and all(word.isdecimal() for word in words):
        notice(f"each word of {name} is a number; name the words' column with ", WORD_COLUMN)
    elif words[0].lower() in _TITLES and re.match(r"(?i)tag|pos|label|ner|word", rows[0][-1]):
        notice(f"the first row of {name} looks like a header, but is read as a token")
