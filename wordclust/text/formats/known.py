"""This module lists the formats of input text, with the suffixes and the reader of each."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from wordclust.text.formats.csv import table_texts
from wordclust.text.formats.jsonl import jsonl_records
from wordclust.text.formats.layout import Layout
from wordclust.text.formats.markup import html_records, xml_records
from wordclust.text.formats.records import Record, Sentence
from wordclust.text.formats.speech.chat import chat_records
from wordclust.text.formats.speech.subtitles import subtitle_records
from wordclust.text.formats.speech.utterances import kaldi_records, sphinx_records
from wordclust.text.formats.tagged import tagged_records


class Format(NamedTuple):
    """A Format describes one format of input text: its name, its suffixes and how to read it."""

    title: str  # ends the sentence "the file is read as ..."
    ignores: tuple[str, ...]  # the attributes of a `Reading` that have no effect on it
    suffixes: tuple[str, ...] = ()  # extensions that settle the format, whatever the content
    # This takes a file's lines, name and layout. `OpenFile` itself reads a format with no reader.
    reader: Callable[[Iterable[str], str, Layout], Iterator[Record | Sentence]] | None = None


def _read_jsonl(lines: Iterable[str], name: str, layout: Layout) -> Iterator[Record]:
    return jsonl_records(lines, name, layout.field)


def _read_table(lines: Iterable[str], name: str, layout: Layout) -> Iterator[Record]:
    assert layout.table is not None
    return table_texts(lines, name, layout.table, layout.field)


def _plain(
    title: str, records: Callable[[Iterable[str], str], Iterator[Record | Sentence]], *suffixes: str
) -> Format:
    """Return a Format that has no fields or columns, and so needs no layout."""
    return Format(title, _FIELDS, suffixes, lambda lines, name, _: records(lines, name))


_COLUMNS = ("word_column", "tag_column")
_FIELDS = ("text_field", *_COLUMNS)

FORMATS = {
    "text": Format("plain text", ignores=_FIELDS),
    "conll": Format("CoNLL", ignores=("text_field", "tokenize"), suffixes=(".conll", ".conllx")),
    "conllu": Format("CoNLL-U", ignores=("text_field", "tokenize"), suffixes=(".conllu",)),
    "jsonl": Format(
        "JSON Lines", ignores=_COLUMNS, suffixes=(".jsonl", ".ndjson"), reader=_read_jsonl
    ),
    "csv": Format("a table", ignores=_COLUMNS, reader=_read_table),
    "tsv": Format("a table", ignores=_COLUMNS, reader=_read_table),
    "parquet": Format("a table", ignores=(*_COLUMNS, "encoding")),
    "docx": Format("a Word document", ignores=(*_FIELDS, "encoding")),
    "xml": _plain("XML", xml_records, ".xml", ".tei"),
    "html": _plain("HTML", html_records, ".html", ".htm", ".xhtml"),
    "tagged": _plain("words with tags", tagged_records)._replace(ignores=(*_FIELDS, "tokenize")),
    "subtitles": _plain("subtitles", subtitle_records, ".srt", ".vtt"),
    "kaldi": _plain("a transcript, without the id that begins each line", kaldi_records),
    "sphinx": _plain("a transcript, without the id that ends each line", sphinx_records),
    "chat": _plain(
        "a CHAT transcript, of which only the speakers' words count", chat_records, ".cha"
    ),
}
