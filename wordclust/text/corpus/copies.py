"""Find the parts of a text that repeat an earlier part, word for word.

Web pages, logs and mail repeat whole lines and documents. If one copy is held out and another is
trained on, the held-out text rewards a model for its memory alone.
"""

import numpy as np

from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.numbering import BREAK

_RUN = 8  # in a text without sentences, a repeated run of so many tokens is a copy
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)


def sentence_hashes(stream: Ints) -> tuple[Ints, Ints]:
    """Return a hash of each sentence of a stream, and its length with the BREAK that ends it."""
    breaks = np.flatnonzero(stream == BREAK)
    return np.add.reduceat(_run_hashes(stream, 2), breaks[:-1]), np.diff(breaks)


def first_sentences(stream: Ints) -> Ints:
    """Return for each position of a stream the same place in the first copy of its sentence."""
    hashes, lengths = sentence_hashes(stream)
    starts = lengths.cumsum() - lengths
    shifts = np.repeat(starts - starts[_firsts(hashes)], lengths)
    return np.arange(len(stream)) - np.append(0, shifts)


def first_runs(stream: Ints) -> Ints:
    """Return for each position of a stream the same place in the first copy of a run of tokens."""
    originals = np.arange(len(stream))
    if len(stream) > _RUN:
        firsts = _firsts(_run_hashes(stream, _RUN))
        copies = np.flatnonzero(firsts < originals[: len(firsts)])
        for offset in range(_RUN):
            originals[copies + offset] = firsts[copies] + offset
    # The first copy of one run may itself overlap a copy of another.
    while (originals != (earlier := originals[originals])).any():
        originals = earlier
    return originals


def _firsts(hashes: Ints) -> Ints:
    """Return for each hash the index at which it first occurs."""
    _, firsts, which = np.unique(hashes, return_index=True, return_inverse=True)
    return firsts[which]


def _run_hashes(stream: Ints, length: int) -> Ints:
    """Return a hash of the run of this `length` that starts at each position of the stream."""
    hashes = np.ones(len(stream) + 1 - length, np.uint64)
    for offset in range(length):
        hashes += stream[offset:][: len(hashes)].view(np.uint32)
        hashes *= _MULTIPLIER
        hashes ^= hashes >> _HALF
    return hashes
