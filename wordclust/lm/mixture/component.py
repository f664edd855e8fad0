"""This module says what a mixture needs of the models in it.

A component holds one model, or several that it can score faster together. Each model gives every
symbol of the shared vocabulary a probability, and these sum to 1 after any history.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from wordclust.lm.ngram.backoff import Listing
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

# A model's *evidence* says how well it knows each length of the history h, in three numbers.
# Kneser-Ney's are ln(1 + the count of h), ln backoff(h), and 1 if h is unseen.
FEATURES = 3
LN_BACKOFF = 1  # the index of the second

NEXT_TO_NOTHING = 1e-30  # a model rules out a symbol whose probability is below this


class Kind(Enum):
    """A Kind says what sort of model a row of the mixture is."""

    WORD = auto()  # It can list its word n-grams. Every model's weight depends on its evidence.
    CLASS = auto()  # It predicts a class and then a word of it. The caches adapt the second step.
    OTHER = auto()  # It only gives probabilities.


class Classes(NamedTuple):
    """A Classes holds each symbol's class in a class model, and its share of that class."""

    labels: Ints  # (symbols,)
    shares: Floats  # (symbols,): P(w | its class)


class Model(NamedTuple):
    """A Model describes one row of a mixture. Its component does the scoring.

    listings        returns a word model's n-grams: one Listing, or several if it is a mixture
    classes         returns a class model's classes
    knows           by symbol, whether the model has it and does not rule it out; None for all
    is_listed       false for a word model that has class models, which its listings leave out
    unknown_share   for a word model that came whole from elsewhere, the share of its own `<unk>`
                    that goes to each word it lacks, and that stays with `<unk>`; otherwise None
    """

    name: str
    order: int
    kind: Kind = Kind.OTHER
    listings: Callable[[], list[Listing]] = list
    classes: Callable[[], Classes] | None = None
    knows: Flags | None = None
    is_listed: bool = True
    unknown_share: float | None = None


class Estimates(NamedTuple):
    """An Estimates holds each model's own results at some positions of a stream, before mixing.

    Take this word model of order 2, which lists one bigram:

        P(a) = 0.5    backoff(a) = 0.5
        P(b) = 0.3    backoff(b) = 1
        P(</s>) = 0.2
        P(b | a) = 0.65

    For the last three positions of the stream `a a b a`, its rows are:

                        a after a          b after a          a after b
        probabilities   0.5 · 0.5          0.65               1 · 0.5
        lengths         1                  2                  1
        unigram_mass    0.5                0.5                1
        unigrams        0.5                0.3                0.5
        evidence        ln 2, ln 0.5, 0    ln 2, ln 0.5, 0    0, 0, 1

    Only `a b` is listed, so only it has length 2. Of its 0.65, the unigrams give 0.5 · 0.3, and the
    mixture may cut some of that. The evidence, like `unigram_mass`, depends on the history alone:
    one word is listed after `a`, whence ln(1 + 1), and none after `b`.
    """

    probabilities: Floats  # (models, positions): P(w | h)
    evidence: Floats  # (models, lengths of history, FEATURES, positions), in 32 bits; 0 until set
    # The rest are (word models, positions).
    lengths: Ints  # the length of the longest n-gram that the model has for hw
    unigram_mass: Floats  # after h, every word has at least this times its unigram probability
    unigrams: Floats  # P(w), with no history

    def at(self, positions: Ints | slice) -> "Estimates":
        """Return the estimates at only these positions."""
        return Estimates._make(np.ascontiguousarray(each[..., positions]) for each in self)


class Continuations(NamedTuple):
    """A Continuations holds some histories, each with its own list of next words to score."""

    histories: Ints  # (histories, any length), which may begin with NO_HISTORY
    starts: Ints  # (histories + 1,): history i has words[starts[i]:starts[i + 1]]
    words: Ints

    @classmethod
    def after(cls, history: Ints, words: Ints) -> "Continuations":
        """Return the Continuations that ask about these words after a single history."""
        return cls(history[None], np.array([0, len(words)]), words.astype(np.int32))


@runtime_checkable
class Shortens(Protocol):
    """A component Shortens if it has a better version of itself for n-grams of a lower order."""

    def shortened(self, order: int) -> "Component": ...


class Component(Protocol):
    """A Component scores one or more models of a mixture.

    Threads share a component, so scoring must not change it.
    """

    @property
    def models(self) -> Sequence[Model]: ...

    def estimate(self, stream: Ints, found: Estimates) -> None:
        """Fill each model's row of `found`, for as many of the stream's last symbols as it holds.

        The stream may hold NO_HISTORY, and endings, which are predicted as `<unk>`.
        """

    def add_next_words(
        self, asked: Continuations, weights: Floats, unigram_cuts: Floats, total: Floats
    ) -> None:
        """Add to each asked word's `total` the sum over the models of weight · P(word | history).

        `weights` is (models, histories). `unigram_cuts` is (models,): the share to leave out of
        what a word model has from its unigrams.
        """
