"""Numbered pieces of text, which are joined without the interpreter lock.

Other threads can then count one passage while this one tokenises the next.
"""

import numpy as np

from wordclust.runtime.compiling.jit import kernel
from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.numbering import with_entries


class Pieces:
    def __init__(self) -> None:
        self._size = 0
        self._letters = np.zeros(0, np.uint8)
        self._starts = np.zeros(1, np.int64)  # by number: where the piece begins in `_letters`

    def added(self, pieces: list[str]) -> Ints:
        """Keep these, and give their numbers."""
        encoded = [piece.encode("utf-8", "surrogatepass") for piece in pieces]
        end = self._starts[self._size]
        ends = end + np.cumsum(np.fromiter(map(len, encoded), np.int64))
        self._letters = with_entries(self._letters, end, np.frombuffer(b"".join(encoded), np.uint8))
        self._starts = with_entries(self._starts, self._size + 1, ends)
        self._size += len(pieces)
        return np.arange(self._size - len(pieces), self._size)

    def joined(self, numbers: Ints) -> str:
        text = np.empty(_copy(self._letters, self._starts, numbers, self._letters[:0]), np.uint8)
        _copy(self._letters, self._starts, numbers, text)
        return str(text.data, "utf-8", "surrogatepass")


@kernel
def _copy(letters: Ints, starts: Ints, numbers: Ints, text: Ints) -> int:
    """Fill `text` with the pieces, unless it is empty. Return their length."""
    length = 0
    for number in numbers:
        start = starts[number]
        size = starts[number + 1] - start
        if len(text):
            for place in range(size):
                text[np.uint64(length + place)] = letters[np.uint64(start + place)]
        length += size
    return length
