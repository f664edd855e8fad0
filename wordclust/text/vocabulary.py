"""The words that are told apart, in the order that every matrix uses."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wordclust.files.decode import read_word_list
from wordclust.files.streams import PathLike
from wordclust.runtime.arguments import require_kind, string_list
from wordclust.runtime.arrays import Ints
from wordclust.runtime.errors import InputError
from wordclust.runtime.messages import Message
from wordclust.text.options import MIN_COUNT, VOCAB
from wordclust.text.reading import MARKERS, UNKNOWN, Reading


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Words and their counts. A word's id is its place; the sentence boundary's is `len(self)`."""

    words: list[str]
    counts: Ints

    def __len__(self) -> int:
        return len(self.words)

    @cached_property
    def ids(self) -> dict[str, int]:
        return {word: place for place, word in enumerate(self.words)}

    def counts_of(self, words: list[str]) -> Ints:
        return np.append(self.counts, 0)[[self.ids.get(word, -1) for word in words]]

    def most_frequent(self, number: int) -> Ints:
        """The ids of so many words, by falling count. (`--vocab` may list them in any order.)"""
        return np.argsort(-self.counts, kind="stable")[:number]

    def find(self, word: str, reading: Reading) -> int:
        """The id of a word that the user typed."""
        require_kind("the word", word, str, "a string")
        if (spelling := reading.spell(word)) in self.ids:
            return self.ids[spelling]
        other_case = next((w for w in self.words if w.lower() == spelling.lower()), None)
        remedy = f"it has {other_case!r}" if other_case else "check the spelling"
        raise InputError(f"the word {word!r} is not in the corpus; {remedy}")

    def find_all(self, words: list[str], reading: Reading) -> list[int]:
        """`find` of each, but one error names all that are missing."""
        missing = [word for word in dict.fromkeys(words) if reading.spell(word) not in self.ids]
        if len(missing) > 1:
            listed = ", ".join(map(repr, missing))
            raise InputError(
                f"the words {listed} are not in the corpus; check their spelling and case"
            )
        return [self.find(word, reading) for word in words]


def select_vocabulary(
    spellings: list[str], counts: Ints, reading: Reading
) -> tuple[Vocabulary, Ints]:
    """Apply the vocabulary options to words in order of first occurrence.

    Also returns the id of each raw number, where 0 is the boundary and 1 the first spelling.
    """
    if reading.vocab is None:
        order = np.argsort(-counts, kind="stable")
        named = np.ones(len(order), bool)
        if UNKNOWN in spellings:
            named[order == spellings.index(UNKNOWN)] = False
        order = order[named & (counts[order] >= reading.min_count)][: reading.max_vocab]
        words = [spellings[place] for place in order.tolist()]
        ids = np.full(len(spellings), -1, np.int32)
        ids[order] = np.arange(len(order))
        # <unk> takes its place by falling count, then first occurrence, like any other word.
        unknown = np.flatnonzero(ids < 0)
        total, first = counts[unknown].sum(), unknown.min(initial=len(ids))
        place = int(((counts[order] > total) | ((counts[order] == total) & (order < first))).sum())
    else:
        words, place = list(reading.vocab), len(reading.vocab)
        listed = {word: place for place, word in enumerate(words)}
        others = listed.get(UNKNOWN, -1)
        ids = np.array([listed.get(word, others) for word in spellings], np.int32)
    if (ids < 0).all() and spellings != [UNKNOWN]:
        remedy = (
            Message("check ", VOCAB, " and its letter case")
            if reading.vocab is not None
            else Message("lower ", MIN_COUNT)
        )
        raise InputError("no word of the text is left in the vocabulary; ", remedy)
    if (ids < 0).any():
        words.insert(place, UNKNOWN)
        ids[ids >= place] += 1
        ids[ids < 0] = place
    totals = np.zeros(len(words), np.int64)
    np.add.at(totals, ids, counts)
    return Vocabulary(words, totals), np.append(len(words), ids).astype(np.int32)


def make_reading(vocab: PathLike | Iterable[str] | None = None, **options: Any) -> Reading:
    """A Reading from `read_corpus`'s options, with the words of `vocab` spelt as the text's."""
    reading = Reading(**options)
    if vocab is None:
        return reading
    if isinstance(vocab, str | os.PathLike):
        path, vocab = vocab, read_word_list(vocab, reading.encoding).split("\n")
        for number, line in enumerate(vocab, 1):
            if len(line.split()) > 1:
                raise InputError(f"{path}, line {number}: a vocabulary file has one word a line")
        if not any(map(str.strip, vocab)):
            raise InputError(f"{path} has no words; a vocabulary file has one word a line")
    words = dict.fromkeys(map(reading.spell, string_list("vocab", vocab)))
    return replace(reading, vocab=tuple(word for word in words if word and word not in MARKERS))
