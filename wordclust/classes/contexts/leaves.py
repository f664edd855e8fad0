"""Describe the words at the leaves of a tree, in the whole text or in a resampling of it."""

from collections.abc import Callable, Sequence

import numpy as np

from wordclust.classes.contexts.description import Description, Part, side_by_side
from wordclust.classes.contexts.options import CLASSES, PASSAGES
from wordclust.runtime.numeric.arrays import Ints, Matrix, Sparse
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.passages import Passages
from wordclust.vectors.context import NeighbourTable
from wordclust.vectors.resampling import CountsByPassage, Resampling
from wordclust.vectors.smoothing import choose_donors, smoothed

_WEIGHTED_BY = {"count": "raw counts", "log": "logarithms of counts", "ppmi": "positive PMI"}


class Leaves:
    """Leaves computes the rows of numbers from which a tree of the words `ids` is built.

    The rows are the words' vectors. With `as_counts` they are the counts that the vectors would be
    made from, for a method that reads counts. With `smooth`, the counts of neighbouring classes are
    first smoothed toward those of common words (the donors), afresh in each resampling.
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
        """Return the vector or the counts of each leaf's word, taken from the whole text."""
        parts = self._description.parts
        return self._from_counts([part.table.counts[self._needed(part)] for part in parts])

    def resampler(self, passages: Passages) -> Callable[[Resampling], Matrix]:
        """Return a function from a resampling of these passages to a row for each leaf."""
        options = {"smooth": self._smooth, "as_counts": self._as_counts}
        in_turn = thread_map(
            lambda description: Leaves(description, self._ids, **options)._recounter(passages),
            self._description.for_resampling(passages),
        )
        return lambda resampling: in_turn[resampling.number % len(in_turn)](resampling.draws)

    def warn_of_common_words(self) -> None:
        """Give a notice if only passages describe the words, and some word is in most passages."""
        [part, *others] = self._description.parts
        if part.kind != PASSAGES or others:
            return
        counts = part.table.counts[self._ids]
        if common := np.count_nonzero(counts.sum(axis=1) > counts.shape[1] / 2):
            notice(
                f"{common:,} of the tree's words are in most of the passages, which therefore say "
                "little about them; name rarer words, or use ",
                Option("--vectors", f"{CLASSES},{PASSAGES}"),
            )

    def _recounter(self, passages: Passages) -> Callable[[Ints], Matrix]:
        """Return a function that computes the leaves' rows from how often each passage was drawn.

        The function keeps the description's columns: the classes, and the axes of any SVD.
        """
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
        return f"A word is described by {kinds}."

    def _is_smoothed(self, part: Part) -> bool:
        return self._smooth and part.kind == CLASSES

    def _needed(self, part: Part) -> Ints:
        """Return the ids of the words whose counts a part needs: the leaves, and any donors."""
        return self._with_donors if self._is_smoothed(part) else self._ids

    def _from_counts(self, tables: Sequence[Sparse]) -> Matrix:
        """Return the leaves' rows, given a table for each part with the counts of `_needed`."""
        parts = self._description.parts
        counts = [
            smoothed(table, self._own_rows, self._donors_rows)
            if self._is_smoothed(part)
            else table.astype(float)
            for part, table in zip(parts, tables, strict=True)
        ]
        if self._as_counts:
            return side_by_side(counts)
        pairs = zip(parts, counts, strict=True)
        return self._description.joined([part.scaling(table) for part, table in pairs])

    def _phrase(self, part: Part) -> str:
        """Return a caption's phrase for one kind of context, such as "its left neighbours"."""
        options, details = self._description, []
        if isinstance(part.table, NeighbourTable):
            phrase = (
                f"its {'left and right' if options.side == 'both' else options.side} neighbours"
            )
            if options.window > 1:
                phrase += f" within {options.window} places"
            if options.contexts:
                phrase += f" among the {options.contexts:,} commonest words"
            if part.kind == CLASSES:
                phrase = f"the classes of {phrase}"
                details.append(f"{part.table.columns[-1]:,} classes")
            if options.weighting in _WEIGHTED_BY:
                details.append(f"weighted as {_WEIGHTED_BY[options.weighting]}")
        else:
            phrase = "the passages that it is in"
            details.append(f"{part.table.counts.shape[1]:,} passages")
        if self._is_smoothed(part):
            details.append("rare words are smoothed toward commoner ones")
        if (options.svd or part.kind == PASSAGES) and not self._as_counts:
            details.append(
                f"reduced to {part.scaling(part.table.counts[:1]).shape[1]:,} dimensions"
            )
        return f"{phrase} ({'; '.join(details)})" if details else phrase
