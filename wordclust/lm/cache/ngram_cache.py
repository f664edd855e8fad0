"""Faded counts of bigrams and trigrams, and of their contexts, in a hash table."""

import copy
from typing import NamedTuple

import numpy as np

from wordclust.lm.vocabulary import NO_HISTORY
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.runtime.numeric.hashing import FREE, KEY, VALUE, no_rows, row_of, with_room

LONGEST_CONTEXT = 2

_FORGOTTEN = 1e-12
_ANY = NO_HISTORY - 1  # in a key, it stands for any word


class ByContext(NamedTuple):
    """What the cache held before each token. Each is (lengths of context, tokens)."""

    totals: Floats  # the faded count of the context
    counts: Floats  # that of the context followed by the token's word


class _Table(NamedTuple):
    rows: Ints
    values: Floats  # the same memory, since its values are floats
    symbols: int


class NgramCache:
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
        """Look each word up, and then count it if it `is_learnt`. Two words of context lead."""
        places = len(is_learnt)
        found = ByContext._make(np.empty((len(ByContext._fields), LONGEST_CONTEXT, places)))
        if not fade:
            _read(self._table, 1.0, words, is_learnt, found)
            return found
        self._make_room(2 * LONGEST_CONTEXT * places)
        self._keys += _read(self._table, self._growth, words, is_learnt, found)
        self._table.values[:, VALUE] *= self._growth**-places
        return found

    def next_words(self, context: Ints, words: Ints) -> ByContext:
        """As `read`, for many words after one context of two."""
        counts = np.empty((LONGEST_CONTEXT, 1 + len(words)))
        _count_after(self._table, context, np.append(_ANY, words), counts)
        return ByContext(totals=counts[:, :1], counts=counts[:, 1:])

    @property
    def _table(self) -> _Table:
        return _Table(self._rows, self._rows.view(np.float64), self._symbols)

    def _make_room(self, more: int) -> None:
        if 2 * (self._keys + more) > len(self._rows):
            remembered = self._rows[self._table.values[:, VALUE] > _FORGOTTEN]
            self._keys = len(remembered)
            self._rows = with_room(remembered, 2 * (self._keys + more) + 1)


@kernel
def _read(table: _Table, growth: float, words: Ints, is_learnt: Flags, found: ByContext) -> int:
    """Return how many keys are new."""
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
def _count_after(table: _Table, context: Ints, words: Ints, counts: Floats) -> None:
    for length in range(1, LONGEST_CONTEXT + 1):
        for at, word in enumerate(words):
            row = row_of(table.rows, _key(table.symbols, context, length, word))
            counts[length - 1, at] = table.values[row, VALUE]


@subroutine
def _key(symbols: int, context: Ints, length: int, word: int) -> int:
    """A number with a digit for each of three words. The digit 0 is _ANY."""
    before, last = context[0], context[1]
    if length == 1:
        before = _ANY
    elif last == symbols - 1:  # nothing before a sentence's start counts
        before = NO_HISTORY
    base = symbols - _ANY
    return ((before - _ANY) * base + (last - _ANY)) * base + (word - _ANY)
