"""What training asks of the material that it learns from."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from wordclust.classes.spelling import Guesser, Spelling
from wordclust.lm.mixture.component import Component
from wordclust.lm.ngram.count import Level
from wordclust.lm.ngram.store import ClassCounts
from wordclust.lm.training.plan import ClassPlan
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.text.corpus.corpus import CorpusOrCounts


class ModelPool(NamedTuple):
    """Everything counted once, so that class models can be dropped without counting again."""

    symbols: Symbols
    # All that the mixture holds: the word models, with those of the class models that are given.
    components: Callable[[list[ClassPlan]], list[Component]]


class TrainingSource(Protocol):
    @property
    def to_cluster(self) -> CorpusOrCounts:
        """What is clustered. A plan's labels are for its words."""

    @property
    def tokens(self) -> int:
        """How much there is to learn from, and so to hold in memory."""

    def pairs_within(self, window: int) -> Sparse:
        """How often one of those words comes at most `window` places before another."""

    def trainable_plans(self, plans: list[ClassPlan]) -> list[ClassPlan]:
        """The class models that there can be of these plans."""

    def count(self, order: int, plans: list[ClassPlan]) -> ModelPool:
        """`order` is that of the text's word model."""


def guessed_labels(plan: ClassPlan, symbols: Symbols, spelling: Spelling | None) -> Ints | None:
    """The label that each ending suggests, if the plan's model guesses."""
    if not (plan.is_automatic and spelling and symbols.endings):
        return None
    return Guesser(spelling, plan.labels).best_classes(symbols.traits_of_endings(spelling))


def class_counts(
    symbols: Symbols, labels: Ints, guesses: Ints | None, count: Callable[[Ints, int], list[Level]]
) -> ClassCounts:
    """Number the labels in use from 0, and `count` with each symbol's class and their number.

    The words labelled −1 share a class. The symbols beyond the labels, such as the boundary, have
    a class each. In a history, each ending stands for its guessed label, or else for `<unk>`.
    """
    labels = np.append(labels, labels.max() + np.arange(1, len(symbols) - len(labels) + 1))
    in_use, own = np.unique(labels, return_inverse=True)
    if guesses is None:
        guesses = np.full(len(symbols.endings), labels[symbols.unknown])
    class_of = np.append(own, np.searchsorted(in_use, guesses)).astype(np.int32)
    levels = count(class_of, len(in_use))
    return ClassCounts(class_of, [len(level.counts) for level in levels], lambda: levels)
