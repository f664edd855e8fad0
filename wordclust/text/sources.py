"""From what the user calls a corpus to its documents."""

import os
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, TypeAlias

from wordclust.files.streams import STDIN, PathLike
from wordclust.runtime.errors import InputError
from wordclust.text.documents import Document, File, TokenLists
from wordclust.text.named import is_corpus_name, named_documents

Source: TypeAlias = PathLike | Iterable[PathLike] | Iterable[Iterable[str]]

_WINDOWS_HIDDEN = {"desktop.ini", "thumbs.db", "__macosx"}


def find_documents(source: Source) -> list[Document]:
    """The documents of paths, folders, `-`, corpus names or token lists, in order."""
    if isinstance(source, str | os.PathLike):
        source = [source]
    items: Iterator[Any] = iter(source)
    if (first := next(items, None)) is None:
        raise InputError("the corpus is empty; give at least one file or sentence")
    if not isinstance(first, str | os.PathLike):
        return [TokenLists(chain([first], items))]
    return [document for item in (first, *items) for document in _documents(item)]


def describe(documents: list[Document]) -> str:
    more = len(documents) - 1
    return documents[0].name + (f" and {more:,} more" if more else "")


def _documents(item: PathLike) -> list[Document]:
    if is_corpus_name(item):
        return named_documents(str(item))
    if item == STDIN:
        return [File(item)]
    if not os.fspath(item) or not Path(item).exists():
        raise InputError(f"cannot read {item}: no such file or folder")
    if not Path(item).is_dir():
        return [File(Path(item))]
    if not (files := sorted(_visible_files(Path(item), ()))):
        raise InputError(f"the folder {item} has no files; hidden ones are skipped")
    return [File(path) for path in files]


def _visible_files(folder: Path, ancestors: tuple[Path, ...]) -> Iterator[Path]:
    if (real := folder.resolve()) in ancestors:  # a link that leads back up
        return
    for path in folder.iterdir():
        if path.name.startswith((".", "~$")) or path.name.lower() in _WINDOWS_HIDDEN:
            continue
        if path.is_dir():
            yield from _visible_files(path, (*ancestors, real))
        elif path.is_file() or not path.exists():  # a broken link is reported; a socket is not text
            yield path
