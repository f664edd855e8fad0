"""Find the words that are used most like one word, or like several.

The words are ranked by the cosine of their vectors with a query (Rocchio 1971):

    query = the mean vector of the words to be like − 0.2 × the mean vector of those to be unlike

In those means a word with n tokens weighs n / (n + 10), since a rare word's vector is mostly noise.
Nothing is smoothed here, since that would draw every rare word toward the common ones.
The report's page finds nearest words in the same way, in nearest.js.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple, Unpack

import numpy as np

from wordclust.classes.contexts.description import Description, Part
from wordclust.classes.contexts.options import (
    CLASSES,
    WORDS,
    VectorOptions,
    check_vector_options,
    vectors_for_exploring,
)
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.runtime.reporting.arguments import string_list, whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.asked_phrases import with_asked_phrases
from wordclust.text.corpus.corpus import CorpusOrCounts, require_text
from wordclust.vectors.matrices import squared_lengths

DEFAULT_NEIGHBOURS = 10

_UNLIKE_WEIGHT = 0.2  # on dev text, more than 0.3 drove the right words away too
_HALF_RELIABLE = 10  # tokens; chosen on dev text
_LIKE = Option("--like", in_python="a list")
_ROUNDING = 1e-9  # a vector whose squared length is less has no direction


class Neighbour(NamedTuple):
    """A Neighbour is one result of `similar_words`.

    word         a word that is used like those asked about
    similarity   the cosine of its vector with the query's, above 0 and at most 1
    """

    word: str
    similarity: float


def similar_words(
    text: CorpusOrCounts,
    word: str | Sequence[str],
    top: int = DEFAULT_NEIGHBOURS,
    *,
    unlike: str | Sequence[str] | None = None,
    seed: int = 0,
    **options: Unpack[VectorOptions],
) -> list[Neighbour]:
    """Return a list of the Neighbours that are used most like a word, the nearest first.

    text      a Corpus or BigramCounts
    word      a word or a phrase of the text, or a list of them for the answers to be like
    top       the greatest number of words to return
    unlike    a word or a list of words for the answers to be unlike
    seed      for the random choices in finding the classes of the neighbours
    options   those of `context_vectors`. Here `vectors` is "classes" by default, or "words" if
              `weighting`, `svd`, `window` or `contexts` is given

    Words seen fewer than five times are left out, since they can be near by chance; the bar is
    lower in a short text. For a single word with `vectors="words"`, no word is left out.
    Raises InputError if the text lacks a word, or for a bad option.
    """
    require_text(text)
    top = whole_number(Option("--top"), top, 1)
    text, like, unlike = asked_tokens(text, word, unlike)
    liked, unliked = _asked_ids(text, like, unlike)
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    check_vector_options(given)
    given["vectors"] = vectors_for_exploring(given)
    description = Description(text, seed, **given)

    counts, asked = text.vocabulary.counts, np.append(liked, unliked)
    is_attested = counts >= text.vocabulary.well_attested_count
    weights = np.append(_shares(counts[liked]), -_UNLIKE_WEIGHT * _shares(counts[unliked]))
    cosines = _cosines(description, asked, weights, is_attested)
    cosines[asked] = 0
    if given["vectors"] != WORDS or len(asked) > 1:
        cosines[~is_attested] = 0
        _say_if_rare(text, liked[~is_attested[liked]])
    nearest = np.argsort(-cosines, kind="stable")[: min(top, np.count_nonzero(cosines > 0))]
    return [Neighbour(text.words[each], float(cosines[each])) for each in nearest.tolist()]


def asked_tokens(
    text: CorpusOrCounts, like: str | Sequence[str], unlike: str | Sequence[str] | None
) -> tuple[CorpusOrCounts, list[str], list[str]]:
    """Join any phrases that were asked about, and return the text and the two lists of tokens."""
    liked, unliked = _listed("the word", like), _listed("unlike", unlike or [])
    try:
        text, tokens = with_asked_phrases(text, liked + unliked)
        text.vocabulary.find_all([tokens[each] for each in liked], text.reading)
    except InputError as error:
        if isinstance(like, str) and _is_several_words(text, like):
            raise InputError(error.message, "; to give several words, use ", _LIKE) from None
        raise
    return text, [tokens[each] for each in liked], [tokens[each] for each in unliked]


def _asked_ids(text: CorpusOrCounts, like: list[str], unlike: list[str]) -> tuple[Ints, Ints]:
    """Return the ids of the words to be like, and of the words to be unlike."""
    liked, unliked = _ids(text, like), _ids(text, unlike)
    if not len(liked):
        raise InputError("name at least one word for the answers to be like")
    if len(both := np.intersect1d(liked, unliked)):
        raise InputError(f"the answers cannot be both like and unlike {text.words[both[0]]!r}")
    return liked, unliked


def _is_several_words(text: CorpusOrCounts, typed: str) -> bool:
    is_known = text.reading.spell(typed) in text.vocabulary.ids
    return not is_known and len(re.findall(r"[^,\s]+", typed)) > 1


def _listed(name: str, words: str | Sequence[str]) -> list[str]:
    return [words] if isinstance(words, str) else string_list(name, words)


def _ids(text: CorpusOrCounts, words: list[str]) -> Ints:
    return np.unique(np.array(text.vocabulary.find_all(words, text.reading), np.int64))


def _shares(counts: Ints) -> Floats:
    """Return the weights of words with these counts in a mean vector. Rare words weigh less."""
    reliability = counts / (counts + _HALF_RELIABLE)
    return reliability / (reliability.sum() or 1)


def _say_if_rare(text: CorpusOrCounts, rare: Ints) -> None:
    if len(rare) and not text.counts.is_estimated:
        words = ", ".join(repr(text.words[each]) for each in rare.tolist())
        notice(f"the text has too few tokens of {words} to say reliably what is used alike")


def _cosines(description: Description, asked: Ints, weights: Floats, is_attested: Flags) -> Floats:
    """Return each word's cosine with the weighted sum of the vectors of the words `asked`."""
    products, squares = np.zeros((2, len(is_attested)))
    for part in description.parts:
        part_products, has_direction = _products(part, asked, weights, is_attested)
        products += part.length**2 * part_products
        squares += part.length**2 * has_direction
    lengths = np.sqrt(squares * max(0.0, float(weights @ products[asked])))
    cosines = np.divide(products, lengths, out=np.zeros_like(products), where=lengths > 0)
    return cosines.round(12)  # so that rounding breaks no tie


def _products(part: Part, asked: Ints, weights: Floats, is_attested: Flags) -> tuple[Floats, Flags]:
    """Return each word's dot product with the query, and whether it has a vector of this kind.

    Vectors of classes are centred, since all words share the commonest classes of neighbours. Each
    vector x becomes (x − mean) / |x − mean|. Doing that in the sums keeps the matrix sparse.
    """
    vectors = part.scaling(part.table.counts)
    squares = squared_lengths(vectors)
    mean = np.zeros(vectors.shape[1])
    if part.kind == CLASSES:
        mean = (is_attested / is_attested.sum()) @ vectors
        squares = np.where(squares > 0, squares - 2 * (vectors @ mean) + mean @ mean, 0)
    has_direction = squares > _ROUNDING
    scales = has_direction / np.sqrt(np.maximum(squares, _ROUNDING))
    weights = weights * scales[asked]
    query = weights @ vectors[asked] - weights.sum() * mean
    return scales * (vectors @ query - mean @ query), has_direction
