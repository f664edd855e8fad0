"""CoNLL and CoNLL-U: one token a row, and a blank line after each sentence.

Numbered rows (CoNLL-U, CoNLL-X) have the word in column 2 and the tag in column 4. Others
(CoNLL-2000 to 2003) have them in columns 1 and 2. The first sentence shows which these are.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from wordclust.runtime.errors import InputError
from wordclust.text.formats.records import Sentence
from wordclust.text.options import INPUT_FORMAT, TAG_COLUMN, WORD_COLUMN
from wordclust.text.reading import Reading

NO_TAG = "_"
_ROW_NUMBER = re.compile(r"\d+([-.]\d+)?")


@dataclass(slots=True)
class Row:
    """Any line of the file. A blank line or a comment has no `cells`."""

    line: int  # counted from 1
    text: str
    cells: list[str]
    word_place: int | None = None  # among `cells`; -DOCSTART- and rows such as 1-2 have none
    tag: str = NO_TAG


def conll_sentences(blocks: Iterable[list[Row]]) -> Iterator[Sentence]:
    for block in blocks:
        words = [row.cells[row.word_place] for row in block if row.word_place is not None]
        if words:
            yield Sentence(words, [row.tag for row in block if row.word_place is not None])


def conll_blocks(
    lines: Iterable[str], name: str, reading: Reading, kind: str
) -> Iterator[list[Row]]:
    """Every line, in blocks that each end with a blank line or with the file."""
    numbered = True if kind == "conllu" else None  # None until the first sentence shows it
    model: Row | None = None  # the latest row that is surely a token's
    for block in _blocks(lines):
        plain = [row for row in block if row.cells and not row.cells[0].startswith("#")]
        if plain:
            numbered = _count_from_one(plain) if numbered is None else numbered
            model = plain[-1]
        for row in block:
            is_heading = not plain or row.line < plain[0].line
            if row.cells and _is_comment(row, bool(numbered), is_heading, model):
                row.cells = []
            elif row.cells:
                _find_word(row, name, reading, bool(numbered))
        yield block


def _blocks(lines: Iterable[str]) -> Iterator[list[Row]]:
    """The rows up to each blank line. A line is split at its tabs, or if it has none at spaces."""
    block: list[Row] = []
    for number, text in enumerate(lines, 1):
        line = text.strip()
        cells = [cell.strip() for cell in line.split("\t")] if "\t" in line else line.split()
        block.append(Row(number, text, cells))
        if not cells:
            yield block
            block = []
    yield block


def _count_from_one(rows: list[Row]) -> bool:
    """Whether the first cells are row numbers: 1, 2, ..."""
    firsts = [row.cells[0] for row in rows if len(row.cells) > 1]
    numbers = [first for first in firsts if first.isdigit()]
    return numbers[:2] == ["1", "2"][: len(rows)] and all(map(_ROW_NUMBER.fullmatch, firsts[:2]))


def _is_comment(row: Row, numbered: bool, is_heading: bool, model: Row | None) -> bool:
    """Whether the row is a comment. In unnumbered rows, `#` or a hashtag may be a token instead.

    A comment there `is_heading` (above the sentence's first plain row), and shows itself by a
    `key=value`, or by not being laid out as the `model` row is.
    """
    first = row.cells[0]
    if not first.startswith("#") or numbered:
        return first.startswith("#")
    if re.match(r"#(begin|end) document\b", row.text):  # CoNLL-2012's
        return True
    if not is_heading or row.text.split() == ["#"]:
        return False
    if "\t" in row.text:
        return first.startswith("# ") or (first == "#" and "=" in row.text)
    is_misfit = model is None or "\t" in model.text or len(row.cells) != len(model.cells)
    if first == "#":
        return "=" in row.text or (is_misfit and model is not None)
    return "=" in first and is_misfit


def _find_word(row: Row, name: str, reading: Reading, numbered: bool) -> None:
    """Set the row's `word_place` and `tag`, if it holds a word."""
    first = row.cells[0]
    if numbered and not _ROW_NUMBER.fullmatch(first):
        raise InputError(
            f"{name}, line {row.line}: expected a numbered row of CoNLL; check ", INPUT_FORMAT
        )
    is_no_word = not first.isdigit() if numbered else first == "-DOCSTART-"
    if is_no_word:
        return
    word_column = reading.word_column or (2 if numbered else 1)
    tag_column = reading.tag_column or (4 if numbered else 2)
    if len(row.cells) < (needed := max(word_column, reading.tag_column or 0)):
        problem = f"{name}, line {row.line}: there is no column {needed}"
        raise InputError(problem, "; check ", WORD_COLUMN, " and ", TAG_COLUMN)
    row.word_place = word_column - 1
    if len(row.cells) >= tag_column:
        row.tag = row.cells[tag_column - 1]
