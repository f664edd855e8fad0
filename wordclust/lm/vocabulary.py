"""The one vocabulary that all the models share, and the endings by which new words are known."""

import re
from collections import Counter
from functools import cached_property

import numpy as np

from wordclust.classes.spelling import Signature, Spelling, signatures
from wordclust.runtime.arrays import Flags, Ints
from wordclust.runtime.progress import notice
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.reading import MARKERS, UNKNOWN

NO_HISTORY = -1  # a symbol that is never predicted, and hides whatever came before it

_WORDS_AN_ENDING = 3
_MUCH_UNSEEN = 0.25  # this and the next are shares of the tokens
_CASE_MATTERS = 0.05
_DIGIT = re.compile(r"\d")


class Symbols:
    """The words seen in training, `<unk>` whether seen or not, and last the sentence boundary.

    In an encoded text, a word outside the vocabulary may be `len(self)` plus the number of its
    ending. It is still predicted as `<unk>`, but as a history it can say more. An ending begins
    with the word's shape and a space, except in a model from a file of version 1.
    """

    def __init__(
        self, words: list[str], counts: Ints, endings: list[str], never_seen: int = 0
    ) -> None:
        self.words = words
        self.counts = counts  # (symbols,)
        self.endings = endings
        self.never_seen = never_seen  # how many words of `vocab` are left out
        self.unknown = words.index(UNKNOWN)
        self.boundary = len(words)
        self._ending_numbers = {ending: number for number, ending in enumerate(endings)}
        self._has_shapes = any(" " in ending for ending in endings)

    @classmethod
    def of(cls, corpus: Corpus, spelling: Spelling | None = None) -> "Symbols":
        """With the `spelling` of the corpus's words, new words are known by their endings."""
        vocabulary = corpus.vocabulary
        seen = np.flatnonzero(vocabulary.counts)
        words = [vocabulary.words[i] for i in seen.tolist()]
        counts = vocabulary.counts[seen]
        words_with: Counter[str] = Counter()
        if UNKNOWN not in words:
            words.append(UNKNOWN)
            counts = np.append(counts, 0)
            for signature, count in spelling.words_by_signature.items() if spelling else ():
                for ending in _shaped_endings(signature):
                    words_with[ending] += count
        endings = [ending for ending, count in words_with.items() if count >= _WORDS_AN_ENDING]
        counts = np.append(counts, len(corpus.stream) - 1 - corpus.tokens)
        return cls(words, counts, endings, len(set(vocabulary.words) - set(words)))

    def __len__(self) -> int:
        return len(self.words) + 1

    @cached_property
    def ids(self) -> dict[str, int]:
        """Each word's symbol. `<s>` and `</s>` are both the boundary."""
        ids = dict(zip(self.words, range(len(self.words)), strict=True))
        return ids | dict.fromkeys(MARKERS, self.boundary)

    def traits_of_endings(self, spelling: Spelling) -> Ints:
        parts = (ending.partition(" ") for ending in self.endings)
        return np.array([spelling.traits_of((shape, letters)) for shape, _, letters in parts])

    def encode(self, corpus: Corpus) -> Ints:
        """Any text's stream in these symbols. Its own vocabulary options play no part."""
        return np.array([self.boundary, *self.of_words(corpus.spellings)], np.int32)[corpus.stream]

    def of_words(self, words: list[str]) -> list[int]:
        ids = self.ids
        return [ids[word] if word in ids else self._outside(word) for word in words]

    def is_known(self, stream: Ints) -> Flags:
        return (stream < len(self)) & (stream != self.unknown)

    @property
    def models_unknown(self) -> bool:
        """Whether the training text holds `<unk>`, so that its probability means something."""
        return bool(self.counts[self.unknown] > 0)

    def is_modelled(self, stream: Ints) -> Flags:
        """Where a probability means something, so that weights can be fitted on it."""
        return self.is_known(stream) | self.models_unknown

    def check_coverage(self, words: list[str], counts: Ints) -> None:
        """Say so if much of a text is unseen, since its perplexity then means little."""
        unseen = {
            word: count
            for word, count in zip(words, counts.tolist(), strict=True)
            if word not in self.ids
        }
        tokens = max(1, int(counts.sum()))
        share = sum(unseen.values()) / tokens
        if share < _CASE_MATTERS:
            return
        caseless = {word.lower() for word in self.words}
        by_case = sum(count for word, count in unseen.items() if word.lower() in caseless) / tokens
        message = f"{share:.0%} of the text's tokens are unseen words"
        if by_case > max(_CASE_MATTERS, share / 3):
            notice(f"{message}: letter case differs from the training text's")
        elif share > _MUCH_UNSEEN:
            notice(f"{message}, so a figure that leaves them out means little")

    def _outside(self, word: str) -> int:
        """For an unseen word: the symbol of its longest known ending, or else `<unk>`."""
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
