"""Remember which file, record and line each token of a corpus came from, for citing it."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.numbering import BREAK
from wordclust.text.sources.documents import Document
from wordclust.text.sources.files import File
from wordclust.text.stream.scan import Items
from wordclust.text.tokens import PYTHON_TEXT


class Place(NamedTuple):
    """A Place says where a token stands in its source. The numbers are counted from 1.

    source     the file as it was named, or the name of a text of a named corpus
    record     the row of a table or the item of a JSON file; None for other sources
    sentence   the sentence of a source that comes as sentences, such as a CoNLL file; or else None
    line       the line of the file, or of the record's text; None where there is a `sentence`
    token      the token within that line or sentence
    """

    source: str
    record: int | None
    sentence: int | None
    line: int | None
    token: int

    def __str__(self) -> str:
        if self.sentence is not None:
            return f"{self.source}, sentence {self.sentence}"
        if self.record is None:
            return f"{self.source}:{self.line}"
        within = "" if self.line == 1 else f", line {self.line}"
        return f"{self.source}, record {self.record}{within}"


class Origin(NamedTuple):
    """An Origin describes one document of a corpus."""

    name: str
    bare_name: str  # the name without any folder
    first_line: int  # its index among the lines of the whole corpus
    items: Items | None  # its records or sentences, if it has any

    @classmethod
    def of(cls, document: Document, first_line: int, items: Items | None) -> "Origin":
        name = document.name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
        return cls(name, Path(name).name if isinstance(document, File) else name, first_line, items)


class Origins:
    """Origins finds the Place of any position in a corpus's `stream`.

    `line_ends` has the position of the last token of each line, or of the token before it if the
    line is blank. A sentence that came as a list of tokens counts as one line.
    """

    def __init__(self, stream: Ints, documents: list[Origin], line_ends: Ints) -> None:
        self._stream = stream
        self._documents = documents
        self._line_ends = line_ends
        self._first_lines = np.array([each.first_line for each in documents])
        self._namesakes = Counter(each.bare_name for each in documents)
        self._breaks: Ints | None = None

    @classmethod
    def of_sentences(cls, stream: Ints) -> "Origins":
        """Return the Origins of a text whose source is not known, which count its sentences."""
        ends = np.flatnonzero(stream == BREAK)[1:]
        items = Items(np.arange(len(ends)), are_sentences=True)
        return cls(stream, [Origin(PYTHON_TEXT, PYTHON_TEXT, 0, items)], ends)

    def places(self, positions: Ints, hides_folders: bool = False) -> list[Place]:
        """Return the Place of each position.

        With `hides_folders`, a file goes by its bare name, and by its number if that is shared.
        """
        if self._breaks is None:
            self._breaks = np.flatnonzero(self._stream == BREAK)
        lines = np.searchsorted(self._line_ends, positions)
        before = np.where(lines > 0, self._line_ends[lines - 1], 0)
        breaks = np.diff(np.searchsorted(self._breaks, [before, positions], "right"), axis=0)[0]
        documents = np.searchsorted(self._first_lines, lines, "right") - 1
        columns = documents.tolist(), lines.tolist(), (positions - before - breaks).tolist()
        return [self._place(*each, hides_folders) for each in zip(*columns, strict=True)]

    def _place(self, document: int, line: int, token: int, hides_folders: bool) -> Place:
        name, bare_name, first_line, items = self._documents[document]
        if hides_folders:
            name = bare_name + f" (file {document + 1})" * (self._namesakes[bare_name] > 1)
        line -= first_line
        if items is None:
            return Place(name, None, None, line + 1, token)
        item = int(items.first_lines.searchsorted(line, "right"))
        if items.are_sentences:
            return Place(name, None, item, None, token)
        return Place(name, item, None, line + 1 - int(items.first_lines[item - 1]), token)
