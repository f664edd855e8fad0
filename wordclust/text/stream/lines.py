"""Number a text's words while keeping every line, for output that runs parallel to the text."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.numbering import BREAK, WordNumbering
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Document
from wordclust.text.stream.checks import check_words
from wordclust.text.tokens import token_blocks

_MOST_WORDS = 1 << 19  # then the numbering starts again, so that memory does not grow


class Stretch(NamedTuple):
    """A Stretch holds the word numbers of part of a text, and the words that are new in it.

    `numbers` has a BREAK for each line end, and may stop within a line. `new_words[i]` has the
    number `first_new + i`. Now and then the numbering starts again, and then new words take over
    the numbers of old ones.
    """

    numbers: Ints
    first_new: int
    new_words: list[str]


class LineReader:
    """A LineReader streams documents as word numbers, keeping blank lines, in bounded memory."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._numbering = WordNumbering(reading, every_line=True)
        self._is_checked = False

    def stretches(self, document: Document) -> Iterator[Stretch]:
        """Yield the document as Stretches. None is empty, and the last ends with a BREAK."""
        previous = BREAK
        blocks = token_blocks(document.contents(self._reading), document.name, self._reading)
        # The final None stands for a line end, in case the document lacks its last one.
        for block in chain(blocks, [None]):
            if self._numbering.size > _MOST_WORDS:
                self._numbering = WordNumbering(self._reading, every_line=True)
            ending = b"" if previous == BREAK else b"\n"
            first_new = self._numbering.size
            numbers = self._numbering.number(block.text if block else ending, previous)
            new_words = self._numbering.spellings(first_new)
            if new_words and not self._is_checked:
                check_words(new_words, np.bincount(numbers)[1:], document.name, self._reading)
                self._is_checked = True
            if len(numbers):
                previous = int(numbers[-1])
                yield Stretch(numbers, first_new, new_words)
