"""Sort the n-grams that were read from an ARPA file into the levels of a BackoffTable.

Pruning may leave an n-gram without its history or its suffix. Such a missing n-gram is a *gap*. It
is added with the probability that backing off gives it, and a back-off weight of 1, which changes
no score.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.table import LogLevel, nodes_of
from wordclust.lm.ngram.trie import ABSENT, FIRST_ROOT, children_of, spans_of
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints, sorting_order
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.progress import stop_if_cancelled

_NGRAMS_AT_ONCE = 1 << 16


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

    The first of the `orders` must be the unigrams of all the symbols, already sorted. The list is
    used up, so that its memory can be freed.
    """
    highest = len(orders)
    unigrams, log_p, log_backoffs = orders[0]
    levels = [LogLevel(np.array([len(log_p)]), unigrams[:, 0], log_p, log_backoffs)]
    while (shorter := len(levels)) < highest:
        # 1. Find each n-gram's history and suffix in the last level.
        stop_if_cancelled()
        keys, gaps = _keys_and_gaps(levels, orders[shorter])
        if len(gaps):
            # 2. If some are missing, add them to that order and make its level again.
            orders[shorter - 1] = orders[shorter - 1].with_gaps(gaps)
            levels.pop()
            continue
        log_p, log_backoffs = orders[shorter][1:]
        if shorter + 1 == highest:
            orders.clear()  # No level will be made again.
            log_backoffs = np.zeros(0, np.float32)
        levels.append(_level(keys, log_p, log_backoffs, levels))
    return levels


def _keys_and_gaps(levels: list[LogLevel], unsorted: Unsorted) -> tuple[Ints, Ints]:
    """Return the keys of the next order's n-grams, and the histories and suffixes that are missing.

    A key holds the index of the n-gram's history in the last level, and then its last symbol. This
    also gives each gap among the n-grams its probability, once nothing is missing for it.
    """
    nodes, shorter = nodes_of(levels), levels[-1]
    first = np.int64(spans_of(nodes, FIRST_ROOT, len(levels))[-1].start)
    keys = np.empty(len(unsorted.ngrams), np.int64)

    def gaps_in(start: int) -> Ints:
        part = slice(start, start + _NGRAMS_AT_ONCE)
        ngrams, log_p = unsorted.ngrams[part], unsorted.log_p[part]
        histories = _find_nodes(nodes, ngrams[:, :-1])
        suffixes = _find_nodes(nodes, ngrams[:, 1:])
        keys[part] = (histories - first) << _symbol_bits(levels) | ngrams[:, -1]
        is_due = np.isnan(log_p) & (histories != ABSENT) & (suffixes != ABSENT)
        backoffs = shorter.log_backoffs[histories[is_due] - first]
        log_p[is_due] = backoffs + shorter.log_p[suffixes[is_due] - first]
        return np.vstack([ngrams[histories == ABSENT, :-1], ngrams[suffixes == ABSENT, 1:]])

    return keys, np.vstack(thread_map(gaps_in, range(0, len(keys) or 1, _NGRAMS_AT_ONCE)))


def _symbol_bits(levels: list[LogLevel]) -> int:
    return len(levels[0].symbols).bit_length()


def _find_nodes(nodes: Ints, ngrams: Ints) -> Ints:
    """Return the trie's node for each row of symbols in `ngrams`, or ABSENT if it has none."""
    found: Ints = (FIRST_ROOT + 1 + ngrams[:, 0]).astype(np.uint32)
    for symbols in ngrams.T[1:]:
        found = children_of(nodes, found, symbols)
    return found


def _level(keys: Ints, log_p: Floats, log_backoffs: Floats, levels: list[LogLevel]) -> LogLevel:
    """Sort the n-grams that follow the `levels` by their `keys`, which are overwritten.

    Of n-grams with the same key, only the first is kept. `log_backoffs` is empty at the top order,
    whose n-grams are never a history.
    """
    order = sorting_order(keys)
    keys[:] = keys[order]
    if (is_repeated := keys[1:] == keys[:-1]).any():
        is_kept = np.append(True, ~is_repeated)
        order, keys = order[is_kept], keys[is_kept]
    log_p = log_p[order]
    log_backoffs = log_backoffs[order] if len(log_backoffs) else log_backoffs
    del order
    symbols = keys.astype(np.uint32)
    symbols &= (1 << _symbol_bits(levels)) - 1
    keys >>= _symbol_bits(levels)
    followers = np.bincount(keys, minlength=len(levels[-1].symbols)).astype(np.int32)
    return LogLevel(followers, symbols.view(np.int32), log_p, log_backoffs)
