"""A mixture scores words by a weighted sum of models. Every way of scoring goes through one.

`AnyMixture` is what the rest of the package may ask of a mixture, and `Mixture` is the one that
training makes. `lm/new_words/` wraps that in another, which has more words.
"""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from wordclust.lm.mixture.component import (
    FEATURES,
    Component,
    Continuations,
    Estimates,
    Kind,
    Model,
    Shortens,
)
from wordclust.lm.mixture.floor import UnknownFloor
from wordclust.lm.mixture.weights import Mixer, mix
from wordclust.lm.ngram.backoff import Listing
from wordclust.lm.vocabulary import NO_HISTORY, Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.parallel.threads import thread_stream
from wordclust.runtime.reporting.progress import track

Result = TypeVar("Result")

_POSITIONS_AT_ONCE = 1 << 13


class Scored(NamedTuple):
    """A Scored holds a mixture's results at some positions of a stream, along the last axis.

    With an UnknownFloor, the weights have one more row: the share that is set aside for `<unk>`.
    """

    mixed: Floats  # the mixture's probability
    weights: Floats  # (models, positions); they sum to more than 1, by what word models have cut
    estimates: Estimates  # each model's own results

    def at(self, positions: Ints | slice) -> "Scored":
        """Return the results at only these positions."""
        mixed, weights = (np.ascontiguousarray(each[..., positions]) for each in self[:2])
        return Scored(mixed, weights, self.estimates.at(positions))


class NewWord(NamedTuple):
    """A NewWord is a word that was added to a model after training."""

    word: str
    examples: list[str]  # the known words that it behaves like
    weight: float  # its frequency, over that of a rare word


class AnyMixture(ABC):
    """An AnyMixture scores symbols by mixing its `models`, with the weights that `mixer` gives."""

    new_words: Sequence[NewWord] = ()
    new_symbols = slice(0, 0)  # those of the new words
    floor: UnknownFloor | None = None
    only_component: Component | None = None  # set if the mixture is just that component's one model

    def __init__(self, models: list[Model], mixer: Mixer | None) -> None:
        self.models = models
        self.names = [model.name for model in models]
        self.order = max(model.order for model in models)
        self.word_rows = np.flatnonzero([model.kind is Kind.WORD for model in models])
        self.word_names = [self.names[row] for row in self.word_rows]
        self.mixer = mixer or self.constant_mixer(np.full(len(models), 1 / len(models)))

    @abstractmethod
    def score(self, stream: Ints, first: int = 1) -> Scored:
        """Score the stream from the position `first` on. The symbols before it are only history."""

    @abstractmethod
    def weights_after(self, histories: Ints) -> Floats:
        """Return the weights after each row of `histories`, as those of a Scored."""

    @abstractmethod
    def next_words(self, asked: Continuations, weights: Floats, cut: bool = True) -> Floats:
        """Return the probability of each word asked about. `weights` is (models, histories).

        Without `cut`, the word models keep all that they leave to their unigrams.
        """

    @abstractmethod
    def listings(self, room: int = 0) -> list[Listing]:
        """Return the n-grams of all the word models, with their probabilities.

        Any added words may have `room` bigrams in all, if that is more than is usual.
        """

    @abstractmethod
    def shortened(self, order: int) -> "AnyMixture":
        """Return a mixture whose `next_words` is better for n-grams of this lower order.

        It is to be given the weights of this mixture, and not its own.
        """

    @abstractmethod
    def with_mixer(self, mixer: Mixer) -> "AnyMixture":
        """Return a mixture of the same models, with other weights and no floor."""

    @abstractmethod
    def as_trained(self, symbols: Symbols) -> tuple[Symbols, "Mixture"]:
        """Return this mixture's vocabulary, `symbols`, and the mixture, both without new words."""

    @property
    def has_class_models(self) -> bool:
        """True if some model cannot be written exactly as a list of word n-grams."""
        return not all(model.kind is Kind.WORD and model.is_listed for model in self.models)

    def constant_mixer(self, weights: Floats) -> Mixer:
        """Return a Mixer that gives the models these weights after every history."""
        return Mixer.constant(weights, len(self.word_rows), self.order)

    def word_model_weights(self) -> Floats:
        """Return each word model's mean weight, and 0 for each other model, scaled to sum to 1."""
        weights = np.zeros(len(self.models))
        weights[self.word_rows] = self.mixer.mean[self.word_rows]
        return weights / weights.sum()

    def unigrams(self, symbols: int) -> Floats:
        """Return the probability of each of so many `symbols` with no history, by the word models.

        `weights_after` does not serve, since it was never fitted on an empty history and can be
        wild there.
        """
        weights = self.word_model_weights()[:, None]
        if self.floor:
            weights = self.floor.added_to(weights, np.zeros((len(weights), 0, FEATURES, 1)))
        asked = Continuations.after(np.zeros(0, np.int32), np.arange(symbols))
        return self.next_words(asked, weights, cut=False)

    def score_ngrams(self, ngrams: Ints) -> Scored:
        """Score the last symbol of each row of `ngrams`, after the rest of that row."""
        rows = np.pad(ngrams[:, -self.order :], ((0, 0), (1, 0)), constant_values=NO_HISTORY)
        width = np.size(rows, axis=1)
        return self.score(rows.ravel()).at(slice(width - 2, None, width))

    def score_blocks(self, stream: Ints) -> Iterator[tuple[Ints, Scored]]:
        """Score a long stream after its first symbol, and yield each block with its results."""
        return self.map_blocks(stream, lambda block, scored: (block, scored))

    def map_blocks(
        self, stream: Ints, function: Callable[[Ints, Scored], Result]
    ) -> Iterator[Result]:
        """Score a long stream after its first symbol, and yield `function` of each scored block.

        The blocks are scored on all threads, and `function` runs on the thread that scored one.
        """

        def score_block(start: int) -> Result:
            before = min(start, self.order)
            stop = start + _POSITIONS_AT_ONCE
            return function(stream[start:stop], self.score(stream[start - before : stop], before))

        starts = range(1, len(stream), _POSITIONS_AT_ONCE)
        if len(starts) == 1:
            return map(score_block, starts)
        return thread_stream(score_block, track(starts, "scoring"))


class _Part(NamedTuple):
    """A _Part is a component, with its rows among all the models and among the word models."""

    component: Component
    rows: slice
    word_rows: slice


class Mixture(AnyMixture):
    """A Mixture mixes the models of its `components`. With no `mixer`, they weigh the same."""

    def __init__(
        self,
        components: Sequence[Component],
        mixer: Mixer | None = None,
        floor: UnknownFloor | None = None,
    ) -> None:
        super().__init__([model for component in components for model in component.models], mixer)
        if len(self.mixer.bias) != len(self.models):  # the kernel would not notice
            raise ValueError("the mixer is for another number of models")
        self.components = list(components)
        self.floor = floor
        self.only_component = components[0] if len(self.models) == 1 else None
        self._mixer_arrays = tuple(self.mixer)
        self._unigram_cuts = np.zeros(len(self.models))
        self._unigram_cuts[self.word_rows] = self.mixer.unigram_cuts
        self._parts = []
        start = 0
        for component in components:
            stop = start + len(component.models)
            word_rows = slice(*np.searchsorted(self.word_rows, [start, stop]).tolist())
            self._parts.append(_Part(component, slice(start, stop), word_rows))
            start = stop

    def score(self, stream: Ints, first: int = 1) -> Scored:
        return self.mix(self.estimate(stream, len(stream) - first), stream[first:])

    def estimate(self, stream: Ints, positions: int) -> Estimates:
        """Return each model's own results for the last `positions` symbols of the stream."""
        by_word_model = len(self.word_rows), positions
        found = Estimates(
            np.empty((len(self.models), positions)),
            np.zeros((len(self.models), self.order - 1, FEATURES, positions), np.float32),
            np.empty(by_word_model, np.int32),
            np.empty(by_word_model),
            np.empty(by_word_model),
        )
        for part in self._parts:
            part.component.estimate(stream, found if len(self._parts) == 1 else _own(found, part))
        return found

    def mix(self, found: Estimates, symbols: Ints | None = None) -> Scored:
        """Weigh and add up the models' own results, by the formulas of `weights.py` and `floor.py`.

        `symbols` are those that were estimated. They may be left out if only the weights matter.
        """
        weights: Floats = np.empty(found.probabilities.shape)
        mixed = np.empty(len(weights[0]))
        mix(self._mixer_arrays, self.word_rows, tuple(found), weights, mixed)
        if self.floor:
            weights = self.floor.added_to(weights, found.evidence)
            if symbols is not None:
                mixed += weights[-1] * (self.floor.applies_to(symbols) - mixed)
        return Scored(mixed, weights, found)

    def weights_after(self, histories: Ints) -> Floats:
        return self.mix(estimates_after(histories, self.estimate)).weights

    def next_words(self, asked: Continuations, weights: Floats, cut: bool = True) -> Floats:
        total = np.zeros(len(asked.words))
        for component, rows, _ in self._parts:
            component.add_next_words(asked, weights[rows], self._unigram_cuts[rows] * cut, total)
        if self.floor and len(weights) > len(self.models):
            at = np.flatnonzero(asked.words == self.floor.unknown)
            total[at] += weights[-1, np.searchsorted(asked.starts, at, "right") - 1]
        return total

    def listings(self, room: int = 0) -> list[Listing]:
        return [each for row in self.word_rows for each in self.models[row].listings()]

    def shortened(self, order: int) -> "Mixture":
        mixture = copy.copy(self)
        mixture._parts = [
            part._replace(component=part.component.shortened(order))
            if isinstance(part.component, Shortens)
            else part
            for part in self._parts
        ]
        return mixture

    def with_mixer(self, mixer: Mixer) -> "Mixture":
        return Mixture(self.components, mixer)

    def as_trained(self, symbols: Symbols) -> tuple[Symbols, "Mixture"]:
        return symbols, self

    def shared_evidence(self, found: Estimates) -> Floats:
        """Return the word models' evidence, which every model's weight depends on.

        Its shape is (word models × lengths of history, FEATURES, positions).
        """
        evidence = found.evidence[self.word_rows]
        return evidence.reshape(evidence.shape[0] * evidence.shape[1], *evidence.shape[2:])


def estimates_after(histories: Ints, estimate: Callable[[Ints, int], Estimates]) -> Estimates:
    """Return what `estimate` finds after each row of `histories`, where no word is predicted.

    Only the fields that depend on the history alone mean anything, and the weights need no others.
    """
    # NO_HISTORY after a row is both the position to estimate and a separator from the next row.
    rows = np.pad(histories, ((0, 0), (0, 1)), constant_values=NO_HISTORY)
    width = np.size(rows, axis=1)
    found = estimate(np.append(np.int32(NO_HISTORY), rows), rows.size)
    return found.at(slice(width - 1, None, width))


def _own(found: Estimates, part: _Part) -> Estimates:
    """Return views of the rows of `found` that one component is to fill."""
    return Estimates(
        probabilities=found.probabilities[part.rows],
        evidence=found.evidence[part.rows],
        lengths=found.lengths[part.word_rows],
        unigram_mass=found.unigram_mass[part.word_rows],
        unigrams=found.unigrams[part.word_rows],
    )
