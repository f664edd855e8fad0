"""Choose the vocabulary: the words that are told apart, in the order that every matrix uses.

A spelling is any distinct token of the text. Those outside the vocabulary become `<unk>`.
"""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wordclust.files.decode import read_word_list
from wordclust.files.streams import PathLike
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.arguments import require_kind, string_list
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.options import MIN_COUNT, VOCAB
from wordclust.text.phrase_lists import PhraseSource, read_phrases
from wordclust.text.reading import MARKERS, UNKNOWN, Reading
from wordclust.text.variants import unified, with_unified

_LEFT_OUT = -1
_WELL_ATTESTED = 5


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """A Vocabulary holds the words that are told apart, and the count of each.

    A word's id is its index in `words`. The sentence boundary's id is `len(self)`.
    """

    words: list[str]
    counts: Ints  # (words,)

    def __len__(self) -> int:
        return len(self.words)

    @cached_property
    def ids(self) -> dict[str, int]:
        """Return a dict from each word to its id."""
        return {word: position for position, word in enumerate(self.words)}

    def counts_of(self, words: list[str]) -> Ints:
        """Return the count of each of `words`, which is 0 for a word outside the vocabulary."""
        return np.append(self.counts, 0)[[self.ids.get(word, -1) for word in words]]

    def most_frequent(self, number: int) -> Ints:
        """Return the ids of the `number` most frequent words, by falling count."""
        return np.argsort(-self.counts, kind="stable")[:number]

    @cached_property
    def well_attested_count(self) -> int:
        """Return how often a word must occur before its contexts can be relied on.

        That is five, or fewer in a text so short that rarer words make up over a third of it.
        """
        most = self.counts.sum() / 3
        thresholds = range(_WELL_ATTESTED, 0, -1)
        return next(each for each in thresholds if self.counts[self.counts < each].sum() <= most)

    def find(self, word: str, reading: Reading) -> int:
        """Return the id of a word that the user typed, or raise InputError if it is missing."""
        require_kind("the word", word, str, "a string")
        if (spelling := reading.spell(word)) in self.ids:
            return self.ids[spelling]
        if reading.tokenize and (position := with_unified(self.ids).get(spelling)) is not None:
            return position
        other_case = next((w for w in self.words if w.lower() == spelling.lower()), None)
        remedy = f"it has {other_case!r}" if other_case else "check the spelling"
        if joined := next((w for w in self.words if spelling in w.split(reading.glue)), None):
            remedy = f"it occurs only within phrases, such as {joined!r}"
        raise InputError(f"the word {word!r} is not in the corpus; {remedy}")

    def find_all(self, words: list[str], reading: Reading) -> list[int]:
        """Return the ids of words that the user typed. One InputError names all missing words."""
        known = with_unified(self.ids)
        missing = [word for word in dict.fromkeys(words) if reading.spell(word) not in known]
        if len(missing) > 1:
            listed = ", ".join(map(repr, missing))
            raise InputError(
                f"the words {listed} are not in the corpus; check their spelling and case"
            )
        return [self.find(word, reading) for word in words]


def select_vocabulary(
    spellings: list[str], counts: Ints, reading: Reading
) -> tuple[Vocabulary, Ints]:
    """Choose a text's vocabulary by the `min_count`, `max_vocab` and `vocab` of `reading`.

    `spellings` are the text's distinct tokens in order of first occurrence, with their `counts`.
    Returns the Vocabulary, and an array that maps the spellings' numbers to vocabulary ids.
    Number 0 is the sentence boundary, and number i is `spellings[i - 1]`.
    """
    # 1. Choose the words.
    if reading.vocab is None:
        words, ids, unknown_id = _frequent_words(spellings, counts, reading)
    else:
        words, ids, unknown_id = _listed_words(spellings, reading.vocab, reading.tokenize)
    is_left_out = ids == _LEFT_OUT
    if is_left_out.all() and spellings != [UNKNOWN]:
        problem = "no word of the text is left in the vocabulary"
        if reading.vocab is None:
            raise InputError(problem, "; lower ", MIN_COUNT)
        raise InputError(problem, "; check ", VOCAB, " and its letter case")
    # 2. The others become <unk>.
    if is_left_out.any():
        words.insert(unknown_id, UNKNOWN)
        ids[ids >= unknown_id] += 1
        ids[is_left_out] = unknown_id
    # 3. A word's count is that of all its spellings.
    totals = np.zeros(len(words), np.int64)
    np.add.at(totals, ids, counts)
    return Vocabulary(words, totals), np.append(len(words), ids).astype(np.int32)


class _Choice(NamedTuple):
    """A _Choice holds the words chosen for a vocabulary, before `<unk>` is added to them."""

    words: list[str]
    ids: Ints  # (spellings,): each one's position in `words`, or _LEFT_OUT
    unknown_id: int  # where <unk> goes, if any spelling is left out


def _frequent_words(spellings: list[str], counts: Ints, reading: Reading) -> _Choice:
    """Choose the spellings that `min_count` and `max_vocab` allow, by falling count."""
    order = np.argsort(-counts, kind="stable")
    is_kept = counts[order] >= reading.min_count
    if UNKNOWN in spellings:
        is_kept[order == spellings.index(UNKNOWN)] = False
    order = order[is_kept][: reading.max_vocab]
    ids = np.full(len(spellings), _LEFT_OUT, np.int32)
    ids[order] = np.arange(len(order))
    # <unk> takes its position by falling count, then first occurrence, like any other word.
    unknown = np.flatnonzero(ids == _LEFT_OUT)
    total = counts[unknown].sum()
    first = unknown.min(initial=len(ids))
    is_ahead = (counts[order] > total) | ((counts[order] == total) & (order < first))
    return _Choice([spellings[position] for position in order.tolist()], ids, int(is_ahead.sum()))


def _listed_words(spellings: list[str], vocab: tuple[str, ...], is_tokenised: bool) -> _Choice:
    """Choose exactly the words of `vocab`, in its order, and find each spelling among them."""
    listed = {word: position for position, word in enumerate(vocab)}
    if is_tokenised:  # a count file may have the spellings of an earlier tokeniser
        spellings = [word if word in listed else unified(word) for word in spellings]
    others = listed.get(UNKNOWN, _LEFT_OUT)
    ids = np.array([listed.get(word, others) for word in spellings], np.int32)
    return _Choice(list(vocab), ids, unknown_id=len(vocab))


def make_reading(
    vocab: PathLike | Iterable[str] | None = None,
    phrases: PhraseSource | None = None,
    **options: Any,
) -> Reading:
    """Return a Reading for the keywords of `read_corpus`.

    `vocab` is a list of words, or the path of a file of them. They are normalised as the text is.
    `phrases` are given likewise.
    """
    reading = Reading(**options)
    if phrases is not None:
        reading = replace(reading, phrases=tuple(read_phrases(phrases, reading.encoding)))
    if vocab is None:
        return reading
    if isinstance(vocab, str | os.PathLike):
        path = vocab
        vocab = read_word_list(path, reading.encoding).split("\n")
        for number, line in enumerate(vocab, 1):
            if len(line.split()) > 1:
                raise InputError(f"{path}, line {number}: a vocabulary file has one word a line")
        if not any(map(str.strip, vocab)):
            raise InputError(f"{path} has no words; a vocabulary file has one word a line")
    words = dict.fromkeys(map(reading.spell, string_list(VOCAB, vocab)))
    return replace(reading, vocab=tuple(word for word in words if word and word not in MARKERS))
