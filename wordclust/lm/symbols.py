"""The one vocabulary that all the models share, and the endings by which new words are known."""

import re
from collections import Counter
from functools import cached_property

import numpy as np

from wordclust.classes.spelling import Signature, Spelling, signatures
from wordclust.runtime.arrays import Flags, Ints
from wordclust.text.corpus import Corpus
from wordclust.text.reading import UNKNOWN

_WORDS_AN_ENDING = 3
_DIGIT = re.compile(r"\d")


class Symbols:
    """The words seen in training, `<unk>` whether seen or not, and last the sentence boundary.

    In an encoded text, a word outside the vocabulary may be `len(self)` plus the number of its
    ending. It is still predicted as `<unk>`, but as a history it can say more. An ending begins
    with the word's shape and a space, except in a model from a file of version 1.
    """

    def __init__(self, words: list[str], counts: Ints, endings: list[str]) -> None:
        self.words, self.counts, self.endings = words, counts, endings
        self.unknown, self.boundary = words.index(UNKNOWN), len(words)
        self._ending_numbers = {ending: number for number, ending in enumerate(endings)}
        self._has_shapes = any(" " in ending for ending in endings)

    @classmethod
    def of(cls, corpus: Corpus, spelling: Spelling | None = None) -> "Symbols":
        """With the `spelling` of the corpus's words, new words are known by their endings."""
        vocabulary = corpus.vocabulary
        seen = np.flatnonzero(vocabulary.counts)
        words, counts = [vocabulary.words[i] for i in seen.tolist()], vocabulary.counts[seen]
        words_with: Counter[str] = Counter()
        if UNKNOWN not in words:
            words, counts = [*words, UNKNOWN], np.append(counts, 0)
            for signature, count in spelling.words_by_signature.items() if spelling else ():
                for ending in _shaped_endings(signature):
                    words_with[ending] += count
        endings = [ending for ending, count in words_with.items() if count >= _WORDS_AN_ENDING]
        return cls(words, np.append(counts, len(corpus.stream) - 1 - corpus.tokens), endings)

    def __len__(self) -> int:
        return len(self.words) + 1

    @cached_property
    def ids(self) -> dict[str, int]:
        return {word: symbol for symbol, word in enumerate(self.words)}

    def traits_of_endings(self, spelling: Spelling) -> Ints:
        parts = (ending.partition(" ") for ending in self.endings)
        return np.array([spelling.traits_of((shape, letters)) for shape, _, letters in parts])

    def encode(self, corpus: Corpus) -> Ints:
        """Any text's stream in these symbols. Its own vocabulary options play no part."""
        ids = self.ids
        symbols = [ids[word] if word in ids else self._outside(word) for word in corpus.spellings]
        return np.array([self.boundary, *symbols], np.int32)[corpus.stream]

    def is_known(self, stream: Ints) -> Flags:
        return (stream < len(self)) & (stream != self.unknown)

    def _outside(self, word: str) -> int:
        """The symbol of the longest ending that the word has."""
        if self._has_shapes:
            endings = _shaped_endings(*signatures([word]))
        else:
            endings = _tails(_DIGIT.sub("0", word[-3:]))
        for ending in endings:
            if ending in self._ending_numbers:
                return len(self) + self._ending_numbers[ending]
        return self.unknown


def _shaped_endings(signature: Signature) -> list[str]:
    shape, letters = signature
    return [f"{shape} {tail}" for tail in _tails(letters)]


def _tails(letters: str) -> list[str]:
    """Longest first, down to the empty one."""
    return [letters[start:] for start in range(len(letters) + 1)]
