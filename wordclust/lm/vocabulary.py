"""Number the words that all the models of a mixture share, and the endings of unseen words.

An *ending* is a word's shape, a space, and up to four last letters: "a ing" for "walking". A word
outside the vocabulary goes by its longest ending that several known words have.

The shapes and letters come from `classes/spelling.py`, which also guesses each ending's class in
training. Its model cannot replace this table: a saved model holds just the endings and their
classes, and must score by them as it did when it was saved.
"""

import re
from collections import Counter
from collections.abc import Container, Sequence
from functools import cached_property

import numpy as np

from wordclust.classes.spelling import Signature, Spelling, signatures
from wordclust.runtime.numeric.arrays import Flags, Ints
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.reading import MARKERS, UNKNOWN, Reading

NO_HISTORY = -1  # a symbol that is never predicted, and hides whatever came before it

_WORDS_AN_ENDING = 3
_DIGIT = re.compile(r"\d")


class Symbols:
    """A Symbols numbers a model's vocabulary. A *symbol* is one of those numbers.

    First come the words, with `<unk>` whether training saw it or not, and then the sentence
    boundary. In an encoded text, a word outside the vocabulary may be `len(self)` plus the number
    of its ending. It is still predicted as `<unk>`, but as a history it can say more.
    """

    def __init__(
        self,
        words: list[str],
        counts: Ints,
        endings: list[str],
        left_out: dict[str, int] | None = None,
        unknown_spelling: str = UNKNOWN,
    ) -> None:
        self.words = words
        self.counts = counts  # (symbols,)
        self.endings = endings
        # How many words it lacks of "vocab" and of "classes", and how many at least of the training
        # text's were "respelt".
        self.left_out = left_out or {}
        self.unknown_spelling = unknown_spelling  # how an ARPA file is to spell `<unk>`
        self.unknown = words.index(UNKNOWN)
        self.boundary = len(words)
        self._ending_numbers = {ending: number for number, ending in enumerate(endings)}
        self._has_shapes = any(" " in ending for ending in endings)

    @classmethod
    def of(cls, corpus: Corpus, spelling: Spelling | None = None) -> "Symbols":
        """Return the vocabulary of the words in a corpus, with endings if given `spelling`."""
        vocabulary = corpus.vocabulary
        seen = np.flatnonzero(vocabulary.counts)
        words = [vocabulary.words[i] for i in seen.tolist()]
        counts = vocabulary.counts[seen]
        if UNKNOWN not in words:
            words.append(UNKNOWN)
            counts = np.append(counts, 0)
        counts = np.append(counts, len(corpus.stream) - 1 - corpus.tokens)
        never_seen = sum(
            vocabulary.words[i] != UNKNOWN for i in np.flatnonzero(vocabulary.counts == 0)
        )
        return cls(words, counts, [], {"vocab": never_seen}).with_endings(spelling)

    @classmethod
    def union(cls, parts: Sequence["Symbols"]) -> "Symbols":
        """Return one vocabulary with the first part's words, and then those that the others add.

        `<unk>` is a word of the union only if it stands for the same words in every part.
        """
        words = parts[0].words
        for part in parts[1:]:
            words = words + _words_beyond(words, part.words)
        endings = [ending for part in parts if part._has_shapes for ending in part.endings]
        if any(part.models_unknown for part in parts):
            endings = []
        counts = np.zeros(len(words) + 1, np.int64)
        endings = list(dict.fromkeys(endings))
        union = cls(words, counts, endings, parts[-1].left_out, parts[0].unknown_spelling)
        for part in parts:
            np.add.at(counts, union.of_all(part), part.counts)
        counts[union.unknown] *= all(len(part) == len(union) for part in parts)
        return union

    def with_endings(self, spelling: Spelling | None) -> "Symbols":
        """Return this vocabulary with the endings that several of the words of `spelling` have.

        If training saw `<unk>`, none are added, since unseen words are then read as `<unk>`.
        """
        if spelling is None or self.models_unknown:
            return self
        words_with: Counter[str] = Counter()
        for signature, count in spelling.words_by_signature.items():
            for ending in shaped_endings(signature):
                words_with[ending] += count
        endings = [ending for ending, count in words_with.items() if count >= _WORDS_AN_ENDING]
        endings = list(dict.fromkeys(self.endings + endings))
        return Symbols(self.words, self.counts, endings, self.left_out, self.unknown_spelling)

    def __len__(self) -> int:
        return len(self.words) + 1

    @cached_property
    def ids(self) -> dict[str, int]:
        """This maps each word to its symbol. `<s>` and `</s>` are both the boundary."""
        return _ids_of(self.words)

    def traits_of_endings(self, spelling: Spelling) -> Ints:
        """Return each ending's traits in `spelling`, from which its class can be guessed."""
        parts = (ending.partition(" ") for ending in self.endings)
        return np.array([spelling.traits_of((shape, letters)) for shape, _, letters in parts])

    def encode(self, corpus: Corpus) -> Ints:
        """Return a corpus's tokens as these symbols, whatever its own vocabulary options were."""
        return self.of_spellings(corpus)[corpus.stream]

    def of_spellings(self, corpus: Corpus) -> Ints:
        """Return an array that maps each number in a corpus's stream to its symbol here."""
        return np.array([self.boundary, *self.of_words(corpus.spellings)], np.int32)

    def without_endings(self, symbols: Ints) -> Ints:
        """Return the `symbols` with each ending replaced by `<unk>`."""
        return np.where(symbols < len(self), symbols, self.unknown)

    def of_all(self, part: "Symbols") -> Ints:
        """Return an array that maps each symbol of a smaller vocabulary to its symbol here."""
        return np.array([*self.of_words(part.words), self.boundary], np.int32)

    def of_endings(self, endings: list[str]) -> list[int]:
        """Return the symbol here of an unseen word with each of another vocabulary's endings."""
        parts = (ending.partition(" ") for ending in endings)
        return [self._longest(shaped_endings((shape, letters))) for shape, _, letters in parts]

    def of_words(self, words: list[str]) -> list[int]:
        """Return each word's symbol. An unseen word has that of its ending, or of `<unk>`."""
        ids = self.ids
        return [ids[word] if word in ids else self.outside(word) for word in words]

    def is_known(self, stream: Ints) -> Flags:
        """Return which symbols of the stream are neither `<unk>` nor an ending."""
        return (stream < len(self)) & (stream != self.unknown)

    @property
    def models_unknown(self) -> bool:
        """True if the training text holds `<unk>`, so that its probability means something."""
        return bool(self.counts[self.unknown] > 0)

    def is_modelled(self, stream: Ints) -> Flags:
        """Return which symbols of the stream have a probability that weights can be fitted on.

        Those are the known ones, or all if training saw `<unk>`.
        """
        return self.is_known(stream) | self.models_unknown

    def outside(self, word: str) -> int:
        """Return an unseen word's symbol: that of its longest known ending, or else `<unk>`."""
        if not self.endings:
            return self.unknown
        if self._has_shapes:
            return self._longest(shaped_endings(*signatures([word])))
        # A file of version 1 has endings of up to three letters, with no shape.
        return self._longest(_tails(_DIGIT.sub("0", word[-3:])))

    def _longest(self, endings: list[str]) -> int:
        """Return the symbol of the longest of these endings that is known, or else `<unk>`."""
        ending = longest_ending(endings, self._ending_numbers)
        return self.unknown if ending is None else len(self) + self._ending_numbers[ending]


def _ids_of(words: list[str]) -> dict[str, int]:
    """Return a dictionary from each word, and from `<s>` and `</s>`, to its symbol.

    A stored word may have separate accents or a curly apostrophe, which reading a text changes.
    So it is also entered as it would be read.
    """
    ids = dict(zip(words, range(len(words)), strict=True))
    ids |= dict.fromkeys(MARKERS, len(words))
    unusual = [symbol for symbol, word in enumerate(words) if not word.isascii()]
    for reading in (Reading(), Reading(tokenize=True)) if unusual else ():
        spellings = reading.spell_all([words[symbol] for symbol in unusual])
        for symbol, spelling in zip(unusual, spellings, strict=True):
            ids.setdefault(spelling or UNKNOWN, symbol)
    return ids


def _words_beyond(known: list[str], words: list[str]) -> list[str]:
    """Return the `words` that `known` lacks.

    Two of them stay two words, even if both are spellings of one that is known.
    """
    ids = _ids_of(known)
    own = set(words)
    return [w for w in words if w not in ids or (known[ids[w]] != w and known[ids[w]] in own)]


def shaped_endings(signature: Signature) -> list[str]:
    """Return all the endings of a word with this signature, from the longest to the bare shape."""
    shape, letters = signature
    return [f"{shape} {tail}" for tail in _tails(letters)]


def longest_ending(endings: list[str], common: Container[str]) -> str | None:
    """Return the first of a word's `endings`, which come longest first, that is in `common`."""
    for ending in endings:
        if ending in common:
            return ending
    return None


def _tails(letters: str) -> list[str]:
    """Return every suffix of the letters, from the longest down to the empty one."""
    return [letters[start:] for start in range(len(letters) + 1)]
