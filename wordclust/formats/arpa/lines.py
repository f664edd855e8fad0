"""Parse an ARPA file's lines of n-grams in compiled code, which is far faster than Python.

As in KenLM, spaces and tabs both separate fields, and a word is known by its *key*, which is a hash
of its bytes.
"""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.numeric.hashing import FREE, KEY, VALUE, no_rows, row_of, with_room

UNLISTED = -1  # the number of a word that no unigram has
LOG_P, LOG_BACKOFF = range(2)

_TAB, _NEWLINE, _SPACE, _PLUS, _MINUS, _POINT, _ZERO, _NINE, _E = b"\t\n +-.09e"
_INFINITY = tuple(b"infinity")
_LOWER_CASE = 0x20  # the bit that makes an ASCII letter lower case
_FNV_START, _FNV_PRIME = np.uint64(0xCBF29CE484222325), np.uint64(0x100000001B3)
_TENS = 10.0 ** np.arange(309)


class Lines(NamedTuple):
    """A Lines holds the parsed fields of some lines of n-grams, leaving out blank lines."""

    starts: Ints  # (lines,): where each begins in the text
    logs: Floats  # (lines, 2): LOG_P and LOG_BACKOFF. LOG_P is NaN if the line is malformed
    keys: Ints  # (lines, n): the hash of each word


def parse_lines(text: bytes, n: int, most: int) -> Lines:
    """Parse lines of n-grams of order `n`. The text must be whole lines, no more than `most`."""
    lines = Lines(np.empty(most, np.int64), np.empty((most, 2)), np.empty((most, n), np.int64))
    found = _parse_lines(np.frombuffer(text, np.uint8), lines)
    return Lines._make(array[:found] for array in lines)


class WordNumbers:
    """A WordNumbers is a hash table that gives the number of a word from its key."""

    def __init__(self, keys: Ints, numbers: Ints) -> None:
        self._rows = with_room(no_rows(), len(keys))
        _insert(self._rows, keys, numbers)

    def of(self, keys: Ints) -> Ints:
        """Return the word number for each key, or UNLISTED, in an array of the same shape."""
        numbers = np.empty(keys.shape, np.int32)
        _look_up(self._rows, keys.ravel(), numbers.ravel())
        return numbers


@kernel
def _parse_lines(text: Ints, lines: Lines) -> np.int64:
    """Parse the text into the arrays of `lines`, and return how many lines were not blank."""
    n = lines.keys.shape[1]
    line = offset = np.int64(0)
    while offset < len(text):
        lines.starts[line] = offset
        lines.logs[line, LOG_BACKOFF] = 0.0
        fields = 0
        while text[offset] != _NEWLINE:
            if _is_gap(text[offset]):
                offset += 1
                continue
            start = offset
            while not _is_gap(text[offset]) and text[offset] != _NEWLINE:
                offset += 1
            if 1 <= fields <= n:
                lines.keys[line, fields - 1] = _key(text[start:offset])
            else:
                lines.logs[line, min(fields, LOG_BACKOFF)] = _number(text[start:offset])
            fields += 1
        if not n + 1 <= fields <= n + 2 or np.isnan(lines.logs[line, LOG_BACKOFF]):
            lines.logs[line, LOG_P] = np.nan
        line += 1 if fields else 0
        offset += 1
    return line


@subroutine
def _is_gap(letter: int) -> bool:
    return (letter == _SPACE) | (letter == _TAB)


@subroutine
def _key(word: Ints) -> np.int64:
    """Return a word's key: the Fowler-Noll-Vo hash of its bytes, made odd to differ from FREE."""
    key = _FNV_START
    for letter in word:
        key = (key ^ np.uint64(letter)) * _FNV_PRIME
    return np.int64(key << np.uint64(1)) | 1


@subroutine
def _number(field: Ints) -> float:
    """Parse a field such as -1.5, 2E-3 or -inf as a number. Return NaN if it is not one."""
    sign, offset = _sign(field, np.int64(0))
    if _is_infinity(field[offset:]):
        return sign * np.inf
    # 1. Read the digits, with or without a point among them.
    first = offset
    value, offset = _digits(field, offset, 0.0)
    digits = offset - first
    exponent = 0.0
    if offset < len(field) and field[offset] == _POINT:
        first = offset + 1
        value, offset = _digits(field, first, value)
        digits += offset - first
        exponent -= offset - first
    # 2. Read the exponent, if there is one.
    if offset + 1 < len(field) and field[offset] | _LOWER_CASE == _E:
        power_sign, first = _sign(field, offset + 1)
        power, offset = _digits(field, first, 0.0)
        exponent += power_sign * power
        digits *= offset > first
    if offset < len(field) or not digits:
        return np.nan
    scale = _TENS[int(min(abs(exponent), len(_TENS) - 1))]
    return sign * (value / scale if exponent < 0 else value * scale)


@subroutine
def _sign(field: Ints, offset: np.int64) -> tuple[float, np.int64]:
    """Read an optional sign at `offset`, and return −1 or 1 with the offset that follows it."""
    if field[offset] == _MINUS:
        return -1.0, offset + 1
    return 1.0, offset + (1 if field[offset] == _PLUS else 0)


@subroutine
def _digits(field: Ints, offset: np.int64, value: float) -> tuple[float, np.int64]:
    """Append the digits at `offset` to `value`, and return that with the offset after them."""
    while offset < len(field) and _ZERO <= field[offset] <= _NINE:
        value = 10 * value + (field[offset] - _ZERO)
        offset += 1
    return value, offset


@subroutine
def _is_infinity(letters: Ints) -> bool:
    """Return whether the letters spell "inf" or "infinity", in any case."""
    if len(letters) != len("inf") and len(letters) != len(_INFINITY):
        return False
    matches = 0
    for offset, letter in enumerate(letters):
        matches += letter | _LOWER_CASE == _INFINITY[offset]
    return matches == len(letters)


@kernel
def _insert(rows: Ints, keys: Ints, numbers: Ints) -> None:
    """Store each word's number under its key in the hash table `rows`."""
    for index, key in enumerate(keys):
        row = row_of(rows, key)
        rows[row, KEY] = key
        rows[row, VALUE] = numbers[index]


@kernel
def _look_up(rows: Ints, keys: Ints, numbers: Ints) -> None:
    """Fill `numbers` with each key's value in the hash table `rows`, or with UNLISTED."""
    for index, key in enumerate(keys):
        row = row_of(rows, key)
        numbers[index] = UNLISTED if rows[row, KEY] == FREE else rows[row, VALUE]
