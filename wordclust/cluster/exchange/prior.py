"""This module computes a prior over a word's classes from its spelling, such as its endings.

A spelling is a few *outcomes*, each in a *context*: the ending -ng is an outcome in the context -g.
A *trait* is an outcome that several words share. Each class has its own distribution over the
outcomes of each context, smoothed toward that of all the words (after Clark 2003). With the word
itself left out of every count of words,

    prior(a) = ln(words in a + ½)  +  weight · Σ over the word's outcomes of
               ln (words of a with the outcome + pseudo-count) / (words of a with its context + 8)

A Dirichlet-multinomial has exactly these conditionals, so moves still climb one objective.
A trait may be both an outcome and the context of the next, as -g is. So each trait keeps one row of
scores for both of its roles, and a word's prior for all classes at once is the sum of five rows.
"""

from typing import Any, NamedTuple

import numpy as np

from wordclust.cluster.exchange.counts import STEPS_A_NAT
from wordclust.runtime.compiling.jit import subroutine, vector_subroutine
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

STRENGTH = 8.0  # the pseudo-counts of one context's outcomes sum to this
TRAITS_A_WORD = 5
NO_TRAIT = 0  # stands for any outcome too rare to be worth a row; its scores are all 0
_FIRST_OUTCOMES = 2  # the number of a word's outcomes whose context is the whole class


class Traits(NamedTuple):
    """Traits lists the features of spelling, such as endings, that each word shares with others."""

    of_word: Ints  # each word's trait numbers, shape (words, TRAITS_A_WORD)
    pseudo_counts: Floats  # for each trait, what smoothing adds to its count in a class
    is_context: Flags  # for each trait, whether it is also the context of a longer ending

    @classmethod
    def none(cls, words: int) -> "Traits":
        """Return the traits of a vocabulary of `words` words in which no word has any trait."""
        return cls(
            of_word=np.full((words, TRAITS_A_WORD), NO_TRAIT, np.uint16),
            pseudo_counts=np.ones(1),
            is_context=np.zeros(1, bool),
        )


class Prior(NamedTuple):
    """A Prior counts the spelling traits in each class, to score how well a word fits the class."""

    traits: Traits
    weight: float  # at 0 there is no prior at all, not even by size
    counts: Ints  # counts[trait, a]: the number of words of class a that have the trait
    steps: Ints  # steps[trait, a]: its term of prior(a) × STEPS_A_NAT, in 16 bits to stay in cache
    size_scores: Floats  # by class: the terms of prior(a) that its number of words decides

    @classmethod
    def of(cls, traits: Traits, weight: float, labels: Ints, width: int) -> "Prior":
        """Count the traits in each class, and return the prior that those counts give.

        `labels` has each word's class. `width` is the tables' number of columns, above any label.
        """
        counts = np.zeros((len(traits.pseudo_counts), width), np.int32)
        for column in traits.of_word.T:
            np.add.at(counts.ravel(), column * np.int64(width) + labels, np.int32(1))
        counts[NO_TRAIT] = 0

        def steps_for(counts: Ints, rows: Ints) -> Ints:
            contexts = np.where(traits.is_context[rows], counts + STRENGTH, 1)
            return np.rint(np.log((counts + traits.pseudo_counts[rows]) / contexts) * STEPS_A_NAT)

        # Most cells count no word, and within a row those are all alike.
        steps = np.empty(counts.shape, np.int16)
        steps[:] = steps_for(np.zeros(len(counts), int), np.arange(len(counts)))[:, None]
        rows, classes = np.nonzero(counts)
        steps[rows, classes] = steps_for(counts[rows, classes], rows)
        sizes = np.bincount(labels, minlength=width)
        return cls(
            traits=traits,
            weight=float(weight),
            counts=counts,
            steps=steps,
            size_scores=_size_score(weight, sizes).astype(np.float32),
        )

    def of_new_words(self, traits: Ints) -> Floats:
        """Return the log prior of each class for words outside the counts, shape (words, classes).

        `traits` has a row of trait numbers for each word.
        """
        total = sum(self.steps[column].astype(np.float32) for column in traits.T)
        return self.size_scores + total * np.float32(self.weight / STEPS_A_NAT)


@vector_subroutine
def add_prior(prior: Prior, word: int, gains: Floats) -> None:
    """Add the word's approximate log prior for each class to `gains`.

    The value for the word's own class is wrong, since that class's counts include the word.
    """
    traits, steps, nats = prior.traits.of_word[word], prior.steps, prior.weight / STEPS_A_NAT
    first, second, third = steps[traits[0]], steps[traits[1]], steps[traits[2]]
    fourth, fifth = steps[traits[3]], steps[traits[4]]
    for a in range(len(gains)):
        total = np.int32(first[a] + second[a] + third[a] + fourth[a] + fifth[a])
        gains[a] += prior.size_scores[a] + np.float32(nats) * np.float32(total)


@subroutine
def exact_prior(prior: Prior, members: Ints, word: int, a: np.int64, left_out: int) -> float:
    """Return the word's exact log prior for class a.

    `members` has each class's number of words. `left_out` is 1 if the counts of class a include the
    word, which must then be left out, and otherwise 0.
    """
    product = 1.0
    for trait in prior.traits.of_word[word]:
        if trait != NO_TRAIT:
            product *= _factor(prior.traits, trait, prior.counts[trait, a] - left_out)
    return _size_score(prior.weight, members[a] - left_out) + prior.weight * np.log(product)


@subroutine
def recount(prior: Prior, members: Ints, word: int, a: np.int64, change: int) -> None:
    """Update the prior after a word has joined class a (`change` is 1) or left it (−1).

    `members`, each class's number of words, must already show the change.
    """
    prior.size_scores[a] = _size_score(prior.weight, members[a])
    for trait in prior.traits.of_word[word]:
        if trait != NO_TRAIT:
            prior.counts[trait, a] += change
            factor = _factor(prior.traits, trait, prior.counts[trait, a])
            prior.steps[trait, a] = np.rint(np.log(np.float32(factor)) * STEPS_A_NAT)


@subroutine
def _factor(traits: Traits, trait: int, count: int) -> float:
    """Return a trait's factor in the prior of a class in which `count` words have the trait.

    It is the trait's numerator as an outcome, over its denominator as a context if it is one.
    """
    numerator = count + traits.pseudo_counts[trait]
    return numerator / (count + STRENGTH) if traits.is_context[trait] else numerator


@subroutine
def _size_score(weight: float, size: Any) -> Any:
    """Return the terms of a class's log prior that depend only on `size`, its number of words."""
    return np.log(size + 0.5) - weight * _FIRST_OUTCOMES * np.log(size + STRENGTH)
