"""The one pass over the documents that both the corpus and the counts are built from."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wordclust.files.streams import PACKED_SUFFIXES
from wordclust.runtime.arrays import Ints
from wordclust.runtime.limits import MAX_TOKEN_BYTES
from wordclust.runtime.progress import progress
from wordclust.text.numbering import BREAK, WordNumbering
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Document, token_too_long
from wordclust.text.sources.files import File
from wordclust.text.sources.find import describe


class Scanned(NamedTuple):
    """One passage, numbered."""

    numbers: Ints  # one for each word, and a BREAK after each sentence
    tags: list[str] | None  # one for each word
    ends_document: bool = False


def scan(
    documents: list[Document], reading: Reading, numbering: WordNumbering
) -> Iterator[Scanned]:
    """Number the words of each passage. A BREAK ends each document, but never begins one."""
    with progress("reading", _plain_size(documents), unit="B") as advance:
        for document in documents:
            previous = BREAK
            for text, tags in document.passages(reading):
                numbers = numbering.number(text, previous)
                advance(len(text))
                if len(numbers):
                    previous = int(numbers[-1])
                    yield Scanned(numbers, tags)
            ending = [] if previous == BREAK else [BREAK]
            yield Scanned(np.array(ending, np.int32), [], ends_document=True)
    if numbering.longest() > MAX_TOKEN_BYTES:
        raise token_too_long(describe(documents))


def _plain_size(documents: list[Document]) -> int | None:
    """The bytes to read, where that is known."""
    paths = [Path(document.path) for document in documents if isinstance(document, File)]
    plain = all(path.is_file() and path.suffix not in PACKED_SUFFIXES for path in paths)
    known = plain and len(paths) == len(documents)
    return sum(path.stat().st_size for path in paths) if known else None
