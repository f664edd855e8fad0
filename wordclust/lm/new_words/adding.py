"""Check the words that are to be added to a model, and add them to its vocabulary and mixture."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from wordclust.lm.mixture.mixture import AnyMixture, NewWord
from wordclust.lm.new_words.by_spelling import examples_by_spelling
from wordclust.lm.new_words.scoring import WithNewWords
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.reporting.arguments import require_kind, require_number, string_list
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import CAPITAL_UNKNOWN, MARKERS, UNKNOWN, Reading

Examples: TypeAlias = dict[str, list[str]]  # each new word's example words

_HEAVIEST = 1e9
_WORDS_SHOWN = 5


def spelt_request(words: Any, weights: Any, reading: Reading) -> tuple[Examples, dict[str, float]]:
    """Check the arguments of `with_words`, and return them as dictionaries by new word.

    All the words are spelt as the model reads text, so they may be lowercased.
    """
    if not isinstance(words, Mapping):
        words = dict.fromkeys(string_list("the words", words))
    weights = {} if weights is None else weights
    require_kind("the weights", weights, Mapping, "a dictionary")
    if stray := [word for word in weights if word not in words]:
        raise InputError(f"{stray[0]!r} has a weight, but is not among the new words")
    examples: Examples = {}
    for word in string_list("the words", words):
        given = words[word].split() if isinstance(words[word], str) else words[word]
        own = string_list(f"the example words of {word!r}", [] if given is None else given)
        spelt = UNKNOWN if word == CAPITAL_UNKNOWN else reading.spell(word)
        examples.setdefault(spelt, []).extend(map(reading.spell, own))
    return examples, {reading.spell(word): weight for word, weight in weights.items()}


def with_new_words(
    symbols: Symbols, mixture: AnyMixture, examples: Examples, weights: Mapping[str, float]
) -> tuple[Symbols, AnyMixture]:
    """Return a vocabulary and a mixture that also have the words that are the keys of `examples`.

    A word that is not in `weights` has the weight 1. One that is known already gets a notice.
    """
    # 1. Check the words, and leave out those that are known.
    for word, own in examples.items():
        check_new_word(symbols, word, own, weights.get(word, 1))
    if known := [word for word in examples if word in symbols.ids]:
        shown = ", ".join(map(repr, known[:_WORDS_SHOWN]))
        more = f" and {len(known) - _WORDS_SHOWN:,} more" if known[_WORDS_SHOWN:] else ""
        notice(f"already known, and left unchanged: {shown}{more}")
    examples = {word: own for word, own in examples.items() if word not in symbols.ids}
    if not examples:
        return symbols, mixture
    check_case(symbols.words, examples)
    # 2. Start again from the trained model. An example that was added earlier gives its examples.
    words = list(mixture.new_words)
    earlier = {each.word: each.examples for each in words}
    symbols, trained = mixture.as_trained(symbols)
    by_spelling = examples_by_spelling(symbols, [word for word, own in examples.items() if not own])
    for word, own in examples.items():
        own = [each for example in own for each in earlier.get(example, [example])]
        words.append(NewWord(word, own or by_spelling[word], float(weights.get(word, 1))))
    # 3. The new words come after the known ones.
    counts = np.insert(symbols.counts, symbols.boundary, np.ones(len(words), int))
    all_words = [*symbols.words, *(each.word for each in words)]
    more_symbols = Symbols(
        all_words, counts, symbols.endings, symbols.left_out, symbols.unknown_spelling
    )
    return more_symbols, WithNewWords(symbols, trained, words)


def check_case(known: list[str], new: Collection[str]) -> None:
    """Give a notice if a new word seems to be in the wrong letter case for the known words."""
    caseless = {word.lower(): word for word in known}
    capital = next((word for word in new if word != word.lower()), None)
    if twin := next((word for word in new if word.lower() in caseless), None):
        notice(f"{twin!r} is added beside {caseless[twin.lower()]!r}; check the letter case")
    elif capital and all(word == word.lower() for word in known):
        notice(f"{capital!r} is added to a model with no capitals; check the letter case")


def check_new_word(symbols: Symbols, word: str, examples: Iterable[str], weight: float) -> None:
    """Raise InputError for an empty word, an unknown example word, or a weight out of range."""
    if not word:
        raise InputError("a new word cannot be empty")
    for example in examples:
        if example not in symbols.ids or example in (UNKNOWN, *MARKERS):
            raise InputError(f"{word!r} cannot be like {example!r}, which is no word of the model")
    require_number(f"the weight of {word!r}", weight)
    if not 1 / _HEAVIEST <= weight <= _HEAVIEST:
        raise InputError(f"the weight of {word!r} must be from 1e-9 to 1e9, not {str(weight)[:20]}")
