"""Components and their weights: the one scorer, which every way of scoring goes through."""

import copy
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from wordclust.lm.mixture.component import (
    FEATURES,
    Component,
    Continuations,
    Estimates,
    Shortens,
)
from wordclust.lm.mixture.weights import Mixer, mix
from wordclust.lm.ngram.backoff import Listing
from wordclust.lm.vocabulary import NO_HISTORY
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.parallel.threads import thread_stream
from wordclust.runtime.reporting.progress import track

Result = TypeVar("Result")

_PLACES_AT_ONCE = 1 << 13


class Scored(NamedTuple):
    """The mixture at some places of a stream. The last axis of each array is those places."""

    mixed: Floats  # the mixture's probability
    weights: Floats  # (models, places); they sum to more than 1, by what the word models have cut
    estimates: Estimates

    def at(self, places: Ints | slice) -> "Scored":
        mixed, weights = (np.ascontiguousarray(each[..., places]) for each in self[:2])
        return Scored(mixed, weights, self.estimates.at(places))


class _Seat(NamedTuple):
    """A component, and its rows among all the models and among the word models."""

    component: Component
    rows: slice
    word_rows: slice


class Mixture:
    """Its models are those of its components in turn. With no `mixer` they weigh the same."""

    def __init__(self, components: Sequence[Component], mixer: Mixer | None = None) -> None:
        self.components = list(components)
        self.models = [model for component in components for model in component.models]
        self.names = [model.name for model in self.models]
        self.order = max(model.order for model in self.models)
        self.word_rows = np.flatnonzero([model.listings is not None for model in self.models])
        self.word_names = [self.names[row] for row in self.word_rows]
        self.mixer = mixer or self.constant_mixer(np.full(len(self.models), 1 / len(self.models)))
        if len(self.mixer.bias) != len(self.models):  # the kernel would not notice
            raise ValueError("the mixer is for another number of models")
        self._mixer_arrays = tuple(self.mixer)
        self._unigram_cuts = np.zeros(len(self.models))
        self._unigram_cuts[self.word_rows] = self.mixer.unigram_cuts
        self.new_symbols = slice(0, 0)  # those that were added after training
        self._seats = []
        start = 0
        for component in components:
            stop = start + len(component.models)
            word_rows = slice(*np.searchsorted(self.word_rows, [start, stop]).tolist())
            self._seats.append(_Seat(component, slice(start, stop), word_rows))
            start = stop

    @property
    def has_class_models(self) -> bool:
        """Or any other that knows more than the word models list."""
        return not all(model.listings and model.is_listed for model in self.models)

    def with_mixer(self, mixer: Mixer) -> "Mixture":
        return Mixture(self.components, mixer)

    def constant_mixer(self, weights: Floats) -> Mixer:
        return Mixer.constant(weights, len(self.word_rows), self.order)

    def score(self, stream: Ints, first: int = 1) -> Scored:
        """Score the stream from the place `first` on. The symbols before that are only history."""
        return self._mixed(self.estimate(stream, len(stream) - first))

    def estimate(self, stream: Ints, places: int) -> Estimates:
        """What each model makes of the stream's last places."""
        by_word_model = len(self.word_rows), places
        found = Estimates(
            np.empty((len(self.models), places)),
            np.zeros((len(self.models), self.order - 1, FEATURES, places), np.float32),
            np.empty(by_word_model, np.int32),
            np.empty(by_word_model),
            np.empty(by_word_model),
        )
        for seat in self._seats:
            seat.component.estimate(stream, found if len(self._seats) == 1 else _own(found, seat))
        return found

    def _mixed(self, found: Estimates) -> Scored:
        weights = np.empty(found.probabilities.shape)
        mixed = np.empty(len(weights[0]))
        mix(self._mixer_arrays, self.word_rows, tuple(found), weights, mixed)
        return Scored(mixed, weights, found)

    def score_blocks(self, stream: Ints) -> Iterator[tuple[Ints, Scored]]:
        """Score all but the first place of a long stream, in blocks, on all threads."""
        return self.map_blocks(stream, lambda block, scored: (block, scored))

    def map_blocks(
        self, stream: Ints, function: Callable[[Ints, Scored], Result]
    ) -> Iterator[Result]:
        """A function of each of those blocks, which runs on the thread that scored it."""

        def score_block(start: int) -> Result:
            run_up = min(start, self.order)
            stop = start + _PLACES_AT_ONCE
            return function(stream[start:stop], self.score(stream[start - run_up : stop], run_up))

        starts = range(1, len(stream), _PLACES_AT_ONCE)
        if len(starts) == 1:
            return map(score_block, starts)
        return thread_stream(score_block, track(starts, "scoring"))

    def weights_after(self, histories: Ints) -> Floats:
        """(models, histories): the weights, given no more history than each row."""
        # NO_HISTORY after a row is both the place that it predicts and a wall before the next.
        rows = np.pad(histories, ((0, 0), (0, 1)), constant_values=NO_HISTORY)
        width = np.size(rows, axis=1)
        found = self.estimate(np.append(np.int32(NO_HISTORY), rows), rows.size)
        return self._mixed(found.at(slice(width - 1, None, width))).weights

    def next_words(self, asked: Continuations, weights: Floats, cut: bool = True) -> Floats:
        """The probability of each word asked about. `weights` is (models, histories).

        Without `cut`, the word models keep all that they leave to their unigrams.
        """
        total = np.zeros(len(asked.words))
        for component, rows, _ in self._seats:
            component.add_next_words(asked, weights[rows], self._unigram_cuts[rows] * cut, total)
        return total

    def shortened(self, order: int) -> "Mixture":
        """One whose `next_words` suits n-grams of this order, given this one's weights."""
        mixture = copy.copy(self)
        mixture._seats = [
            seat._replace(component=seat.component.shortened(order))
            if isinstance(seat.component, Shortens)
            else seat
            for seat in self._seats
        ]
        return mixture

    def listings(self) -> list[Listing]:
        """Those of all the word models."""
        return [each for model in self.models if model.listings for each in model.listings()]

    def shared_evidence(self, found: Estimates) -> Floats:
        """(word models × lengths of history, FEATURES, places)"""
        evidence = found.evidence[self.word_rows]
        return evidence.reshape(evidence.shape[0] * evidence.shape[1], *evidence.shape[2:])


def _own(found: Estimates, seat: _Seat) -> Estimates:
    """Views of the rows that a component is to fill."""
    return Estimates(
        probabilities=found.probabilities[seat.rows],
        evidence=found.evidence[seat.rows],
        lengths=found.lengths[seat.word_rows],
        unigram_mass=found.unigram_mass[seat.word_rows],
        unigrams=found.unigrams[seat.word_rows],
    )
