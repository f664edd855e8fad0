"""The one vocabulary that all the models share, and the endings by which new words are known."""

import re
from collections import Counter
from functools import cached_property

import numpy as np
from scipy import sparse

from wordclust.runtime.arrays import Flags, Ints, Sparse
from wordclust.text.corpus import Corpus
from wordclust.text.reading import UNKNOWN

_RARE = 2  # words seen no more often than this resemble the words never seen
_LONGEST_ENDING = 3
_WORDS_AN_ENDING = 20
_DIGIT = re.compile(r"\d")


class Symbols:
    """The words seen in training, `<unk>` whether seen or not, and last the sentence boundary.

    In an encoded text, a word outside the vocabulary may be `len(self)` plus the number of its
    ending. It is still predicted as `<unk>`, but as a history it can say more.
    """

    def __init__(self, words: list[str], counts: Ints, endings: list[str]) -> None:
        self.words, self.counts, self.endings = words, counts, endings
        self.unknown, self.boundary = words.index(UNKNOWN), len(words)
        self._ending_numbers = {ending: number for number, ending in enumerate(endings)}

    @classmethod
    def of(cls, corpus: Corpus, with_endings: bool = False) -> "Symbols":
        vocabulary = corpus.vocabulary
        seen = np.flatnonzero(vocabulary.counts)
        words, counts = [vocabulary.words[i] for i in seen.tolist()], vocabulary.counts[seen]
        endings = []
        if UNKNOWN not in words:
            rare = np.flatnonzero(counts <= _RARE).tolist() if with_endings else []
            found = Counter(ending for place in rare for ending in _endings(words[place]))
            endings = [ending for ending, count in found.items() if count >= _WORDS_AN_ENDING]
            words, counts = [*words, UNKNOWN], np.append(counts, 0)
        return cls(words, np.append(counts, len(corpus.stream) - 1 - corpus.tokens), endings)

    def __len__(self) -> int:
        return len(self.words) + 1

    @cached_property
    def ids(self) -> dict[str, int]:
        return {word: symbol for symbol, word in enumerate(self.words)}

    @cached_property
    def rare_words_by_ending(self) -> Sparse:
        """A row for each ending, with a 1 for each rare word that has it."""
        rare = np.flatnonzero((self.counts[:-1] > 0) & (self.counts[:-1] <= _RARE)).tolist()
        pairs = [(row, word) for word in rare for row in self._numbers(self.words[word])]
        shape = len(self.endings), len(self)
        return sparse.csr_array((np.ones(len(pairs)), np.reshape(pairs, (-1, 2)).T), shape=shape)

    def encode(self, corpus: Corpus) -> Ints:
        """Any text's stream in these symbols. Its own vocabulary options play no part."""
        ids = self.ids
        symbols = [ids[word] if word in ids else self._outside(word) for word in corpus.spellings]
        return np.array([self.boundary, *symbols], np.int32)[corpus.stream]

    def is_known(self, stream: Ints) -> Flags:
        return (stream < len(self)) & (stream != self.unknown)

    def _outside(self, word: str) -> int:
        numbers = self._numbers(word) if self.endings else []
        return len(self) + numbers[0] if numbers else self.unknown

    def _numbers(self, word: str) -> list[int]:
        known = self._ending_numbers
        return [known[ending] for ending in _endings(word) if ending in known]


def _endings(word: str) -> list[str]:
    """Longest first, down to the empty one. All digits are alike."""
    tail = _DIGIT.sub("0", word[-_LONGEST_ENDING:])
    return [tail[start:] for start in range(len(tail) + 1)]
