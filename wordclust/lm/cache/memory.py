"""The caches' faded counts.

Fading every count at every token would be slow. Instead each token weighs a little more than the
one before, and all the counts are scaled back once a block has been read.
"""

import copy
from typing import NamedTuple

import numpy as np

from wordclust.lm.following import Follower, Questions
from wordclust.lm.scorer import NO_HISTORY, Scored
from wordclust.lm.store import FIRST_CLASS, Store
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import Flags, Floats, Ints
from wordclust.runtime.hashing import FREE, KEY, VALUE, no_rows, row_of, with_room
from wordclust.runtime.jit import kernel, subroutine

SHORTEST_LIFE = 16  # any less, and the weights would overflow within a block
_LIVES = 2  # of the counts of words and classes; those of pairs and triples have a third
_FORGOTTEN = 1e-12
_ANY_WORD = -1  # in a key: the count of the context itself


class Fading(NamedTuple):
    """Lives, in tokens; and the s of the caches by class."""

    short_life: float
    long_life: float
    ngram_life: float
    class_smoothing: float


class Recalled(NamedTuple):
    """What the caches held before each token. The last axis of each array is the tokens."""

    by_class: Floats  # for each life: the mixture, with cached P(w | its class)
    contexts: (
        Floats  # the faded counts of nothing, for each life; of the last word; of the last two
    )
    counts: Floats  # those of each context followed by the token


class _Counts(NamedTuple):
    classes: Floats  # (lives, classes as in `Store.class_counts`), so the words come first
    totals: Floats  # by life
    rows: Ints  # a hash table of pairs, triples and their contexts
    values: Floats  # the same memory, since its values are floats


class Memory:
    def __init__(self, store: Store, symbols: Symbols, fading: Fading) -> None:
        self._store, self._unknown, self.fading = store, symbols.unknown, fading
        # Unseen words are not one word that recurs. Learnt as one, they would make nonsense likely.
        self._never_learnt = NO_HISTORY if symbols.models_unknown else symbols.unknown
        self._classes, self._totals = np.zeros((_LIVES, len(store.class_counts))), np.zeros(_LIVES)
        self._rows, self._keys = with_room(no_rows(), 1), 0

    def copy(self) -> "Memory":
        other = copy.copy(self)
        other._classes, other._totals = self._classes.copy(), self._totals.copy()
        other._rows = self._rows.copy()
        return other

    def recall(self, stream: Ints, scored: Scored, learn: bool = False) -> Recalled:
        """For the scored places, with which the stream ends."""
        places = len(scored.lengths)
        if learn:
            self._make_room(4 * places)
        recalled = Recalled(
            *(np.empty((rows, places)) for rows in (_LIVES, _LIVES + 2, _LIVES + 2))
        )
        growths = np.exp(1 / np.array(self.fading[:3])) if learn else np.ones(3)
        smoothing, words = self.fading.class_smoothing, self._words(stream)
        is_learnt = (words[len(words) - places :] != self._never_learnt) & learn
        self._keys += _read(
            self._store, self._counts, growths, smoothing, is_learnt, words, scored, recalled
        )
        if learn:
            scales = growths**-places
            self._classes *= scales[:_LIVES, None]
            self._totals *= scales[:_LIVES]
            self._counts.values[:, VALUE] *= scales[_LIVES]
        return recalled

    def recall_all(self, stream: Ints, scored: Scored, words: Ints, follower: Follower) -> Recalled:
        """As `recall`, for each of the words in the stream's last place."""
        store, asked, smoothing = self._store, Questions.about(words), self.fading.class_smoothing
        by_class = []
        for counts in self._classes:  # (count of w + s · its share) / (count of its class + s)
            totals = counts + smoothing
            seen = store._replace(word_counts=counts[: len(store.word_counts)], class_counts=totals)
            rest = store._replace(class_counts=store.class_counts * totals / smoothing)
            by_class.append(
                sum(follower.probabilities(each, scored, asked) for each in (seen, rest))
            )
        ngrams, (before, last) = np.empty((2, len(words))), self._words(stream)[-3:-1].tolist()
        _count_after(self._counts, len(store.word_counts), before, last, asked.words, ngrams)
        counts = np.vstack([self._classes[:, words], ngrams])
        return Recalled(np.array(by_class), self.recall(stream, scored).contexts, counts)

    @property
    def tokens(self) -> float:
        """The faded count of them all, by the long life."""
        return float(self._totals[-1])

    @property
    def _counts(self) -> _Counts:
        return _Counts(self._classes, self._totals, self._rows, self._rows.view(np.float64))

    def _words(self, stream: Ints) -> Ints:
        """With two places in front, and `<unk>` for every ending."""
        words = np.where(stream < len(self._store.word_counts), stream, self._unknown)
        return np.concatenate([[NO_HISTORY, NO_HISTORY], words])

    def _make_room(self, more: int) -> None:
        if 2 * (self._keys + more) > len(self._rows):
            remembered = self._rows[self._counts.values[:, VALUE] > _FORGOTTEN]
            self._keys = len(remembered)
            self._rows = with_room(remembered, 2 * (self._keys + more) + 1)


@kernel
def _read(
    store: Store,
    counts: _Counts,
    growths: Floats,
    smoothing: float,
    is_learnt: Flags,
    words: Ints,
    scored: Scored,
    recalled: Recalled,
) -> int:
    """Fill `recalled`, and return how many keys are new."""
    first, size, new_keys = len(words) - len(scored.lengths), len(store.word_counts), 0
    for life in range(_LIVES):
        classes, unit = counts.classes[life], 1.0  # `unit` is what the present token weighs
        for at, word in enumerate(words[first:]):
            recalled.contexts[life, at] = counts.totals[life] / unit
            recalled.counts[life, at] = classes[word] / unit
            recalled.by_class[life, at] = _by_class(
                store, classes, smoothing * unit, word, scored, at
            )
            if is_learnt[at]:
                counts.totals[life] += unit
                for part in range(len(store.parts)):
                    classes[store.parts[part, FIRST_CLASS] + store.class_of[part, word]] += unit
            unit *= growths[life]
    unit = 1.0
    for at, word in enumerate(words[first:]):
        for length in range(2):
            context = _context(size, words[first + at - 2], words[first + at - 1], length + 1)
            for found, last in ((recalled.contexts, _ANY_WORD), (recalled.counts, word)):
                row = row_of(counts.rows, context + last + 1)
                found[_LIVES + length, at] = counts.values[row, VALUE] / unit
                if is_learnt[at]:
                    new_keys += 1 if counts.rows[row, KEY] == FREE else 0
                    counts.rows[row, KEY] = context + last + 1
                    counts.values[row, VALUE] += unit
        unit *= growths[_LIVES]
    return new_keys


@subroutine
def _by_class(
    store: Store, classes: Floats, smoothing: float, word: int, scored: Scored, at: int
) -> float:
    """The mixture, with each class model's P(w | its class) replaced by the cache's."""
    mixed = scored.probabilities[len(store.parts), at]
    for part in range(1, len(store.parts)):
        label = store.parts[part, FIRST_CLASS] + store.class_of[part, word]
        share = store.word_counts[word] / store.class_counts[label]
        cached = (classes[word] + smoothing * share) / (classes[label] + smoothing)
        mixed += scored.weights[part, at] * scored.probabilities[part, at] * (cached / share - 1)
    return mixed


@kernel
def _count_after(
    counts: _Counts, size: int, before: int, last: int, words: Ints, found: Floats
) -> None:
    for length in range(2):
        context = _context(size, before, last, length + 1)
        for place, word in enumerate(words):
            found[length, place] = counts.values[row_of(counts.rows, context + word + 1), VALUE]


@subroutine
def _context(size: int, before: int, last: int, length: int) -> int:
    """A key has a digit for each of three words, and this has 0 for the third."""
    base = size + 3
    if length == 1:
        return (last + 2) * base
    if last == size - 1:  # nothing before a sentence's start counts
        before = NO_HISTORY
    return ((before + 2) * base + last + 2) * base
