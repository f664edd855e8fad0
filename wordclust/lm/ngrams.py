"""Count the n-grams of a stream of symbols, into the levels of a trie.

Symbols are 0 to size − 1, and the last is the sentence boundary: <s> as a history, </s> when
predicted. Every symbol is a unigram, seen or not.
"""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.arrays import Ints, narrowed
from wordclust.runtime.progress import stop_if_cancelled


class Level(NamedTuple):
    """The n-grams of one order, sorted. Those that extend one shorter n-gram stand together."""

    followers: Ints  # for each n-gram of the level before: how many of these extend it
    symbols: Ints  # each one's last symbol
    counts: Ints


def unigram_level(counts: Ints) -> Level:
    return Level(np.array([len(counts)]), narrowed(np.arange(len(counts))), narrowed(counts))


def count_ngrams(stream: Ints, size: int, order: int) -> list[Level]:
    """Kneser-Ney's counts for a stream that begins and ends with the boundary.

    Below the top order, an n-gram's count is the number of distinct symbols before it. One that
    begins with <s> has none, and keeps its plain count.
    """
    stream = stream.astype(np.min_scalar_type(size))  # NumPy sorts 16 bits in linear time
    levels = [unigram_level(np.bincount(stream[1:], minlength=size))]
    # Where each n-gram of the last level starts, in their sorted order; and by place, which it is.
    starts, ngram_at = 1 + np.argsort(stream[1:], kind="stable"), stream.astype(np.int32)
    for n in range(2, order + 1):
        # A symbol in front makes a longer one, and a stable sort by that symbol keeps all in order.
        starts = starts[stream[starts] != size - 1] - 1 if n > 2 else starts - 1
        starts = starts[np.argsort(stream[starts], kind="stable")]
        firsts, suffixes = stream[starts], ngram_at[starts + 1]
        is_new = np.ones(len(starts), bool)
        is_new[1:] = (firsts[1:] != firsts[:-1]) | (suffixes[1:] != suffixes[:-1])
        places = np.flatnonzero(is_new)
        examples, shorter = starts[places], levels.pop()
        preceded = np.bincount(suffixes[places], minlength=len(shorter.counts))
        levels += [
            shorter._replace(counts=narrowed(np.where(preceded > 0, preceded, shorter.counts))),
            Level(
                followers=narrowed(np.bincount(ngram_at[examples], minlength=len(shorter.counts))),
                symbols=stream[examples + (n - 1)],
                counts=narrowed(np.diff(places, append=len(starts))),
            ),
        ]
        ngram_at[starts] = np.cumsum(is_new, dtype=np.int32) - 1
        stop_if_cancelled()
    return levels
