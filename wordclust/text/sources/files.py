"""A file as a document: opened once, so that a pipe can be looked at and then read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from wordclust.files.decode import NotTextError, decoded, lines_of, refuse_binary
from wordclust.files.streams import PathLike, content_suffix, display_name, read_blocks, read_range
from wordclust.runtime.progress import notice
from wordclust.text.formats import parquet
from wordclust.text.formats.conll import Row, conll_blocks, conll_sentences
from wordclust.text.formats.csv import table_texts
from wordclust.text.formats.detect import Layout, detect_layout
from wordclust.text.formats.jsonl import Record, jsonl_records
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import (
    Passage,
    record_passages,
    sentence_passages,
    text_passages,
    whole_words,
)

_SAMPLE = 1 << 16  # characters at least, unless the first line needs more
_LONGEST_SAMPLE = 1 << 22
_NAMES = {"text": "plain text", "conll": "CoNLL", "conllu": "CoNLL-U", "jsonl": "JSON Lines"}


@dataclass(frozen=True)
class File:
    path: PathLike
    is_in_folder: bool = False
    # The files of one corpus share what has been said, so that a folder gets each remark once.
    said: set[str] = field(default_factory=set, compare=False)

    @property
    def name(self) -> str:
        return display_name(self.path)

    def passages(self, reading: Reading) -> Iterator[Passage]:
        if reading.verbatim:
            return map(Passage, whole_words(self._raw_blocks(), self.name))
        return self.open(reading).passages(reading)

    def open(self, reading: Reading) -> "OpenFile":
        blocks = read_blocks(self.path)
        head = next(blocks, b"")
        is_parquet = head.startswith(parquet.MAGIC) and min(head[:256]) < ord("\t")
        if reading.input_format == "parquet" or (is_parquet and reading.input_format is None):
            opened = OpenFile(
                self.name, Layout("parquet"), records=self._parquet(head, blocks, reading)
            )
        else:
            opened = self._open_text(head, blocks, reading)
        for remark in (opened.layout.remark, *self._idle_options(opened.layout, reading)):
            if remark and (gist := remark.replace(self.name, "")) not in self.said:
                self.said.add(gist)
                notice(remark)
        return opened

    def _open_text(self, head: bytes, blocks: Iterator[bytes], reading: Reading) -> "OpenFile":
        sample, is_whole = "", True
        try:
            pieces = decoded(head, blocks, self.name, reading.encoding)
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
        if Path(self.path).is_file() and next(read_range(self.path, 0, 4)) == parquet.MAGIC:
            return parquet.parquet_records(Path(self.path), self.name, reading.text_field)
        return parquet.piped_records(chain([head], blocks), self.name, reading.text_field)

    def _idle_options(self, layout: Layout, reading: Reading) -> Iterator[str]:
        is_conll = layout.kind in ("conll", "conllu")
        idle = {
            "--text-field": reading.text_field and (is_conll or layout.kind == "text"),
            "--word-column": reading.word_column and not is_conll,
            "--tag-column": reading.tag_column and not is_conll,
            "--tokenize": reading.tokenize and is_conll,
            "--encoding": reading.encoding and layout.kind == "parquet",
        }
        kind = _NAMES.get(layout.kind, "a table")
        return (
            f"{flag} has no effect on {self.name}, which is read as {kind}"
            for flag in idle
            if idle[flag]
        )

    def _raw_blocks(self) -> Iterator[bytes]:
        for number, block in enumerate(read_blocks(self.path)):
            if number == 0:
                refuse_binary(block, self.name)
            yield block


@dataclass(frozen=True)
class OpenFile:
    """It can be read once: from the `pieces` of its text, or from Parquet's `records`."""

    name: str
    layout: Layout
    pieces: Iterable[str] = ()
    records: Iterable[Record] = ()

    @property
    def is_conll(self) -> bool:
        return self.layout.kind in ("conll", "conllu")

    def passages(self, reading: Reading) -> Iterator[Passage]:
        kind, title, table, _ = self.layout
        if kind == "text":
            return text_passages(self.pieces, self.name, reading)
        if self.is_conll:
            return sentence_passages(conll_sentences(self.conll_blocks(reading)), reading)
        records = self.records
        if kind == "jsonl":
            records = jsonl_records(lines_of(self.pieces), self.name, title)
        elif table is not None:
            records = table_texts(lines_of(self.pieces), self.name, table, title)
        return record_passages(records, self.name, reading)

    def conll_blocks(self, reading: Reading) -> Iterator[list[Row]]:
        return conll_blocks(lines_of(self.pieces), self.name, reading, self.layout.kind)
