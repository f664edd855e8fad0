"""Sort the n-grams that were read from an ARPA file into the levels of a BackoffTable.

Pruning may leave an n-gram without its history or its suffix. Such a missing n-gram is a *gap*. It
is added with the probability that backing off gives it, and a back-off weight of 1, which changes
no score.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.table import LogLevel, nodes_of
from wordclust.lm.ngram.trie import ABSENT, FIRST_ROOT, children_of, spans_of
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.runtime.reporting.progress import stop_if_cancelled


class Unsorted(NamedTuple):
    """An Unsorted holds the n-grams of one order, in any sequence, with their log10 values.

    If an n-gram is there twice, the first is used.
    """

    ngrams: Ints  # (n-grams, n): the symbols of each
    log_p: Floats  # NaN for a gap
    log_backoffs: Floats

    def at(self, selection: Ints | Flags) -> "Unsorted":
        """Return the n-grams that an array of indices or of flags selects."""
        return Unsorted._make(array[selection] for array in self)

    def with_gaps(self, gaps: Ints) -> "Unsorted":
        """Return these n-grams followed by the missing ones, `gaps`, with NaN as probability."""
        no_p = np.full(len(gaps), np.nan, np.float32)
        more = gaps, no_p, np.zeros_like(no_p)
        return Unsorted._make(map(np.concatenate, zip(self, more, strict=True)))


def sorted_levels(orders: list[Unsorted]) -> list[LogLevel]:
    """Sort each order's n-grams into a level of a trie, adding any missing history or suffix.

    The first of the `orders` must be the unigrams of all the symbols, already sorted.
    """
    orders = orders.copy()
    unigrams, log_p, log_backoffs = orders[0]
    levels = [LogLevel(np.array([len(log_p)]), unigrams[:, 0], log_p, log_backoffs)]
    while (shorter := len(levels)) < len(orders):
        # 1. Find each n-gram's history and suffix in the last level.
        ngrams = orders[shorter].ngrams
        nodes = nodes_of(levels)
        histories = _find_nodes(nodes, ngrams[:, :-1])
        suffixes = _find_nodes(nodes, ngrams[:, 1:])
        gaps = np.vstack([ngrams[histories == ABSENT, :-1], ngrams[suffixes == ABSENT, 1:]])
        if len(gaps):
            # 2. If some are missing, add them to that order and make its level again.
            orders[shorter - 1] = orders[shorter - 1].with_gaps(gaps)
            levels.pop()
        else:
            first = np.uint32(spans_of(nodes, FIRST_ROOT, shorter)[-1].start)
            levels.append(_level(orders[shorter], levels[-1], histories - first, suffixes - first))
        stop_if_cancelled()
    return levels


def _find_nodes(nodes: Ints, ngrams: Ints) -> Ints:
    """Return the trie's node for each row of symbols in `ngrams`, or ABSENT if it has none."""
    found: Ints = (FIRST_ROOT + 1 + ngrams[:, 0]).astype(np.uint32)
    for symbols in ngrams.T[1:]:
        found = children_of(nodes, found, symbols)
    return found


def _level(unsorted: Unsorted, shorter: LogLevel, histories: Ints, suffixes: Ints) -> LogLevel:
    """Sort one order's n-grams into a level, dropping repeats and giving the gaps probabilities.

    `histories` and `suffixes` are each n-gram's indices in the `shorter` level.
    """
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
