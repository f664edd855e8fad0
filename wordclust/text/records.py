"""Corpora with structure: CoNLL and CoNLL-U columns, and JSON Lines."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from wordclust.runtime.errors import InputError
from wordclust.text.reading import Reading

_ROW_NUMBER = re.compile(r"\d+([-.]\d+)?")


class Sentence(NamedTuple):
    words: list[str]
    tags: list[str] | None = None


def conll_sentences(
    lines: Iterable[str], name: str, reading: Reading, numbered: bool | None
) -> Iterator[Sentence]:
    """One token a row, and a blank line after each sentence.

    `numbered` rows (CoNLL-U, CoNLL-X) have the word in column 2 and the tag in column 4. Others
    (CoNLL-2000 to 2003) have them in columns 1 and 2. None decides by the first row.
    """
    words: list[str] = []
    tags: list[str] = []
    for number, line in enumerate(chain(lines, [""]), 1):
        row = [cell.strip() for cell in line.split("\t")] if "\t" in line.strip() else line.split()
        if not row:
            if words:
                yield Sentence(words, tags if len(tags) == len(words) else None)
            words, tags = [], []
            continue
        if row[0] == "-DOCSTART-" or _is_comment(line, row, numbered, inside=bool(words)):
            continue
        if numbered is None:
            numbered = len(row) >= 4 and row[0] in ("1", "1-2", "1-3")
        if numbered and not _ROW_NUMBER.fullmatch(row[0]):
            raise InputError(f"{name}, line {number}: a row of CoNLL-U begins with its number")
        if numbered and not row[0].isdigit():
            continue  # a contraction, whose parts follow, or an elided word
        word_column = reading.word_column or (2 if numbered else 1)
        tag_column = reading.tag_column or (4 if numbered else 2)
        if len(row) < (needed := max(word_column, reading.tag_column or 0)):
            raise InputError(
                f"{name}, line {number}: there is no column {needed}; "
                "check --word-column and --tag-column"
            )
        words.append(row[word_column - 1])
        tags += [tag for tag in row[tag_column - 1 : tag_column] if tag != "_"]


def _is_comment(line: str, row: list[str], numbered: bool | None, inside: bool) -> bool:
    """Unnumbered rows may begin with the token `#`, so there a comment must look like one."""
    if not line.startswith("#"):
        return False
    return numbered is not False or (not inside and "=" in row[1:])


def jsonl_texts(lines: Iterable[str], name: str, field: str) -> Iterator[str]:
    """The text of each record, as a paragraph of its own."""
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            record = None
        if not isinstance(record, dict):
            raise InputError(f"{name}, line {number}: not a JSON object; expected one a line")
        if not isinstance(text := record.get(field), str):
            fields = ", ".join(key for key, value in record.items() if isinstance(value, str))
            raise InputError(
                f"{name}, line {number}: no text in the field {field!r}; "
                f"name another with --text-field (this line has: {fields or 'none'})"
            )
        if re.search("[\0\ud800-\udfff]", text):
            raise InputError(f"{name}, line {number}: the text holds a null or half a surrogate")
        yield text.replace("\r\n", "\n").replace("\r", "\n") + "\n\n"
