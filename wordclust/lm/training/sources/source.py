"""Define what training needs from a text or from base models, and the counting that both share."""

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
    """A ModelPool holds every model's n-gram counts, from which to build a mixture of any of them.

    This lets training drop some class models without counting the others again.
    """

    symbols: Symbols
    # Builds a mixture's components: all the word models, and the class models of the given plans.
    components: Callable[[list[ClassPlan]], list[Component]]


class TrainingSource(Protocol):
    """A TrainingSource supplies training with words to cluster and with n-gram counts."""

    @property
    def to_cluster(self) -> CorpusOrCounts:
        """Return the text or bigram counts to cluster. A plan's labels are for these words."""

    @property
    def spelling(self) -> Spelling:
        """Return the Spelling of the words of `to_cluster`."""

    @property
    def tokens(self) -> int:
        """Return the amount of training data, in tokens. A base's n-gram counts as a token."""

    def pairs_within(self, window: int) -> Sparse:
        """Count how often each word of `to_cluster` comes at most `window` words before another."""

    def trainable_plans(self, plans: list[ClassPlan]) -> list[ClassPlan]:
        """Return the plans that this source can train, with a copy of each for any base models."""

    def count(self, order: int, plans: list[ClassPlan]) -> ModelPool:
        """Count the n-grams of each plan's classes, and of the text's words up to `order`."""


def guessed_labels(plan: ClassPlan, symbols: Symbols, spelling: Spelling | None) -> Ints | None:
    """Guess a class for each word ending in `symbols`, by which to classify unseen words.

    Return None unless the plan is automatic and there are endings and a `spelling` to go by.
    """
    if not (plan.is_automatic and spelling and symbols.endings):
        return None
    return Guesser(spelling, plan.labels).best_classes(symbols.traits_of_endings(spelling))


def class_counts(
    symbols: Symbols, labels: Ints, guesses: Ints | None, count: Callable[[Ints, int], list[Level]]
) -> ClassCounts:
    """Give every symbol a class, and return the n-gram counts of one class model.

    labels    the label of each of the first symbols. Those labelled −1 share a class. The symbols
              beyond these, such as the sentence boundary, get a class each
    guesses   the label of each ending of an unseen word; if None, they all take that of `<unk>`
    count     counts the n-grams, given each symbol's class (numbered afresh from 0) and the number
              of classes
    """
    labels = np.append(labels, labels.max() + np.arange(1, len(symbols) - len(labels) + 1))
    in_use, own = np.unique(labels, return_inverse=True)
    if guesses is None:
        guesses = np.full(len(symbols.endings), labels[symbols.unknown])
    class_of = np.append(own, np.searchsorted(in_use, guesses)).astype(np.int32)
    levels = count(class_of, len(in_use))
    return ClassCounts(class_of, [len(level.counts) for level in levels], lambda: levels)
