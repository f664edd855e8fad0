"""Find where the lines of some raw prose ended, within the text that the tokeniser made of it.

The tokeniser moves white space about, but keeps every visible character in order. So a line ends
after the token at which the same number of visible bytes has gone by.
"""

import numpy as np

from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.reading import Reading
from wordclust.text.tokenize.prose import without_invisibles


def source_line_ends(prose: str, tokenised: bytes) -> Ints:
    """Return for each line end of `prose` the offset in `tokenised` of the space after that line.

    The offset is −1 if no token has come yet.
    """
    offsets, visible, total = _spaces(tokenised)
    source = prose.encode("utf-8", "surrogatepass")
    own_offsets, own_visible, own_total = _spaces(source)
    if own_total != total:  # seldom so, and removing the invisible characters is slow
        source = Reading(tokenize=True).normalise(without_invisibles(prose)).encode()
        own_offsets, own_visible, _ = _spaces(source)
    wanted = own_visible[np.frombuffer(source, np.uint8)[own_offsets] == ord("\n")]
    return np.append(-1, offsets).take(np.searchsorted(np.append(0, visible), wanted), mode="clip")


def _spaces(text: bytes) -> tuple[Ints, Ints, int]:
    """Return the offset of each space, the visible bytes before each, and their total."""
    offsets = np.flatnonzero(np.frombuffer(text, np.uint8) <= ord(" "))
    return offsets, offsets - np.arange(len(offsets)), len(text) - len(offsets)
