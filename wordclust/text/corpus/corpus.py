"""Read a whole text into memory, as one stream of word numbers."""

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
from wordclust.text.corpus.origins import Origin, Origins
from wordclust.text.counting.counts import BigramCounts
from wordclust.text.counting.pairs import count_pairs
from wordclust.text.formats.conll import NO_TAG
from wordclust.text.numbering import BREAK
from wordclust.text.phrase_lists import PhraseSource
from wordclust.text.reading import DEFAULT_FIELD, Reading
from wordclust.text.sources.documents import Document
from wordclust.text.sources.find import Source, describe, find_documents
from wordclust.text.sources.named import is_prose
from wordclust.text.stream.checks import check_idle_options, check_words
from wordclust.text.stream.scan import Scanner
from wordclust.text.vocabulary import Vocabulary, make_reading, select_vocabulary

_PAIRS_AT_ONCE = 1 << 17


class Corpus:
    """A Corpus holds a whole text in order, as language models need it. `read_corpus` makes one.

    spellings       the text's distinct tokens, in order of first occurrence
    stream          the text as numbers, where i stands for `spellings[i - 1]` and 0 for a boundary.
                    It begins with a boundary and has one after each sentence, or only after each
                    document if the reading is continuous
    reading         the options with which the text was read
    document_ends   the position in `stream` of each document's last boundary
    tags            a tag number for each position in `stream`, if the text came tagged
    capitals        the tokens that were written with a capital, if the text was lower-cased
    origins         where in its source each position of `stream` came from
    respelt         some tokens, as written, whose spaces or accents reading changed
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
        self.document_ends = document_ends
        self.tags = tags
        self.capitals = capitals
        self.respelt: list[str] = []

    @classmethod
    def renumbered(cls, spellings: list[str], stream: Ints, *others: Any) -> "Corpus":
        """Make a Corpus from a stream that may lack some spellings, or meet them in another order.

        The `others` are the constructor's remaining arguments.
        """
        first = np.full(len(spellings) + 1, len(stream))
        np.minimum.at(first, stream, np.arange(len(stream)))
        order = np.argsort(first)[: np.count_nonzero(first < len(stream))]
        numbers = np.zeros(len(first), np.int32)
        numbers[order] = np.arange(len(order))
        return cls(
            [spellings[number - 1] for number in order[1:].tolist()], numbers[stream], *others
        )

    def __repr__(self) -> str:
        return f"<Corpus: {self.tokens:,} tokens, {len(self.vocabulary):,} words>"

    def __iter__(self) -> Iterator[list[str]]:
        """Yield each sentence as a list of tokens, with `<unk>` for any outside the vocabulary."""
        words = self.words
        id_of = self._selection[1]
        for start, stop in pairwise(np.flatnonzero(self.stream == BREAK)):
            yield [words[each] for each in id_of[self.stream[start + 1 : stop]].tolist()]

    @property
    def words(self) -> list[str]:
        """Return the vocabulary's words, by falling count and then by first occurrence.

        If the text was read with `vocab`, they are in the order of that list instead. `<unk>` then
        comes last if the text needs it and the list lacks it.
        """
        return self.vocabulary.words

    @cached_property
    def tokens(self) -> int:
        """Return the number of tokens in the text, not counting sentence boundaries."""
        return int(np.count_nonzero(self.stream))

    @property
    def vocabulary(self) -> Vocabulary:
        """Return the words that the vocabulary options keep, with their counts."""
        return self._selection[0]

    @property
    def ids(self) -> Ints:
        """Return the text as indices into `words`, with `len(words)` for each boundary."""
        return self._selection[1][self.stream]

    @cached_property
    def counts(self) -> BigramCounts:
        """Return the BigramCounts of the text."""
        starts = range(0, len(self.stream), _PAIRS_AT_ONCE)
        matrix = count_pairs(self.stream[start : start + _PAIRS_AT_ONCE + 1] for start in starts)
        matrix.resize(len(self.spellings) + 1, len(self.spellings) + 1)
        capitals = self.capitals.counted(self.stream) if self.capitals else None
        return BigramCounts(self.spellings, matrix, self.reading, capitals)

    @cached_property
    def origins(self) -> Origins:
        """Return where each token came from. Unless reading has set this, it counts sentences."""
        return Origins.of_sentences(self.stream)

    def frequencies(self) -> Ints:
        """Return how often each of `spellings` occurs in the text."""
        counts = np.zeros(len(self.spellings) + 1, np.int64)
        np.add.at(counts, self.stream, 1)  # `bincount` would copy the stream into 64 bits
        return counts[1:]

    @cached_property
    def _selection(self) -> tuple[Vocabulary, Ints]:
        """Return the vocabulary, and an array from the spellings' numbers to its ids."""
        return select_vocabulary(self.spellings, self.frequencies(), self.reading)


CorpusOrCounts: TypeAlias = Corpus | BigramCounts


def require_text(text: CorpusOrCounts) -> None:
    """Raise InputError unless `text` is a Corpus or BigramCounts."""
    if not isinstance(text, CorpusOrCounts):
        raise InputError("read the text first, with read_corpus or read_counts")


def require_corpus(corpus: Corpus) -> None:
    """Raise InputError unless `corpus` is a Corpus."""
    require_kind("the corpus", corpus, Corpus, "the text itself, from read_corpus")


def read_corpus(
    source: Source,
    *,
    tokenize: bool = False,
    lowercase: bool = False,
    continuous: bool = False,
    lines: bool = False,
    exact_tokens: bool = False,
    phrases: PhraseSource | None = None,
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

    source                    one path or corpus name, a list of them, or a list of token lists
    tokenize                  the text is raw prose: split sentences and punctuation
    lowercase                 ignore letter case
    continuous                line ends are spaces, not sentence boundaries
    lines                     with `tokenize`: each line is exactly one sentence
    exact_tokens              for language models: only ASCII spaces part tokens, and no character
                              is changed, as in KenLM
    phrases                   join each of these into one token: a list, or a file with one a line
    encoding                  the encoding of files that are not UTF-8
    input_format              such as "text", "conll", "jsonl", "csv", "xml" or "subtitles"
    text_field                the field or column that holds the text
    word_column, tag_column   the columns of a CoNLL file, counted from 1
    min_count                 words that occur less often become `<unk>`
    max_vocab                 all but this many of the most frequent words become `<unk>`
    vocab                     exactly these words, in this order: a list, or a file with one a line

    Raises InputError if a source is missing, cannot be decoded or has no words. A string is always
    a name: give sentences as `[["the", "cat"], ["a", "dog"]]`.
    """
    options: dict[str, Any] = dict(locals())
    if text_field == DEFAULT_FIELD:  # the default must not count as a sign that a file has fields
        del options["text_field"]
    return load_corpus(options.pop("source"), make_reading(**options))


def load_corpus(source: Source, reading: Reading) -> Corpus:
    """Read `source` into a Corpus as `read_corpus` does, with the options given as a Reading."""
    return checked_corpus(find_documents(source), reading)


def checked_corpus(documents: list[Document], reading: Reading) -> Corpus:
    """Read the documents into a Corpus, and tell the user if the options seem not to suit them."""
    if all(map(is_prose, documents)):  # so that a model trained on it reads new text likewise
        reading = replace(reading, tokenize=True)
    check_idle_options(documents, reading)
    corpus = read_documents(documents, reading)
    check_words(corpus.spellings, corpus.frequencies(), describe(documents), reading)
    return corpus


def read_documents(documents: list[Document], reading: Reading) -> Corpus:
    """Read the documents into a Corpus, without checking that the options suit them."""
    scanner = Scanner(reading, finds_lines=True)
    with_capitals = []
    pieces = [np.full(1, BREAK, np.int32)]
    position = 0  # in the stream, of the latest number
    ends = []
    tag_numbers: dict[str, int] = {}
    word_tags: list[int] = []
    line_ends = []
    lines, first_lines = 0, [0]
    for numbers, tags, ends_document, positions, forms, own_ends in scanner.scan(documents):
        line_ends.append(position + (np.array([len(numbers)]) if ends_document else own_ends))
        lines += len(line_ends[-1])
        if len(positions):
            with_capitals.append((position + 1 + positions, forms))
        pieces.append(numbers.astype(np.int32))  # a copy, which frees the numbering's roomy buffer
        position += len(numbers)
        word_tags += [tag_numbers.setdefault(tag, len(tag_numbers)) for tag in tags or ()]
        if ends_document:
            ends.append(position)
            first_lines.append(lines)
    stream = np.concatenate(pieces)
    tag_stream = None
    if tag_numbers.keys() - {NO_TAG} and len(word_tags) == np.count_nonzero(stream):
        tag_stream = np.zeros_like(stream)
        tag_stream[stream != BREAK] = alphabetical_ranks(list(tag_numbers))[word_tags]
    capitals = None
    if with_capitals:
        positions, forms = map(np.concatenate, zip(*with_capitals, strict=True))
        capitals = Capitals(positions, forms, scanner.forms())
    spellings = scanner.words.spellings()
    corpus = Corpus(spellings, stream, reading, np.unique(ends), tag_stream, capitals)
    corpus.respelt = scanner.respelt
    origins = list(map(Origin.of, documents, first_lines, scanner.items))
    corpus.origins = Origins(stream, origins, np.concatenate(line_ends))
    return corpus


def joined(first: Corpus, second: Corpus) -> Corpus:
    """Return a Corpus of one text and then another, with the first one's options and no tags."""
    numbers = {word: number for number, word in enumerate(first.spellings, 1)}
    renumbered = [BREAK, *(numbers.setdefault(word, len(numbers) + 1) for word in second.spellings)]
    stream = np.append(first.stream, np.array(renumbered, np.int32)[second.stream[1:]])
    ends = np.append(first.document_ends, second.document_ends + len(first.stream) - 1)
    return Corpus(list(numbers), stream, first.reading, ends)


def alphabetical_ranks(tags: list[str]) -> Ints:
    """Return each tag's rank in alphabetical order.

    Tags are numbered by this rank, so that no tie depends on which tag occurred first.
    """
    return np.unique(tags, return_inverse=True)[1]
