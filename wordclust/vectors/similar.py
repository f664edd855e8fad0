"""The words nearest to a word, by the cosine of their context vectors."""

from typing import Any, NamedTuple, Unpack

import numpy as np

from wordclust.runtime.arguments import whole_number
from wordclust.runtime.arrays import Floats, Ints, Matrix
from wordclust.runtime.messages import Option
from wordclust.runtime.progress import track
from wordclust.text.corpus.corpus import Counted, require_text
from wordclust.vectors.context import VectorOptions, context_vectors
from wordclust.vectors.products import dot_products

DEFAULT_NEIGHBOURS = 10

_CELLS_AT_ONCE = 1 << 22


class Neighbour(NamedTuple):
    """A word, and the cosine of its context vector with that of the word asked about."""

    word: str
    similarity: float


def similar_words(
    text: Counted, word: str, top: int = DEFAULT_NEIGHBOURS, **options: Unpack[VectorOptions]
) -> list[Neighbour]:
    """Up to `top` Neighbours that share contexts with `word`, nearest first.

    `text` is a Corpus or BigramCounts, and the `options` are those of `context_vectors`. Raises
    InputError if the text lacks the word, or for a bad option.
    """
    require_text(text)
    top = whole_number(Option("--top"), top, 1)
    place = text.vocabulary.find(word, text.reading)
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    [(ids, cosines)] = nearest_rows(context_vectors(text, **given), np.array([place]), top)
    return [Neighbour(text.words[i], c) for i, c in zip(ids, cosines.tolist(), strict=True)]


def nearest_rows(vectors: Matrix, ids: Ints, top: int) -> list[tuple[Ints, Floats]]:
    """For each of the unit rows `ids`, up to `top` other rows and their cosines, nearest first.

    Only positive cosines count. Of rows that are equally near, the earlier comes first.
    """
    found = []
    step = max(1, _CELLS_AT_ONCE // vectors.shape[0])
    for start in track(range(0, len(ids), step), "finding neighbours"):
        rows = ids[start : start + step]
        for row, cosines in zip(rows, dot_products(vectors[rows], vectors), strict=True):
            cosines[row] = 0
            found.append(_highest(cosines.round(12), top))  # so that rounding breaks no tie
    return found


def _highest(cosines: Floats, top: int) -> tuple[Ints, Floats]:
    places = np.flatnonzero(cosines > 0)
    if len(places) > top:
        places = places[cosines[places] >= np.partition(cosines[places], -top)[-top]]
    places = places[np.argsort(-cosines[places], kind="stable")[:top]]
    return places, cosines[places]
