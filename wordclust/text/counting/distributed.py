"""Count bigrams on a Dask cluster: workers count files or byte ranges, and then add the counts.

Neighbouring ranges overlap by exactly one word, which the later range uses only as the left half
of its first bigram. So each bigram is counted once, wherever the lines end, and since sums keep
the order of their parts, the words come out in the order of a single pass.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from wordclust.files.compression import decompressor_for
from wordclust.files.decode import detect_encoding, read_text_range
from wordclust.files.streams import BLOCK_BYTES, read_range
from wordclust.runtime.parallel.dask_client import Noted, gather, noted, ready_threads
from wordclust.text.counting.counts import BigramCounts, add_counts, count_documents
from wordclust.text.formats import parquet
from wordclust.text.reading import MARKERS, Reading
from wordclust.text.sources.documents import Document, TokenLists, record_contents
from wordclust.text.sources.files import File
from wordclust.text.tokens import Content

_SMALLEST_SHARE, _LARGEST_SHARE = 1 << 20, 1 << 28
_SHARES_A_THREAD = 2
_FAN_IN = 4
_SPACED_WORD = re.compile(rb"(?<=\s)\S+(?=\s)")


@dataclass(frozen=True)
class _Range:
    """A _Range is a document made of bytes `start` to `stop` of a plain UTF-8 file."""

    name: str
    path: Path
    start: int
    stop: int

    def contents(self, reading: Reading) -> Iterable[Content]:
        return read_text_range(self.path, self.start, self.stop)


@dataclass(frozen=True)
class _RowGroups:
    """A _RowGroups is a document made of some row groups of column `title` of a Parquet file."""

    name: str
    path: Path
    title: str
    groups: range

    def contents(self, reading: Reading) -> Iterable[Content]:
        records = parquet.parquet_records(self.path, self.name, self.title, self.groups)
        return record_contents(records, reading)


@dataclass(frozen=True)
class _SeenFile:
    """A _SeenFile is a file that a worker opens without notices, since the client gave them."""

    file: File

    @property
    def name(self) -> str:
        return self.file.name

    def contents(self, reading: Reading) -> Iterable[Content]:
        return noted(self.file.contents, reading).result


@dataclass(frozen=True)
class _Share:
    """A _Share is the text that one Dask task counts.

    `open_start` or `open_end` says that the text starts or ends in the middle of a document.
    """

    documents: list[Document]
    open_start: bool = False
    open_end: bool = False


def count_on_cluster(client: Any, documents: list[Document], reading: Reading) -> BigramCounts:
    """Count the documents' bigrams on a Dask cluster, with the same result as `count_documents`.

    The workers must see each file under the same path.
    """
    threads = max(1, ready_threads(client))
    even_size = sum(map(_size, documents)) // (_SHARES_A_THREAD * threads)
    size = min(max(even_size, _SMALLEST_SHARE), _LARGEST_SHARE)
    # 1. Count each share.
    parts = []
    for share in _shares(documents, reading, size):
        if _only_here(share.documents[0]):
            # Submitted rather than scattered, so that Dask can recover it from a lost worker.
            counted = Noted(_count(share, reading), notices=[])
            parts.append(client.submit(_add, [counted], reading, pure=False))
        else:
            parts.append(client.submit(noted, _count, share, reading, pure=False))
    # 2. Add neighbours, until one sum is left.
    while len(parts) > 1:
        groups = [parts[start : start + _FAN_IN] for start in range(0, len(parts), _FAN_IN)]
        parts = [client.submit(_add, group, reading, pure=False) for group in groups]
    return gather(client, parts, "counting")[0]


def _add(parts: list[Noted], reading: Reading) -> Noted:
    """Add up the counts of several tasks, and pass on their notices in order."""
    total = add_counts([part.result for part in parts], reading)
    return Noted(total, [message for part in parts for message in part.notices])


def _count(share: _Share, reading: Reading) -> BigramCounts:
    return count_documents(share.documents, reading, share.open_start, share.open_end)


def _shares(documents: list[Document], reading: Reading, size: int) -> Iterator[_Share]:
    """Divide the documents, in order, into shares of about `size` bytes, one for each task.

    A large file is cut into parts if it can be, and other documents are put in batches.
    """
    batch: list[Document] = []
    filled = 0
    for document in documents:
        parts = list(_parts(document, reading, size))
        if batch and (parts or filled >= size or _only_here(document) != _only_here(batch[0])):
            yield _Share(batch)
            batch = []
            filled = 0
        yield from parts
        if not parts:
            batch.append(_for_workers(document))
            filled += _size(document) or _SMALLEST_SHARE // 32
    if batch:
        yield _Share(batch)


def _parts(document: Document, reading: Reading, size: int) -> Iterator[_Share]:
    """Yield the shares of a file larger than `size` bytes, or nothing if it cannot be cut."""
    if not isinstance(document, File) or _only_here(document):
        return
    kind = document.open(reading).layout.kind  # here, so that the user hears any remark
    if _size(document) <= size:
        return
    path = Path(document.path).absolute()
    if (
        kind == "parquet"
        and not reading.continuous
        and next(read_range(path, 0, 4)) == parquet.MAGIC
    ):
        groups, title = parquet.row_groups(path, document.name, reading.text_field)
        step = max(1, groups * size // _size(document))
        for first in range(0, groups, step):
            yield _Share(
                [_RowGroups(document.name, path, title, range(groups)[first : first + step])]
            )
        return
    ranges = _ranges(document, kind, reading, size)
    for position, part in enumerate(ranges):
        yield _Share([part], open_start=position > 0, open_end=position + 1 < len(ranges))


def _ranges(document: File, kind: str, reading: Reading, size: int) -> list[_Range]:
    """Cut a file into ranges of about `size` bytes that overlap by one word.

    Returns [] unless it is uncompressed plain text in UTF-8 that needs no tokenising.
    """
    if reading.tokenize or kind != "text":
        return []
    path = Path(document.path).absolute()
    length = _size(document)
    head = next(read_range(path, 0, BLOCK_BYTES))
    if (
        decompressor_for(head)
        or detect_encoding(head, document.name, reading.encoding)[0] != "utf-8"
    ):
        return []
    # A joint is a word that two ranges share. A range runs from one joint through the next.
    words = {_word_after(path, position, reading) for position in range(size, length, size)}
    joints = [(0, 0), *sorted(filter(None, words)), (length, length)]
    return [_Range(document.name, path, start, stop) for (start, _), (_, stop) in pairwise(joints)]


def _word_after(path: Path, position: int, reading: Reading) -> tuple[int, int] | None:
    """Return the start and stop, in bytes, of a whole word soon after `position`, or None.

    It is in no phrase, so that no phrase is cut in two.
    """
    in_phrases = {word.lower() for phrase in reading.spelt_phrases for word in phrase.split(" ")}
    for match in _SPACED_WORD.finditer(next(read_range(path, position, position + BLOCK_BYTES))):
        words = reading.normalise(match[0].decode("utf-8", "replace").replace("\x1a", " ")).split()
        if len(words) == 1 and words[0] not in MARKERS and words[0].lower() not in in_phrases:
            return position + match.start(), position + match.end()
    return None


def _only_here(document: Document) -> bool:
    """Return whether no worker can open the document, as with a pipe or a Python list."""
    if isinstance(document, File):
        return not _size(document) or str(document.path).startswith(
            ("/dev/std", "/dev/fd", "/proc")
        )
    return isinstance(document, TokenLists)


def _for_workers(document: Document) -> Document:
    """Return the document ready for a worker, which has its own current folder.

    A file gets an absolute path, and will not repeat the notices about its format.
    """
    if isinstance(document, File) and not _only_here(document):
        return _SeenFile(replace(document, path=Path(document.path).absolute(), said=set()))
    return document


def _size(document: Document) -> int:
    """Return the document's size in bytes, or 0 if it is not an ordinary file."""
    if isinstance(document, File) and isinstance(document.path, Path) and document.path.is_file():
        return document.path.stat().st_size
    return 0
