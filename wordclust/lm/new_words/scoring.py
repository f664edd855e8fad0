"""Score with more words than a mixture was trained on. `gains.py` gives each new word's gain.

    P(new | h)   = gain(new | h) / (1 + the total gain after h)
    P(known | h) = as before     / (1 + the total gain after h)

In a history, each of a new word's example words stands in for it in turn, and the results are
averaged. `symbol_map.py` gives those stand-ins.
"""

import copy
from collections.abc import Sequence
from functools import partial

import numpy as np

from wordclust.lm.mixture.component import Classes, Continuations, Estimates, Kind, Model
from wordclust.lm.mixture.mixture import AnyMixture, Mixture, NewWord, Scored, estimates_after
from wordclust.lm.mixture.weights import Mixer
from wordclust.lm.new_words.bigrams import new_word_listing
from wordclust.lm.new_words.gains import Gains
from wordclust.lm.new_words.symbol_map import SymbolMap
from wordclust.lm.ngram.backoff import Listing, renumbered
from wordclust.lm.vocabulary import NO_HISTORY, Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints


class WithNewWords(AnyMixture):
    """A WithNewWords wraps the `known` mixture, which is over `symbols`, and adds the `words`."""

    def __init__(self, symbols: Symbols, known: Mixture, words: Sequence[NewWord]) -> None:
        examples = [tuple(sorted(set(symbols.of_words(each.examples)))) for each in words]
        self._known = known
        self._known_symbols = symbols
        self._map = SymbolMap(symbols, examples)
        super().__init__([self._extended(model) for model in known.models], known.mixer)
        self.floor = known.floor
        self.new_words = words
        self.new_symbols = self._map.new_symbols
        self._gains = Gains(known, examples, [each.weight for each in words], self._map.known_lasts)
        # By the last symbol of a history: what makes the probabilities after it sum to 1.
        self._scales = 1 / (1 + self._gains.totals()[self._map.stand_ins].mean(axis=0))

    def as_trained(self, symbols: Symbols) -> tuple[Symbols, Mixture]:
        return self._known_symbols, self._known

    def with_mixer(self, mixer: Mixer) -> "WithNewWords":
        return WithNewWords(self._known_symbols, self._known.with_mixer(mixer), self.new_words)

    def shortened(self, order: int) -> "WithNewWords":
        mixture = copy.copy(self)
        mixture._known = self._known.shortened(order)
        return mixture

    def score(self, stream: Ints, first: int = 1) -> Scored:
        # 1. Score with stand-ins for the new words.
        found = self._with_stand_ins(stream, len(stream) - first)
        scored = self._known.mix(found, self._map.stand_ins[0][stream[first:]])
        # 2. Where a new word is predicted, every model gives it its gain.
        lasts = stream[first - 1 : -1]
        words = stream[first:]
        if (is_new := self._map.is_new[words]).any():
            gains = self._gains_after(lasts[is_new], words[is_new])
            scored.mixed[is_new] = scored.estimates.probabilities[:, is_new] = gains
            scored.estimates.lengths[:, is_new] = 1
        # 3. Make each history sum to 1.
        for probabilities in scored.mixed, scored.estimates.probabilities:
            probabilities *= self._scales[lasts]
        return scored

    def weights_after(self, histories: Ints) -> Floats:
        return self._known.mix(estimates_after(histories, self._with_stand_ins)).weights

    def next_words(self, asked: Continuations, weights: Floats, cut: bool = True) -> Floats:
        """Return the probability of each word asked about. A new word's ignores the `weights`."""
        # 1. Score with the first stand-ins.
        first, *later = self._map.stand_ins
        sizes = np.diff(asked.starts)
        words = first[asked.words]
        turn = Continuations(first[asked.histories], asked.starts, words)
        total = self._known.next_words(turn, weights, cut)
        # 2. Where a history has a new word, average over all the turns.
        again = self._map.is_new[asked.histories].any(axis=1)
        if again.any():
            at = np.repeat(again, sizes)
            starts = np.append(0, sizes[again].cumsum())
            for stand_ins in later:
                turn = Continuations(stand_ins[asked.histories[again]], starts, words[at])
                total[at] += self._known.next_words(turn, weights.compress(again, axis=1), cut)
            total[at] /= 1 + len(later)
        # 3. Give the new words their gains, and make each history sum to 1.
        never_empty = np.pad(asked.histories, ((0, 0), (1, 0)), constant_values=NO_HISTORY)
        lasts = np.repeat(never_empty[:, -1], sizes)
        if (is_new := self._map.is_new[asked.words]).any():
            total[is_new] = self._gains_after(lasts[is_new], asked.words[is_new])
        return total * self._scales[lasts]

    def listings(self, room: int = 0) -> list[Listing]:
        """Return the trained word models' n-grams, and then the bigrams of the new words."""
        moved = self._map.moved_symbols()
        known = [renumbered(listing, moved, self._map.size) for listing in self._known.listings()]
        frequencies = self._map.extended(self._gains.frequencies, self._gains.rates)
        return [*known, new_word_listing(self, known[0], frequencies, self._gains.group_of, room)]

    def _with_stand_ins(self, stream: Ints, positions: int) -> Estimates:
        """Return the trained models' estimates of the last `positions`, averaged over the turns.

        At a new word they are the estimates for its first example word, so `score` replaces them.
        """
        stand_ins, is_new = self._map.stand_ins, self._map.is_new
        found = self._known.estimate(stand_ins[0][stream], positions)
        if len(stand_ins) == 1 or not is_new[stream].any():
            return found
        # 1. Make a window for each position: a spare symbol, the history, and the word.
        padded = np.append(np.full(self.order, NO_HISTORY), stream)
        windows = np.lib.stride_tricks.sliding_window_view(padded, self.order + 1)
        windows = windows[len(windows) - positions :]
        # 2. Those with a new word in the history are scored again in each turn, as one stream.
        again = np.flatnonzero(is_new[windows[:, 1:-1]].any(axis=1))
        turns = stand_ins[:, windows[again]]
        turns[:, :, 0] = NO_HISTORY  # which separates each window from the one before
        words = slice(self.order, None, self.order + 1)
        joined = np.append(np.int32(NO_HISTORY), turns)  # each position needs a symbol before it
        more = self._known.estimate(joined, turns.size).at(words)
        # 3. Average over the turns. The other fields stay those of the first turn.
        averaged = (
            (found.probabilities, more.probabilities),
            (found.unigram_mass, more.unigram_mass),
        )
        for mean, by_turn in averaged:
            mean[:, again] = by_turn.reshape(len(mean), len(turns), len(again)).mean(axis=1)
        return found

    def _gains_after(self, lasts: Ints, words: Ints) -> Floats:
        """Return the gain of each new symbol in `words` after the matching symbol in `lasts`."""
        turns = self._map.stand_ins[:, lasts]
        turns = turns if self._map.is_new[lasts].any() else turns[:1]
        return self._gains.after(turns, words - self.new_symbols.start)

    def _extended(self, model: Model) -> Model:
        """Return a trained model's description, with the new words in its arrays by symbol."""
        knows = None if model.knows is None else self._map.extended(model.knows, True)
        classes = partial(self._with_own_classes, model) if model.kind is Kind.CLASS else None
        return model._replace(knows=knows, classes=classes)

    def _with_own_classes(self, model: Model) -> Classes:
        """Return a class model's classes for the caches, with each new word alone in a class."""
        assert model.classes is not None
        labels, shares = model.classes()
        own_labels = labels.max() + 1 + np.arange(len(self.new_words))
        return Classes(self._map.extended(labels, own_labels), self._map.extended(shares, 1.0))
