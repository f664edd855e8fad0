"""Corpora with structure: CoNLL and CoNLL-U columns, and JSON Lines."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile
from typing import NamedTuple

from wordclust.runtime.errors import InputError
from wordclust.text.reading import Reading

NO_TAG = "_"

_ROW_NUMBER = re.compile(r"\d+([-.]\d+)?")


class Sentence(NamedTuple):
    words: list[str]
    tags: list[str] | None = None


class _Row(NamedTuple):
    line: int
    cells: list[str]


def conll_sentences(
    lines: Iterable[str], name: str, reading: Reading, kind: str
) -> Iterator[Sentence]:
    """One token a row, and a blank line after each sentence.

    Numbered rows (CoNLL-U, CoNLL-X) have the word in column 2 and the tag in column 4. Others
    (CoNLL-2000 to 2003) have them in columns 1 and 2. The first sentence shows which these are.
    """
    numbered = True if kind == "conllu" else None
    for block in _blocks(lines):
        uncommented = [row for row in block if not row.cells[0].startswith("#")]
        if numbered is None and uncommented:
            numbered = _count_from_one(uncommented)
        rows = _word_rows(uncommented, name) if numbered else _without_headings(block)
        word_column = reading.word_column or (2 if numbered else 1)
        tag_column = reading.tag_column or (4 if numbered else 2)
        words, tags = [], []
        for line, cells in rows:
            if len(cells) < (needed := max(word_column, reading.tag_column or 0)):
                raise InputError(
                    f"{name}, line {line}: there is no column {needed}; "
                    "check --word-column and --tag-column"
                )
            words.append(cells[word_column - 1])
            tags.append(cells[tag_column - 1] if len(cells) >= tag_column else NO_TAG)
        yield Sentence(words, tags)


def _blocks(lines: Iterable[str]) -> Iterator[list[_Row]]:
    """The rows between blank lines. Where tabs part the cells, a word may hold a space."""
    block: list[_Row] = []
    for number, line in enumerate(chain(lines, [""]), 1):
        if line := line.strip():
            cells = line.split("\t") if "\t" in line else line.split()
            block.append(_Row(number, [cell.strip() for cell in cells]))
        elif block:
            yield block
            block = []


def _count_from_one(rows: list[_Row]) -> bool:
    firsts = [cells[0] for _, cells in rows if len(cells) > 1]
    numbers = [first for first in firsts if first.isdigit()]
    return numbers[:2] == ["1", "2"][: len(rows)] and all(map(_ROW_NUMBER.fullmatch, firsts[:2]))


def _word_rows(rows: list[_Row], name: str) -> list[_Row]:
    """Less the contractions (1-2), whose parts follow, and the elided words (1.1)."""
    for line, cells in rows:
        if not _ROW_NUMBER.fullmatch(cells[0]):
            raise InputError(
                f"{name}, line {line}: expected a numbered row of CoNLL; check --input-format"
            )
    return [row for row in rows if row.cells[0].isdigit()]


def _without_headings(rows: list[_Row]) -> Iterator[_Row]:
    """Unnumbered rows may hold the token `#`, so here a comment must look like `# id = 7`."""

    def is_heading(row: _Row) -> bool:
        first, *others = row.cells
        return first == "-DOCSTART-" or (first == "#" and "=" in "".join(others))

    return dropwhile(is_heading, rows)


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
            fields = ", ".join(repr(key) for key, value in record.items() if isinstance(value, str))
            raise InputError(
                f"{name}, line {number}: no text in the field {field!r}; "
                f"name another with --text-field (this line has: {fields or 'none'})"
            )
        if re.search("[\0\ud800-\udfff]", text):
            raise InputError(f"{name}, line {number}: the text holds a null or half a surrogate")
        yield text.replace("\r\n", "\n").replace("\r", "\n") + "\n\n"
