"""The caches together: all that a model remembers of the recent text.

Fading every count at every token would be slow. Instead each token weighs a little more than the
one before, and all the counts are scaled back once a block has been read.
"""

import copy
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.cache.class_cache import ByLife, ClassCache, ClassModels
from wordclust.lm.cache.ngram_cache import LONGEST_CONTEXT, ByContext, NgramCache
from wordclust.lm.mixture.component import Continuations
from wordclust.lm.mixture.mixture import Mixture, Scored
from wordclust.lm.vocabulary import NO_HISTORY, Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints

SHORTEST_LIFE = 16  # any less, and the weights would overflow within a block


class Fading(NamedTuple):
    """Lives, in tokens; and the s of the class cache."""

    short_life: float
    long_life: float
    ngram_life: float
    class_smoothing: float


class Cached(NamedTuple):
    """What the caches held before each token."""

    words: ByLife
    ngrams: ByContext


class Memory:
    """It starts empty."""

    def __init__(self, symbols: Symbols, class_models: ClassModels, fading: Fading) -> None:
        self.fading = fading
        self._symbols = symbols
        # Unseen words are not one word that recurs. Learnt as one, they would make nonsense likely.
        self._never_learnt = NO_HISTORY if symbols.models_unknown else symbols.unknown
        lives = fading.short_life, fading.long_life
        self._classes = ClassCache(class_models, lives, fading.class_smoothing)
        self._ngrams = NgramCache(len(symbols), fading.ngram_life)

    def copy(self) -> "Memory":
        other = copy.copy(self)
        other._classes = self._classes.copy()
        other._ngrams = self._ngrams.copy()
        return other

    @property
    def tokens(self) -> float:
        """The faded count of them all, by the long life."""
        return self._classes.tokens

    def read(self, stream: Ints, scored: Scored, learn: bool = False) -> Cached:
        """Look up the scored places, with which the stream ends. With `learn`, count each too."""
        with_context = self._last_words(stream, LONGEST_CONTEXT + len(scored.mixed))
        words = with_context[LONGEST_CONTEXT:]
        is_learnt = (words != self._never_learnt) & learn
        return Cached(
            self._classes.read(words, scored, is_learnt, fade=learn),
            self._ngrams.read(with_context, is_learnt, fade=learn),
        )

    def next_words(
        self, mixture: Mixture, asked: Continuations, weights: Floats, static: Floats
    ) -> Cached:
        """As `read`, for words after one history. The mixture gives them `static`."""
        context = self._last_words(asked.histories[0], LONGEST_CONTEXT)
        return Cached(
            self._classes.next_words(mixture, asked, weights, static),
            self._ngrams.next_words(context, asked.words),
        )

    def read_through(
        self, stream: Ints, blocks: Iterable[tuple[Ints, Scored]], file_ends: Ints | None
    ) -> Iterator[tuple[Ints, Scored, Cached]]:
        """Read a stream's scored blocks into a copy of this memory, and a fresh one for each file.

        With no `file_ends`, nothing is learnt.
        """
        learn = file_ends is not None
        memory = self.copy() if learn else self
        ends = np.zeros(0, int) if file_ends is None else file_ends + 1
        place = 1  # of the block in the stream
        for block, scored in blocks:
            within = ends[(ends > place) & (ends <= place + len(block))] - place
            for begin, end in pairwise(np.union1d(within, [0, len(block)]).tolist()):
                piece = scored if end - begin == len(block) else scored.at(slice(begin, end))
                yield block[begin:end], piece, memory.read(stream[: place + end], piece, learn)
                if end in within:
                    memory = self.copy()
            place += len(block)

    def _last_words(self, stream: Ints, number: int) -> Ints:
        """With NO_HISTORY in front if there are too few, and `<unk>` for every ending."""
        last = stream[-number:]
        words = np.full(number, NO_HISTORY)
        words[number - len(last) :] = np.where(
            last < len(self._symbols), last, self._symbols.unknown
        )
        return words
