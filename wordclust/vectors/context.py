"""A word's context vector: the counts of its left neighbours, then of its right neighbours."""

from typing import TypedDict

import numpy as np
from scipy import sparse

from wordclust.runtime.arguments import whole_number
from wordclust.runtime.arrays import Ints, Matrix, Sparse
from wordclust.runtime.errors import InputError, require_choice
from wordclust.runtime.messages import Option
from wordclust.runtime.progress import track
from wordclust.text.corpus.corpus import Corpus, Counted, require_text
from wordclust.vectors.matrices import truncated_svd, unit_rows

SIDES = ("both", "left", "right")
WEIGHTINGS = ("count", "sqrt", "log", "ppmi")


class VectorOptions(TypedDict, total=False):
    """The keywords of `context_vectors`, for functions that pass them on. None is the default."""

    weighting: str | None
    side: str | None
    window: int | None
    contexts: int | None
    svd: int | None


def context_vectors(
    text: Counted,
    *,
    weighting: str = "sqrt",
    side: str = "both",
    window: int = 1,
    contexts: int | None = None,
    svd: int | None = None,
) -> Matrix:
    """One row of length 1 for each of `text.words`: sparse, or dense with `svd` columns.

    weighting   of the counts: "count", "sqrt", "log" or "ppmi"
    side        "left", "right" or "both"
    window      neighbours lie within so many places in the sentence, whose boundary is one too
    contexts    only so many of the most frequent words count as neighbours

    A word with no neighbour left has a row of zeros, whose cosine with everything is 0. Raises
    InputError for a bad option, or for a `window` above 1 if `text` is BigramCounts, not a Corpus.
    """
    require_text(text)
    require_choice("weighting", weighting, WEIGHTINGS)
    if svd is not None:
        svd = whole_number(Option("--svd"), svd, 1, floats=True)
    vectors = unit_rows(_weighted(context_counts(text, side, window, contexts), weighting))
    if svd is None:
        return vectors
    return unit_rows(truncated_svd(vectors, svd, text.vocabulary.counts))


def context_counts(
    text: Counted, side: str = "both", window: int = 1, contexts: int | None = None
) -> Sparse:
    """The raw counts. Each side has a column for each context word, then one for the boundary."""
    require_choice("side", side, SIDES)
    window = whole_number(Option("--window"), window, 1, floats=True)
    words = len(text.vocabulary)
    pairs = text.counts.matrix if window == 1 else pairs_within(text, window)
    halves = {"left": pairs.T.tocsr()[:words], "right": pairs[:words]}
    chosen = list(halves.values()) if side == "both" else [halves[side]]
    if contexts is not None:
        contexts = whole_number(Option("--contexts"), contexts, 1)
        frequent = np.sort(text.vocabulary.most_frequent(contexts))
        chosen = [half[:, np.append(frequent, words)] for half in chosen]
    return sparse.hstack(chosen, format="csr", dtype=np.float64)


def pairs_within(text: Counted, window: int) -> Sparse:
    """How often one word comes at most `window` places before another, in one sentence."""
    if not isinstance(text, Corpus):
        raise InputError(
            "counts hold only adjacent words; for ", Option("--window"), " above 1, give the text"
        )
    ids, boundary = text.ids, len(text.vocabulary)
    pairs = text.counts.matrix
    starts: Ints = np.arange(len(ids) - 1)
    for gap in track(range(2, window + 1), "counting neighbours"):
        starts = starts[ids[starts + gap - 1] != boundary]
        if not len(starts):
            break
        first, second = ids[starts], ids[starts + gap]
        kept = (
            (first != boundary) & (second != boundary) if text.reading.continuous else slice(None)
        )
        ones = np.ones(len(first[kept]), np.int64)
        pairs = pairs + sparse.csr_array((ones, (first[kept], second[kept])), shape=pairs.shape)
    return pairs


def _weighted(counts: Sparse, weighting: str) -> Sparse:
    if weighting == "sqrt":
        counts.data = np.sqrt(counts.data)
    elif weighting == "log":
        counts.data = np.log1p(counts.data)
    elif weighting == "ppmi":
        by_word = np.repeat(counts.sum(axis=1), np.diff(counts.indptr))
        expected = by_word * counts.sum(axis=0)[counts.indices] / counts.sum()
        counts.data = np.maximum(np.log(counts.data / expected), 0)
        counts.eliminate_zeros()
    return counts
