"""A user's recent text, held still in the caches, with its words that the vocabulary lacks."""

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

_FORGOTTEN = 1e-6
_RECURRENCE = 0.3  # a new word is taken to come again at this share of its rate so far
_TOKENS_AT_FIRST = 100  # imaginary ones, so that a short text gives its new words little


@dataclass(frozen=True)
class Recent:
    memory: Memory
    new_words: dict[str, float]  # with their faded counts

    @cached_property
    def new_probabilities(self) -> dict[str, float]:
        """Each new word's probability, whatever the history. They sum to `new_share`."""
        tokens = _TOKENS_AT_FIRST + self.memory.tokens + sum(self.new_words.values())
        return {word: _RECURRENCE * count / tokens for word, count in self.new_words.items()}

    @cached_property
    def new_share(self) -> float:
        return sum(self.new_probabilities.values())

    def memory_after(self, stream: Ints, blocks: Iterable[tuple[Ints, Scored]]) -> Memory:
        memory = self.memory.copy()
        stop = 1
        for block, scored in blocks:
            stop += len(block)
            memory.read(stream[:stop], scored, learn=True)
        return memory

    def new_words_after(self, text: Corpus, is_new: Flags) -> dict[str, float]:
        """`is_new` says which of the text's spellings the vocabulary lacks."""
        places = len(text.stream) - 1
        fades = np.exp(-np.arange(places, 0, -1) / self.memory.fading.long_life)
        added = np.bincount(text.stream[1:], fades)[1:]
        counts = {word: count * fades[0] for word, count in self.new_words.items()}
        for place in np.flatnonzero(is_new).tolist():
            counts[text.spellings[place]] = counts.get(text.spellings[place], 0) + added[place]
        return {word: float(count) for word, count in counts.items() if count > _FORGOTTEN}


def read_recent(text: Any, reading: Reading) -> Corpus:
    """A string is text. Strings are lines, or if none has a space the tokens of one sentence."""
    if isinstance(text, Corpus):
        return text
    if not isinstance(text, str | os.PathLike):
        require_kind("the recent text", text, Iterable, "a string, a Path or a list of sentences")
        text = list(text)
        if all(isinstance(item, str) for item in text):
            text = ("\n" if any(" " in item for item in text) else " ").join(text)
    return read_documents([Text(text)] if isinstance(text, str) else find_documents(text), reading)
