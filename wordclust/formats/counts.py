"""Count files, and counting any mix of them and text."""

from dataclasses import asdict, replace
from itertools import groupby
from typing import Any, TypeGuard

import numpy as np
from scipy import sparse

from wordclust.formats.archive import (
    is_archive,
    pack_words,
    read_archive,
    require,
    unpack_words,
    whole_numbers,
    write_archive,
)
from wordclust.runtime.arrays import narrowed
from wordclust.runtime.errors import InputError
from wordclust.runtime.workers import dask_client
from wordclust.text.counts import BigramCounts, add_counts, count_documents
from wordclust.text.documents import Document, File
from wordclust.text.reading import Reading
from wordclust.text.scan import check_words
from wordclust.text.sources import Source, describe, find_documents
from wordclust.text.streams import PathLike
from wordclust.text.vocabulary import make_reading

VERSION = 1

_VOCABULARY_OPTIONS = ("min_count", "max_vocab", "vocab")


def read_counts(source: Source, **options: Any) -> BigramCounts:
    """Count the bigrams of text as it streams by, and add those of any count files among it.

    `source` and `options` are those of `read_corpus`. Memory follows the distinct bigrams.
    """
    documents, asked = find_documents(source), make_reading(**options)
    runs = [(saved, list(run)) for saved, run in groupby(documents, _is_count_file)]
    loaded: dict[Document, BigramCounts] = {
        file: _load(file.path) for file in documents if _is_count_file(file)
    }
    reading = _agreed_reading(asked, loaded)
    parts = []
    for saved, run in runs:
        parts += [loaded[file] for file in run] if saved else [_count(run, reading)]
    counts = parts[0] if len(parts) == 1 and not loaded else add_counts(parts, reading)
    check_words(counts.spellings, counts.frequencies(), describe(documents), reading)
    return counts


def save_counts(counts: BigramCounts, path: PathLike) -> None:
    """Save counts for `read_counts`. Rare words stay in the file, whatever the vocabulary."""
    arrays = {
        "words": pack_words(counts.spellings),
        "followers": narrowed(np.diff(counts.pairs.indptr)),
        "next": narrowed(counts.pairs.indices),
        "counts": narrowed(counts.pairs.data),
    }
    write_archive(path, "counts", VERSION, {"reading": _stored_options(counts.reading)}, arrays)


def _is_count_file(document: Document) -> TypeGuard[File]:
    return isinstance(document, File) and is_archive(document.path)


def _count(documents: list[Document], reading: Reading) -> BigramCounts:
    if (client := dask_client()) is None:
        return count_documents(documents, reading)
    from wordclust.text.distributed import count_on_cluster

    return count_on_cluster(client, documents, reading)


def _load(path: PathLike) -> BigramCounts:
    with read_archive(path, "counts", VERSION) as (header, arrays):
        spellings = unpack_words(arrays["words"])
        size = len(spellings) + 1
        starts = np.append(0, np.cumsum(whole_numbers(arrays["followers"], size, size + 1)))
        following = whole_numbers(arrays["next"], starts[-1], size)
        pairs = sparse.csr_array(
            (whole_numbers(arrays["counts"], starts[-1]), following, starts), shape=(size, size)
        )
        require(pairs.sum(axis=0).all())
        options = {name: header["reading"][name] for name in _stored_options(Reading())}
        require(not isinstance(options["vocab"], str))  # that would name a file to be opened
        return BigramCounts(spellings, pairs, make_reading(**options))


def _agreed_reading(asked: Reading, loaded: dict[Document, BigramCounts]) -> Reading:
    """Count files bring their options along. Only the vocabulary can still be changed."""
    if not loaded:
        return asked
    first, stored = next((file, counts.reading) for file, counts in loaded.items())
    for name, value in stored.settings().items():
        if getattr(asked, name) and not value:
            raise InputError(f"{first.name} was counted without --{name}; count it again with it")
        for file, counts in loaded.items():
            if name != "tokenize" and getattr(counts.reading, name) != value:
                raise InputError(
                    f"{first.name} and {file.name} differ in --{name}; count one again"
                )
    reading = replace(asked, **stored.settings())
    if _vocabulary_options(asked) != _vocabulary_options(Reading()):
        return make_reading(**asdict(reading))  # spells the words of --vocab as the counts do
    for file, counts in loaded.items():
        if _vocabulary_options(counts.reading) != _vocabulary_options(stored):
            raise InputError(
                f"{first.name} and {file.name} limit the vocabulary differently; "
                "choose with --min-count, --max-vocab or --vocab"
            )
    return replace(reading, **_vocabulary_options(stored))


def _stored_options(reading: Reading) -> dict[str, Any]:
    return reading.settings() | _vocabulary_options(reading)


def _vocabulary_options(reading: Reading) -> dict[str, Any]:
    return {name: getattr(reading, name) for name in _VOCABULARY_OPTIONS}
