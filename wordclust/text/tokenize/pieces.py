"""Store numbered strings, and join them in compiled code that releases the interpreter lock.

Other threads can then count one passage while this one tokenises the next.
"""

import numpy as np

from wordclust.runtime.compiling.jit import kernel
from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.numbering import with_entries


class Pieces:
    """This class stores strings ("pieces") by number, and joins any sequence of them quickly."""

    def __init__(self) -> None:
        self._size = 0
        self._letters = np.zeros(0, np.uint8)
        self._starts = np.zeros(1, np.int64)  # where each piece begins in `_letters`

    def added(self, pieces: list[str]) -> Ints:
        """Store the strings, and return the numbers that they are given."""
        encoded = [piece.encode("utf-8", "surrogatepass") for piece in pieces]
        end = self._starts[self._size]
        ends = end + np.cumsum(np.fromiter(map(len, encoded), np.int64))
        self._letters = with_entries(self._letters, end, np.frombuffer(b"".join(encoded), np.uint8))
        self._starts = with_entries(self._starts, self._size + 1, ends)
        self._size += len(pieces)
        return np.arange(self._size - len(pieces), self._size)

    def joined(self, numbers: Ints) -> str:
        """Return the stored strings with these numbers, concatenated in this order."""
        text = np.empty(_copy(self._letters, self._starts, numbers, self._letters[:0]), np.uint8)
        _copy(self._letters, self._starts, numbers, text)
        return str(text.data, "utf-8", "surrogatepass")


@kernel
def _copy(letters: Ints, starts: Ints, numbers: Ints, text: Ints) -> int:
    """Copy the pieces with these `numbers` into `text`, and return their total length in bytes.

    Piece i is `letters[starts[i] : starts[i + 1]]`. If `text` is empty, only measure them.
    """
    length = 0
    for number in numbers:
        start = starts[number]
        size = starts[number + 1] - start
        if len(text):
            for offset in range(size):
                text[np.uint64(length + offset)] = letters[np.uint64(start + offset)]
        length += size
    return length
