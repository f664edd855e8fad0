"""This module keeps faded counts of bigrams, trigrams and their contexts in a hash table."""

import copy
from typing import NamedTuple

import numpy as np

from wordclust.lm.vocabulary import NO_HISTORY
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.runtime.numeric.hashing import FREE, KEY, VALUE, no_rows, row_of, with_room

LONGEST_CONTEXT = 2

_FORGOTTEN = 1e-12  # counts that have faded to this are dropped when the table is full
_ANY = NO_HISTORY - 1  # in a key, it stands for any word


class ByContext(NamedTuple):
    """A ByContext holds the n-gram cache's counts of each token's context, and of the token there.

    The counts are from just before the token. Each array has a row for the context of one word and
    a row for that of two, and a column for each token.
    """

    totals: Floats  # the faded count of the context
    counts: Floats  # the faded count of the context followed by the token's word


class _HashTable(NamedTuple):
    """A _HashTable holds the n-gram cache's keys and counts in the form that the kernels take."""

    rows: Ints
    values: Floats  # `rows` viewed as floats, for reading the counts
    symbols: int  # the size of the vocabulary, with the boundary


class NgramCache:
    """An NgramCache counts recent bigrams and trigrams, fading as exp(−age / `life`)."""

    def __init__(self, symbols: int, life: float) -> None:
        self._symbols = symbols
        self._growth = np.exp(1 / life)
        self._rows = with_room(no_rows(), 1)
        self._keys = 0

    def copy(self) -> "NgramCache":
        other = copy.copy(self)
        other._rows = self._rows.copy()
        return other

    def read(self, words: Ints, is_learnt: Flags, fade: bool) -> ByContext:
        """Return what the cache holds before each word, counting the words that `is_learnt` flags.

        The first two of the `words` are only context, and have no flags. With `fade`, each word
        ages the counts. Without it, no word may be flagged.
        """
        tokens = len(is_learnt)
        found = ByContext._make(np.empty((len(ByContext._fields), LONGEST_CONTEXT, tokens)))
        if not fade:
            _read(self._table, 1.0, words, is_learnt, found)
            return found
        self._make_room(2 * LONGEST_CONTEXT * tokens)
        self._keys += _read(self._table, self._growth, words, is_learnt, found)
        self._table.values[:, VALUE] *= self._growth**-tokens
        return found

    def next_words(self, context: Ints, words: Ints) -> ByContext:
        """Return the faded counts of a two-word context, and of each of the `words` after it."""
        counts = np.empty((LONGEST_CONTEXT, 1 + len(words)))
        _count_after(self._table, context, np.append(_ANY, words), counts)
        return ByContext(totals=counts[:, :1], counts=counts[:, 1:])

    @property
    def _table(self) -> _HashTable:
        return _HashTable(self._rows, self._rows.view(np.float64), self._symbols)

    def _make_room(self, more: int) -> None:
        """Make room for `more` keys, rebuilding a full table without its forgotten counts."""
        if 2 * (self._keys + more) > len(self._rows):
            remembered = self._rows[self._table.values[:, VALUE] > _FORGOTTEN]
            self._keys = len(remembered)
            self._rows = with_room(remembered, 2 * (self._keys + more) + 1)


@kernel
def _read(table: _HashTable, growth: float, words: Ints, is_learnt: Flags, found: ByContext) -> int:
    """Look up each word's n-grams, count them if it `is_learnt`, and return how many keys are new.

    The counts from before each word go into `found`. A token weighs `growth` times the one before.
    """
    new_keys = 0
    unit = 1.0  # what the present token weighs
    for at, word in enumerate(words[LONGEST_CONTEXT:]):
        for length in range(1, LONGEST_CONTEXT + 1):
            for counts, last in ((found.totals, _ANY), (found.counts, word)):
                key = _key(table.symbols, words[at : at + LONGEST_CONTEXT], length, last)
                row = row_of(table.rows, key)
                counts[length - 1, at] = table.values[row, VALUE] / unit
                if is_learnt[at]:
                    new_keys += 1 if table.rows[row, KEY] == FREE else 0
                    table.rows[row, KEY] = key
                    table.values[row, VALUE] += unit
        unit *= growth
    return new_keys


@kernel
def _count_after(table: _HashTable, context: Ints, words: Ints, counts: Floats) -> None:
    """Fill `counts` with each word's faded count after the context's last word, and after both."""
    for length in range(1, LONGEST_CONTEXT + 1):
        for at, word in enumerate(words):
            row = row_of(table.rows, _key(table.symbols, context, length, word))
            counts[length - 1, at] = table.values[row, VALUE]


@subroutine
def _key(symbols: int, context: Ints, length: int, word: int) -> int:
    """Return the hash key of the n-gram made of the context's last `length` words and then `word`.

    The key is a number with one digit for each of three words. The digit 0 stands for _ANY.
    """
    before, last = context[0], context[1]
    if length == 1:
        before = _ANY
    elif last == symbols - 1:  # nothing before a sentence's start counts
        before = NO_HISTORY
    base = symbols - _ANY
    return ((before - _ANY) * base + (last - _ANY)) * base + (word - _ANY)
