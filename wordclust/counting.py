"""Provide `read_counts`, which counts the bigrams of text, count files and ARPA files."""

from dataclasses import asdict, replace
from itertools import groupby
from typing import TypeGuard, Unpack

from wordclust.files.archive import is_archive
from wordclust.files.arpa_signs import is_arpa
from wordclust.files.streams import PathLike
from wordclust.formats.counts import load_counts
from wordclust.runtime.parallel.workers import dask_client
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.counting.counts import BigramCounts, add_counts, count_documents
from wordclust.text.options import PHRASES
from wordclust.text.reading import SWITCHES, Reading, ReadingOptions
from wordclust.text.sources.documents import Document
from wordclust.text.sources.files import File
from wordclust.text.sources.find import Source, describe, find_documents
from wordclust.text.stream.checks import check_idle_options, check_words
from wordclust.text.vocabulary import make_reading


def read_counts(source: Source, **options: Unpack[ReadingOptions]) -> BigramCounts:
    """Return the BigramCounts of a text, which is streamed and never held in memory whole.

    source    what `read_corpus` takes. Count files may be among it, and their counts are added in.
              An ARPA file serves as a count file, with the counts that its n-grams imply
    options   the keywords of `read_corpus`

    Memory grows with the number of different bigrams. Raises InputError as `read_corpus` does, and
    if count files are damaged or were read in different ways.
    """
    return count_sources(source, make_reading(**options))


def count_sources(source: Source, asked: Reading) -> BigramCounts:
    """Do the work of `read_counts`, given its options as the Reading that was `asked` for."""
    documents = find_documents(source)
    runs = [(saved, list(run)) for saved, run in groupby(documents, _is_count_file)]
    loaded: dict[Document, BigramCounts] = {
        file: _load(file, asked) for file in documents if _is_count_file(file)
    }
    reading = _agreed_reading(asked, loaded)
    check_idle_options([each for saved, run in runs for each in run if not saved], reading)
    parts = []
    for saved, run in runs:
        parts += [loaded[file] for file in run] if saved else [_count(run, reading)]
    counts = parts[0] if len(parts) == 1 and not loaded else add_counts(parts, reading)
    counts.is_estimated = any(each.is_estimated for each in loaded.values())
    check_words(counts.spellings, counts.frequencies(), describe(documents), reading)
    return counts


def _is_count_file(document: Document) -> TypeGuard[File]:
    return isinstance(document, File) and holds_counts(document.path)


def holds_counts(path: PathLike) -> bool:
    """Return whether the file is a count file, or an ARPA file, which serves as one."""
    return is_archive(path) or is_arpa(path)


def _load(file: File, asked: Reading) -> BigramCounts:
    if is_archive(file.path):
        return load_counts(file.path)
    from wordclust.formats.arpa.counts import implied_counts

    return implied_counts(file, asked)


def _count(documents: list[Document], reading: Reading) -> BigramCounts:
    if (client := dask_client()) is None:
        return count_documents(documents, reading)
    from wordclust.text.counting.distributed import count_on_cluster

    return count_on_cluster(client, documents, reading)


def _agreed_reading(asked: Reading, loaded: dict[Document, BigramCounts]) -> Reading:
    """Return the options to read all the sources with, and refuse count files that disagree.

    Count files bring their own options along. The caller can still change only the vocabulary.
    """
    if not loaded:
        return asked
    first, stored = next((file, counts.reading) for file, counts in loaded.items())
    if asked.lines and stored.tokenize and not stored.lines:
        raise _counted_without(first, "lines")
    for name in SWITCHES:
        value = getattr(stored, name)
        if getattr(asked, name) and not value:
            raise _counted_without(first, name)
        for file, counts in loaded.items():
            if name != "tokenize" and getattr(counts.reading, name) != value:
                switch = Option.of_parameter(name)
                raise InputError(
                    f"{first.name} and {file.name} differ in ", switch, "; count one again"
                )
    _check_phrases(asked, loaded)
    tokenised = [counts.reading for counts in loaded.values() if counts.reading.tokenize]
    if len({(each.lines, each.segments) for each in tokenised}) > 1:
        lines = Option.of_parameter("lines")
        notice("the count files were tokenised differently, in ", lines, " or in segmenting")
    reading = replace(asked, **stored.settings())
    if asked.vocabulary_options() != Reading().vocabulary_options():
        return make_reading(**asdict(reading))  # spells the words of --vocab as the counts do
    for file, counts in loaded.items():
        if counts.reading.vocabulary_options() != stored.vocabulary_options():
            raise InputError(
                f"{first.name} and {file.name} limit the vocabulary differently; choose with ",
                Option("--min-count"),
                ", ",
                Option("--max-vocab"),
                " or ",
                Option("--vocab"),
            )
    return replace(reading, **stored.vocabulary_options())


def _check_phrases(asked: Reading, loaded: dict[Document, BigramCounts]) -> None:
    """Refuse count files whose phrases differ from each other's, or from those asked for."""
    first, stored = next((file, counts.reading) for file, counts in loaded.items())
    if asked.phrases and not stored.phrases:
        raise _counted_without(first, "phrases")
    if (
        asked.phrases
        and replace(stored, phrases=asked.phrases).spelt_phrases != stored.spelt_phrases
    ):
        raise InputError(f"{first.name} was counted with other ", PHRASES, "; count it again")
    for file, counts in loaded.items():
        if counts.reading.spelt_phrases != stored.spelt_phrases:
            raise InputError(
                f"{first.name} and {file.name} differ in ", PHRASES, "; count one again"
            )


def _counted_without(file: Document, switch: str) -> InputError:
    return InputError(
        f"{file.name} was counted without ", Option(f"--{switch}"), "; count it again with it"
    )
