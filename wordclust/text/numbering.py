"""Split UTF-8 text at white space, and number its words from 1 in order of first occurrence.

    b a a⏎c b⏎    becomes    1 2 2 0 3 1 0

One pass over the bytes makes a key of each token, and a second looks the keys up in a hash table.
"""

from typing import Any, NamedTuple

import numpy as np

from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.compiling.prefetch import AHEAD
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.numeric.hashing import (
    FREE,
    KEY,
    VALUE,
    expect,
    home_row,
    next_row,
    no_rows,
    with_room,
)
from wordclust.text.reading import MARKERS, Reading

BREAK = 0  # the number of the sentence boundary

_NEWLINE = ord("\n")
_EXACT_BYTES = 7  # a word this short is its own key, in base 257; a longer one's key is a hash
_HASHED = 1 << 62
_NEVER, _AFTER_WORDS, _EVERY_LINE = range(3)  # when a line end is a BREAK


class _Words(NamedTuple):
    """A _Words holds the hash table of the words seen so far, and their spellings."""

    rows: Ints  # (capacity, 2): the hash table, from a word's key to its number
    letters: Ints  # the bytes of every word, each word followed by a newline
    starts: Ints  # by number: where the word begins in `letters`


class _Tokens(NamedTuple):
    """A _Tokens holds one token for each space of a text: the bytes just before that space.

    The token between two adjacent spaces is empty.
    """

    keys: Ints
    ends: Ints  # the position of the space


class WordNumbering:
    """A WordNumbering turns text into word numbers, and gives each new word the next number.

    `size` is the next number to be given. Normally a line end, `<s>` or `</s>` gives a BREAK if it
    ends a sentence, and never if the reading is continuous. With `every_line`, each line end
    gives a BREAK, even a blank line's, and `<s>` and `</s>` are ordinary words.
    """

    def __init__(self, reading: Reading, every_line: bool = False) -> None:
        self._words = _Words(
            rows=no_rows(),
            letters=np.zeros(0, np.uint8),
            starts=np.zeros(2, np.int64),
        )
        self._is_space = np.isin(np.arange(256), list(reading.spaces)).astype(np.int64)  # by byte
        self._breaks = _EVERY_LINE if every_line else _NEVER if reading.continuous else _AFTER_WORDS
        self.size = 1
        markers = (*MARKERS, *map(str.upper, MARKERS)) if reading.lowercase else MARKERS
        for marker in () if reading.verbatim or every_line else markers:
            # Enter it as word 1, then forget the word and point its row at the boundary.
            self.number(marker.encode(), BREAK)
            values = self._words.rows[:, VALUE]
            values[values == 1] = BREAK
            self.size = 1

    def number(self, text: bytes, previous: int) -> Ints:
        """Return the number of each token of `text`, with a BREAK for each end of a sentence.

        `previous` is the last number before `text`, so that a sentence is not ended twice.
        """
        most_words = self.size + len(text) // 2 + 2
        most_letters = self._words.starts[self.size] + len(text) + 1
        self._words = self._words._replace(
            rows=with_room(self._words.rows, most_words),
            letters=_at_least(self._words.letters, most_letters),
            starts=_at_least(self._words.starts, most_words),
        )
        padded = np.frombuffer(text + b" ", np.uint8)
        keys, ends = np.empty((2, len(padded)), np.int64)
        found = _split(padded, self._is_space, keys, ends)
        numbers = np.empty(found * 2, np.int32)
        tokens = _Tokens(keys[:found], ends[:found])
        length, self.size = _number(
            self._words, self.size, padded, tokens, self._breaks, previous, numbers
        )
        self._latest = padded, tokens
        return numbers[:length]

    def written_by(self, offsets: Ints | None = None) -> Ints:
        """Return how many numbers the latest text had given by each of these offsets in its bytes.

        A token counts if an offset is within it. By default the offsets are those of the line ends.
        """
        text, (written, ends) = self._latest
        if offsets is None:
            return written[text[ends] == _NEWLINE]
        return np.where(offsets < 0, 0, written[np.searchsorted(ends, offsets)])

    def longest(self) -> int:
        """Return the length in bytes of the longest word seen so far."""
        return int(np.diff(self._words.starts[: self.size + 1]).max()) - 1

    def spellings(self, first: int = 1) -> list[str]:
        """Return the words seen so far in order of number, starting with number `first`."""
        letters = self._words.letters[self._words.starts[first] : self._words.starts[self.size]]
        return letters.tobytes().decode("utf-8", "surrogateescape").split("\n")[:-1]


def _at_least(array: Ints, size: int) -> Ints:
    """Return `array`, or a copy padded with zeros if it has fewer than `size` entries."""
    return array if len(array) >= size else np.pad(array, (0, 2 * size - len(array)))


@kernel
def _split(text: Ints, is_space: Ints, keys: Ints, ends: Ints) -> int:
    """Fill in the key and the end of each token of `text`, and return how many tokens there are.

    `text` must end in a space. The loop has no branch, since no processor can predict word ends.
    """
    found = key = 0
    for position in range(len(text)):
        keys[np.uint64(found)] = key
        ends[np.uint64(found)] = position
        found += is_space[text[position]]
        key = (key * 257 + text[position] + 1) & (is_space[text[position]] - 1)
    return found


@kernel
def _number(
    words: _Words, size: int, text: Ints, tokens: _Tokens, breaks: int, previous: int, numbers: Ints
) -> tuple[int, int]:
    """Fill `numbers` with the tokens' word numbers and BREAKs, and add new words to `words`.

    `size` is the next free word number. Returns how many numbers were written, and the new `size`.
    Each token's key is replaced by how many had been written up to that token.
    """
    rows, letters, starts = words
    keys, ends = tokens
    length = start = 0
    for token in range(len(keys)):
        if token + AHEAD < len(keys):
            expect(
                rows, _key(keys[token + AHEAD], ends[token + AHEAD] - ends[token + AHEAD - 1] - 1)
            )
        end = ends[token]
        if end > start:
            # 1. Find the word's row. Long words may share a key, so compare their letters too.
            word = text[start:end]
            key = _key(keys[token], len(word))
            row = home_row(rows, key)
            while rows[row, KEY] != FREE:
                if rows[row, KEY] == key and (
                    len(word) <= _EXACT_BYTES or _spells(letters[starts[rows[row, VALUE]] :], word)
                ):
                    break
                row = next_row(rows, row)
            # 2. A new word takes the next number.
            if rows[row, KEY] == FREE:
                rows[row, KEY] = key
                rows[row, VALUE] = size
                _keep_spelling(words, size, word)
                size += 1
            # 3. Write the number. That of <s> and </s> is BREAK, and they count as line ends.
            if rows[row, VALUE] != BREAK or _is_break(breaks, previous):
                numbers[length] = previous = rows[row, VALUE]
                length += 1
        # 4. A line end may end a sentence.
        if text[end] == _NEWLINE and _is_break(breaks, previous):
            numbers[length] = previous = BREAK
            length += 1
        keys[token] = length
        start = end + 1
    return length, size


@subroutine
def _key(folded: int, length: int) -> int:
    """Return a token's key in the hash table, from its bytes `folded` into one integer.

    A short token's bytes fit whole, so its key is its own. A longer one's key is a hash, and is
    marked as such.
    """
    return folded | _HASHED * (length > _EXACT_BYTES)


@subroutine
def _is_break(breaks: int, previous: int) -> bool:
    """Return whether a line end after the number `previous` gives a BREAK, by the rule `breaks`."""
    return breaks == _EVERY_LINE or (breaks == _AFTER_WORDS and previous != BREAK)


@subroutine
def _spells(letters: Ints, word: Ints) -> bool:
    """Return whether `letters` begins with the bytes of `word` and then a newline."""
    for position in range(len(word)):
        if letters[position] != word[position]:
            return False
    return letters[len(word)] == _NEWLINE


@subroutine
def _keep_spelling(words: _Words, number: int, word: Ints) -> None:
    """Append the bytes of a new `word` to `words`, as the spelling of `number`."""
    start = words.starts[number]
    for position, letter in enumerate(word):
        words.letters[start + position] = letter
    words.letters[start + len(word)] = _NEWLINE
    words.starts[number + 1] = start + len(word) + 1


def with_entries(table: Any, first: int, entries: Any) -> Any:
    """Write `entries` into the array `table` from index `first`, growing it if it is too short.

    Returns the same array, or its longer copy.
    """
    if len(table) < first + len(entries):
        table = np.concatenate([table, np.zeros(first + 2 * len(entries), table.dtype)])
    table[first : first + len(entries)] = entries
    return table
