"""Sort the tokens of a word into uses: patterns of neighbours, which need not be senses.

`split.py` has the method, and `describe.py` finds what to say about each use.
"""

from typing import NamedTuple

import numpy as np

from wordclust.classes.alignment import labels_in
from wordclust.classes.build import DEFAULT_K, cluster_words
from wordclust.classes.uses.describe import typical_neighbours, words_used_alike
from wordclust.classes.uses.split import OFFSETS, split_tokens
from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.corpus.corpus import Corpus, require_corpus
from wordclust.text.numbering import BREAK
from wordclust.text.reading import MARKERS
from wordclust.text.sources.documents import split_lines

_SMOOTHING = (5.0, 5.0, 200.0, 200.0)  # imaginary neighbours of each class, by offset
_EMPTIED = 1e-9  # the weight of a class that has no other tokens
_FEWEST_WORDS_A_CLASS = 4


class Use(NamedTuple):
    """Those tokens of a word that have similar neighbours. They need not share a sense.

    share    their share of the word's tokens
    like     common words that are used alike; there may be none
    places   for each token, its sentence and its position in that sentence, both counted from 0
    """

    share: float
    like: list[str]
    places: list[tuple[int, int]]


class UseInStream(NamedTuple):
    """A Use as the views need it: with its typical neighbours, and positions in the stream."""

    share: float
    like: list[str]
    left: list[str]  # the typical neighbours on that side, where <s> is the start of a sentence
    right: list[str]  # and </s> its end
    starts: Ints


def word_uses(corpus: Corpus, word: str, classes: WordClasses) -> list[Use]:
    """Up to four Uses of a word or phrase, commonest first. Each of its tokens is in one.

    Raises InputError if the corpus lacks it, or shares no word with the classes.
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


def phrase_of(corpus: Corpus, typed: str) -> list[str]:
    """The tokens of a word or phrase that the user typed. Raises InputError if it never occurs."""
    require_corpus(corpus)
    require_kind("the word", typed, str, "a string")
    phrase = [corpus.reading.spell(typed)]
    if phrase[0] not in corpus.spellings:
        phrase = split_lines([typed], corpus.reading)[0] or [typed]
    for token in phrase:
        if token not in corpus.spellings:
            corpus.vocabulary.find(token, corpus.reading)  # which says so, with any remedy
            raise InputError(f"the word {token!r} does not occur in the corpus")
    if not len(_starts(corpus, phrase)):
        raise InputError(f"the phrase {' '.join(phrase)!r} is not in the corpus")
    return phrase


class UseFinder:
    """Which classes stand near which in a corpus, counted once for any number of words."""

    def __init__(self, corpus: Corpus, classes: WordClasses) -> None:
        labels = labels_in(corpus, classes)
        self._corpus = corpus
        self._classes = classes
        self._totals = np.bincount(corpus.stream)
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

    def uses(self, phrase: list[str]) -> list[UseInStream]:
        starts = _starts(self._corpus, phrase)
        positions = [starts + offset + (len(phrase) - 1) * (offset > 0) for offset in OFFSETS]
        neighbours = self._labels.take(positions, mode="clip")
        own = int(self._labels[starts[0]]) if len(phrase) == 1 else None
        chosen, classes = split_tokens(neighbours, self._neighbour_probabilities(own, neighbours))
        uses = [
            self._described(phrase, starts[chosen == use], len(starts), labels)
            for use, labels in enumerate(classes)
            if use in chosen
        ]
        return sorted(uses, key=lambda use: -use.share)

    def _described(self, phrase: list[str], starts: Ints, tokens: int, labels: Ints) -> UseInStream:
        """Describe the use that has these `starts`, of the phrase's `tokens` in all."""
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

    def _neighbour_probabilities(self, own: int | None, neighbours: Ints) -> Floats:
        """P(neighbour | class) without the word, lest a class that it fills explain it."""
        counts = self._counts.astype(float)
        size = counts.shape[1]
        if own is not None:
            taken = [np.bincount(row, minlength=size) for row in neighbours]
            counts[:, own] = np.maximum(counts[:, own] - taken, 0)
        is_empty = counts[0].sum(axis=1) == 0
        overall = (self._counts[1].sum(axis=0) + 1) / (self._counts[1].sum() + size)
        counts += np.outer(_SMOOTHING, overall)[:, None]
        counts /= counts.sum(axis=2, keepdims=True)
        counts[:, is_empty] *= _EMPTIED
        return counts[:, : self._classes.k]


def _starts(corpus: Corpus, phrase: list[str]) -> Ints:
    first, *others = (1 + corpus.spellings.index(token) for token in phrase)
    starts = np.flatnonzero(corpus.stream == first)
    for offset, number in enumerate(others, 1):  # the last BREAK ends any match in time
        starts = starts[corpus.stream[starts + offset] == number]
    return starts
