"""Check the words that are to be added to a model, and find likes for those that have none."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from wordclust.classes.spelling import signatures
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.mixture.new_words import NewWord, WithNewWords
from wordclust.lm.vocabulary import Symbols, shaped_endings
from wordclust.runtime.reporting.arguments import require_kind, require_number, string_list
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import MARKERS, UNKNOWN, Reading

Likes: TypeAlias = dict[str, list[str]]

_HEAVIEST = 1e9
_LIKES_BY_SPELLING = 20
_WORDS_SHOWN = 5


def spelt_request(words: Any, weights: Any, reading: Reading) -> tuple[Likes, dict[str, float]]:
    """The arguments of `with_words`, spelt as the model reads text."""
    if not isinstance(words, Mapping):
        words = dict.fromkeys(string_list("the words", words))
    weights = {} if weights is None else weights
    require_kind("the weights", weights, Mapping, "a dictionary")
    if stray := [word for word in weights if word not in words]:
        raise InputError(f"{stray[0]!r} has a weight, but is not among the new words")
    likes: Likes = {}
    for word in string_list("the words", words):
        given = words[word].split() if isinstance(words[word], str) else words[word]
        own = string_list(f"the likes of {word!r}", [] if given is None else given)
        likes.setdefault(reading.spell(word), []).extend(map(reading.spell, own))
    return likes, {reading.spell(word): weight for word, weight in weights.items()}


def with_new_words(
    symbols: Symbols, mixture: Mixture, likes: Likes, weights: Mapping[str, float]
) -> tuple[Symbols, Mixture]:
    for word, own in likes.items():
        check_new_word(symbols, word, own, weights.get(word, 1))
    if known := [word for word in likes if word in symbols.ids]:
        shown = ", ".join(map(repr, known[:_WORDS_SHOWN]))
        more = f" and {len(known) - _WORDS_SHOWN:,} more" if known[_WORDS_SHOWN:] else ""
        notice(f"already known, and left unchanged: {shown}{more}")
    likes = {word: own for word, own in likes.items() if word not in symbols.ids}
    if not likes:
        return symbols, mixture
    _check_case(symbols.words, likes)
    # 1. Words that were added before are added again, and as likes they stand for their own.
    earlier: dict[str, NewWord] = {}
    if isinstance(mixture, WithNewWords):
        earlier = {each.word: each for each in mixture.words}
        symbols = mixture.known_symbols
        mixture = mixture.known
    by_spelling = _likes_by_spelling(symbols, [word for word, own in likes.items() if not own])
    words = list(earlier.values())
    for word, own in likes.items():
        own = [
            each for like in own for each in (earlier[like].likes if like in earlier else [like])
        ]
        words.append(NewWord(word, own or by_spelling[word], float(weights.get(word, 1))))
    # 2. They come after the known words.
    counts = np.insert(symbols.counts, symbols.boundary, np.ones(len(words), int))
    all_words = [*symbols.words, *(each.word for each in words)]
    more_symbols = Symbols(all_words, counts, symbols.endings, symbols.left_out)
    return more_symbols, WithNewWords(symbols, mixture, words)


def _check_case(known: list[str], new: Collection[str]) -> None:
    caseless = {word.lower(): word for word in known}
    capital = next((word for word in new if word != word.lower()), None)
    if twin := next((word for word in new if word.lower() in caseless), None):
        notice(f"{twin!r} is added beside {caseless[twin.lower()]!r}; check the letter case")
    elif capital and all(word == word.lower() for word in known):
        notice(f"{capital!r} is added to a model with no capitals; check the letter case")


def check_new_word(symbols: Symbols, word: str, likes: Iterable[str], weight: float) -> None:
    if not word:
        raise InputError("a new word cannot be empty")
    for like in likes:
        if like not in symbols.ids or like in (UNKNOWN, *MARKERS):
            raise InputError(f"{word!r} cannot be like {like!r}, which is no word of the model")
    require_number(f"the weight of {word!r}", weight)
    if not 1 / _HEAVIEST <= weight <= _HEAVIEST:
        raise InputError(f"the weight of {word!r} must be from 1e-9 to 1e9, not {str(weight)[:20]}")


def _likes_by_spelling(symbols: Symbols, words: list[str]) -> Likes:
    """A spread of the known words that have the same shape and the longest common ending."""
    if not words:
        return {}
    known = [word for word in symbols.words if word != UNKNOWN]
    if not known:
        raise InputError("the model has no word for a new one to be like")
    words_with = defaultdict(list)
    for word, signature in zip(known, signatures(known), strict=True):
        for ending in shaped_endings(signature):
            words_with[ending].append(word)
    likes = {}
    for word, signature in zip(words, signatures(words), strict=True):
        choices = [words_with[ending] for ending in shaped_endings(signature)]
        alike = next((c for c in choices if len(c) >= _LIKES_BY_SPELLING), choices[-1] or known)
        step = max(1, len(alike) // _LIKES_BY_SPELLING)
        likes[word] = alike[::-step][:_LIKES_BY_SPELLING]  # from the rarest up
    return likes
