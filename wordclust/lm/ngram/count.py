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
    boundary = size - 1
    levels = [unigram_level(np.bincount(stream[1:], minlength=size))]
    starts = 1 + np.argsort(stream[1:], kind="stable")  # of the last level's n-grams, sorted
    ngram_at = stream.astype(np.int32)  # by place: which n-gram of the last level starts there
    for n in range(2, order + 1):
        # 1. Put the symbol before each in front of it. A stable sort by that keeps all in order.
        starts = starts[stream[starts] != boundary] - 1 if n > 2 else starts - 1
        starts = starts[np.argsort(stream[starts], kind="stable")]
        # 2. Equal n-grams now stand together. Find the first of each run.
        firsts = stream[starts]
        suffixes = ngram_at[starts + 1]
        is_new = np.ones(len(starts), bool)
        is_new[1:] = (firsts[1:] != firsts[:-1]) | (suffixes[1:] != suffixes[:-1])
        runs = np.flatnonzero(is_new)
        examples = starts[runs]
        # 3. A shorter n-gram's count becomes the number of these that end in it.
        shorter = levels[-1]
        preceded = np.bincount(suffixes[runs], minlength=len(shorter.counts))
        levels[-1] = shorter._replace(
            counts=narrowed(np.where(preceded > 0, preceded, shorter.counts))
        )
        # 4. A run's length is its n-gram's count.
        levels.append(
            Level(
                followers=narrowed(np.bincount(ngram_at[examples], minlength=len(shorter.counts))),
                symbols=stream[examples + (n - 1)],
                counts=narrowed(np.diff(runs, append=len(starts))),
            )
        )
        ngram_at[starts] = np.cumsum(is_new, dtype=np.int32) - 1
        stop_if_cancelled()
    return levels
