"""Which class models to mix. Each carries its name, its order and, once found, its labels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.numeric.arrays import Ints

_LARGEST = 800  # of the automatic sizes
_RANGE = 12  # its ratio to the smallest
_FEWEST, _MOST = 5, 10
_TOKENS_IN_ALL = 15e6  # the models' memory is about their number times the tokens
_WINDOWS = (1, 2)  # taken in turn
_LONGEST = 5  # a higher order gains next to nothing, and costs much memory


class Recipe(NamedTuple):
    """How to cluster the words for one class model."""

    size: int
    seed: int
    window: int | None = None  # if set, a quick clustering by the neighbours within so many places


@dataclass(frozen=True, eq=False)
class ClassPlan:
    """An automatic model guesses a new word's class by its spelling, and goes if it is no help."""

    name: str
    order: int
    origin: WordClasses | Recipe
    is_automatic: bool = False
    is_of_bases: bool = False  # whether its n-grams are those of the base models, not the text's
    # The class of each word of the text in hand, or −1. `labels.py` finds them.
    labels: Ints = field(default_factory=lambda: np.zeros(0, int))


def given_plans(named: Mapping[str, WordClasses], order: int) -> list[ClassPlan]:
    return [ClassPlan(f"class:{name}", order, classes) for name, classes in named.items()]


def plain_plans(sizes: Sequence[int], order: int, seed: int) -> list[ClassPlan]:
    """The textbook's models. A size that is named again gets another seed."""
    return [
        ClassPlan(f"class:{size}", order, Recipe(size, seed + sizes[:index].count(size)))
        for index, size in enumerate(sizes)
    ]


def automatic_plans(words: int, tokens: int, order: int, seed: int, quick: bool) -> list[ClassPlan]:
    """Models that differ as much as they can: in size, seed and what a neighbour is.

    Many `quick` clusterings mix better than a few careful ones.
    """
    largest = max(1.0, min(_LARGEST, words / 3, tokens**0.5))
    number = np.clip(_TOKENS_IN_ALL // tokens, _FEWEST, _MOST) if quick else _FEWEST
    spaced = np.geomspace(min(largest, max(2, largest / _RANGE)), largest, int(number))
    sizes = sorted({int(float(f"{size:.2g}")) for size in spaced}, reverse=True)
    plans = []
    for index, size in enumerate(sizes):
        recipe = Recipe(size, seed + index, _WINDOWS[index % len(_WINDOWS)] if quick else None)
        plans.append(ClassPlan(f"class:{size}", order, recipe, is_automatic=True))
    return plans[::-1]


def longer_order(word_order: int) -> int:
    """Classes are seen more often than words, so they support a longer history."""
    if word_order == 1:
        return 1
    return max(word_order, min(word_order + 1, _LONGEST))


def with_distinct_names(plans: list[ClassPlan]) -> list[ClassPlan]:
    """A name that is taken becomes the first free one of name#2, name#3 and so on."""
    named: dict[str, ClassPlan] = {}
    for plan in plans:
        candidates = chain([plan.name], (f"{plan.name}#{number}" for number in count(2)))
        name = next(each for each in candidates if each not in named)
        named[name] = replace(plan, name=name)
    return list(named.values())
