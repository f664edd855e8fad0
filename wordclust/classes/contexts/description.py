"""Describe the words of a text by one kind of context, or by several side by side."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property, partial
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from wordclust.classes.contexts.neighbour_classes import neighbour_classes, resampled_classes
from wordclust.classes.contexts.options import CLASSES, PASSAGES, kinds_in, refuse_for_counts
from wordclust.runtime.numeric.arrays import Ints, Matrix, Sparse
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts, require_text
from wordclust.text.corpus.passages import Passages
from wordclust.vectors.context import NO_COLUMN, SIDES, WEIGHTINGS, NeighbourTable, Scaling
from wordclust.vectors.matrices import unit_rows
from wordclust.vectors.passages import PassageTable, TopicScaling

_PASSAGES_LENGTH = 0.6  # beside vectors of neighbours, whose length is 1; chosen on dev text


@dataclass(frozen=True, eq=False)
class Part:
    """A Part holds the counts of one kind of context, and the way to turn them into vectors."""

    kind: str
    table: NeighbourTable | PassageTable
    fit_scaling: Callable[[], Callable[[Matrix], Matrix]]
    length: float = 1.0  # of its vectors, when they are joined to those of another kind

    @cached_property
    def scaling(self) -> Callable[[Matrix], Matrix]:
        """The function from rows of counts to vectors of length 1. It may need an SVD."""
        return self.fit_scaling()


# The SVD takes seconds, so a corpus's passages are kept for later calls, by number of dimensions.
_passage_parts: WeakKeyDictionary[Corpus, dict[int | None, Part]] = WeakKeyDictionary()


class Description:
    """A Description holds the context counts and vectors of a text's words, for one set of options.

    The options are those of `context_vectors`, and are checked here. `parts` has a Part for each
    kind of context that `vectors` names.
    """

    def __init__(
        self,
        text: CorpusOrCounts,
        seed: int,
        *,
        vectors: str | None = None,
        weighting: str = "sqrt",
        side: str = "both",
        window: int = 1,
        contexts: int | None = None,
        svd: int | None = None,
    ) -> None:
        require_text(text)
        require_choice("weighting", weighting, WEIGHTINGS)
        require_choice("side", side, SIDES)
        self.text = text
        self.weighting = weighting
        self.side = side
        self.window = whole_number(Option("--window"), window, 1, floats=True)
        self.svd = None if svd is None else whole_number(Option("--svd"), svd, 1, floats=True)
        self.contexts = (
            None if contexts is None else whole_number(Option("--contexts"), contexts, 1)
        )
        self.seed = whole_number(Option("--seed"), seed, 0, floats=True)
        if not isinstance(text, Corpus):
            refuse_for_counts({"vectors": vectors})
        self.parts = [self._of_kind(kind) for kind in kinds_in(vectors)]

    def counts(self) -> Sparse:
        """Return a row of raw context counts for every word, with the kinds side by side."""
        return side_by_side([part.table.counts for part in self.parts])

    def vectors(self) -> Matrix:
        """Return every word's context vector, as the rows of a matrix."""
        return self.joined([part.scaling(part.table.counts) for part in self.parts])

    def joined(self, vectors: Sequence[Matrix]) -> Matrix:
        """Join some words' vectors of each kind into one vector of length 1 for each word."""
        if len(vectors) == 1:
            return vectors[0]
        pairs = zip(self.parts, vectors, strict=True)
        return unit_rows(side_by_side([part.length * each for part, each in pairs]))

    def for_resampling(self, passages: Passages) -> list["Description"]:
        """Return the Descriptions that the bootstrap's resamplings should use, each in its turn.

        Usually the list holds only this one. But if a short text's words are described by their
        neighbours' classes, it holds several, whose classes come from resamplings of `passages`.
        """
        assert isinstance(self.text, Corpus)
        has_classes = any(part.kind == CLASSES for part in self.parts)
        others = []
        for labels in resampled_classes(self.text, passages, self.seed) if has_classes else []:
            others.append(copy(self))
            others[-1].parts = [
                self._neighbours(CLASSES, labels) if part.kind == CLASSES else part
                for part in self.parts
            ]
        return others or [self]

    def _of_kind(self, kind: str) -> Part:
        if kind == PASSAGES:
            return self._passages()
        if kind == CLASSES:
            return self._neighbours(kind, neighbour_classes(self.text, self.seed))
        return self._neighbours(kind, np.arange(len(self.text.words)))

    def _neighbours(self, kind: str, groups: Ints) -> Part:
        """Return a Part that counts each word's neighbours, pooled by their number in `groups`."""
        table = NeighbourTable(self.text, self._columns(groups), self.side, self.window)
        frequencies = self.text.vocabulary.counts
        return Part(
            kind, table, lambda: Scaling(table.counts, self.weighting, self.svd, frequencies)
        )

    def _columns(self, groups: Ints) -> Ints:
        """Return the column in which each word, and last the boundary, is counted as a neighbour.

        Words with the same number in `groups` share a column. A word that is not among the
        `contexts` most frequent gets NO_COLUMN.
        """
        vocabulary = self.text.vocabulary
        counted = np.sort(vocabulary.most_frequent(self.contexts or len(vocabulary)))
        columns = np.full(len(vocabulary) + 1, NO_COLUMN)
        columns[counted] = np.unique(groups[counted], return_inverse=True)[1]
        columns[-1] = columns.max() + 1
        return columns

    def _passages(self) -> Part:
        assert isinstance(self.text, Corpus)
        by_dimensions = _passage_parts.setdefault(self.text, {})
        if self.svd not in by_dimensions:
            table, vocabulary = PassageTable(self.text), self.text.vocabulary
            fitted = table.counts[vocabulary.counts >= vocabulary.well_attested_count]
            fit_scaling = partial(TopicScaling, fitted, self.svd)
            by_dimensions[self.svd] = Part(PASSAGES, table, fit_scaling, _PASSAGES_LENGTH)
        return by_dimensions[self.svd]


def side_by_side(tables: Sequence[Matrix]) -> Matrix:
    """Join tables that have the same rows. The result is sparse if any of them is."""
    if len(tables) == 1:
        return tables[0]
    if any(map(sparse.issparse, tables)):
        return sparse.hstack([sparse.csr_array(table) for table in tables], format="csr")
    return np.hstack(tables)
