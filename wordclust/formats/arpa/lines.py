"""Take the lines of n-grams apart, far sooner than Python could.

As in KenLM, spaces and tabs separate the fields alike, and a word is known by a hash of its bytes.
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
_LOWER_CASE = 0x20  # the bit that makes a letter so
_FNV_START, _FNV_PRIME = np.uint64(0xCBF29CE484222325), np.uint64(0x100000001B3)
_TENS = 10.0 ** np.arange(309)


class Lines(NamedTuple):
    """Lines of n-grams, without the blank ones."""

    starts: Ints  # (lines,): where each begins in the text
    logs: Floats  # (lines, 2); LOG_P is NaN if the line's fields are not what they should be
    keys: Ints  # (lines, n): the hash of each word


def split_lines(text: bytes, n: int, most: int) -> Lines:
    """The text is `most` whole lines."""
    lines = Lines(np.empty(most, np.int64), np.empty((most, 2)), np.empty((most, n), np.int64))
    found = _split_lines(np.frombuffer(text, np.uint8), lines)
    return Lines._make(array[:found] for array in lines)


class WordNumbers:
    """From the keys of words to their numbers."""

    def __init__(self, keys: Ints, numbers: Ints) -> None:
        self._rows = with_room(no_rows(), len(keys))
        _insert(self._rows, keys, numbers)

    def of(self, keys: Ints) -> Ints:
        numbers = np.empty(keys.shape, np.int32)
        _look_up(self._rows, keys.ravel(), numbers.ravel())
        return numbers


@kernel
def _split_lines(text: Ints, lines: Lines) -> np.int64:
    n = lines.keys.shape[1]
    line = place = np.int64(0)
    while place < len(text):
        lines.starts[line] = place
        lines.logs[line, LOG_BACKOFF] = 0.0
        fields = 0
        while text[place] != _NEWLINE:
            if _is_gap(text[place]):
                place += 1
                continue
            start = place
            while not _is_gap(text[place]) and text[place] != _NEWLINE:
                place += 1
            if 1 <= fields <= n:
                lines.keys[line, fields - 1] = _key(text[start:place])
            else:
                lines.logs[line, min(fields, LOG_BACKOFF)] = _number(text[start:place])
            fields += 1
        if not n + 1 <= fields <= n + 2 or np.isnan(lines.logs[line, LOG_BACKOFF]):
            lines.logs[line, LOG_P] = np.nan
        line += 1 if fields else 0
        place += 1
    return line


@subroutine
def _is_gap(letter: int) -> bool:
    return (letter == _SPACE) | (letter == _TAB)


@subroutine
def _key(word: Ints) -> np.int64:
    """Fowler, Noll and Vo's hash, made odd so that it is never FREE."""
    key = _FNV_START
    for letter in word:
        key = (key ^ np.uint64(letter)) * _FNV_PRIME
    return np.int64(key << np.uint64(1)) | 1


@subroutine
def _number(field: Ints) -> float:
    """A number such as -1.5, 2E-3 or -inf; or else NaN."""
    sign, place = _sign(field, np.int64(0))
    if _is_infinity(field[place:]):
        return sign * np.inf
    # 1. The digits, with or without a point among them.
    first = place
    value, place = _digits(field, place, 0.0)
    digits = place - first
    exponent = 0.0
    if place < len(field) and field[place] == _POINT:
        first = place + 1
        value, place = _digits(field, first, value)
        digits += place - first
        exponent -= place - first
    # 2. Any power of ten.
    if place + 1 < len(field) and field[place] | _LOWER_CASE == _E:
        power_sign, first = _sign(field, place + 1)
        power, place = _digits(field, first, 0.0)
        exponent += power_sign * power
        digits *= place > first
    if place < len(field) or not digits:
        return np.nan
    scale = _TENS[int(min(abs(exponent), len(_TENS) - 1))]
    return sign * (value / scale if exponent < 0 else value * scale)


@subroutine
def _sign(field: Ints, place: np.int64) -> tuple[float, np.int64]:
    if field[place] == _MINUS:
        return -1.0, place + 1
    return 1.0, place + (1 if field[place] == _PLUS else 0)


@subroutine
def _digits(field: Ints, place: np.int64, value: float) -> tuple[float, np.int64]:
    """`value` with the digits from this place on written after it, and where they stop."""
    while place < len(field) and _ZERO <= field[place] <= _NINE:
        value = 10 * value + (field[place] - _ZERO)
        place += 1
    return value, place


@subroutine
def _is_infinity(letters: Ints) -> bool:
    if len(letters) != len("inf") and len(letters) != len(_INFINITY):
        return False
    matches = 0
    for place, letter in enumerate(letters):
        matches += letter | _LOWER_CASE == _INFINITY[place]
    return matches == len(letters)


@kernel
def _insert(rows: Ints, keys: Ints, numbers: Ints) -> None:
    for place, key in enumerate(keys):
        row = row_of(rows, key)
        rows[row, KEY] = key
        rows[row, VALUE] = numbers[place]


@kernel
def _look_up(rows: Ints, keys: Ints, numbers: Ints) -> None:
    for place, key in enumerate(keys):
        row = row_of(rows, key)
        numbers[place] = UNLISTED if rows[row, KEY] == FREE else rows[row, VALUE]
