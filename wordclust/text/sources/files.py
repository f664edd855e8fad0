"""Read a file as a document. It is opened only once, so that a pipe can be sampled and read."""

import codecs
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from wordclust.files.arpa_signs import begins_arpa, refuse_other_models
from wordclust.files.decode import NotTextError, declared_encoding, decoded, lines_of, refuse_binary
from wordclust.files.streams import (
    STDIN,
    PathLike,
    content_suffix,
    display_name,
    read_blocks,
    read_range,
)
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.formats import office, parquet
from wordclust.text.formats.conll import ConllRow, conll_blocks, conll_sentences
from wordclust.text.formats.detect import detect_layout
from wordclust.text.formats.gutenberg import books_only
from wordclust.text.formats.known import FORMATS
from wordclust.text.formats.layout import FILE, Layout, Remark, filled_in
from wordclust.text.formats.records import Record
from wordclust.text.reading import DEFAULT_FIELD, Reading
from wordclust.text.sources.documents import record_contents
from wordclust.text.tokens import Content

_SAMPLE = 1 << 16  # characters read to detect the format, or more if the first line is longer
_LONGEST_SAMPLE = 1 << 22


@dataclass(frozen=True)
class File:
    """A File is a document that is read from `path`, or from standard input if that is "-"."""

    path: PathLike
    is_in_folder: bool = False  # if so, a file that is not text is skipped instead of refused
    # The files of one corpus share what has been said, so that a folder gets each remark once.
    said: set[Remark] = field(default_factory=set, compare=False)

    @property
    def name(self) -> str:
        return display_name(self.path)

    def contents(self, reading: Reading) -> Iterable[Content]:
        return self._raw_blocks() if reading.verbatim else self.open(reading).contents(reading)

    def open(self, reading: Reading) -> "OpenFile":
        """Open the file, detect its format, and give any notices about how it will be read."""
        blocks = read_blocks(self.path)
        head = next(blocks, b"")
        if reading.input_format is None:
            _refuse_model(head, self.name)
        archive = reading.input_format or office.kind_of_archive(head, content_suffix(self.path))
        is_parquet = head.startswith(parquet.MAGIC) and min(head[:256]) < ord("\t")
        if reading.input_format == "parquet" or (is_parquet and reading.input_format is None):
            opened = OpenFile(
                self.name, Layout("parquet"), records=self._parquet(head, blocks, reading)
            )
        elif archive == "docx":
            records = office.docx_records(chain([head], blocks), self.name)
            opened = OpenFile(self.name, Layout("docx"), records=records)
        elif archive == "xlsx":
            as_csv = replace(reading, input_format="csv", encoding=None)
            title = reading.text_field or DEFAULT_FIELD
            rows = office.xlsx_as_csv(chain([head], blocks), self.name, title)
            opened = self._open_text(codecs.BOM_UTF8, map(str.encode, rows), as_csv)
        else:
            opened = self._open_text(head, blocks, reading)
        for remark in (opened.layout.remark, *_idle_options(opened.layout, reading)):
            if remark and remark not in self.said:
                self.said.add(remark)
                notice(filled_in(remark, self.name, opened.layout.example))
        return opened

    def _open_text(self, head: bytes, blocks: Iterator[bytes], reading: Reading) -> "OpenFile":
        """Decode the file, and detect its format from a sample. `head` is its first block."""
        sample = ""
        is_whole = True
        try:
            pieces = decoded(head, blocks, self.name, reading.encoding or declared_encoding(head))
            for piece in pieces:
                sample += piece
                if len(sample) > (_SAMPLE if "\n" in sample else _LONGEST_SAMPLE):
                    is_whole = False
                    break
        except NotTextError as error:
            if not self.is_in_folder or sample:
                raise
            notice(f"skipped a file: {error.problem}")
            return OpenFile(self.name, Layout("text"))
        layout = detect_layout(sample, is_whole, self.name, content_suffix(self.path), reading)
        return OpenFile(self.name, layout, chain([sample], pieces))

    def _parquet(self, head: bytes, blocks: Iterator[bytes], reading: Reading) -> Iterator[Record]:
        """Return a Parquet file's records: read in place if possible, or else from its blocks."""
        if Path(self.path).is_file() and next(read_range(self.path, 0, 4)) == parquet.MAGIC:
            return parquet.parquet_records(Path(self.path), self.name, reading.text_field)
        return parquet.piped_records(chain([head], blocks), self.name, reading.text_field)

    def _raw_blocks(self) -> Iterator[bytes]:
        """Yield the file's bytes without decoding them, but refuse a binary file."""
        for number, block in enumerate(read_blocks(self.path)):
            if number == 0:
                refuse_binary(block, self.name)
            yield block


@dataclass(frozen=True)
class OpenFile:
    """An OpenFile is a document for a file whose format is known. It can be read only once."""

    name: str
    layout: Layout
    pieces: Iterable[str] = ()  # the decoded text, if the format is a textual one
    records: Iterable[Record] = ()  # the records, if the format is a binary one

    @property
    def is_conll(self) -> bool:
        return self.layout.kind in ("conll", "conllu")

    def contents(self, reading: Reading) -> Iterable[Content]:
        if self.layout.kind == "text":
            return self.pieces if reading.parallel else self.without_licence().pieces
        if self.is_conll:
            return conll_sentences(self.conll_blocks(reading))
        reader = FORMATS[self.layout.kind].reader
        records = reader(lines_of(self.pieces), self.name, self.layout) if reader else self.records
        return record_contents(records, reading)

    def without_licence(self) -> "OpenFile":
        """Return this file without Project Gutenberg's header and licence, if it has them."""
        if not self.layout.is_gutenberg:
            return self
        return OpenFile(self.name, Layout("text"), books_only(self.pieces, self.name))

    def conll_blocks(self, reading: Reading) -> Iterator[list[ConllRow]]:
        """Return the rows of a CoNLL file, in blocks that each end at a blank line."""
        return conll_blocks(lines_of(self.pieces), self.name, reading, self.layout.kind)


def _refuse_model(head: bytes, name: str) -> None:
    """Raise InputError if a file's first bytes, `head`, show a language model instead of text."""
    refuse_other_models(head, name)
    if begins_arpa(head):
        advice = "; to cluster it, name its file" if name == display_name(STDIN) else ""
        base = Option("lm --base", in_python="base")
        raise InputError(
            f"{name} is an ARPA model, not text; to improve or adapt it, use ", base, advice
        )


def _idle_options(layout: Layout, reading: Reading) -> Iterator[Remark]:
    """Yield a remark for each option that was given but has no effect on this file's format."""
    known = FORMATS[layout.kind]
    for name in known.ignores:
        if getattr(reading, name):
            yield (
                Option.of_parameter(name),
                " has no effect on ",
                FILE,
                f", which is read as {known.title}",
            )
