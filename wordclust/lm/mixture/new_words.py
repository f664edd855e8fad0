"""A mixture with more words than it was trained on. `likes.py` gives each new word's gain.

    P(new | h)   = gain(new | h) / (1 + the total gain after h)
    P(known | h) = as before     / (1 + the total gain after h)

In a history a new word stands for its likes: each takes its place in turn, and the results are
averaged. The new symbols come after the known words, so the boundary and the endings move up.
"""

import copy
from functools import partial
from typing import NamedTuple

import numpy as np

from wordclust.lm.mixture.component import Classes, Continuations, Estimates, Model
from wordclust.lm.mixture.likes import Groups
from wordclust.lm.mixture.mixture import Mixture, Scored
from wordclust.lm.mixture.new_bigrams import new_word_listing
from wordclust.lm.mixture.weights import Mixer
from wordclust.lm.ngram.backoff import Listing, renumbered
from wordclust.lm.ngram.occurrence import word_chances
from wordclust.lm.vocabulary import NO_HISTORY, Symbols
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints, sums_by

_RARE = 30  # the percentile of the known words whose frequency a new word has
_MOST_TURNS = 20


class NewWord(NamedTuple):
    word: str
    likes: list[str]
    weight: float


class WithNewWords(Mixture):
    def __init__(self, symbols: Symbols, known: Mixture, words: list[NewWord]) -> None:
        super().__init__(known.components, known.mixer)
        self.known = known
        self.known_symbols = symbols
        self.words = words
        self.new_symbols = slice(symbols.boundary, symbols.boundary + len(words))
        self.models = [self._extended(model) for model in known.models]

        likes = [tuple(sorted(set(symbols.of_words(each.likes)))) for each in words]
        numbers = {group: number for number, group in enumerate(dict.fromkeys(likes))}
        self._group_of = np.array([numbers[each] for each in likes])
        self._chances = word_chances(known.listings())
        rare = np.percentile(self._chances[self._chances > 1e-20], _RARE)
        self._rates = rare * np.array([each.weight for each in words])
        histories = len(symbols) + len(symbols.endings)
        self._groups = Groups(known, list(numbers), np.maximum(self._chances, 1e-200), histories)

        # (turns, symbols and endings and NO_HISTORY): the known symbol that each stands for.
        turns = range(min(max(map(len, likes)), _MOST_TURNS))
        stand_ins = [[each[turn % len(each)] for each in likes] for turn in turns]
        self._stand_ins = np.array([self._inserted(self._groups.lasts, row) for row in stand_ins])
        self._is_new = self._inserted(np.zeros(histories + 1, bool), True)
        totals = self._groups.total_after_each(sums_by(self._group_of, self._rates, len(numbers)))
        self._scales = 1 / (1 + totals[self._stand_ins].mean(axis=0))

    def with_mixer(self, mixer: Mixer) -> Mixture:
        return WithNewWords(self.known_symbols, self.known.with_mixer(mixer), self.words)

    def shortened(self, order: int) -> Mixture:
        mixture = copy.copy(self)
        mixture.known = self.known.shortened(order)
        return mixture

    def listings(self) -> list[Listing]:
        """The known words' n-grams, and then a listing with the new words' bigrams."""
        size = len(self.known_symbols) + len(self.words)
        moved = np.flatnonzero(~self._is_new[:size]).astype(np.int32)
        known = [renumbered(listing, moved, size) for listing in self.known.listings()]
        chances = self._inserted(self._chances, self._rates)
        return [*known, new_word_listing(self, known[0], chances, self._group_of)]

    def estimate(self, stream: Ints, places: int) -> Estimates:
        """Not yet scaled, and wrong at the new words themselves."""
        found = self.known.estimate(self._stand_ins[0][stream], places)
        if len(self._stand_ins) == 1 or not self._is_new[stream].any():
            return found
        # Each place's history and word, behind a wall. Those with a new history are scored again.
        padded = np.append(np.full(self.order, NO_HISTORY), stream)
        windows = np.lib.stride_tricks.sliding_window_view(padded, self.order + 1)
        windows = windows[len(windows) - places :]
        again = np.flatnonzero(self._is_new[windows[:, 1:-1]].any(axis=1))
        rows = self._stand_ins[:, windows[again]]
        rows[:, :, 0] = NO_HISTORY
        words = slice(self.order, None, self.order + 1)
        more = self.known.estimate(rows.ravel(), rows.size).at(words)
        averaged = (
            (found.probabilities, more.probabilities),
            (found.unigram_mass, more.unigram_mass),
        )
        for ours, theirs in averaged:
            ours[:, again] = theirs.reshape(len(ours), len(rows), len(again)).mean(axis=1)
        return found

    def score(self, stream: Ints, first: int = 1) -> Scored:
        scored = super().score(stream, first)
        lasts = stream[first - 1 : -1]
        words = stream[first:]
        if (is_new := self._is_new[words]).any():
            gains = self._gains(lasts[is_new], words[is_new])
            scored.mixed[is_new] = scored.estimates.probabilities[:, is_new] = gains
            scored.estimates.lengths[:, is_new] = 1
        for probabilities in scored.mixed, scored.estimates.probabilities:
            probabilities *= self._scales[lasts]
        return scored

    def next_words(self, asked: Continuations, weights: Floats, cut: bool = True) -> Floats:
        """A new word has its whole probability, whatever the weights."""
        sizes = np.diff(asked.starts)
        words = self._stand_ins[0][asked.words]
        total = self.known.next_words(
            Continuations(self._stand_ins[0][asked.histories], asked.starts, words), weights, cut
        )
        again = self._is_new[asked.histories].any(axis=1)
        if again.any():
            places = np.repeat(again, sizes)
            starts = np.append(0, sizes[again].cumsum())
            for stand_ins in self._stand_ins[1:]:
                turn = Continuations(stand_ins[asked.histories[again]], starts, words[places])
                total[places] += self.known.next_words(turn, weights.compress(again, axis=1), cut)
            total[places] /= len(self._stand_ins)
        with_wall = np.pad(asked.histories, ((0, 0), (1, 0)), constant_values=NO_HISTORY)
        lasts = np.repeat(with_wall[:, -1], sizes)
        if (is_new := self._is_new[asked.words]).any():
            total[is_new] = self._gains(lasts[is_new], asked.words[is_new])
        return total * self._scales[lasts]

    def _gains(self, lasts: Ints, words: Ints) -> Floats:
        """Of each new word after its last one."""
        new = words - self.new_symbols.start
        turns = self._stand_ins[:, lasts].astype(np.int64)
        turns = turns if self._is_new[lasts].any() else turns[:1]
        pairs, places = np.unique(turns << 32 | self._group_of[new], return_inverse=True)
        ratios = self._groups.ratios(pairs & 0xFFFFFFFF, (pairs >> 32).astype(np.int32))
        return self._rates[new] * ratios[places].reshape(turns.shape).mean(axis=0)

    def _inserted(self, of_known: Ints | Floats | Flags, of_new: object) -> np.ndarray:
        """An array by known symbol, with values for the new symbols in their places."""
        values = np.broadcast_to(np.asarray(of_new), len(self.words))
        return np.insert(of_known, self.new_symbols.start, values)

    def _extended(self, model: Model) -> Model:
        knows = None if model.knows is None else self._inserted(model.knows, True)
        classes = model.classes and partial(self._with_own_classes, model)
        return model._replace(knows=knows, classes=classes)

    def _with_own_classes(self, model: Model) -> Classes:
        """To the caches, each new word is alone in its class."""
        assert model.classes is not None
        labels, shares = model.classes()
        own_labels = labels.max() + 1 + np.arange(len(self.words))
        return Classes(self._inserted(labels, own_labels), self._inserted(shares, 1.0))
