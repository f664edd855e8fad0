"""This module joins the class cache and the n-gram cache into a model's memory of the recent text.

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
from wordclust.lm.mixture.mixture import AnyMixture, Scored
from wordclust.lm.vocabulary import NO_HISTORY, Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints

SHORTEST_LIFE = 16  # with a shorter life, the tokens' weights would overflow within a block


class Fading(NamedTuple):
    """A Fading holds the caches' settings: how fast their counts fade, and how they are smoothed.

    A life is the number of tokens over which a count fades by a factor of e.
    """

    short_life: float  # words and classes are counted twice: with this life, and with the long one
    long_life: float
    ngram_life: float  # of bigrams and trigrams
    class_smoothing: float  # the s in the formula of `class_cache.py`


class Cached(NamedTuple):
    """A Cached holds what the class cache and the n-gram cache knew before each token."""

    words: ByLife
    ngrams: ByContext


class Memory:
    """A Memory holds the faded counts of the recent text's words, classes and n-grams.

    It starts empty, and learns a text through `read`.
    """

    def __init__(self, symbols: Symbols, class_models: ClassModels, fading: Fading) -> None:
        self.fading = fading
        self._symbols = symbols
        # Unknown words differ from each other. Counting them all as one recurring `<unk>` would
        # make nonsense likely, so it is learnt only if training saw it as a word.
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
        """The faded count of all the tokens that were learnt, with the long life."""
        return self._classes.tokens

    def read(self, stream: Ints, scored: Scored, learn: bool = False) -> Cached:
        """Return what the caches hold before each token that `scored` covers.

        Those are the stream's last tokens. With `learn`, each is counted once it has been looked
        up, and the older counts fade.
        """
        with_context = self._last_words(stream, LONGEST_CONTEXT + len(scored.mixed))
        words = with_context[LONGEST_CONTEXT:]
        is_learnt = (words != self._never_learnt) & learn
        return Cached(
            self._classes.read(words, scored, is_learnt, fade=learn),
            self._ngrams.read(with_context, is_learnt, fade=learn),
        )

    def next_words(
        self, mixture: AnyMixture, asked: Continuations, weights: Floats, static: Floats
    ) -> Cached:
        """Return what the caches hold for each word `asked` after one history, learning none.

        `weights` are the models' weights after that history, and `static` are the mixture's
        probabilities for the words.
        """
        context = self._last_words(asked.histories[0], LONGEST_CONTEXT)
        return Cached(
            self._classes.next_words(mixture, asked, weights, static),
            self._ngrams.next_words(context, asked.words),
        )

    def read_through(
        self, stream: Ints, blocks: Iterable[tuple[Ints, Scored]], file_ends: Ints | None
    ) -> Iterator[tuple[Ints, Scored, Cached]]:
        """Yield each scored block of a stream together with what the caches hold before its tokens.

        Each file is learnt by a fresh copy of this memory, which itself never changes. So a block
        is split at each of the positions `file_ends`. If that is None, nothing is learnt.
        """
        learn = file_ends is not None
        memory = self.copy() if learn else self
        ends = np.zeros(0, int) if file_ends is None else file_ends + 1
        position = 1  # where the block starts in the stream
        for block, scored in blocks:
            within = ends[(ends > position) & (ends <= position + len(block))] - position
            for begin, end in pairwise(np.union1d(within, [0, len(block)]).tolist()):
                piece = scored if end - begin == len(block) else scored.at(slice(begin, end))
                yield block[begin:end], piece, memory.read(stream[: position + end], piece, learn)
                if end in within:
                    memory = self.copy()
            position += len(block)

    def _last_words(self, stream: Ints, number: int) -> Ints:
        """Return the stream's last `number` symbols, padded in front with NO_HISTORY if need be.

        A symbol that stands for the ending of an unknown word becomes `<unk>`.
        """
        last = stream[-number:]
        words = np.full(number, NO_HISTORY)
        words[number - len(last) :] = np.where(
            last < len(self._symbols), last, self._symbols.unknown
        )
        return words
