"""The one vocabulary that all the models share."""

from functools import cached_property

import numpy as np

from wordclust.runtime.arrays import Ints
from wordclust.text.corpus import Corpus
from wordclust.text.reading import UNKNOWN


class Symbols:
    """The words seen in training, `<unk>` whether seen or not, and last the sentence boundary."""

    def __init__(self, words: list[str], counts: Ints) -> None:
        self.words, self.counts = words, counts  # `counts` has the boundary's too
        self.unknown, self.boundary = words.index(UNKNOWN), len(words)

    @classmethod
    def of(cls, corpus: Corpus) -> "Symbols":
        vocabulary = corpus.vocabulary
        seen = np.flatnonzero(vocabulary.counts)
        words, counts = [vocabulary.words[i] for i in seen.tolist()], vocabulary.counts[seen]
        if UNKNOWN not in words:
            words, counts = [*words, UNKNOWN], np.append(counts, 0)
        return cls(words, np.append(counts, len(corpus.stream) - 1 - corpus.tokens))

    def __len__(self) -> int:
        return len(self.words) + 1

    @cached_property
    def ids(self) -> dict[str, int]:
        return {word: symbol for symbol, word in enumerate(self.words)}

    def encode(self, corpus: Corpus) -> Ints:
        """Any text's stream in these symbols. Its own vocabulary options play no part."""
        symbols = [self.ids.get(word, self.unknown) for word in corpus.spellings]
        return np.array([self.boundary, *symbols], np.int32)[corpus.stream]
