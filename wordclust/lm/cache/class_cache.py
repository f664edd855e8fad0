"""This module keeps faded counts of words and of their classes, with a short life and a long one.

A word's *share* is P(w | its class). In each class model, the cache replaces it with

    cached share = (count of w + s · share) / (count of its class + s)
"""

import copy
from typing import NamedTuple

import numpy as np

from wordclust.lm.mixture.component import Continuations, Kind
from wordclust.lm.mixture.mixture import AnyMixture, Scored
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

LIVES = 2


class ClassModels(NamedTuple):
    """A ClassModels holds each symbol's class, and its share of that class, in every class model.

    The classes of all the models are numbered in one sequence, so one array can count them all.
    """

    rows: Ints  # (class models,): their rows in the mixture
    labels: Ints  # (symbols, class models): the number of the symbol's class
    shares: Floats  # (symbols, class models): P(symbol | its class)

    @classmethod
    def of(cls, mixture: AnyMixture, symbols: int) -> "ClassModels":
        """Collect the classes of a mixture's class models. `symbols` is the vocabulary's size."""
        found = {row: each for row, each in enumerate(mixture.models) if each.kind is Kind.CLASS}
        labels = np.empty((symbols, len(found)), np.int32)
        shares = np.empty((symbols, len(found)))
        first_label = 0
        for column, model in enumerate(found.values()):
            assert model.classes is not None
            own_labels, shares[:, column] = model.classes()
            labels[:, column] = first_label + own_labels
            first_label += own_labels.max() + 1
        return cls(np.array(list(found), np.int64), labels, shares)


class ByLife(NamedTuple):
    """A ByLife holds what the class cache knew before each token, in arrays of (LIVES, tokens)."""

    by_class: Floats  # the mixture's probability, with the cached shares
    totals: Floats  # the faded count of all words
    counts: Floats  # the faded count of the token's word


class _FadedCounts(NamedTuple):
    """A _FadedCounts holds the class cache's counts of each word, each class and all tokens."""

    words: Floats  # (LIVES, symbols)
    classes: Floats  # (LIVES, classes)
    totals: Floats  # (LIVES,)


class ClassCache:
    """A ClassCache counts recent words and their classes, and adapts P(w | its class) to them.

    `lives` are the short and the long life in tokens, and `smoothing` is the s of the formula.
    """

    def __init__(self, models: ClassModels, lives: tuple[float, float], smoothing: float) -> None:
        self._models = models
        self._growths = np.exp(1 / np.array(lives))
        self._smoothing = smoothing
        self._counts = _FadedCounts(
            words=np.zeros((LIVES, len(models.labels))),
            classes=np.zeros((LIVES, models.labels.max(initial=0) + 1)),
            totals=np.zeros(LIVES),
        )

    def copy(self) -> "ClassCache":
        other = copy.copy(self)
        other._counts = _FadedCounts._make(array.copy() for array in self._counts)
        return other

    @property
    def tokens(self) -> float:
        """The faded count of all the tokens that were learnt, with the long life."""
        return float(self._counts.totals[-1])

    def read(self, words: Ints, scored: Scored, is_learnt: Flags, fade: bool) -> ByLife:
        """Return what the cache holds before each word, counting the words that `is_learnt` flags.

        `scored` is the mixture's result for the same words. With `fade`, each word ages the counts.
        """
        found = ByLife._make(np.empty((len(ByLife._fields), LIVES, len(words))))
        growths = self._growths if fade else np.ones(LIVES)
        probabilities = scored.estimates.probabilities
        parts = scored.weights[: len(probabilities)] * probabilities
        found.by_class[:] = scored.mixed
        _read(self._models, self._counts, growths, self._smoothing, words, is_learnt, parts, found)
        if fade:
            scales = growths ** -len(words)
            for counts in self._counts:
                counts.T[:] *= scales
        return found

    def next_words(
        self, mixture: AnyMixture, asked: Continuations, weights: Floats, static: Floats
    ) -> ByLife:
        """Return what the cache holds for each word `asked` after one history, counting none.

        `weights` are the models' weights after that history, and `static` are the mixture's
        probabilities for the words.
        """
        by_class = np.tile(static, (LIVES, 1))
        for column, row in enumerate(self._models.rows.tolist()):
            alone = np.zeros_like(weights)
            alone[row] = weights[row]
            parts = mixture.next_words(asked, alone)
            _add_changes(
                self._models, self._counts, self._smoothing, column, asked.words, parts, by_class
            )
        return ByLife(by_class, self._counts.totals[:, None], self._counts.words[:, asked.words])


@kernel
def _read(
    models: ClassModels,
    counts: _FadedCounts,
    growths: Floats,
    smoothing: float,
    words: Ints,
    is_learnt: Flags,
    parts: Floats,
    found: ByLife,
) -> None:
    """Look each word up in the counts, writing to `found`, and then count it if it `is_learnt`.

    `parts` is (models, tokens): what each model adds to the mixture's probability. `found.by_class`
    must start as that probability. For each life, a token weighs `growths` times the one before.
    """
    for life in range(LIVES):
        unit = 1.0  # what the present token weighs
        for at, word in enumerate(words):
            # 1. Look the word up.
            found.totals[life, at] = counts.totals[life] / unit
            found.counts[life, at] = counts.words[life, word] / unit
            for column, row in enumerate(models.rows):
                change = _change(models, counts, life, column, word, smoothing * unit)
                found.by_class[life, at] += parts[row, at] * change
            # 2. Count it.
            if is_learnt[at]:
                counts.totals[life] += unit
                counts.words[life, word] += unit
                for label in models.labels[word]:
                    counts.classes[life, label] += unit
            unit *= growths[life]


@kernel
def _add_changes(
    models: ClassModels,
    counts: _FadedCounts,
    smoothing: float,
    column: int,
    words: Ints,
    parts: Floats,
    by_class: Floats,
) -> None:
    """Add to `by_class` the cache's change to each word's probability in one class model.

    `column` says which class model, and `parts` is what it adds to each word's static probability.
    """
    for at, word in enumerate(words):
        for life in range(LIVES):
            by_class[life, at] += parts[at] * _change(models, counts, life, column, word, smoothing)


@subroutine
def _change(
    models: ClassModels, counts: _FadedCounts, life: int, column: int, word: int, smoothing: float
) -> float:
    """Return the cache's relative change to P(word | its class) in class model `column`.

    That is cached share / share − 1.
    """
    share = models.shares[word, column]
    of_class = counts.classes[life, models.labels[word, column]]
    cached = (counts.words[life, word] + smoothing * share) / (of_class + smoothing)
    return cached / share - 1
