"""Number the words of documents in one pass, from which a corpus or its counts is built."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wordclust.files.streams import PACKED_SUFFIXES
from wordclust.runtime.machine.limits import MAX_TOKEN_BYTES
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.parallel.threads import serial_stream
from wordclust.runtime.reporting.progress import progress
from wordclust.text.cases import LowerCaseNumbering
from wordclust.text.formats.records import Sentence
from wordclust.text.numbering import BREAK, WordNumbering
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Document
from wordclust.text.sources.files import File
from wordclust.text.sources.find import describe
from wordclust.text.tokens import Content, RecordText, TokenBlock, token_blocks, token_too_long

_EXACT = Reading(exact_tokens=True)
_RESPELT_BLOCKS = 8  # so many blocks are searched for respelt tokens, since that is slow
_NONE = np.zeros(0, np.int32)


class Items(NamedTuple):
    """Items holds the records of a document, or its sentences if it came as lists of tokens."""

    first_lines: Ints  # of each, counted from 0 through the text of them all
    are_sentences: bool


class Scanned(NamedTuple):
    """A Scanned holds one block of a document's tokens as word numbers."""

    numbers: Ints  # one for each word, and a BREAK after each sentence
    tags: list[str] | None  # one for each word
    ends_document: bool = False
    # The tokens whose capital was hidden by lower-casing: their positions among `numbers`, and
    # their written forms, where 1 stands for the first of `Scanner.forms()`.
    capital_positions: Ints = _NONE
    capital_forms: Ints = _NONE
    line_ends: Ints = _NONE  # for each line that ends in the block, the numbers up to that end


class Scanner:
    """A Scanner reads documents and numbers their words in order of first occurrence.

    Its `words` is the WordNumbering, which has the spelling of each number. `respelt` gathers
    some of the tokens, as they were written, that it spells otherwise than KenLM would. With
    `finds_lines`, each block says where the source's lines end, and `items` gathers each
    document's Items, or None for a document of running text.
    """

    def __init__(self, reading: Reading, finds_lines: bool = False) -> None:
        self._finds_lines = finds_lines
        self.items: list[Items | None] = []
        self._lowering = LowerCaseNumbering(reading) if reading.lowercase else None
        self._as_written = replace(reading, lowercase=False)
        self.words = self._lowering.words if self._lowering else WordNumbering(reading)
        self.respelt: list[str] = []
        self._blocks_to_search = 0 if reading.tokenize else _RESPELT_BLOCKS
        self._previous = BREAK  # the latest number

    def forms(self) -> list[str]:
        """Return the distinct tokens as written before lower-casing, or [] if case is kept."""
        return self._lowering.forms.spellings() if self._lowering else []

    def scan(self, documents: list[Document]) -> Iterator[Scanned]:
        """Yield the documents' tokens as word numbers, a block at a time.

        A BREAK ends each document that has words, but never begins one.
        """
        numbered = serial_stream(self._numbered, self._blocks(documents))
        yield from (
            each
            for each in numbered
            if len(each.numbers) or len(each.line_ends) or each.ends_document
        )
        if self.words.longest() > MAX_TOKEN_BYTES:
            raise token_too_long(describe(documents))

    def _blocks(self, documents: list[Document]) -> Iterator[TokenBlock | None]:
        """Yield each document's blocks of tokens and then None, while showing progress."""
        with progress("reading", _plain_size(documents), unit="B") as advance:
            for document in documents:
                contents = document.contents(self._as_written)
                if self._finds_lines:
                    contents = self._noting_items(contents)
                for block in token_blocks(contents, document.name, self._as_written):
                    advance(len(block.text))
                    if block.as_written and self._blocks_to_search:
                        self._find_respelt(block.as_written)
                    yield block
                yield None

    def _noting_items(self, contents: Iterable[Content]) -> Iterator[Content]:
        """Yield a document's contents unchanged, and then add its Items to `items`."""
        lines = [0]
        are_sentences = True
        for content in contents:
            if isinstance(content, Sentence):
                lines.append(1)
            elif isinstance(content, RecordText):
                lines.append(content.count("\n"))
                are_sentences = False
            yield content
        self.items.append(Items(np.cumsum(lines[:-1]), are_sentences) if lines[1:] else None)

    def _line_ends(self, block: TokenBlock) -> Ints:
        """Return the `line_ends` of the block that was numbered last."""
        numbering = self._lowering.forms if self._lowering else self.words
        if block.prose is None:
            return numbering.written_by()
        from wordclust.text.tokenize.source_lines import source_line_ends

        return numbering.written_by(source_line_ends(block.prose, block.unjoined or block.text))

    def _find_respelt(self, text: str) -> None:
        self._blocks_to_search -= 1
        tokens = dict.fromkeys(_EXACT.split(text))
        self.respelt += [each for each in tokens if self._as_written.normalise(each) != each]

    def _numbered(self, block: TokenBlock | None) -> Scanned:
        """Number the tokens of one block, or end the document if `block` is None."""
        if block is None:
            ending = [] if self._previous == BREAK else [BREAK]
            scanned = Scanned(np.array(ending, np.int32), [], ends_document=True)
        elif self._lowering is None:
            scanned = Scanned(self.words.number(block.text, self._previous), block.tags)
        else:
            numbers, positions, forms = self._lowering.number(block.text, self._previous)
            scanned = Scanned(numbers, block.tags, capital_positions=positions, capital_forms=forms)
        if len(scanned.numbers):
            self._previous = int(scanned.numbers[-1])
        if block is not None and self._finds_lines:
            return scanned._replace(line_ends=self._line_ends(block))
        return scanned


def _plain_size(documents: list[Document]) -> int | None:
    """Return the documents' total size in bytes, or None unless all are uncompressed files."""
    paths = [Path(document.path) for document in documents if isinstance(document, File)]
    plain = all(path.is_file() and path.suffix not in PACKED_SUFFIXES for path in paths)
    known = plain and len(paths) == len(documents)
    return sum(path.stat().st_size for path in paths) if known else None
