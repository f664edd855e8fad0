"""This module holds the recent text that a user gives a model, so that it favours those words."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wordclust.lm.cache.memory import Memory
from wordclust.lm.mixture.mixture import Scored
from wordclust.runtime.numeric.arrays import Flags, Ints
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.text.corpus.corpus import Corpus, read_documents
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Text
from wordclust.text.sources.find import find_documents

_FORGOTTEN = 1e-6  # a new word whose count has faded to this is dropped
_RECURRENCE = 0.3  # a new word is taken to come again at this share of its rate so far
_TOKENS_AT_FIRST = 100  # added to the text's length, so a short text gives its new words little


@dataclass(frozen=True)
class Recent:
    """A Recent holds the caches after a user's recent text, and its words that the model lacks.

    It never changes: reading more text makes a new one.
    """

    memory: Memory
    new_words: dict[str, float]  # the faded count of each word that the vocabulary lacks

    @cached_property
    def new_probabilities(self) -> dict[str, float]:
        """The probability, after any history, of each recent word that the vocabulary lacks."""
        tokens = _TOKENS_AT_FIRST + self.memory.tokens + sum(self.new_words.values())
        return {word: _RECURRENCE * count / tokens for word, count in self.new_words.items()}

    @cached_property
    def new_share(self) -> float:
        """The total probability of the recent words that the vocabulary lacks."""
        return sum(self.new_probabilities.values())

    def memory_after(self, stream: Ints, blocks: Iterable[tuple[Ints, Scored]]) -> Memory:
        """Return a copy of the memory that has also learnt the stream's scored `blocks`."""
        memory = self.memory.copy()
        stop = 1
        for block, scored in blocks:
            stop += len(block)
            memory.read(stream[:stop], scored, learn=True)
        return memory

    def new_words_after(self, text: Corpus, is_new: Flags) -> dict[str, float]:
        """Return the faded counts of the words that the vocabulary lacks, after reading `text`.

        `is_new` says which of the text's spellings the vocabulary lacks.
        """
        tokens = len(text.stream) - 1
        fades = np.exp(-np.arange(tokens, 0, -1) / self.memory.fading.long_life)
        added = np.bincount(text.stream[1:], fades)[1:]
        counts = {word: count * fades[0] for word, count in self.new_words.items()}
        for index in np.flatnonzero(is_new).tolist():
            counts[text.spellings[index]] = counts.get(text.spellings[index], 0) + added[index]
        return {word: float(count) for word, count in counts.items() if count > _FORGOTTEN}


def read_recent(text: Any, reading: Reading) -> Corpus:
    """Read the recent text that a user gave, in any of its forms, as a Corpus.

    A string is the text itself, and a Path names where it is. The strings of a list are lines, or
    the tokens of one sentence if none of them has a space.
    """
    if isinstance(text, Corpus):
        return text
    if not isinstance(text, str | os.PathLike):
        require_kind("the recent text", text, Iterable, "a string, a Path or a list of sentences")
        text = list(text)
        if all(isinstance(item, str) for item in text):
            text = ("\n" if any(" " in item for item in text) else " ").join(text)
    return read_documents([Text(text)] if isinstance(text, str) else find_documents(text), reading)
