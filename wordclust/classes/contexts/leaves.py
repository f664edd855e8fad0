"""Describe the words at the leaves of a tree, in the whole text or in a resampling of it."""

from collections.abc import Callable, Sequence

import numpy as np

from wordclust.classes.contexts.description import Contexts, Description, side_by_side
from wordclust.classes.contexts.options import CLASSES, PASSAGES
from wordclust.runtime.arrays import Ints, Matrix, Sparse
from wordclust.text.corpus.passages import Passages
from wordclust.vectors.context import NeighbourTable
from wordclust.vectors.resampling import CountsByPassage
from wordclust.vectors.smoothing import choose_donors, smoothed

_WEIGHTED_BY = {"count": "raw counts", "log": "logarithms of counts", "ppmi": "positive PMI"}


class Leaves:
    """The rows that a tree of the words `ids` is built from: their vectors, or else their counts.

    With `smooth`, their counts of neighbouring classes are first smoothed toward commoner words'.
    A resampling counts and smooths them afresh. It keeps what was learnt about the columns from
    the whole text, which is the classes and the axes of any SVD.
    """

    def __init__(
        self, description: Description, ids: Ints, *, smooth: bool = True, as_counts: bool = False
    ) -> None:
        self._description = description
        self._ids = ids
        self._smooth = smooth
        self._as_counts = as_counts
        donors = choose_donors(description.text.vocabulary.counts)
        self._with_donors = np.union1d(ids, donors)
        self._own_rows = np.searchsorted(self._with_donors, ids)
        self._donors_rows = np.searchsorted(self._with_donors, donors)

    def rows(self) -> Matrix:
        """Return a row for each leaf, from the whole text."""
        parts = self._description.parts
        return self._from_counts([part.table.counts[self._needed(part)] for part in parts])

    def resampler(self, passages: Passages) -> Callable[[Ints], Matrix]:
        """Return a function from the number of times that each passage was drawn to the rows."""
        tables = [
            CountsByPassage(
                part.table.occurrences(), part.table.counts.shape, self._needed(part), passages
            )
            for part in self._description.parts
        ]
        return lambda draws: self._from_counts([table.resampled(draws) for table in tables])

    def sentence(self) -> str:
        """Return a sentence for a caption, which says what describes a word."""
        kinds = ", and by ".join(map(self._phrase, self._description.parts))
        sentence = f"A word is described by {kinds}"
        if (weighting := self._description.weighting) in _WEIGHTED_BY:
            sentence += f", weighted as {_WEIGHTED_BY[weighting]}"
        if svd := self._description.svd:
            sentence += f", reduced to {svd:,} dimensions by SVD"
        return sentence + "."

    def _is_smoothed(self, part: Contexts) -> bool:
        return self._smooth and part.kind == CLASSES

    def _needed(self, part: Contexts) -> Ints:
        """Return the ids of the words whose counts of this kind are needed."""
        return self._with_donors if self._is_smoothed(part) else self._ids

    def _from_counts(self, tables: Sequence[Sparse]) -> Matrix:
        """Return the leaves' rows, given the needed words' counts of each kind."""
        parts = self._description.parts
        counts = [
            smoothed(table, self._own_rows, self._donors_rows) if self._is_smoothed(part) else table
            for part, table in zip(parts, tables, strict=True)
        ]
        if self._as_counts:
            return side_by_side(counts)
        pairs = zip(parts, counts, strict=True)
        return self._description.joined([part.scaling(table) for part, table in pairs])

    def _phrase(self, part: Contexts) -> str:
        if part.kind == PASSAGES:
            return f"the passages that it is in ({part.table.counts.shape[1]:,} passages)"
        assert isinstance(part.table, NeighbourTable)
        side, window = part.table.side, part.table.window
        neighbours = f"its {'left and right' if side == 'both' else side} neighbours"
        if window > 1:
            neighbours += f" within {window} places"
        if contexts := self._description.contexts:
            neighbours += f" among the {contexts:,} commonest words"
        if part.kind != CLASSES:
            return neighbours
        smoothing = "; rare words are smoothed toward commoner ones" if self._smooth else ""
        return f"the classes of {neighbours} ({part.table.columns[-1]:,} classes{smoothing})"
