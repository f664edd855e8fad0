"""This module stores a back-off model that has probabilities but no counts as a trie.

`backoff.py` has the model's formula. The trie holds the history and the suffix of each n-gram too.
It takes 12 bytes for each n-gram, and 12 more for each one below the top order. Probabilities are
kept as log10, since 32 bits cannot hold the 10⁻⁹⁹ that stands for 0.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.backoff import Listed, Listing
from wordclust.lm.ngram.trie import (
    CHILDREN,
    FIRST_ROOT,
    SYMBOL,
    child_counts,
    children_of,
    histories_of,
    node_count,
    spans_of,
    suffixes_of,
)
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.numeric.sparse_counts import row_blocks
from wordclust.runtime.parallel.threads import thread_map

LOG_P = 2  # the third column of a node: the log10 of its probability
# The columns of a history h. FLOOR is a lower bound, at most 1, on the ratio of P(w | h) to
# P(w | h without its first symbol). In an interpolated model it is the back-off weight.
# LN_CHILDREN is ln(1 + the number of n-grams that are listed after h).
LOG_BACKOFF, FLOOR, LN_CHILDREN = range(3)

_NGRAMS_AT_ONCE = 1 << 16


class LogLevel(NamedTuple):
    """A LogLevel holds one order's sorted n-grams, with log10 probabilities and back-off weights.

    The level of the unigrams has every symbol.
    """

    followers: Ints  # for each n-gram of the level below, how many of these have it as history
    symbols: Ints  # the last symbol of each n-gram
    log_p: Floats
    log_backoffs: Floats  # not used at the top order


class BackoffTable(NamedTuple):
    """A BackoffTable holds a back-off model, such as an ARPA file's, as a trie to score with."""

    nodes: Ints  # (nodes, 3): the columns SYMBOL, CHILDREN and LOG_P
    logs: Floats  # `nodes` viewed as floats, for reading the column LOG_P
    histories: Floats  # (nodes below the top order, 3): LOG_BACKOFF, FLOOR and LN_CHILDREN
    order: int

    @classmethod
    def of(cls, levels: list[LogLevel]) -> "BackoffTable":
        """Build the table from a level for each order. Raises ValueError if they form no trie."""
        nodes = nodes_of(levels)
        spans = spans_of(nodes, FIRST_ROOT, len(levels))
        terms = np.zeros((spans[-1].start, 3), np.float32)
        suffixes: Ints = np.full(len(levels[0].symbols), FIRST_ROOT, np.uint32)
        for n, (shorter, level) in enumerate(pairwise(levels), 1):
            own = terms[spans[n]]
            own[:, LOG_BACKOFF] = own[:, FLOOR] = shorter.log_backoffs
            suffixes = _lower_floors(nodes, spans[n], suffixes, own[:, FLOOR], n + 1 < len(levels))
            own[:, FLOOR] = 10 ** np.minimum(own[:, FLOOR], 0)
            own[:, LN_CHILDREN] = np.log1p(level.followers, dtype=np.float32)
        terms[: spans[1].start, FLOOR] = 1
        return cls(nodes, nodes.view(np.float32), terms, len(levels))

    @classmethod
    def of_listing(cls, listing: Listing) -> "BackoffTable":
        """Build the table that holds the same model as a listing."""
        levels: list[LogLevel] = []
        for listed in listing:
            shorter = len(levels[-1].symbols) if levels else 1
            backoffs = np.ones(0) if listed.backoffs is None else listed.backoffs
            logs = (np.log10(each).astype(np.float32) for each in (listed.probabilities, backoffs))
            followers = np.bincount(listed.histories, minlength=shorter)
            levels.append(LogLevel(followers, listed.symbols, *logs))
        return cls.of(levels)

    @property
    def spans(self) -> list[slice]:
        """The slices of `nodes` that hold the root and then the n-grams of each order."""
        return spans_of(self.nodes, FIRST_ROOT, self.order)

    def levels(self) -> list[LogLevel]:
        """Return the levels that the table was built from, one for each order."""
        return [
            LogLevel(
                followers=child_counts(self.nodes, shorter),
                symbols=self.nodes[span, SYMBOL],
                log_p=self.logs[span, LOG_P],
                log_backoffs=self.histories[span, LOG_BACKOFF],
            )
            for shorter, span in pairwise(self.spans)
        ]

    def listing(self) -> Listing:
        """Return the same model as a listing, with plain probabilities rather than logarithms."""
        histories = histories_of(self.nodes, self.spans)
        suffixes = suffixes_of(self.nodes, self.spans, histories)
        return [
            Listed(
                histories[n],
                suffixes[n],
                level.symbols.astype(np.int32),
                10 ** level.log_p.astype(float),
                10 ** level.log_backoffs.astype(float) if n + 1 < self.order else None,
            )
            for n, level in enumerate(self.levels())
        ]


def _lower_floors(
    nodes: Ints, span: slice, suffixes: Ints, log_floors: Floats, keeps_suffixes: bool
) -> Ints:
    """Lower each history's floor to the least log ratio of a child's probability to its suffix's.

    `span` has the histories' nodes, and `suffixes` their suffixes' nodes. With `keeps_suffixes`,
    the result is the same for their children. Raises ValueError if the trie lacks a suffix.
    """
    log_p = nodes.view(np.float32)[:, LOG_P]
    starts = nodes[span.start : span.stop + 1, CHILDREN]

    def lower(block: slice) -> Ints:
        own = starts[block.start : block.stop + 1].astype(np.int64)
        children, sizes = slice(own[0], own[-1]), np.diff(own)
        found = children_of(nodes, np.repeat(suffixes[block], sizes), nodes[children, SYMBOL])
        if not found.all():
            raise ValueError("an n-gram's suffix is missing")
        parents = np.flatnonzero(sizes)
        least = np.minimum.reduceat(log_p[children] - log_p[found], own[parents] - own[0])
        log_floors[block][parents] = np.minimum(log_floors[block][parents], least)
        return found if keeps_suffixes else found[:0].copy()

    blocks = row_blocks(starts - starts[0], _NGRAMS_AT_ONCE)
    return np.concatenate([suffixes[:0], *thread_map(lower, blocks)])


def nodes_of(levels: list[LogLevel]) -> Ints:
    """Build the array of trie nodes for the levels, with probabilities but no back-off weights."""
    sizes = [len(level.symbols) for level in levels]
    nodes = np.zeros((FIRST_ROOT + node_count(sizes), 3), np.uint32)
    nodes[FIRST_ROOT:, CHILDREN] = len(nodes) - 1
    shorter = slice(FIRST_ROOT, FIRST_ROOT + 1)
    for level, size in zip(levels, sizes, strict=True):
        if level.followers.sum() != size:
            raise ValueError("the levels differ in length")
        span = slice(shorter.stop, shorter.stop + size)
        nodes[shorter, CHILDREN] = span.start
        nodes[shorter, CHILDREN][1:] += np.cumsum(level.followers[:-1], dtype=np.uint32)
        nodes[span, SYMBOL] = level.symbols
        nodes.view(np.float32)[span, LOG_P] = level.log_p
        shorter = span
    return nodes
