"""What a mixture needs of a model.

A component holds one model, or several that it can score faster together. Each model gives every
symbol of the shared vocabulary a probability, and these sum to 1 after any history.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from wordclust.lm.ngram.backoff import Listing
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

# A model's *evidence* says how well it knows each length of the history h, in three numbers.
# Kneser-Ney's are ln(1 + the count of h), ln backoff(h), and 1 if h is unseen.
FEATURES = 3


class Classes(NamedTuple):
    """How a class model shares its classes' probabilities out. Both are (symbols,)."""

    labels: Ints
    shares: Floats  # P(w | its class)


class Model(NamedTuple):
    """A row of the mixture. Beyond its name and order, it offers only what it has.

    A *word model* has `listings`: its n-grams, in one listing unless it is itself a mixture. Every
    model's weight follows the word models' evidence. A *class model* has `classes`, whose shares
    the caches adapt.
    """

    name: str
    order: int
    listings: Callable[[], list[Listing]] | None = None
    classes: Callable[[], Classes] | None = None
    knows: Flags | None = None  # by symbol, where it may lack some words
    is_listed: bool = True  # whether its listings are all that it knows


class Estimates(NamedTuple):
    """What models make of the places of a stream. `evidence` is 0 until a model sets it."""

    probabilities: Floats  # (models, places)
    evidence: Floats  # (models, lengths of history, FEATURES, places), in 32 bits
    # The rest are (word models, places).
    lengths: Ints  # of the longest n-gram that the model has
    unigram_mass: Floats  # every word has at least this times its unigram probability
    unigrams: Floats  # its probability with no history

    def at(self, places: Ints | slice) -> "Estimates":
        return Estimates._make(np.ascontiguousarray(each[..., places]) for each in self)


class Continuations(NamedTuple):
    """Words to score after each of some histories. History i has words[starts[i]:starts[i + 1]]."""

    histories: Ints  # (histories, any length), which may begin with NO_HISTORY
    starts: Ints  # (histories + 1,)
    words: Ints

    @classmethod
    def after(cls, history: Ints, words: Ints) -> "Continuations":
        """After just one history."""
        return cls(history[None], np.array([0, len(words)]), words.astype(np.int32))


@runtime_checkable
class Shortens(Protocol):
    """A component that can give a better one for histories shorter than its own."""

    def shortened(self, order: int) -> "Component": ...


class Component(Protocol):
    """Threads share a component, so scoring must not change it."""

    @property
    def models(self) -> Sequence[Model]: ...

    def estimate(self, stream: Ints, found: Estimates) -> None:
        """Fill a row of `found` for each model. Its places are the last of the stream's.

        The stream may hold NO_HISTORY, and endings, which are predicted as `<unk>`.
        """

    def add_next_words(
        self, asked: Continuations, weights: Floats, unigram_cuts: Floats, total: Floats
    ) -> None:
        """To each asked word's `total`, add Σ over the models of weight · P(word | history).

        `weights` is (models, histories). `unigram_cuts` is (models,): the share to leave out of
        what a word model has from its unigrams.
        """
