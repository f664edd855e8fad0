"""This package describes a word by its contexts: its neighbours, their classes, or its passages."""

from wordclust.classes.contexts.description import Description
from wordclust.runtime.numeric.arrays import Matrix
from wordclust.text.corpus.corpus import CorpusOrCounts


def context_vectors(
    text: CorpusOrCounts,
    *,
    vectors: str | None = "words",
    weighting: str = "sqrt",
    side: str = "both",
    window: int = 1,
    contexts: int | None = None,
    svd: int | None = None,
    seed: int = 0,
) -> Matrix:
    """Return a matrix with one row of length 1 for each of `text.words`, which describes that word.

    text        a Corpus or BigramCounts
    vectors     what describes a word: "words" (its neighbours), "classes" (their classes),
                "passages" (those that it is in), or several of these with commas between them
    weighting   how the counts of neighbours are weighted: "count", "sqrt", "log" or "ppmi"
    side        which neighbours count: "left", "right" or "both"
    window      the greatest distance to a neighbour, in tokens; a sentence boundary counts as one
    contexts    only so many of the most frequent words count as neighbours
    svd         reduce the vectors of each kind to so many dimensions
    seed        for the random choices in finding the classes

    The matrix is sparse, unless `svd` is given or it describes passages alone. A word with no
    neighbour left has a row of zeros, whose cosine with everything is 0. Raises InputError for a
    bad option, and if BigramCounts are asked for passages or for a `window` above 1.
    """
    return Description(
        text,
        seed,
        vectors=vectors,
        weighting=weighting,
        side=side,
        window=window,
        contexts=contexts,
        svd=svd,
    ).vectors()
