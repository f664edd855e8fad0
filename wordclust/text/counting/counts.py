"""Count the bigrams of a text, in memory that grows only with the number of distinct bigrams."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, reduce

import numpy as np

from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.numeric.regroup import regroup_compactly
from wordclust.runtime.numeric.sparse_counts import (
    added,
    column_sums,
    require_room_for,
    with_compact_counts,
)
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.cases import count_forms, usual_forms
from wordclust.text.counting.pairs import count_pairs
from wordclust.text.numbering import BREAK
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Document
from wordclust.text.stream.scan import Scanned, Scanner
from wordclust.text.variants import unified, with_unified
from wordclust.text.vocabulary import Vocabulary, select_vocabulary

MOST_TOKENS = 2.0**62


class BigramCounts:
    """A BigramCounts holds how often each word follows each other. `read_counts` makes one.

    spellings   the text's distinct tokens, in order of first occurrence
    pairs       a sparse matrix of the counts of adjacent spellings, which are numbered from 1;
                row and column 0 are the sentence boundary's. The counts have 32 bits if they fit
    reading     the options with which the text was read
    capitals    if the text was lower-cased, the count of each capitalised form within sentences

    The vocabulary options affect `words` and `matrix`, but not `pairs`. So the counts of several
    texts add up to exactly those of the whole, with the words in the same order.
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
        self.pairs = with_compact_counts(pairs)  # (spellings + 1, spellings + 1)
        self.reading = reading
        self.capitals = capitals or Counter()

    @classmethod
    def of_matrix(cls, words: list[str], matrix: Sparse, reading: Reading) -> "BigramCounts":
        """Return the BigramCounts for a `matrix` whose rows are `words` and then the boundary."""
        numbers = np.append(np.arange(1, len(words) + 1), BREAK)
        return cls(words, regroup_compactly(matrix, numbers, len(numbers)), reading)

    def __repr__(self) -> str:
        return f"<BigramCounts: {self.tokens:,} tokens, {len(self.vocabulary):,} words>"

    @property
    def words(self) -> list[str]:
        """Return the vocabulary's words, in the order of the rows of `matrix`."""
        return self.vocabulary.words

    @property
    def tokens(self) -> int:
        """Return the number of tokens in the text, not counting sentence boundaries."""
        return int(self.vocabulary.counts.sum())

    @cached_property
    def matrix(self) -> Sparse:
        """Return the sparse matrix in which `matrix[a, b]` counts word a followed by word b.

        Its shape is (words + 1, words + 1). The last row and column are the sentence boundary's.
        """
        self.compact_matrix.data = self.compact_matrix.data.astype(np.int64, copy=False)
        return self.compact_matrix

    @cached_property
    def compact_matrix(self) -> Sparse:
        """Return `matrix`, but in 32 bits if the counts fit, until `matrix` is itself asked for.

        Clustering takes this, to save memory. Arithmetic on it could overflow.
        """
        vocabulary, ids = self._selection
        if len(vocabulary) >= len(self.spellings):  # A smaller vocabulary needs far less.
            require_room_for(self.pairs)
        matrix = regroup_compactly(self.pairs, ids, len(vocabulary) + 1)
        if self.reading.continuous:  # no sentences, so empty the boundary's row and column
            matrix.data[matrix.indptr[-2] :] = 0
            matrix.data[matrix.indices == len(vocabulary)] = 0
            matrix.eliminate_zeros()
        return matrix

    @property
    def vocabulary(self) -> Vocabulary:
        """Return the words that the vocabulary options keep, with their counts."""
        return self._selection[0]

    @property
    def counts(self) -> "BigramCounts":
        """Return this same object, so that `text.counts` works for a Corpus and for counts."""
        return self

    @cached_property
    def usual_forms(self) -> list[str]:
        """Return each of `words` with the capitals that it most often has within a sentence."""
        if not self.capitals:
            return self.words
        at_starts = self.compact_matrix[[-1]].toarray()[0, :-1]
        return usual_forms(self.words, self.vocabulary.counts - at_starts, self.capitals)

    def frequencies(self) -> Ints:
        """Return how often each of `spellings` occurs in the text."""
        return self._frequencies.copy()

    @cached_property
    def _frequencies(self) -> Ints:
        return column_sums(self.pairs)[1:]  # every token follows something, if only the boundary

    @cached_property
    def _selection(self) -> tuple[Vocabulary, Ints]:
        """Return the vocabulary, and an array from the spellings' numbers to its ids."""
        return select_vocabulary(self.spellings, self.frequencies(), self.reading)


def count_documents(
    documents: list[Document], reading: Reading, open_start: bool = False, open_end: bool = False
) -> BigramCounts:
    """Count the bigrams of the documents in one pass.

    Reading, numbering and counting each have a thread. With `open_start` or `open_end`, the text
    was cut out of a longer one, so no sentence boundary is counted at that end.
    """
    scanner = Scanner(reading)
    joiner = _BlockJoiner(open_start, open_end)
    pairs = count_pairs(map(joiner.piece_of, scanner.scan(documents)))
    pairs.resize(scanner.words.size, scanner.words.size)
    capitals = count_forms(scanner.forms(), joiner.by_form) if len(joiner.by_form) else None
    return BigramCounts(scanner.words.spellings(), pairs, reading, capitals)


class _BlockJoiner:
    """A _BlockJoiner links each of a Scanner's blocks to the last, and counts capitalised forms."""

    def __init__(self, open_start: bool, open_end: bool) -> None:
        self.by_form = np.zeros(0, np.int64)  # each capitalised form's count within sentences
        self._previous = None if open_start else BREAK
        self._open_end = open_end

    def piece_of(self, scanned: Scanned) -> Ints:
        """Return the next block's word numbers, with the last number of the block before first."""
        numbers, _, ends_document, positions, forms, _ = scanned
        if len(forms):
            if forms.max() >= len(self.by_form):
                self.by_form = np.pad(self.by_form, (0, 2 * forms.max() - len(self.by_form)))
            before = np.where(positions > 0, numbers[positions - 1], self._previous or BREAK)
            np.add.at(self.by_form, forms[before != BREAK], 1)
        if not len(numbers) or (ends_document and self._open_end):
            return numbers[:0]
        if self._previous is not None:
            numbers = np.append(np.int32(self._previous), numbers)
        self._previous = int(numbers[-1])
        return numbers


def add_counts(parts: Sequence[BigramCounts], reading: Reading) -> BigramCounts:
    """Return the sum of the counts in `parts`, as if their texts had been read in that order."""
    if sum(part.pairs.data.sum(dtype=float) for part in parts) >= MOST_TOKENS:
        raise InputError("the counts add up to more than 64 bits can hold; one may be damaged")
    numbers: dict[str, int] = {}
    renumberings = []
    for part in parts:
        spellings = _as_spelt_in(numbers, part.spellings) if reading.tokenize else part.spellings
        new = (numbers.setdefault(word, len(numbers) + 1) for word in spellings)
        renumberings.append(np.array([BREAK, *new]))
    size = len(numbers) + 1
    pairs = reduce(
        added,
        (
            regroup_compactly(part.pairs, own, size)
            for part, own in zip(parts, renumberings, strict=True)
        ),
    )
    capitals: Counter[str] = Counter()
    for part in parts:
        capitals.update(part.capitals)
    return BigramCounts(list(numbers), pairs, reading, capitals)


def _as_spelt_in(known: dict[str, int], words: list[str]) -> list[str]:
    """Return `words`, each respelt as in `known` if the two differ only in variant characters.

    A count file may spell a word as an earlier tokeniser did. The spelling seen first is kept.
    """
    spelt = with_unified({word: word for word in known})
    return [spelt.get(word) or spelt.get(unified(word), word) for word in words] if known else words


def lowercased(counts: BigramCounts) -> BigramCounts:
    """Return the counts in lower case, adding together spellings that differ only in case."""
    reading = replace(counts.reading, lowercase=True)
    return add_counts(
        [BigramCounts(reading.spell_all(counts.spellings), counts.pairs, reading)], reading
    )
