"""This module scores a word's classes by the passages that it shares with their other words.

Each class has a distribution over the text's passages, smoothed toward that of all the words. With
the word itself left out of the counts,

    score(a) = weight · Σ over the passages p that hold the word of ln P(p | a)
    P(p | a) = (words of a in p + strength · p's share of all words) / (the same over all passages)

So of the classes that suit a word's neighbours, it leans to the one that shares its topic. The
scores are worked out for a batch of words at once, from the classes as they were before that batch.
"""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse

# These were chosen on the State of the Union addresses and on gcide.
_STRENGTH = 1.0  # pseudo-counts for each passage, in each class
_MOST_PASSAGES = 0.05  # a word in a greater share of the passages has no topic, and is left out


class Meaning(NamedTuple):
    """A Meaning holds the passages that each word is in, and how much they count."""

    passages: Sparse  # (words, passages), of ones
    weight: float

    @classmethod
    def of(cls, passages: Sparse, weight: float) -> "Meaning":
        """Make a Meaning from a table of words by passages, leaving out the commonest words."""
        has_topic = np.diff(passages.indptr) <= _MOST_PASSAGES * passages.shape[1]
        kept = (passages * has_topic[:, None]).tocsr().astype(np.float32)
        kept.eliminate_zeros()
        return cls(kept, weight)


class PassageCounts:
    """PassageCounts keeps count of each class's words in each passage, while the words move.

    `labels` has each word's first class. A label from `k` up stands for no class.
    """

    def __init__(self, meaning: Meaning, labels: Ints, k: int) -> None:
        self._passages, self._weight = meaning
        sizes = self._passages.sum(axis=0) + 1
        self._pseudo_counts = (_STRENGTH * sizes / sizes.mean()).astype(np.float32)
        self._k = k
        self._labels = np.full(len(labels), k)
        self._counts = np.zeros((len(sizes), k + 1), np.float32)  # column k is for no class
        self._logs = np.zeros_like(self._counts)  # ln(1 + count / pseudo-count)
        self._totals = np.zeros(k + 1, np.float32)
        self.follow(np.arange(len(labels)), labels)

    def follow(self, words: Ints, labels: Ints) -> None:
        """Bring the counts up to date for these `words`, given every word's present label."""
        words = words[np.minimum(labels[words], self._k) != self._labels[words]]
        rows = self._passages[words]
        sizes = np.diff(rows.indptr)
        for change, classes in (-1, self._labels[words]), (1, np.minimum(labels[words], self._k)):
            cells = rows.indices, np.repeat(classes, sizes)
            np.add.at(self._counts, cells, np.float32(change))
            np.add.at(self._totals, classes, (change * sizes).astype(np.float32))
            self._logs[cells] = self._log_ratios(self._counts[cells], rows.indices)
        self._labels[words] = classes

    def scores(self, words: Ints) -> Floats:
        """Return each word's score for each class, up to a constant for the word, as (words, k)."""
        rows, homes = self._passages[words], self._labels[words]
        sizes = np.diff(rows.indptr)
        # 1. Add up the numerators, with the word left out of its own class.
        scores = rows @ self._logs
        others = self._counts[rows.indices, np.repeat(homes, sizes)] - 1
        by_passage = self._log_ratios(others, rows.indices)
        everyone = np.arange(len(words))
        scores[everyone, homes] = np.bincount(np.repeat(everyone, sizes), by_passage, len(words))
        # 2. Take away the denominators. A class's total would grow as it took in each passage.
        halves = (sizes / 2).astype(np.float32)
        totals = self._totals + self._pseudo_counts.sum() + halves[:, None]
        totals[everyone, homes] -= 2 * halves
        scores -= 2 * halves[:, None] * np.log(np.maximum(totals, 1) / self._pseudo_counts.sum())
        return np.float32(self._weight) * scores[:, : self._k]

    def _log_ratios(self, counts: Floats, passages: Ints) -> Floats:
        return np.log1p(np.maximum(counts, 0) / self._pseudo_counts[passages])
