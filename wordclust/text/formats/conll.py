"""Read CoNLL and CoNLL-U files, which have one token a row and a blank line after a sentence.

Numbered rows (CoNLL-U, CoNLL-X) have the word in column 2 and the tag in column 4. Others
(CoNLL-2000 to 2003) have them in columns 1 and 2. The first sentences show which kind a file has.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.conll_columns import (
    ROW_NUMBER,
    Shape,
    are_numbered,
    check_columns,
    choose_splitter,
)
from wordclust.text.formats.ledger import Ledger, accounting
from wordclust.text.formats.records import Sentence
from wordclust.text.options import INPUT_FORMAT, TAG_COLUMN, WORD_COLUMN
from wordclust.text.reading import Reading

NO_TAG = "_"

_DOCUMENT = "-DOCSTART-"
_SAMPLED_LINES = 400
_SAMPLED_SENTENCES = 20
_NO_WORD = ("skipped {} of its rows, whose word is blank",)
_RAGGED = (
    "read only the first part of {} of its words, if they hold spaces; use tabs for columns",
)


@dataclass(slots=True)
class ConllRow:
    """A ConllRow is one line of a CoNLL file. A blank line or a comment has no `cells`."""

    line: int  # counted from 1
    text: str
    cells: list[str]
    word_index: int | None = None  # among `cells`; -DOCSTART- and rows such as 1-2 have none
    tag: str = NO_TAG

    def with_word(self, word: str) -> str:
        """Return the row's text with `word` in place of its own word, if it has one."""
        if self.word_index is None:
            return self.text
        body, separator = self.text.lstrip(" \t"), self._separator()
        # An empty first cell is part of the indent, which is kept as it is.
        in_indent = 0 if self.cells[0] else 1
        cells = body.split("\t") if separator == "\t" else self.cells[in_indent:]
        cells[self.word_index - in_indent] = word
        return self.text.removesuffix(body) + separator.join(cells)

    def with_columns(self, columns: str) -> str:
        """Return the row's text with more columns at its end. `columns` has tabs between them.

        They are written with the row's own separator. A blank line or a comment gains none.
        """
        if not self.cells:
            return self.text
        separator = self._separator()
        return self.text.rstrip(" ") + separator + columns.replace("\t", separator)

    def _separator(self) -> str:
        """Return the tab or space that separates the row's cells. A lone cell gets a tab."""
        is_tabbed = "\t" in self.text.strip("\t") or (self.text[:1] == "\t" and "" in self.cells)
        return "\t" if is_tabbed or len(self.cells) == 1 else " "


def conll_sentences(blocks: Iterable[list[ConllRow]]) -> Iterator[Sentence]:
    """Yield the words and tags of each block of rows that has any words."""
    for block in blocks:
        words = [row.cells[row.word_index] for row in block if row.word_index is not None]
        if words:
            yield Sentence(words, [row.tag for row in block if row.word_index is not None])


def conll_blocks(
    lines: Iterable[str], name: str, reading: Reading, kind: str
) -> Iterator[list[ConllRow]]:
    """Yield every line of a CoNLL file as a row, in blocks that each end at a blank line.

    The last block ends with the file. Each token's row has its `word_index` and `tag` set.
    Messages call the file `name`. `kind` is "conll" or "conllu".
    """
    blocks = _blocks(lines)
    first_blocks = _first_sentences(blocks)
    sample = [[row.cells for row in plain] for plain in map(_plain_rows, first_blocks) if plain]
    numbered = kind == "conllu" or (reading.word_column != 1 and are_numbered(sample))
    rows = [cells for sentence in sample for cells in sentence]
    word_column = reading.word_column or (2 if numbered else 1)
    check_columns(rows, word_column - 1, name)
    shape = Shape.of([(row.text, row.cells) for row in chain(*map(_plain_rows, first_blocks))])
    tag_column = reading.tag_column or (2 if not numbered else 3 if shape.width == 3 else 4)
    token_row: ConllRow | None = None  # the latest row that is surely a token's
    with accounting(name) as ledger:
        for block in chain(first_blocks, blocks):
            plain = _plain_rows(block)
            token_row = plain[-1] if plain else token_row
            for row in block:
                is_heading = not plain or row.line < plain[0].line
                if row.cells and _is_comment(row, numbered, is_heading, token_row):
                    row.cells = []
                elif row.cells and _is_token(row, numbered, name):
                    row.cells = shape.with_empty_cells(row.text, row.cells)
                    if len(row.cells) > shape.width and "\t" not in row.text and kind != "conllu":
                        ledger.add(_RAGGED, row.line)
                    _find_word(row, word_column, tag_column, name, reading, ledger)
            yield block


def _blocks(lines: Iterable[str]) -> Iterator[list[ConllRow]]:
    """Split the lines into cells, and yield the rows up to and including each blank line."""
    lines = iter(lines)
    first_lines = list(islice(lines, _SAMPLED_LINES))
    split = choose_splitter(first_lines)
    block: list[ConllRow] = []
    for number, text in enumerate(chain(first_lines, lines), 1):
        block.append(ConllRow(number, text, split(text)))
        if not block[-1].cells:
            yield block
            block = []
    yield block


def _first_sentences(blocks: Iterator[list[ConllRow]]) -> list[list[ConllRow]]:
    """Take blocks from the iterator until they hold enough sentences to judge the columns by."""
    taken = []
    sentences = 0
    for block in blocks:
        taken.append(block)
        if (sentences := sentences + bool(_plain_rows(block))) == _SAMPLED_SENTENCES:
            break
    return taken


def _plain_rows(block: list[ConllRow]) -> list[ConllRow]:
    """Return the rows that are not blank, and begin with neither `#` nor `-DOCSTART-`."""
    return [row for row in block if row.cells and not row.cells[0].startswith(("#", _DOCUMENT))]


def _is_comment(
    row: ConllRow, numbered: bool, is_heading: bool, token_row: ConllRow | None
) -> bool:
    """Return whether the row is a comment. In unnumbered rows, `#` or a hashtag may be a token.

    There a comment must lie above the sentence's first plain row, which `is_heading` says. It must
    also hold a `key=value`, or be laid out differently from `token_row`, a row known to be a token.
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
    is_misfit = (
        token_row is None or "\t" in token_row.text or len(row.cells) != len(token_row.cells)
    )
    if first == "#":
        return "=" in row.text or (is_misfit and token_row is not None)
    return "=" in first and is_misfit


def _is_token(row: ConllRow, numbered: bool, name: str) -> bool:
    """Return whether the row is a token, unlike `-DOCSTART-` or a row numbered 1-2 or 1.1.

    Raises InputError if the file's rows are `numbered` and this one is not.
    """
    first = row.cells[0]
    if numbered and first != _DOCUMENT and not ROW_NUMBER.fullmatch(first):
        raise InputError(
            f"{name}, line {row.line}: expected a numbered row of CoNLL; check ", INPUT_FORMAT
        )
    return first.isdigit() if numbered else first != _DOCUMENT


def _find_word(
    row: ConllRow, word_column: int, tag_column: int, name: str, reading: Reading, ledger: Ledger
) -> None:
    """Set the row's `word_index` and `tag`, or note in the ledger that its word is blank."""
    if len(row.cells) < (needed := max(word_column, reading.tag_column or 0)):
        problem = f"{name}, line {row.line}: there is no column {needed}"
        raise InputError(problem, "; check ", WORD_COLUMN, " and ", TAG_COLUMN)
    if not row.cells[word_column - 1].strip():
        ledger.add(_NO_WORD, row.line)
        return
    row.word_index = word_column - 1
    if len(row.cells) >= tag_column:
        row.tag = row.cells[tag_column - 1] or NO_TAG
