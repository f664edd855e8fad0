"""Plan which class models to mix: the name and order of each, and how to find its classes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.numeric.arrays import Ints

_LARGEST = 800  # the most classes in an automatic model
_RANGE = 12  # the ratio of the largest automatic size to the smallest
_FEWEST, _MOST = 5, 10  # the number of automatic models
_TOKENS_IN_ALL = 15e6  # a budget for models × tokens, which their memory is proportional to
_WINDOWS = (1, 2)  # quick clusterings take these in turn
_LONGEST = 5  # a higher order gains next to nothing, and costs much memory


class Recipe(NamedTuple):
    """A Recipe says how to cluster the words for one class model.

    With a `window`, the clustering is a quick run of the exchange algorithm on the pairs of words
    that are at most that far apart. Without one, it uses the method that the user chose.
    """

    size: int  # the number of classes
    seed: int
    window: int | None = None


@dataclass(frozen=True, eq=False)
class ClassPlan:
    """A ClassPlan describes one class model that is yet to be trained.

    An *automatic* model is one whose size the user did not choose. It guesses the class of an
    unseen word from its spelling, and it is dropped if it earns too little weight.
    """

    name: str
    order: int
    origin: WordClasses | Recipe  # ready-made classes, or how to find them
    is_automatic: bool = False
    is_of_bases: bool = False  # whether its n-grams are those of the base models, not the text's
    # The class of each word of the training source, or −1. `labels.py` fills this in.
    labels: Ints = field(default_factory=lambda: np.zeros(0, int))


def given_plans(named: Mapping[str, WordClasses], order: int) -> list[ClassPlan]:
    """Return a plan for a class model of this `order` for each set of ready-made classes."""
    return [ClassPlan(f"class:{name}", order, classes) for name, classes in named.items()]


def plain_plans(sizes: Sequence[int], order: int, seed: int) -> list[ClassPlan]:
    """Return a plan for a class model at each of the `sizes` (numbers of classes) a user gave.

    A size that is repeated gets another seed each time.
    """
    return [
        ClassPlan(f"class:{size}", order, Recipe(size, seed + sizes[:index].count(size)))
        for index, size in enumerate(sizes)
    ]


def automatic_plans(words: int, tokens: int, order: int, seed: int, quick: bool) -> list[ClassPlan]:
    """Choose the class models for a text of so many distinct `words` and `tokens`, smallest first.

    They differ in size and seed, since models that differ mix best. With `quick`, there may be more
    of them, and their windows differ too: many quick clusterings beat a few careful ones.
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
    """Return the n-gram order for automatic class models, usually one above the word model's.

    Classes are seen more often than words, so they support a longer history.
    """
    if word_order == 1:
        return 1
    return max(word_order, min(word_order + 1, _LONGEST))


def with_distinct_names(plans: list[ClassPlan]) -> list[ClassPlan]:
    """Return the plans with each repeated name made unique, as name#2, name#3 and so on."""
    named: dict[str, ClassPlan] = {}
    for plan in plans:
        candidates = chain([plan.name], (f"{plan.name}#{number}" for number in count(2)))
        name = next(each for each in candidates if each not in named)
        named[name] = replace(plan, name=name)
    return list(named.values())
