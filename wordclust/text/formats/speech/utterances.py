"""Read transcripts that have an id on each line: Kaldi's `u01 go up` or Sphinx's `go up (u01)`."""

import re
from collections.abc import Iterable, Iterator

from wordclust.text.formats.ledger import accounting

_LAST_ID = re.compile(r"(?<!\S)\(([^\s()]+)(?: -?\d+)?\)\s*$")  # a recogniser adds its score
_ID = re.compile(r"(?=.*\d)(?=.*[^\d.:])[\w-]+(?:[./][\w-]+)*")
_NUMBER_WORD = re.compile(r"\d+[a-z]{1,2}")  # such as 1990s, 1st or 2001a
_AFTER_THE_END = re.compile(r"</s>\s*\([^()]+\)\s*$")
_DIGITS = re.compile(r"\d+")
_ENOUGH_LINES = 20  # fewer ids must also look alike
_ENOUGH_DIGITS = 6  # in all the ids together, if they differ only in their numbers
_NO_ID = ("read {} of its lines whole, since they have no id",)


def kind_of_transcript(lines: list[str]) -> str | None:
    """Return "kaldi" or "sphinx" if every line surely has an id, and otherwise None."""
    lines = [line for line in lines if line.strip()]
    if len(lines) < 2:
        return None
    if all(ends := list(map(_LAST_ID.search, lines))):
        if all(map(_AFTER_THE_END.search, lines)):
            return "sphinx"
        words = [word for line in lines for word in _LAST_ID.sub("", line).split()]
        return "sphinx" if _are_ids([end[1] for end in ends if end], words) else None
    rows = [line.split() for line in lines]
    words = [word for row in rows for word in row[1:]]
    return "kaldi" if _are_ids([row[0] for row in rows], words) else None


def _are_ids(ids: list[str], words: list[str]) -> bool:
    """Return whether the `ids` all differ and hold digits, and the other `words` seldom do."""
    return (
        len(set(ids)) == len(ids)
        and all(map(_ID.fullmatch, ids))
        and not all(map(_NUMBER_WORD.fullmatch, ids))
        and (len(ids) >= _ENOUGH_LINES or _look_alike(ids))
        and 5 * sum(any(map(str.isdigit, word)) for word in words) < len(words)
    )


def _look_alike(ids: list[str]) -> bool:
    """Return whether the ids have one first letter and length, or differ only in their numbers."""
    has_one_pattern = len({_DIGITS.sub("0", each) for each in ids}) == 1
    is_telling = sum(map(str.isdigit, "".join(ids))) >= _ENOUGH_DIGITS
    return (has_one_pattern and is_telling) or len({(each[0], len(each)) for each in ids}) == 1


def kaldi_records(lines: Iterable[str], name: str) -> Iterator[str]:
    """Yield each line without its first token. One with no digit gets a notice, if others have."""
    has_digits = None
    with accounting(name) as ledger:
        for number, line in enumerate(lines, 1):
            first, text, *_ = [*line.split(None, 1), "", ""]
            is_numbered = any(map(str.isdigit, first))
            has_digits = is_numbered if has_digits is None and first else has_digits
            if first and has_digits and not is_numbered:
                ledger.add(_NO_ID, number)
                text = line
            yield text


def sphinx_records(lines: Iterable[str], name: str) -> Iterator[str]:
    """Yield each line without the id in brackets at its end."""
    with accounting(name) as ledger:
        for number, line in enumerate(lines, 1):
            text, found = _LAST_ID.subn("", line.rstrip())
            if text and not found:
                ledger.add(_NO_ID, number)
            yield text.rstrip()
