"""The models of a mixture: their names and orders, and their estimation from a text."""

from typing import NamedTuple

import numpy as np

from wordclust.classes.spelling import Guesser, Spelling
from wordclust.lm.class_model import ClassModel
from wordclust.lm.perplexity import WORD
from wordclust.lm.recipes import Recipe
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import Ints
from wordclust.runtime.threads import thread_map
from wordclust.text.corpus import Corpus


class Part(NamedTuple):
    """One model of the mixture, before it is estimated."""

    name: str
    order: int
    guess: bool = False  # whether a new word in a history takes a class by its spelling


def plan_parts(
    order: int, class_order: int | None, given: list[str], recipes: list[Recipe]
) -> list[Part]:
    """The word model, then one for each name of `given` classes, then one for each recipe."""
    parts = [Part(WORD, order)]
    for name in given:
        parts.append(Part(_unused(f"class:{name}", parts), class_order or order))
    for recipe in recipes:
        name = _unused(f"class:{recipe.size}", parts)
        parts.append(Part(name, class_order or recipe.order, recipe.guess))
    return parts


def estimate_parts(
    parts: list[Part], text: Corpus, labels: list[Ints]
) -> tuple[Symbols, dict[str, ClassModel]]:
    """`labels` has, for each class model, the class of each word of the text."""
    spelling = Spelling(text.words) if any(part.guess for part in parts) else None
    symbols = Symbols.of(text, spelling)
    endings = symbols.traits_of_endings(spelling) if spelling else np.zeros(0, int)
    stream = symbols.encode(text)
    is_seen = text.vocabulary.counts > 0
    own_classes = np.arange(len(text.vocabulary))

    def estimate(job: tuple[Part, Ints]) -> ClassModel:
        part, by_word = job
        by_symbol = by_word[is_seen]
        if len(by_symbol) < len(symbols.words):  # the text lacks <unk>, which comes last
            by_symbol = np.append(by_symbol, -1)
        guesses = None
        if spelling and part.guess and len(endings):
            guesses = Guesser(spelling, by_word).best_classes(endings)
        return ClassModel.estimate(symbols, stream, by_symbol, part.order, guesses)

    jobs = zip(parts, [own_classes, *labels], strict=True)
    models = thread_map(estimate, jobs, "counting n-grams")
    return symbols, {part.name: model for part, model in zip(parts, models, strict=True)}


def _unused(name: str, parts: list[Part]) -> str:
    """The name, or if it is taken, the first free one of name#2, name#3 and so on."""
    taken = {part.name for part in parts}
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}#{number}"
    return candidate
