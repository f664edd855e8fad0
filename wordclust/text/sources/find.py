"""Turn the paths, corpus names or token lists that a user gives into a list of documents."""

import errno
import glob
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, TypeAlias

from wordclust.files.streams import STDIN, PathLike, require_path
from wordclust.runtime.reporting.arguments import wrong_kind
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.layout import Remark
from wordclust.text.sources.documents import Document, TokenLists
from wordclust.text.sources.files import File
from wordclust.text.sources.named import is_corpus_name, named_documents

Source: TypeAlias = PathLike | Iterable[PathLike] | Iterable[Iterable[str]]

_WINDOWS_HIDDEN = {"desktop.ini", "thumbs.db", "__macosx"}
# What Spark, Hadoop, Dask and Delta Lake keep beside a data set's parts.
_BOOKKEEPING = re.compile(
    r"_(SUCCESS|(common_|spark_)?metadata|(committed|started)_(vacuum)?\d+|temporary|delta_log)"
    r"|.*(\.crc|_\$folder\$)"
)
_EXTENSION = re.compile(r"\.[A-Za-z]\w{0,7}\Z")
_SHOWN_LETTERS, _LONGEST_NAME = 40, 255


def find_documents(source: Source) -> list[Document]:
    """Return the documents of `source` in order: paths, folders, `-`, corpus names or sentences."""
    if isinstance(source, str | os.PathLike):
        source = [source]
    if hasattr(source, "columns") or hasattr(source, "column_names"):  # which would give its titles
        raise InputError(
            "a table is no corpus; pass one column as lists of tokens: "
            '[words for text in table["text"] for words in wordclust.tokenize(text)]'
        )
    try:
        items: Iterator[Any] = iter(source)
    except TypeError:
        wanted = "a path, a list of paths or a list of token lists"
        raise wrong_kind("the text to read", source, wanted) from None
    if (first := next(items, None)) is None:
        raise InputError("the corpus is empty; give at least one file or sentence")
    if not isinstance(first, str | os.PathLike):
        return [TokenLists(chain([first], items))]
    paths = [first, *items]
    said: set[Remark] = set()
    return [document for path in paths for document in _documents(path, len(paths) > 1, said)]


def describe(documents: list[Document]) -> str:
    """Return a name for the documents in a message, such as "a.txt and 3 more"."""
    more = len(documents) - 1
    return documents[0].name + (f" and {more:,} more" if more else "")


def _documents(item: PathLike, among_others: bool, said: set[Remark]) -> list[Document]:
    """Return the documents of one path or corpus name.

    `among_others` says that the user gave several. `said` holds the remarks made on files so far.
    """
    require_path(item)
    if is_corpus_name(item):
        return named_documents(str(item))
    if item == STDIN:
        return [File(item, said=said)]
    if matches := _matches(item):
        return [document for path in matches for document in _documents(path, True, said)]
    _require_existing(item, among_others)
    if not Path(item).is_dir():
        return [File(Path(item), said=said)]
    if not (files := _in_order(_visible_files(Path(item), ()))):
        raise InputError(f"the folder {item} has no files; hidden ones are skipped")
    return [File(path, is_in_folder=True, said=said) for path in files]


def _matches(item: PathLike) -> list[Path]:
    """Return the paths that a pattern such as *.txt stands for.

    Other shells expand a pattern before the command sees it, but those of Windows do not.
    """
    pattern = os.fspath(item)
    if not re.search(r"[*?]", pattern) or os.path.lexists(pattern):
        return []
    return _in_order(map(Path, glob.glob(pattern.replace("[", "[[]"))))  # noqa: PTH207


def _in_order(paths: Iterable[Path]) -> list[Path]:
    """Sort paths in the same way everywhere. On Windows their own order ignores letter case."""
    return sorted(paths, key=lambda path: path.parts)


def _require_existing(item: PathLike, among_others: bool) -> None:
    """Raise InputError if the path does not exist, with a hint if it looks like text instead."""
    reason = "no such file or folder"
    is_too_long = len(Path(item).name) > _LONGEST_NAME
    try:
        if os.fspath(item) and Path(item).exists():
            return
    except OSError as error:
        reason = str(error.strerror).lower()
        is_too_long = error.errno == errno.ENAMETOOLONG
    if isinstance(item, str) and (is_too_long or _looks_like_text(item, among_others)):
        shown = item if len(item) <= _SHOWN_LETTERS else item[:_SHOWN_LETTERS] + "…"
        raise InputError(
            f"cannot read {shown!r}: {reason}; a string is a file's name, so from Python pass "
            "sentences as lists of tokens: [sentence.split() for sentence in sentences]"
        )
    raise InputError(f"cannot read {item}: {reason}")


def _looks_like_text(item: str, among_others: bool) -> bool:
    """Guess whether a string that names no file was meant as a sentence or a token."""
    if _EXTENSION.search(item) or item.startswith(("/", "./", "../")):
        return False
    return len(item.split()) > 1 or (among_others and "/" not in item)


def _visible_files(folder: Path, ancestors: tuple[Path, ...]) -> Iterator[Path]:
    """Yield the files under `folder` at any depth, except hidden ones and tools' own records.

    `ancestors` are the folders above it, by which a circle of links is noticed.
    """
    if (real := folder.resolve()) in ancestors:  # a link that leads back up
        return
    for path in folder.iterdir():
        if path.name.startswith((".", "~$")) or path.name.lower() in _WINDOWS_HIDDEN:
            continue
        is_hadoop_log = path.name == "_logs" and any(folder.glob("part-*"))
        if is_hadoop_log or _BOOKKEEPING.fullmatch(path.name):
            continue
        if path.is_dir():
            yield from _visible_files(path, (*ancestors, real))
        elif path.is_file() or not path.exists():  # a broken link is reported; a socket is not text
            yield path
