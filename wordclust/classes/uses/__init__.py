"""A word is in one class, but its tokens need not be. `split.py` has the method."""

from typing import NamedTuple

import numpy as np

from wordclust.classes.alignment import labels_in
from wordclust.classes.uses.split import OFFSETS, split_tokens
from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.arguments import require_kind
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.errors import InputError
from wordclust.runtime.limits import require_memory
from wordclust.text.corpus.corpus import Corpus, require_corpus
from wordclust.text.numbering import BREAK
from wordclust.text.sources.documents import split_lines

_SMOOTHING = (5.0, 5.0, 200.0, 200.0)  # imaginary neighbours of each class, by offset
_EMPTIED = 1e-9  # the weight of a class that has no other tokens
_LIKES, _LIKED_CLASSES = 5, 2


class Use(NamedTuple):
    """Some of a word's tokens: their share, words that are used alike, and where they are.

    Each place is a sentence and a position in it, both counted from 0.
    """

    share: float
    like: list[str]
    places: list[tuple[int, int]]


class UseInStream(NamedTuple):
    share: float
    like: list[str]
    starts: Ints  # places in the corpus's stream


def word_uses(corpus: Corpus, word: str, classes: WordClasses) -> list[Use]:
    """Up to four Uses of a word or phrase, commonest first. Each of its tokens is in one.

    Raises InputError if the corpus lacks it, or shares no word with the classes.
    """
    phrase = phrase_of(corpus, word)
    breaks = np.flatnonzero(corpus.stream == BREAK)
    uses = []
    for share, like, starts in UseFinder(corpus, classes).uses(phrase):
        sentences = np.searchsorted(breaks, starts) - 1
        positions = starts - breaks[sentences] - 1
        uses.append(
            Use(share, like, list(zip(sentences.tolist(), positions.tolist(), strict=True)))
        )
    return uses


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
        places = [starts + offset + (len(phrase) - 1) * (offset > 0) for offset in OFFSETS]
        neighbours = self._labels.take(places, mode="clip")
        own = int(self._labels[starts[0]]) if len(phrase) == 1 else None
        chosen, classes = split_tokens(neighbours, self._chances(own, neighbours))
        uses = [
            UseInStream(
                float(np.mean(chosen == at)), self._likes(labels, phrase), starts[chosen == at]
            )
            for at, labels in enumerate(classes)
        ]
        return sorted((use for use in uses if use.share), key=lambda use: -use.share)

    def _chances(self, own: int | None, neighbours: Ints) -> Floats:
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

    def _likes(self, labels: Ints, phrase: list[str]) -> list[str]:
        """The commonest words of a use's weightiest classes."""
        leading = (self._classes.members(label)[: _LIKES + 1] for label in labels[:_LIKED_CLASSES])
        words = [word for own in leading for word in own if [word] != phrase]
        commonest = np.argsort(-self._corpus.vocabulary.counts_of(words), kind="stable")
        return [words[place] for place in commonest[:_LIKES]]


def _starts(corpus: Corpus, phrase: list[str]) -> Ints:
    first, *others = (1 + corpus.spellings.index(token) for token in phrase)
    starts = np.flatnonzero(corpus.stream == first)
    for offset, number in enumerate(others, 1):  # the last BREAK ends any match in time
        starts = starts[corpus.stream[starts + offset] == number]
    return starts
