"""Sort n-grams as a file lists them into the levels of a BackoffTable.

Pruning may leave an n-gram without its history or its suffix. Such a gap is filled with the
probability that backing off gives it, and a back-off weight of 1, which changes no score.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.table import LogLevel, nodes_of
from wordclust.lm.ngram.trie import ABSENT, FIRST_ROOT, children_of, spans_of
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.runtime.reporting.progress import stop_if_cancelled


class Unsorted(NamedTuple):
    """The n-grams of one order. Of two that are the same, the first counts."""

    ngrams: Ints  # (n-grams, n)
    log_p: Floats  # NaN for a gap
    log_backoffs: Floats

    def at(self, places: Ints | Flags) -> "Unsorted":
        return Unsorted._make(array[places] for array in self)

    def with_gaps(self, gaps: Ints) -> "Unsorted":
        no_p = np.full(len(gaps), np.nan, np.float32)
        more = gaps, no_p, np.zeros_like(no_p)
        return Unsorted._make(map(np.concatenate, zip(self, more, strict=True)))


def sorted_levels(orders: list[Unsorted]) -> list[LogLevel]:
    """The first of the `orders` must be every symbol in turn."""
    orders = orders.copy()
    unigrams, log_p, log_backoffs = orders[0]
    levels = [LogLevel(np.array([len(log_p)]), unigrams[:, 0], log_p, log_backoffs)]
    while (shorter := len(levels)) < len(orders):
        # 1. Find each n-gram's history and suffix in the last level.
        ngrams = orders[shorter].ngrams
        nodes = nodes_of(levels)
        histories = _nodes_of(nodes, ngrams[:, :-1])
        suffixes = _nodes_of(nodes, ngrams[:, 1:])
        gaps = np.vstack([ngrams[histories == ABSENT, :-1], ngrams[suffixes == ABSENT, 1:]])
        if len(gaps):
            # 2. If some are not there, make that level again with them.
            orders[shorter - 1] = orders[shorter - 1].with_gaps(gaps)
            levels.pop()
        else:
            first = np.uint32(spans_of(nodes, FIRST_ROOT, shorter)[-1].start)
            levels.append(_level(orders[shorter], levels[-1], histories - first, suffixes - first))
        stop_if_cancelled()
    return levels


def _nodes_of(nodes: Ints, ngrams: Ints) -> Ints:
    found: Ints = (FIRST_ROOT + 1 + ngrams[:, 0]).astype(np.uint32)
    for symbols in ngrams.T[1:]:
        found = children_of(nodes, found, symbols)
    return found


def _level(unsorted: Unsorted, shorter: LogLevel, histories: Ints, suffixes: Ints) -> LogLevel:
    keys = histories.astype(np.int64) << 32 | unsorted.ngrams[:, -1]
    order = np.argsort(keys)
    keys = keys[order]
    if (is_repeated := keys[1:] == keys[:-1]).any():
        order = np.minimum.reduceat(order, np.flatnonzero(np.append(True, ~is_repeated)))
        keys = np.unique(keys)
    log_p = unsorted.log_p[order]
    gaps = order[np.isnan(log_p)]
    log_p[np.isnan(log_p)] = shorter.log_backoffs[histories[gaps]] + shorter.log_p[suffixes[gaps]]
    followers = np.bincount(keys >> 32, minlength=len(shorter.symbols))
    return LogLevel(followers, keys.astype(np.int32), log_p, unsorted.log_backoffs[order])
