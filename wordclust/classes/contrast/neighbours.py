"""Read off which classes of neighbours two sets of tokens share, and which tell them apart."""

from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.text.corpus.corpus import CorpusOrCounts
from wordclust.text.reading import MARKERS

SIDES = ("left", "right")

_WORDS_A_CLASS = 4
_LEAST_DIVERGENCE = 6.63  # the G that one class reaches by chance once in a hundred times
_LEAST_RATIO = 1.5
_LEAST_SHARE = 0.02
_MOST_SHARED_RATIO = 3


class NeighbourClass(NamedTuple):
    """A NeighbourClass holds the counts of one class of words beside two contrasted things.

    side     "left" for the word just before, or "right" for the word just after
    counts   how many tokens of the first thing have such a neighbour, and how many of the second
    words    for each of the two, its commonest neighbours in this class, with their counts. `<s>`
             is the start of a sentence, and `</s>` the end
    """

    side: str
    counts: tuple[int, int]
    words: tuple[dict[str, int], dict[str, int]]


class WordCounts(NamedTuple):
    """A WordCounts says how often each word stands on one side of some tokens."""

    ids: Ints  # the words' ids, where the boundary's comes after all the others
    counts: Ints


class Neighbours(NamedTuple):
    """Neighbours holds the words on each side of some tokens."""

    left: WordCounts
    right: WordCounts

    @classmethod
    def at(cls, ids: Ints, starts: Ints, length: int = 1) -> "Neighbours":
        """Count the neighbours of a phrase that begins at `starts` in a text given as `ids`."""
        sides = ids[starts - 1], ids[starts + length]
        return cls(*(WordCounts(*np.unique(side, return_counts=True)) for side in sides))

    @classmethod
    def of_each(cls, text: CorpusOrCounts, words: Ints) -> list["Neighbours"]:
        """Return the neighbours of each of the `words`, which are ids, from the text's bigrams."""
        bigrams = text.counts.matrix
        sides = bigrams[:, words].T.tocsr(), bigrams[words]
        rows = ([side[[at]] for side in sides] for at in range(len(words)))
        return [cls(*(WordCounts(each.indices, each.data) for each in row)) for row in rows]

    def plus(self, other: "Neighbours") -> "Neighbours":
        """Return the neighbours of both sets of tokens together."""
        sides = []
        for own, others in zip(self, other, strict=True):
            ids, which = np.unique(np.append(own.ids, others.ids), return_inverse=True)
            counts = np.bincount(which, np.append(own.counts, others.counts))
            sides.append(WordCounts(ids, counts.astype(np.int64)))
        return Neighbours(*sides)


class Table:
    """A Table holds two sets of tokens' counts over the classes of their neighbours.

    `labels` has the class of each of the `words`, and then that of the boundary. A *column* is one
    class on one side: the left side's classes come first, and then the right side's.
    """

    def __init__(self, pair: tuple[Neighbours, Neighbours], labels: Ints, words: list[str]) -> None:
        self._pair = pair
        self._labels = labels
        self._words = words
        self._classes = int(labels[-1]) + 1
        self._counts = np.array(
            [
                np.ravel([np.bincount(labels[ids], counts, self._classes) for ids, counts in each])
                for each in pair
            ]
        )
        self.tokens = self._counts.sum(axis=1) / len(SIDES)
        self._shares = self._counts / self.tokens[:, None]
        # Each column's divergence, as a table of that class against all the others.
        table = np.array([self._counts, self.tokens[:, None] - self._counts])
        expected = table.sum(axis=1, keepdims=True) * (self.tokens / self.tokens.sum())[:, None]
        self._g = 2 * (xlogy(table, table) - xlogy(table, expected)).sum(axis=(0, 1))

    def overlaps(self) -> dict[str, float]:
        """Return for each side the share that the two have in common, over all its classes."""
        sums = self._shares.min(axis=0).reshape(len(SIDES), -1).sum(axis=1)
        return dict(zip(SIDES, sums.tolist(), strict=True))

    def shared(self) -> Ints:
        """Return the columns that are common beside both, the commonest first."""
        least, most = self._shares.min(axis=0), self._shares.max(axis=0)
        is_shared = (least >= _LEAST_SHARE) & (most <= _MOST_SHARED_RATIO * least)
        return _by_falling(least, is_shared)

    def typical(self, which: int) -> Ints:
        """Return the columns that are clearly commoner beside one of the two, clearest first."""
        own, other = self._shares[which], self._shares[1 - which]
        is_typical = (own >= _LEAST_SHARE) & (own >= _LEAST_RATIO * other)
        return _by_falling(self._g, is_typical & (self._g >= _LEAST_DIVERGENCE))

    def most_typical(self, which: int) -> int | None:
        """Return the first typical column, or else the nearest to being one. None if none leans."""
        leaning = _by_falling(self._g, self._shares[which] > self._shares[1 - which])
        return next(iter([*self.typical(which).tolist(), *leaning.tolist()]), None)

    def first_of_each_side(self, columns: Ints, most: int) -> Ints:
        """Return the first `most` of the columns on the left side, and then those on the right."""
        return np.concatenate([columns[columns // self._classes == at][:most] for at in (0, 1)])

    def holds(self, column: int, ids: Ints, starts: Ints, length: int) -> Ints:
        """Return those of a phrase's `starts` that are counted in the column."""
        side, label = divmod(column, self._classes)
        return starts[self._labels[ids[starts + (length if side else -1)]] == label]

    def described(self, column: int) -> NeighbourClass:
        """Return one column's counts, with its commonest words."""
        side, label = divmod(column, self._classes)
        commonest = []
        for ids, counts in (each[side] for each in self._pair):
            own = _by_falling(counts, self._labels[ids] == label)[:_WORDS_A_CLASS]
            spelt = [self._words[i] if i < len(self._words) else MARKERS[side] for i in ids[own]]
            commonest.append(dict(zip(spelt, counts[own].tolist(), strict=True)))
        first, second = map(int, self._counts[:, column])
        return NeighbourClass(SIDES[side], (first, second), (commonest[0], commonest[1]))


def _by_falling(values: Floats | Ints, is_wanted: np.ndarray) -> Ints:
    """Return the indices that are wanted, from the one with the highest value down."""
    wanted = np.flatnonzero(is_wanted)
    return wanted[np.argsort(-values[wanted], kind="stable")]
