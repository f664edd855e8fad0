"""Describe a word by the passages that it is in, which shows its topic rather than its grammar.

This is latent semantic analysis (Deerwester and others 1990). A word has a 1 for each passage that
holds it, and an SVD reduces those rows to the few directions along which they vary together. The
first direction only says how common a word is, so it is dropped.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Floats, Matrix, Sparse
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.passages import cut_passages
from wordclust.vectors.matrices import principal_axes, unit_rows
from wordclust.vectors.resampling import Occurrences

_PASSAGE_TOKENS = 200
_DIMENSIONS = 100
_PASSAGES_A_DIMENSION = 4  # with too many dimensions, words of one topic are not drawn together


class PassageTable:
    """A PassageTable's `counts` has a row for each word, with 1 for each passage that holds it.

    The passages have about `length` tokens.
    """

    def __init__(self, corpus: Corpus, length: int = _PASSAGE_TOKENS) -> None:
        passages, ids = cut_passages(corpus, length), corpus.ids
        self._ends = passages.ends
        by_passage = sparse.csr_array(
            (np.ones(len(ids), bool), ids, np.append(0, self._ends + 1)),
            shape=(len(self._ends), len(corpus.vocabulary) + 1),
        )
        by_passage.sum_duplicates()
        self.counts: Sparse = by_passage.T.tocsr()[:-1].astype(float)

    def occurrences(self) -> Iterator[Occurrences]:
        """Yield the row and column of every 1 in the table, and where its passage ends."""
        ones = self.counts.tocoo()
        yield Occurrences(ones.row, ones.col, self._ends[ones.col])


class TopicScaling:
    """A TopicScaling turns rows of a PassageTable into short, dense vectors of length 1.

    Its axes come from an SVD of the rows `fitted`, which should be those of well-attested words. If
    `dimensions` is None, it is chosen from the number of passages.
    """

    def __init__(self, fitted: Sparse, dimensions: int | None) -> None:
        if dimensions is None:
            dimensions = min(_DIMENSIONS, max(2, fitted.shape[1] // _PASSAGES_A_DIMENSION))
        axes = principal_axes(unit_rows(fitted), dimensions + 1, np.sqrt(fitted.sum(axis=1)))
        self._axes = axes[1:] if len(axes) > 1 else axes

    def __call__(self, counts: Matrix) -> Floats:
        return unit_rows(counts @ self._axes.T)
