"""Sort the tokens of a word into uses: patterns of neighbours, which need not be senses.

`split.py` has the method, and `describe.py` finds what to say about each use.
"""

from typing import NamedTuple

import numpy as np

from wordclust.classes.alignment import labels_in
from wordclust.classes.build import DEFAULT_K, cluster_words
from wordclust.classes.uses.describe import typical_neighbours, words_used_alike
from wordclust.classes.uses.split import OFFSETS, factors_of, split_tokens
from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.quoting import phrase_of, starts_of
from wordclust.text.numbering import BREAK
from wordclust.text.reading import MARKERS

_SMOOTHING = (5.0, 5.0, 200.0, 200.0)  # pseudo-counts of each class's neighbours, by offset
_EMPTIED = 1e-9  # the weight of a class that has no other tokens
_FEWEST_WORDS_A_CLASS = 4


class Use(NamedTuple):
    """A Use is a group of one word's tokens that have similar neighbours, if not the same sense.

    share    their share of the word's tokens
    like     common words that are used alike; there may be none
    places   for each token, its sentence and its position in that sentence, both counted from 0
    """

    share: float
    like: list[str]
    places: list[tuple[int, int]]

    def __repr__(self) -> str:
        return f"Use(share={self.share!r}, like={self.like!r}, places=<{len(self.places):,}>)"


class UseInStream(NamedTuple):
    """A UseInStream describes one use of a word in the detail that the views need.

    share, like   as in Use
    left, right   the typical neighbours on each side; <s> and </s> are a sentence's start and end
    starts        the position in the corpus's stream at which each occurrence starts
    """

    share: float
    like: list[str]
    left: list[str]
    right: list[str]
    starts: Ints


def word_uses(corpus: Corpus, word: str, classes: WordClasses) -> list[Use]:
    """Sort the occurrences of a word into up to four Uses, and return them, the commonest first.

    corpus    the Corpus to search
    word      a word, or a phrase of several words
    classes   the WordClasses by which the neighbours of its occurrences are compared

    Each occurrence is in exactly one Use. Raises InputError if the corpus lacks the word, or shares
    no word with the classes.
    """
    phrase = phrase_of(corpus, word)
    breaks = np.flatnonzero(corpus.stream == BREAK)
    uses = []
    for share, like, _, _, starts in UseFinder(corpus, classes).uses(phrase):
        sentences = np.searchsorted(breaks, starts) - 1
        positions = starts - breaks[sentences] - 1
        uses.append(
            Use(share, like, list(zip(sentences.tolist(), positions.tolist(), strict=True)))
        )
    return uses


def classes_for_uses(corpus: Corpus, seed: int) -> WordClasses:
    """Cluster a corpus for finding uses in it, when the user brings no classes."""
    k = min(DEFAULT_K, 1 + len(corpus.words) // _FEWEST_WORDS_A_CLASS)
    return cluster_words(corpus, k, seed=seed)


class UseFinder:
    """A UseFinder sorts the occurrences of any word or phrase of a corpus into uses.

    It counts once which classes stand near which, so that each further word is quick.
    """

    def __init__(self, corpus: Corpus, classes: WordClasses) -> None:
        labels = labels_in(corpus, classes)
        self._corpus = corpus
        self._classes = classes
        self._totals = np.append(len(corpus.stream) - corpus.tokens, corpus.frequencies())
        # Class k is for the words that the classes lack, and k + 1 the sentence boundary.
        size = classes.k + 2
        require_memory(100 * size**2, f"uses among {classes.k:,} classes", "cut them to fewer")
        of_ids = np.append(np.where(labels < 0, classes.k, labels), classes.k + 1)
        self._labels = of_ids.astype(np.int32)[corpus.ids]
        rows = self._labels * np.int64(size)
        near, far = (
            np.bincount(rows[:-gap] + self._labels[gap:], minlength=size**2).reshape(size, size)
            for gap in (1, 2)
        )
        self._counts = np.array([near.T, near, far.T, far])  # (OFFSETS, classes, neighbours)
        self._overall = (near.sum(axis=0) + 1) / (near.sum() + size)
        self._factors = self._factors_for(self._counts[:, : classes.k])

    def uses(self, phrase: list[str]) -> list[UseInStream]:
        """Return the uses of a phrase (a list of one or more tokens), the commonest first."""
        starts = starts_of(self._corpus, phrase)
        positions = [starts + offset + (len(phrase) - 1) * (offset > 0) for offset in OFFSETS]
        neighbours = self._labels.take(positions, mode="clip")
        own = int(self._labels[starts[0]]) if len(phrase) == 1 else None
        chosen, classes = split_tokens(neighbours, self._factors_without(own, neighbours))
        uses = [
            self._described(phrase, starts[chosen == use], len(starts), labels)
            for use, labels in enumerate(classes)
            if use in chosen
        ]
        return sorted(uses, key=lambda use: -use.share)

    def _described(self, phrase: list[str], starts: Ints, tokens: int, labels: Ints) -> UseInStream:
        """Describe one use of a phrase, whose occurrences begin at the positions `starts`.

        `tokens` is how often the phrase occurs in all, and `labels` are the use's classes.
        """
        corpus, (start, end) = self._corpus, MARKERS
        return UseInStream(
            share=len(starts) / tokens,
            like=words_used_alike(corpus, self._classes, labels, phrase, tokens),
            left=typical_neighbours(corpus, corpus.stream[starts - 1], self._totals, start),
            right=typical_neighbours(
                corpus, corpus.stream[starts + len(phrase)], self._totals, end
            ),
            starts=starts,
        )

    def _factors_without(self, own: int | None, neighbours: Ints) -> Floats:
        """Return the classes' factors, with a word's `neighbours` taken out of its class, `own`.

        Otherwise a class that is mostly this word would explain all of its uses. For a phrase,
        `own` is None.
        """
        if own is None or own >= self._classes.k:
            return self._factors
        taken = [np.bincount(row, minlength=len(self._overall)) for row in neighbours]
        factors = self._factors.copy()
        factors[:, [own]] = self._factors_for(np.maximum(self._counts[:, own] - taken, 0)[:, None])
        return factors

    def _factors_for(self, counts: Ints) -> Floats:
        """Turn counts of the shape (OFFSETS, classes, neighbours) into `split_tokens`'s factors."""
        probabilities = counts.astype(float) + np.outer(_SMOOTHING, self._overall)[:, None]
        probabilities /= probabilities.sum(axis=2, keepdims=True)
        probabilities[:, counts[0].sum(axis=1) == 0] *= _EMPTIED
        return factors_of(probabilities)
