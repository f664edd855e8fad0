"""Count each word's left and right neighbours, and turn such counts into vectors of length 1."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import progress
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts
from wordclust.vectors.matrices import principal_axes, unit_rows, with_values
from wordclust.vectors.resampling import Occurrences

SIDES = ("both", "left", "right")
WEIGHTINGS = ("count", "sqrt", "log", "ppmi")
NO_COLUMN = -1

_FUNCTIONS: dict[str, Callable[[Floats], Floats]] = {
    "count": np.asarray,
    "sqrt": np.sqrt,
    "log": np.log1p,
}
_PAIRS_AT_ONCE = 1 << 22


@dataclass(frozen=True, eq=False)
class NeighbourTable:
    """A NeighbourTable counts each word's left neighbours and then its right ones, in one row.

    Within each half, a neighbour is counted in the column `columns[its id]`, or not at all if that
    is NO_COLUMN. The last id is the sentence boundary's, and so is the last column of a half.
    """

    text: CorpusOrCounts
    columns: Ints
    side: str = "both"
    window: int = 1

    @cached_property
    def counts(self) -> Sparse:
        """Return the table of counts for the whole text, as a sparse matrix with a row a word."""
        pairs = (
            self.text.counts.matrix if self.window == 1 else pairs_within(self.text, self.window)
        )
        counted = np.flatnonzero(self.columns != NO_COLUMN)
        to_columns = sparse.csr_array((np.ones(len(counted)), (counted, self.columns[counted])))
        halves = [(pairs.T if side == "left" else pairs) @ to_columns for side in self._sides]
        return sparse.hstack(halves, format="csr")[:-1].sorted_indices()

    def occurrences(self) -> Iterator[Occurrences]:
        """Yield, in batches, the row, column and text position of each counted neighbour."""
        assert isinstance(self.text, Corpus)
        width = int(self.columns[-1]) + 1
        for first, second, positions in near_pairs(self.text, self.window):
            for half, side in enumerate(self._sides):
                words, neighbours = (second, first) if side == "left" else (first, second)
                columns = self.columns[neighbours]
                kept = (columns != NO_COLUMN) & (words < len(self.text.vocabulary))
                yield Occurrences(words[kept], half * width + columns[kept], positions[kept])

    @property
    def _sides(self) -> tuple[str, ...]:
        return ("left", "right") if self.side == "both" else (self.side,)


def near_pairs(corpus: Corpus, window: int, nearest: int = 1) -> Iterator[Occurrences]:
    """Yield the pairs of tokens in one sentence that are `nearest` to `window` positions apart.

    A pair's row is the id of its first token, and its column and position are those of its second.
    """
    ids, boundary = corpus.ids, len(corpus.vocabulary)
    with progress("counting neighbours", len(ids) - 1) as advance:
        for start in range(0, len(ids) - 1, _PAIRS_AT_ONCE):
            stop = min(start + _PAIRS_AT_ONCE, len(ids) - 1)
            positions: Ints = np.arange(start + 1, stop + 1)
            for gap in range(1, window + 1):
                if gap >= nearest:
                    pairs = Occurrences(ids[positions - gap], ids[positions], positions)
                    if corpus.reading.continuous:
                        pairs = pairs.where((pairs.rows != boundary) & (pairs.columns != boundary))
                    yield pairs
                positions = positions[ids[positions] != boundary] + 1
                if not len(positions):
                    break
            advance(stop - start)


def pairs_within(text: CorpusOrCounts, window: int) -> Sparse:
    """Count how often word i comes at most `window` positions before word j in a sentence."""
    if not isinstance(text, Corpus):
        raise InputError(
            "counts hold only adjacent words; for ", Option("--window"), " above 1, give the text"
        )
    pairs = text.counts.matrix
    for first, second, _ in near_pairs(text, window, nearest=2):
        ones = np.ones(len(first), np.int64)
        pairs = pairs + sparse.csr_array((ones, (first, second)), shape=pairs.shape)
    return pairs


class Scaling:
    """A Scaling turns rows of counts into vectors, by weighting them and scaling them to length 1.

    It learns what it needs from `counts`, the table of all the words, so that it treats any rows
    alike afterwards. `weighting` is one of WEIGHTINGS. With `svd`, it also reduces the rows to that
    many dimensions, along axes on which each word's influence is its value in `frequencies`.
    """

    def __init__(self, counts: Sparse, weighting: str, svd: int | None, frequencies: Ints) -> None:
        self._weighting = weighting
        self._column_totals = counts.sum(axis=0)
        self._axes: Floats | None = None
        if svd is not None:
            self._axes = principal_axes(self(counts), svd, frequencies)

    def __call__(self, counts: Matrix) -> Matrix:
        vectors = unit_rows(self._weighted(counts))
        return vectors if self._axes is None else unit_rows(vectors @ self._axes.T)

    def _weighted(self, counts: Matrix) -> Matrix:
        if self._weighting == "ppmi":
            weighted = self._ppmi(sparse.csr_array(counts, copy=True))
            return weighted if sparse.issparse(counts) else weighted.toarray()
        weigh = _FUNCTIONS[self._weighting]
        return with_values(counts, weigh(counts.data)) if sparse.issparse(counts) else weigh(counts)

    def _ppmi(self, counts: Sparse) -> Sparse:
        """Replace each count by its pointwise mutual information, or by 0 if that is negative."""
        row_totals = np.repeat(counts.sum(axis=1), np.diff(counts.indptr))
        expected = row_totals * self._column_totals[counts.indices] / self._column_totals.sum()
        counts.data = np.maximum(np.log(counts.data / expected), 0)
        counts.eliminate_zeros()
        return counts
