"""The models of a mixture: their names and orders, and their counts in a text."""

from typing import NamedTuple

import numpy as np

from wordclust.classes.spelling import Guesser, Spelling
from wordclust.lm.ngrams import count_ngrams
from wordclust.lm.perplexity import WORD
from wordclust.lm.recipes import Recipe
from wordclust.lm.store import CountedPart
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import Ints
from wordclust.runtime.threads import thread_map
from wordclust.text.corpus.corpus import Corpus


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


def count_parts(
    parts: list[Part], text: Corpus, labels: list[Ints]
) -> tuple[Symbols, list[CountedPart]]:
    """`labels` has, for each class model, the class of each word of the text, or −1."""
    spelling = Spelling(text.words) if any(part.guess for part in parts) else None
    symbols = Symbols.of(text, spelling)
    endings = symbols.traits_of_endings(spelling) if spelling else np.zeros(0, int)
    stream, is_seen = symbols.encode(text), text.vocabulary.counts > 0

    def count(job: tuple[Part, Ints]) -> CountedPart:
        part, by_word = job
        guesses = None
        if spelling and part.guess and len(endings):
            guesses = Guesser(spelling, by_word).best_classes(endings)
        class_of = _class_of_symbols(symbols, by_word[is_seen], guesses)
        levels = count_ngrams(class_of[stream], int(class_of[symbols.boundary]) + 1, part.order)
        return CountedPart(class_of, [len(level.counts) for level in levels], lambda: levels)

    jobs = zip(parts, [np.arange(len(text.vocabulary)), *labels], strict=True)
    return symbols, thread_map(count, jobs, "counting n-grams")


def _class_of_symbols(symbols: Symbols, labels: Ints, guesses: Ints | None) -> Ints:
    """Number the labels in use from 0. The words labelled −1 share a class.

    An unseen `<unk>` and the boundary have a class each. In a history, each ending stands for the
    label that is guessed for it, or else for `<unk>`.
    """
    labels = np.append(labels, labels.max() + np.arange(1, len(symbols) - len(labels) + 1))
    in_use, own = np.unique(labels, return_inverse=True)
    if guesses is None:
        guesses = np.full(len(symbols.endings), labels[symbols.unknown])
    return np.append(own, np.searchsorted(in_use, guesses)).astype(np.int32)


def _unused(name: str, parts: list[Part]) -> str:
    """The name, or if it is taken, the first free one of name#2, name#3 and so on."""
    taken = {part.name for part in parts}
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}#{number}"
    return candidate
