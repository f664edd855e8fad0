"""Two compiled hash tables: words to numbers, and pairs of numbers to counts.

Reading is one look-up in each for every token, so neither can be a Python dictionary. Both are
open-addressed arrays of (key, value) rows, where the key 0 marks a free row.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.runtime.arrays import Flags, Ints, Sparse
from wordclust.runtime.jit import kernel, subroutine
from wordclust.runtime.limits import require_memory
from wordclust.text.reading import MARKERS, Reading

BREAK = 0  # the number of the sentence boundary; words are numbered from 1 as they first occur

_NEWLINE = ord("\n")
_EXACT_BYTES = 7  # a word this short is its own key, in base 257; a longer one's key is a hash
_HASHED = 1 << 62
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class _Words(NamedTuple):
    rows: Ints
    letters: Ints  # every word, each followed by a newline
    starts: Ints  # where each word begins in `letters`
    is_space: Flags


class WordTable:
    """Splits UTF-8 into words and numbers them."""

    def __init__(self, reading: Reading) -> None:
        spaces = b" \t\n\r\v\f" if reading.verbatim else b" \t\n\r\v\f\x1c\x1d\x1e\x1f"
        is_space = np.isin(np.arange(256), list(spaces))
        self._words = _Words(_no_rows(), np.zeros(0, np.uint8), np.zeros(2, np.int64), is_space)
        self._breaks = not reading.continuous
        self.size = 1
        for marker in () if reading.verbatim else MARKERS:
            # Enter it as a word, then forget the word and point its row at the boundary.
            self.number(marker.encode(), BREAK)
            self._words.rows[self._words.rows[:, 1] == 1, 1] = BREAK
            self.size = 1

    def number(self, text: bytes, previous: int) -> Ints:
        """The numbers of the words of `text`, with one BREAK for each run of line ends."""
        most = len(text) // 2 + 2
        rows, letters, starts, is_space = self._words
        self._words = _Words(
            _with_room(rows, self.size + most),
            _at_least(letters, starts[self.size] + len(text) + 1),
            _at_least(starts, self.size + most),
            is_space,
        )
        numbers = np.empty(len(text) + 1, np.int32)
        padded = np.frombuffer(text + b" ", np.uint8)
        length, self.size = _number(self._words, self.size, padded, self._breaks, previous, numbers)
        return numbers[:length]

    def longest(self) -> int:
        return int(np.diff(self._words.starts[: self.size + 1]).max()) - 1

    def spellings(self) -> list[str]:
        """The words in order of number, from 1."""
        letters = self._words.letters[: self._words.starts[self.size]]
        return letters.tobytes().decode("utf-8", "surrogateescape").split("\n")[:-1]


class PairTable:
    """Counts adjacent pairs of numbers, in memory that follows the distinct pairs."""

    def __init__(self) -> None:
        self._rows, self._size = _no_rows(), 0

    def add(self, previous: int, numbers: Ints) -> None:
        self._rows = _with_room(self._rows, self._size + len(numbers))
        self._size += _count_pairs(self._rows, previous, numbers)

    def matrix(self, size: int) -> Sparse:
        keys, counts = self._rows[self._rows[:, 0] != 0].T
        first, second = (keys >> 32).astype(np.int32) - 1, keys.astype(np.int32)
        return sparse.csr_array((counts, (first, second)), shape=(size, size))


def _no_rows() -> Ints:
    return np.zeros((0, 2), np.int64)


def _with_room(rows: Ints, keys: int) -> Ints:
    """The same table, or a larger one, that holds `keys` keys at most 70% full."""
    if keys < 0.7 * len(rows):
        return rows
    size = 1 << int(keys / 0.7).bit_length()
    require_memory(16 * size, "counting this text", "count its parts apart, or add --lowercase")
    larger = np.zeros((size, 2), np.int64)
    _copy_rows(rows, larger)
    return larger


def _at_least(array: Ints, size: int) -> Ints:
    return array if len(array) >= size else np.pad(array, (0, 2 * size - len(array)))


@subroutine
def _home(rows: Ints, key: int) -> np.uint64:
    """The row where the search for `key` begins. Unsigned indices need no wrap-around check."""
    scrambled = (np.uint64(key) * _GOLDEN) >> np.uint64(32)
    return (scrambled * np.uint64(len(rows))) >> np.uint64(32)


@subroutine
def _next(rows: Ints, row: np.uint64) -> np.uint64:
    return (row + np.uint64(1)) & np.uint64(len(rows) - 1)


@kernel
def _copy_rows(rows: Ints, larger: Ints) -> None:
    for old in range(len(rows)):
        if rows[old, 0]:
            row = _home(larger, rows[old, 0])
            while larger[row, 0]:
                row = _next(larger, row)
            larger[row, 0], larger[row, 1] = rows[old, 0], rows[old, 1]


@kernel
def _count_pairs(rows: Ints, previous: int, numbers: Ints) -> int:
    """Count each pair, and return how many were new."""
    new = 0
    for number in numbers:
        key = (previous + 1) << 32 | number
        row = _home(rows, key)
        while rows[row, 0] != key and rows[row, 0]:
            row = _next(rows, row)
        new += rows[row, 0] == 0
        rows[row, 0] = key
        rows[row, 1] += 1
        previous = number
    return new


@kernel
def _number(
    words: _Words, size: int, text: Ints, breaks: bool, previous: int, numbers: Ints
) -> tuple[int, int]:
    """Fill `numbers` from `text`, which ends in a space. Return their count and the new size."""
    rows, letters, starts, is_space = words
    length = key = start = 0
    for end, byte in enumerate(text):
        if not is_space[byte]:
            key = key * 257 + byte + 1
            continue
        if end > start:
            word = text[start:end]
            if len(word) > _EXACT_BYTES:
                key |= _HASHED
            row = _home(rows, key)
            while rows[row, 0] and not (
                rows[row, 0] == key
                and (len(word) <= _EXACT_BYTES or _spells(letters[starts[rows[row, 1]] :], word))
            ):
                row = _next(rows, row)
            if not rows[row, 0]:
                rows[row, 0], rows[row, 1] = key, size
                for place, letter in enumerate(word):
                    letters[starts[size] + place] = letter
                letters[starts[size] + len(word)] = _NEWLINE
                starts[size + 1] = starts[size] + len(word) + 1
                size += 1
            if rows[row, 1] != BREAK or (breaks and previous != BREAK):
                numbers[length] = previous = rows[row, 1]
                length += 1
        if byte == _NEWLINE and breaks and previous != BREAK:
            numbers[length] = previous = BREAK
            length += 1
        key, start = 0, end + 1
    return length, size


@subroutine
def _spells(letters: Ints, word: Ints) -> bool:
    """Whether `letters` begins with exactly this word."""
    for place in range(len(word)):
        if letters[place] != word[place]:
            return False
    return letters[len(word)] == _NEWLINE
