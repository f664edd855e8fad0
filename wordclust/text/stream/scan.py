"""The one pass over the documents that both the corpus and the counts are built from."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wordclust.files.streams import PACKED_SUFFIXES
from wordclust.runtime.arrays import Ints
from wordclust.runtime.limits import MAX_TOKEN_BYTES
from wordclust.runtime.progress import progress
from wordclust.text.cases import LowerCaseNumbering
from wordclust.text.numbering import BREAK, WordNumbering
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Document, token_too_long
from wordclust.text.sources.files import File
from wordclust.text.sources.find import describe

_NONE = np.zeros(0, np.int32)


class Scanned(NamedTuple):
    """One passage, numbered."""

    numbers: Ints  # one for each word, and a BREAK after each sentence
    tags: list[str] | None  # one for each word
    ends_document: bool = False
    # Where lower-casing hid a capital: the places among `numbers`, and the numbers of the forms.
    capital_places: Ints = _NONE
    capital_forms: Ints = _NONE


class Scanner:
    """Numbers the words of documents as they first occur."""

    def __init__(self, reading: Reading) -> None:
        self._lowering = LowerCaseNumbering(reading) if reading.lowercase else None
        self._as_written = replace(reading, lowercase=False)
        self.words = self._lowering.words if self._lowering else WordNumbering(reading)

    def forms(self) -> list[str]:
        """With `lowercase`, the words as they were written, by their own numbers."""
        return self._lowering.forms.spellings() if self._lowering else []

    def scan(self, documents: list[Document]) -> Iterator[Scanned]:
        """Each passage in turn. A BREAK ends each document, but never begins one."""
        with progress("reading", _plain_size(documents), unit="B") as advance:
            for document in documents:
                previous = BREAK
                for text, tags in document.passages(self._as_written):
                    scanned = self._numbered(text, tags, previous)
                    advance(len(text))
                    if len(scanned.numbers):
                        previous = int(scanned.numbers[-1])
                        yield scanned
                ending = [] if previous == BREAK else [BREAK]
                yield Scanned(np.array(ending, np.int32), [], ends_document=True)
        if self.words.longest() > MAX_TOKEN_BYTES:
            raise token_too_long(describe(documents))

    def _numbered(self, text: bytes, tags: list[str] | None, previous: int) -> Scanned:
        if self._lowering is None:
            return Scanned(self.words.number(text, previous), tags)
        numbers, places, forms = self._lowering.number(text, previous)
        return Scanned(numbers, tags, capital_places=places, capital_forms=forms)


def _plain_size(documents: list[Document]) -> int | None:
    """The bytes to read, where that is known."""
    paths = [Path(document.path) for document in documents if isinstance(document, File)]
    plain = all(path.is_file() and path.suffix not in PACKED_SUFFIXES for path in paths)
    known = plain and len(paths) == len(documents)
    return sum(path.stat().st_size for path in paths) if known else None
