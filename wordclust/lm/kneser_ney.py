"""Interpolated modified Kneser-Ney (Chen and Goodman 1998), equal to KenLM's.

    P(w | h) = (c(hw) − D(c(hw))) / c(h·)  +  γ(h) · P(w | h less its first symbol)

where c is the count of `count_ngrams`, D is one of an order's three discounts, and γ(h) is the
mass that they free. The recursion ends in the uniform distribution, which is all that an unseen
symbol gets. Estimating costs one sort of the text for each order.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngrams import ABSENT, Level, contexts_of, count_ngrams, find
from wordclust.runtime.arrays import Flags, Floats, Ints

_FALLBACK_DISCOUNTS = (0.0, 0.5, 1.0, 1.5)


class Prediction(NamedTuple):
    """For each place of a stream after the first: its probability, and what its history tells."""

    probabilities: Floats
    totals: Floats  # (order − 1, places): c(h·) for each length of history, 0 if unseen
    backoffs: Floats  # the same shape: γ(h), 1 if unseen


class _Smoothing(NamedTuple):
    """One order's discounts, and by context, with a last entry for ABSENT: c(h·) and γ(h)."""

    discounts: Floats
    totals: Floats
    backoffs: Floats


class KneserNey:
    """A model over the symbols of `levels`, whose last is the boundary."""

    def __init__(self, levels: list[Level]) -> None:
        self.levels, self.size = levels, len(levels[0].keys)
        contexts = [1] + [len(level.keys) for level in levels[:-1]]
        self._smoothings = list(map(self._smoothing, levels, contexts))

    @classmethod
    def estimate(cls, stream: Ints, size: int, order: int) -> "KneserNey":
        return cls(count_ngrams(stream, size, order))

    @property
    def order(self) -> int:
        return len(self.levels)

    def predict(self, stream: Ints, unseen: Flags) -> Prediction:
        """Score a stream of sentences, each between two boundaries.

        A place that is marked `unseen` is scored as a symbol with no count, whatever stands there.
        """
        symbols = stream[1:]
        scored = np.where(unseen, ABSENT, symbols)
        probabilities = self._interpolate(0, np.zeros_like(symbols), scored, 1 / self.size)
        totals, backoffs = np.empty((2, self.order - 1, len(symbols)))
        nodes = stream
        for n in range(1, self.order):
            contexts = contexts_of(nodes, stream, self.size, n)
            nodes = np.append(ABSENT, find(self.levels[n], contexts, symbols, self.size))
            scored = np.where(unseen, ABSENT, nodes[1:])
            probabilities = self._interpolate(n, contexts, scored, probabilities)
            totals[n - 1] = self._smoothings[n].totals[contexts]
            backoffs[n - 1] = self._smoothings[n].backoffs[contexts]
        return Prediction(probabilities, totals, backoffs)

    def is_new_bigram(self, stream: Ints) -> Flags:
        """For each place after the first, whether training lacked its bigram."""
        if self.order == 1:
            return np.zeros(len(stream) - 1, bool)
        return find(self.levels[1], stream[:-1], stream[1:], self.size) == ABSENT

    def backoff_form(self) -> Iterator[tuple[Floats, Floats | None]]:
        """For each order, each n-gram's probability and its weight as a history, as in ARPA."""
        probabilities: Floats = np.full(1, 1 / self.size)
        suffixes: Ints = np.zeros(self.size, np.int64)
        for n, level in enumerate(self.levels):
            contexts, symbols = np.divmod(level.keys, self.size)
            if n > 0:
                shorter = self.levels[n - 1]
                suffixes = find(shorter, suffixes[contexts], symbols, self.size)
            nodes = np.arange(len(symbols))
            probabilities = self._interpolate(n, contexts, nodes, probabilities[suffixes])
            is_top = n + 1 == self.order
            yield probabilities, None if is_top else self._smoothings[n + 1].backoffs[:-1]

    def _interpolate(self, n: int, contexts: Ints, nodes: Ints, lower: Floats | float) -> Floats:
        discounts, totals, backoffs = self._smoothings[n]
        counts = np.zeros(len(nodes))
        counts[nodes != ABSENT] = self.levels[n].counts[nodes[nodes != ABSENT]]
        counts -= discounts[np.minimum(counts, 3).astype(np.int8)]
        return counts / np.maximum(totals[contexts], 1) + backoffs[contexts] * lower

    def _smoothing(self, level: Level, contexts: int) -> _Smoothing:
        discounts, parents = _discounts(level.counts), level.keys // self.size
        totals = np.bincount(parents, level.counts, contexts + 1).astype(float)
        freed = np.bincount(parents, discounts[np.minimum(level.counts, 3)], contexts + 1)
        return _Smoothing(discounts, totals, np.where(totals > 0, freed / np.maximum(totals, 1), 1))


def _discounts(counts: Ints) -> Floats:
    """D(0) to D(3+) by Chen and Goodman's equation 26, where the counts allow it."""
    t = np.bincount(np.minimum(counts, 5).astype(np.int8), minlength=6)
    if t[1:4].all():
        j = np.arange(1, 4)
        discounts = j - (j + 1) * t[1] / (t[1] + 2 * t[2]) * t[j + 1] / t[j]
        if (discounts > 0).all():  # a discount of 0 could leave unseen symbols no probability
            return np.append(0.0, discounts)
    return np.array(_FALLBACK_DISCOUNTS)
