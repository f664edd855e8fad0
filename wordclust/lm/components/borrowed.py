"""Make a whole model one row of another mixture, whose vocabulary may be larger than its own.

The borrowed model shares its `<unk>` probability equally among the words that it lacks, and `<unk>`
itself. So it still sums to 1.
"""

import copy

import numpy as np

from wordclust.lm.mixture.component import (
    NEXT_TO_NOTHING,
    Component,
    Continuations,
    Estimates,
    Kind,
    Model,
)
from wordclust.lm.mixture.mixture import AnyMixture
from wordclust.lm.ngram.backoff import Listing, renumbered
from wordclust.lm.vocabulary import NO_HISTORY, Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints


class Borrowed:
    """A Borrowed is a component that offers a whole mixture as one word model of another.

    `mixture` is over the `own` symbols, each of which is among the other's `shared` ones.
    """

    def __init__(self, name: str, own: Symbols, mixture: AnyMixture, shared: Symbols) -> None:
        self.own = own
        self.mixture = mixture
        self._shared_symbols = shared.of_all(own)
        self._size = len(shared)
        self._component: Component = mixture.only_component or _AsOne(mixture, mixture, len(own))
        # By shared symbol, then by ending, and last for NO_HISTORY.
        self._own_symbols = _own_symbols(own, shared, self._shared_symbols)
        is_known = own.is_known(self._own_symbols)
        self._predicted = np.where(is_known, self._own_symbols, own.unknown).astype(np.int32)
        share = 1 / int(np.count_nonzero(~is_known[: self._size]))
        self._shares = np.where(is_known, 1, share)
        is_possible = mixture.unigrams(len(own))[self._predicted] > NEXT_TO_NOTHING
        knows = (is_known & is_possible)[: self._size]
        model = Model(name, mixture.order, Kind.WORD, self._listings, knows=knows)
        self.models = [model._replace(is_listed=not mixture.has_class_models, unknown_share=share)]

    def estimate(self, stream: Ints, found: Estimates) -> None:
        self._component.estimate(self._own_symbols[stream], found)
        shares = self._shares[stream[len(stream) - found.probabilities.shape[1] :]]
        found.probabilities[0] *= shares
        found.unigrams[0] *= shares

    def add_next_words(
        self, asked: Continuations, weights: Floats, unigram_cuts: Floats, total: Floats
    ) -> None:
        histories = self._own_symbols[asked.histories]
        own = Continuations(histories, asked.starts, self._predicted[asked.words])
        part = np.zeros_like(total)
        self._component.add_next_words(own, weights, unigram_cuts, part)
        total += part * self._shares[asked.words]

    def shortened(self, order: int) -> "Borrowed":
        """Return a copy in which any class models of the mixture suit n-grams of this order."""
        shorter = copy.copy(self)
        if self.mixture.has_class_models:
            shorter._component = _AsOne(self.mixture, self.mixture.shortened(order), len(self.own))
        return shorter

    def _listings(self) -> list[Listing]:
        own = self.mixture.listings()
        return [renumbered(listing, self._shared_symbols, self._size) for listing in own]


def _own_symbols(own: Symbols, shared: Symbols, shared_symbols: Ints) -> Ints:
    """Return the symbol in `own` of each shared symbol, each shared ending, and NO_HISTORY.

    A word that `own` lacks goes by its ending. `shared_symbols` maps the other way.
    """
    symbols = np.full(len(shared), NO_HISTORY, np.int32)
    symbols[shared_symbols] = np.arange(len(own))
    lacked = np.flatnonzero(symbols == NO_HISTORY)
    symbols[lacked] = [own.outside(shared.words[symbol]) for symbol in lacked.tolist()]
    return np.append(symbols, [*own.of_endings(shared.endings), NO_HISTORY]).astype(np.int32)


class _AsOne:
    """An _AsOne is a component that makes a mixture look like a single word model.

    It has the evidence of the mixture's first word model, and no unigram mass to cut. `shorter` is
    the mixture or a shortened copy of it, and gives the next words. Both have so many `symbols`.
    """

    def __init__(self, mixture: AnyMixture, shorter: AnyMixture, symbols: int) -> None:
        self.models = [Model("mixture", mixture.order, Kind.WORD, mixture.listings)]
        self._mixture = mixture
        self._shorter = shorter
        self._symbols = symbols

    def estimate(self, stream: Ints, found: Estimates) -> None:
        scored = self._mixture.score(stream, len(stream) - found.probabilities.shape[1])
        evidence = scored.estimates.evidence[self._mixture.word_rows[0]]
        found.probabilities[0] = scored.mixed
        found.evidence[0, : len(evidence)] = evidence
        found.lengths[0] = scored.estimates.lengths.max(axis=0)
        found.unigram_mass[0] = 0
        found.unigrams[0] = 0

    def add_next_words(
        self, asked: Continuations, weights: Floats, unigram_cuts: Floats, total: Floats
    ) -> None:
        if asked.histories.size:
            own = self._shorter.next_words(asked, self._mixture.weights_after(asked.histories))
        else:
            own = self._mixture.unigrams(self._symbols)[asked.words]
        total += own * np.repeat(weights[0], np.diff(asked.starts))
