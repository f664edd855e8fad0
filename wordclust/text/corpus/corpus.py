"""A whole text in memory, as one stream of numbers."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from wordclust.files.streams import PathLike
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.cases import Capitals
from wordclust.text.counting.counts import BigramCounts
from wordclust.text.counting.pairs import PairCounter
from wordclust.text.formats.conll import NO_TAG
from wordclust.text.numbering import BREAK
from wordclust.text.reading import DEFAULT_FIELD, Reading
from wordclust.text.sources.documents import Document
from wordclust.text.sources.find import Source, describe, find_documents
from wordclust.text.sources.named import is_prose
from wordclust.text.stream.checks import check_idle_options, check_words
from wordclust.text.stream.scan import Scanner
from wordclust.text.vocabulary import Vocabulary, make_reading, select_vocabulary

_PAIRS_AT_ONCE = 1 << 17


class Corpus:
    """Text in order, as language models need it. `read_corpus` makes one.

    `stream` numbers the `spellings` from 1 as they first occur. It begins with a BREAK and has
    one after each sentence, or only after each document if the reading is continuous.
    """

    def __init__(
        self,
        spellings: list[str],
        stream: Ints,
        reading: Reading,
        document_ends: Ints,
        tags: Ints | None = None,
        capitals: Capitals | None = None,
    ) -> None:
        self.spellings = spellings
        self.stream = stream  # (tokens + BREAKs,)
        self.reading = reading
        self.document_ends = document_ends  # the place of each document's last BREAK
        self.tags = tags  # a tag number for each place in the stream, if the text came tagged
        self.capitals = capitals  # those that lower-casing hid

    def __repr__(self) -> str:
        return f"<Corpus: {self.tokens:,} tokens, {len(self.vocabulary):,} words>"

    def __iter__(self) -> Iterator[list[str]]:
        """Each sentence's tokens, with `<unk>` for those outside the vocabulary."""
        words = self.words
        id_of = self._selection[1]
        for start, stop in pairwise(np.flatnonzero(self.stream == BREAK)):
            yield [words[each] for each in id_of[self.stream[start + 1 : stop]].tolist()]

    @property
    def words(self) -> list[str]:
        """The vocabulary, by falling count and then first occurrence."""
        return self.vocabulary.words

    @property
    def tokens(self) -> int:
        return int(np.count_nonzero(self.stream))

    @property
    def vocabulary(self) -> Vocabulary:
        return self._selection[0]

    @property
    def ids(self) -> Ints:
        """The stream as vocabulary ids, where the boundary is `len(vocabulary)`."""
        return self._selection[1][self.stream]

    @cached_property
    def counts(self) -> BigramCounts:
        pairs = PairCounter()
        for start in range(1, len(self.stream), _PAIRS_AT_ONCE):
            pairs.add(int(self.stream[start - 1]), self.stream[start : start + _PAIRS_AT_ONCE])
        matrix = pairs.matrix(len(self.spellings) + 1)
        capitals = self.capitals.counted(self.stream) if self.capitals else None
        return BigramCounts(self.spellings, matrix, self.reading, capitals)

    def frequencies(self) -> Ints:
        """The count of each spelling."""
        counts = np.zeros(len(self.spellings) + 1, np.int64)
        np.add.at(counts, self.stream, 1)  # `bincount` would copy the stream into 64 bits
        return counts[1:]

    @cached_property
    def _selection(self) -> tuple[Vocabulary, Ints]:
        return select_vocabulary(self.spellings, self.frequencies(), self.reading)


CorpusOrCounts: TypeAlias = Corpus | BigramCounts


def require_text(text: CorpusOrCounts) -> None:
    if not isinstance(text, CorpusOrCounts):
        raise InputError("read the text first, with read_corpus or read_counts")


def require_corpus(corpus: Corpus) -> None:
    require_kind("the corpus", corpus, Corpus, "the text itself, from read_corpus")


def read_corpus(
    source: Source,
    *,
    tokenize: bool = False,
    lowercase: bool = False,
    continuous: bool = False,
    lines: bool = False,
    encoding: str | None = None,
    input_format: str | None = None,
    text_field: str = "text",
    word_column: int | None = None,
    tag_column: int | None = None,
    min_count: int = 1,
    max_vocab: int | None = None,
    vocab: PathLike | Iterable[str] | None = None,
) -> Corpus:
    """Read files, folders, "-", "brown", "sotu", "nltk:NAME" or lists of tokens into a Corpus.

    By default a line is a sentence, white space separates tokens, and case is kept.

    tokenize                  the text is raw prose: split sentences and punctuation
    lowercase                 ignore letter case
    continuous                line ends are spaces, not sentence boundaries
    lines                     with `tokenize`: each line is exactly one sentence
    encoding                  of files that are not UTF-8
    input_format              "text", "conll", "conllu", "jsonl", "csv", "tsv" or "parquet"
    text_field                the field or column that holds the text
    word_column, tag_column   of CoNLL, counted from 1
    min_count, max_vocab      rarer words, or all but so many, become `<unk>`
    vocab                     exactly these words, in this order: a list, or a file with one a line

    Raises InputError if a source is missing, cannot be decoded or has no words. A string is always
    a name: give sentences as `[["the", "cat"], ["a", "dog"]]`.
    """
    options: dict[str, Any] = dict(locals())
    if text_field == DEFAULT_FIELD:  # which says nothing about the format
        del options["text_field"]
    return load_corpus(options.pop("source"), make_reading(**options))


def load_corpus(source: Source, reading: Reading) -> Corpus:
    return checked_corpus(find_documents(source), reading)


def checked_corpus(documents: list[Document], reading: Reading) -> Corpus:
    """Read the documents, and tell the user if the options do not seem to suit them."""
    if all(map(is_prose, documents)):  # so that a model trained on it reads new text likewise
        reading = replace(reading, tokenize=True)
    check_idle_options(documents, reading)
    corpus = read_documents(documents, reading)
    check_words(corpus.spellings, corpus.frequencies(), describe(documents), reading)
    return corpus


def read_documents(documents: list[Document], reading: Reading) -> Corpus:
    scanner = Scanner(reading)
    with_capitals = []
    pieces = [np.full(1, BREAK, np.int32)]
    place = 0  # in the stream, of the latest number
    ends = []
    tag_numbers: dict[str, int] = {}
    word_tags: list[int] = []
    for numbers, tags, ends_document, places, forms in scanner.scan(documents):
        if len(places):
            with_capitals.append((place + 1 + places, forms))
        pieces.append(numbers.astype(np.int32))  # a copy, which frees the numbering's roomy buffer
        place += len(numbers)
        word_tags += [tag_numbers.setdefault(tag, len(tag_numbers)) for tag in tags or ()]
        if ends_document:
            ends.append(place)
    stream = np.concatenate(pieces)
    tag_stream = None
    if tag_numbers.keys() - {NO_TAG} and len(word_tags) == np.count_nonzero(stream):
        tag_stream = np.zeros_like(stream)
        tag_stream[stream != BREAK] = alphabetical_ranks(list(tag_numbers))[word_tags]
    capitals = None
    if with_capitals:
        places, forms = map(np.concatenate, zip(*with_capitals, strict=True))
        capitals = Capitals(places, forms, scanner.forms())
    return Corpus(scanner.words.spellings(), stream, reading, np.unique(ends), tag_stream, capitals)


def alphabetical_ranks(tags: list[str]) -> Ints:
    """Each tag's rank, to number it by: then no tie depends on which tag occurred first."""
    return np.unique(tags, return_inverse=True)[1]
