"""Join listed phrases into single tokens, such as "new_york", as a text is read.

The text is read from left to right, and at each token the longest phrase that starts there is
taken. This runs on every token of a corpus, so it is compiled. The *key* of a run of tokens is a
hash of their own keys. One table holds the key of every phrase, and of every run that begins one.
"""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Flags, Ints
from wordclust.runtime.numeric.hashing import FREE, KEY, VALUE, no_rows, row_of, with_room
from wordclust.text.reading import Reading

_NEWLINE = ord("\n")
_ONLY_BEGINS = -1  # in the table, the value for a run that is no phrase itself
_ROOM = 4  # a sparse table turns most tokens away at the first row


class _Table(NamedTuple):
    """A _Table holds a list of phrases in the form that the kernels search."""

    rows: Ints  # a hash table from a run's key to its phrase's number, or to _ONLY_BEGINS
    letters: Ints  # the phrases in UTF-8, each with a space after every word
    starts: Ints  # where each phrase begins in `letters`
    is_space: Ints  # by byte


class Joined(NamedTuple):
    """A Joined holds some text in which the phrases have been joined."""

    text: bytes  # as long as before, since a joined phrase is followed by any spare white space
    is_continued: Flags  # for each token as it was, whether the next one was joined to it
    settled: int  # the bytes before any phrase that more text could complete or lengthen


class Joiner:
    """A Joiner joins some phrases wherever they occur in a text that is read by `reading`."""

    def __init__(self, phrases: list[str], reading: Reading) -> None:
        spellings = [phrase.encode("utf-8", "replace") + b" " for phrase in phrases]
        letters = np.frombuffer(b"".join(spellings), np.uint8)
        is_space = np.isin(np.arange(256), list(reading.spaces)).astype(np.int64)
        bounds = _bounds(letters, is_space)
        rows = with_room(no_rows(), 1 + _ROOM * len(bounds))
        self._table = _Table(rows, letters, np.cumsum([0, *map(len, spellings)]), is_space)
        self._glue = ord(reading.glue)
        _fill(self._table, bounds)

    def joined(self, text: bytes, spelt: bytes, across_lines: bool = False) -> Joined:
        """Join the phrases of `text`, by finding them in `spelt`.

        `spelt` is the same text with its tokens spelt as the phrases are, perhaps in lower case. A
        phrase stops at the end of a line, unless `across_lines` is true.
        """
        table = self._table
        letters = np.frombuffer(spelt + b" ", np.uint8)
        bounds = _bounds(letters, table.is_space)
        is_continued = np.zeros(len(bounds), bool)
        first_open = _find(table, letters, bounds, across_lines, is_continued)
        own = np.frombuffer(text + b" ", np.uint8).copy()
        # A small letter need not have as many bytes as its capital.
        if not text.isascii() and text != spelt:
            bounds = _bounds(own, table.is_space)
        settled = int(bounds[first_open, 0]) if first_open < len(bounds) else len(text)
        _close_gaps(own, bounds, is_continued, self._glue)
        return Joined(own[:-1].tobytes(), is_continued, settled)


def _bounds(letters: Ints, is_space: Ints) -> Ints:
    """Return the start, the end and the key of each token of a text that ends with a space."""
    bounds = np.empty((len(letters) // 2 + 1, 3), np.int64)
    return bounds[: _split(letters, is_space, bounds)]


@kernel
def _split(letters: Ints, is_space: Ints, bounds: Ints) -> int:
    """Fill in each token's row of `bounds`, and return how many tokens there are.

    The loop has no branch, since no processor can predict where a word ends.
    """
    found = key = start = 0
    for position in range(len(letters)):
        row = bounds[np.uint64(found)]
        row[0], row[1], row[2] = start, position, key
        space = is_space[letters[position]]
        found += space & (position > start)
        start += space * (position + 1 - start)
        key = (key * 257 + letters[position] + 1) & (space - 1)
    return found


@subroutine
def _longer(run: int, key: int) -> int:
    """Return the key of a run of tokens with one more token, made odd to differ from FREE."""
    return (run * 0x2545F4914F6CDD1D + 2 * key) | 1


@kernel
def _fill(table: _Table, bounds: Ints) -> None:
    """Enter every phrase, and every run that begins one. `bounds` has the phrases' tokens."""
    phrase = run = 0
    for token in range(len(bounds)):
        run = _longer(run, bounds[token, 2])
        row = row_of(table.rows, run)
        if table.rows[row, KEY] == FREE:
            table.rows[row, KEY], table.rows[row, VALUE] = run, _ONLY_BEGINS
        if bounds[token, 1] + 1 == table.starts[phrase + 1]:
            table.rows[row, VALUE] = phrase
            phrase += 1
            run = 0


@kernel
def _find(
    table: _Table, letters: Ints, bounds: Ints, across_lines: bool, is_continued: Flags
) -> int:
    """Flag each token of a phrase but its last, and return the first token that is still open.

    A token is *open* if the text from there to its end could begin a longer phrase.
    """
    first_open = len(bounds)
    first = 0
    while first < len(bounds):
        last, run = first, 0
        for token in range(first, len(bounds)):
            run = _longer(run, bounds[token, 2])
            row = row_of(table.rows, run)
            if table.rows[row, KEY] == FREE:
                break
            phrase = table.rows[row, VALUE]
            if phrase != _ONLY_BEGINS and _spells(
                table, phrase, letters, bounds[first : token + 1]
            ):
                last = token
            stop = bounds[token + 1, 0] if token + 1 < len(bounds) else len(letters)
            if not across_lines and _has_line_end(letters[bounds[token, 1] : stop]):
                break
            if token + 1 == len(bounds):
                first_open = min(first_open, first)
        for token in range(first, last):
            is_continued[token] = True
        first = last + 1
    return first_open


@subroutine
def _spells(table: _Table, phrase: int, letters: Ints, bounds: Ints) -> bool:
    """Return whether some tokens are exactly a phrase's words. Two runs can share a key."""
    at = table.starts[phrase]
    for token in range(len(bounds)):
        if at + bounds[token, 1] - bounds[token, 0] >= table.starts[phrase + 1]:
            return False
        for letter in letters[bounds[token, 0] : bounds[token, 1]]:
            if table.letters[at] != letter:
                return False
            at += 1
        at += 1
    return at == table.starts[phrase + 1]


@subroutine
def _has_line_end(gap: Ints) -> bool:
    found = False
    for letter in gap:
        found |= letter == _NEWLINE
    return found


@kernel
def _close_gaps(letters: Ints, bounds: Ints, is_continued: Flags, glue: int) -> None:
    """Join each flagged token to the next with `glue`, in place.

    The rest of the white space between them moves to the end of the phrase, with any line ends.
    """
    end = lines = 0  # of the phrase so far, and the line ends that it has passed
    for token in range(1, len(bounds)):
        if not is_continued[token - 1]:
            continue
        if token == 1 or not is_continued[token - 2]:
            end, lines = bounds[token - 1, 1], 0
        for letter in letters[bounds[token - 1, 1] : bounds[token, 0]]:
            lines += letter == _NEWLINE
        letters[end] = glue
        for position in range(bounds[token, 0], bounds[token, 1]):
            end += 1
            letters[end] = letters[position]
        end += 1
        if not is_continued[token]:
            for position in range(end, bounds[token, 1]):
                letters[position] = _NEWLINE if position - end < lines else ord(" ")
