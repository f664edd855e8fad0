"""Bigram counts: all that clustering needs, in memory that never grows with the tokens."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.numeric.regroup import regroup
from wordclust.runtime.parallel.threads import serial_stream
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.cases import count_forms, usual_forms
from wordclust.text.counting.pairs import PairCounter
from wordclust.text.numbering import BREAK
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Document
from wordclust.text.stream.scan import Scanned, Scanner
from wordclust.text.variants import unified, with_unified
from wordclust.text.vocabulary import Vocabulary, select_vocabulary

MOST_TOKENS = 2.0**62


class BigramCounts:
    """How often each word follows each other. `read_counts` makes one.

    It keeps the raw `pairs`, numbered as the `spellings` first occurred with 0 for the boundary,
    so that counts add up exactly, word order included, whatever the vocabulary options.
    """

    is_estimated = False  # true if an ARPA file's n-grams stand in for real counts

    def __init__(
        self,
        spellings: list[str],
        pairs: Sparse,
        reading: Reading,
        capitals: Counter[str] | None = None,
    ) -> None:
        self.spellings = spellings
        self.pairs = pairs  # (spellings + 1, spellings + 1)
        self.reading = reading
        # If lower-cased: the count of each form with a capital, away from a sentence's start.
        self.capitals = capitals or Counter()

    @classmethod
    def of_matrix(cls, words: list[str], matrix: Sparse, reading: Reading) -> "BigramCounts":
        """From counts that are numbered as in `matrix`, with the boundary last."""
        numbers = np.append(np.arange(1, len(words) + 1), BREAK)
        return cls(words, regroup(matrix, numbers, len(numbers)), reading)

    def __repr__(self) -> str:
        return f"<BigramCounts: {self.tokens:,} tokens, {len(self.vocabulary):,} words>"

    @property
    def words(self) -> list[str]:
        """The vocabulary, in the order of the rows of `matrix`."""
        return self.vocabulary.words

    @property
    def tokens(self) -> int:
        return int(self.vocabulary.counts.sum())

    @cached_property
    def matrix(self) -> Sparse:
        """`matrix[a, b]` counts word a followed by word b. Sparse, shape (words + 1, words + 1).

        The last row and column are the sentence boundary's.
        """
        vocabulary, ids = self._selection
        matrix = regroup(self.pairs, ids, len(vocabulary) + 1)
        if self.reading.continuous:  # no sentences, so empty the boundary's row and column
            matrix.data[matrix.indptr[-2] :] = 0
            matrix.data[matrix.indices == len(vocabulary)] = 0
            matrix.eliminate_zeros()
        return matrix

    @property
    def vocabulary(self) -> Vocabulary:
        return self._selection[0]

    @property
    def counts(self) -> "BigramCounts":
        """Itself, so that it can stand wherever only a Corpus's counts are needed."""
        return self

    @cached_property
    def usual_forms(self) -> list[str]:
        """`words`, each as it was most often written away from a sentence's start."""
        if not self.capitals:
            return self.words
        within_sentences = self.vocabulary.counts - self.matrix[[-1]].toarray()[0, :-1]
        return usual_forms(self.words, within_sentences, self.capitals)

    def frequencies(self) -> Ints:
        """The count of each spelling: every token follows something, if only the boundary."""
        return self.pairs.sum(axis=0)[1:]

    @cached_property
    def _selection(self) -> tuple[Vocabulary, Ints]:
        return select_vocabulary(self.spellings, self.frequencies(), self.reading)


def count_documents(
    documents: list[Document], reading: Reading, open_start: bool = False, open_end: bool = False
) -> BigramCounts:
    """Count in one pass. Reading, numbering and counting each have a thread.

    With `open_start` or `open_end`, the text was cut out of a longer one, so no sentence boundary
    is counted at that end.
    """
    scanner = Scanner(reading)
    counter = _BlockCounter(open_start, open_end)
    for _ in serial_stream(counter.add, scanner.scan(documents)):
        pass
    matrix = counter.pairs.matrix(scanner.words.size)
    capitals = count_forms(scanner.forms(), counter.by_form) if len(counter.by_form) else None
    return BigramCounts(scanner.words.spellings(), matrix, reading, capitals)


class _BlockCounter:
    def __init__(self, open_start: bool, open_end: bool) -> None:
        self.pairs = PairCounter()
        self.by_form = np.zeros(0, np.int64)  # the tokens with capitals, away from a start
        self._previous = None if open_start else BREAK
        self._open_end = open_end

    def add(self, scanned: Scanned) -> None:
        numbers, _, ends_document, places, forms = scanned
        if len(forms):
            if forms.max() >= len(self.by_form):
                self.by_form = np.pad(self.by_form, (0, 2 * forms.max() - len(self.by_form)))
            before = np.where(places > 0, numbers[places - 1], self._previous or BREAK)
            np.add.at(self.by_form, forms[before != BREAK], 1)
        if self._previous is None:
            self._previous = int(numbers[0])
            numbers = numbers[1:]
        if len(numbers) and not (ends_document and self._open_end):
            self.pairs.add(self._previous, numbers)
            self._previous = int(numbers[-1])


def add_counts(parts: Sequence[BigramCounts], reading: Reading) -> BigramCounts:
    """The counts of the parts' texts, read one after another."""
    if sum(part.pairs.data.sum(dtype=float) for part in parts) >= MOST_TOKENS:
        raise InputError("the counts add up to more than 64 bits can hold; one may be damaged")
    numbers: dict[str, int] = {}
    renumberings = []
    for part in parts:
        spellings = _as_spelt_in(numbers, part.spellings) if reading.tokenize else part.spellings
        own = (numbers.setdefault(word, len(numbers) + 1) for word in spellings)
        renumberings.append(np.array([BREAK, *own]))
    size = len(numbers) + 1
    pairs = sparse.csr_array((size, size), dtype=np.int64)
    for part, renumbering in zip(parts, renumberings, strict=True):
        pairs += regroup(part.pairs, renumbering, size)
    capitals: Counter[str] = Counter()
    for part in parts:
        capitals.update(part.capitals)
    return BigramCounts(list(numbers), pairs, reading, capitals)


def _as_spelt_in(known: dict[str, int], words: list[str]) -> list[str]:
    """A count file may spell a word as an earlier tokeniser did. The first spelling stands."""
    spelt = with_unified({word: word for word in known})
    return [spelt.get(word) or spelt.get(unified(word), word) for word in words] if known else words


def lowercased(counts: BigramCounts) -> BigramCounts:
    """The counts with the spellings that differ only in case added together."""
    reading = replace(counts.reading, lowercase=True)
    return add_counts(
        [BigramCounts(reading.spell_all(counts.spellings), counts.pairs, reading)], reading
    )
