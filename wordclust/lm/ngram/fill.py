"""Turn counted n-grams into a trie whose nodes point to their Kneser-Ney terms.

`kneser_ney.py` defines an n-gram's statistics and its terms. Millions of nodes have the same few
statistics. So a node holds only the number of a row in a small table of terms, and takes 12 bytes.
"""

from itertools import pairwise

import numpy as np

from wordclust.lm.ngram.count import Level
from wordclust.lm.ngram.kneser_ney import (
    MORE,
    ONES,
    OWN,
    STATISTICS,
    TOTAL,
    TWOS,
    discounts_for,
    terms_of,
)
from wordclust.lm.ngram.trie import CHILDREN, SYMBOL
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints

TERMS = 2  # the third column of a node: its row in the table of terms

_REMEMBERED_ROWS = 1 << 14
_OUT_OF_ORDER = -1


def fill_trie(nodes: Ints, root: int, levels: list[Level]) -> Floats:
    """Write the levels into `nodes` as a trie that starts at `root`, and return its table of terms.

    Row 0 of the table is for an n-gram that does not occur. Raises ValueError if the levels do not
    form a trie.
    """
    size = len(levels[0].counts)
    # The root is a level of one node, and an empty level holds the longest n-grams' children.
    one = np.zeros(1, np.uint32)
    none = np.zeros(0, np.uint32)
    padded = Level(one, one, one), *levels, Level(np.zeros_like(levels[-1].counts), none, none)
    with_discounts = (
        (
            Level(*(array.astype(np.uint32, copy=False) for array in level)),
            discounts_for(level.counts),
        )
        for level in padded
    )
    terms = [terms_of(np.zeros((1, STATISTICS), np.int64), np.zeros(4), np.zeros(4))]
    start = root
    for (level, discounts), (longer, longer_discounts) in pairwise(with_discounts):
        lengths = len(longer.followers), int(longer.followers.sum()), len(longer.symbols)
        if lengths != (len(level.counts), len(longer.counts), len(longer.counts)):
            raise ValueError("the levels differ in length")
        stop = start + len(level.counts)
        statistics = np.empty((len(level.counts), STATISTICS), np.int64)  # unused rows cost nothing
        remembered = np.full(_REMEMBERED_ROWS, -1, np.int32)
        first_row = sum(map(len, terms))
        rows = _fill_level(
            nodes[start:stop], level, longer, size, stop, first_row, statistics, remembered
        )
        if rows == _OUT_OF_ORDER:
            raise ValueError("the symbols are not in order")
        terms.append(terms_of(statistics[:rows], discounts, longer_discounts))
        start = stop
    nodes[start, CHILDREN] = start
    return np.concatenate(terms)


@kernel
def _fill_level(
    nodes: Ints,
    level: Level,
    longer: Level,
    size: int,
    first_child: int,
    first_row: int,
    statistics: Ints,
    remembered: Ints,
) -> int:
    """Fill one level's nodes and their rows of `statistics`, and return the number of rows used.

    The nodes of the `longer` level start at `first_child`, and this level's terms at `first_row`.
    `remembered` is a hash table of recent rows, so that nodes can share them. The result is
    _OUT_OF_ORDER if some node's children are not rising symbols below `size`.
    """
    rows = child = 0
    for node in range(len(nodes)):
        nodes[node, SYMBOL] = level.symbols[node]
        nodes[node, CHILDREN] = first_child + child
        # 1. Add up the counts of the n-grams that extend this one.
        own = np.int64(level.counts[node])
        total = ones = twos = more = np.int64(0)
        previous = -1
        for _ in range(longer.followers[node]):
            if not previous < longer.symbols[child] < size:
                return _OUT_OF_ORDER
            previous = longer.symbols[child]
            count = longer.counts[child]
            total += count
            ones += 1 if count == 1 else 0
            twos += 1 if count == 2 else 0
            more += 1 if count > 2 else 0
            child += 1
        # 2. Reuse the latest row with this hash if it is equal. A collision only repeats a row.
        wanted = (own, total, ones, twos, more)
        slot = (own * 7919 + total * 613 + ones * 89 + twos * 2903 + more) & (_REMEMBERED_ROWS - 1)
        row = remembered[slot]
        if row < 0 or wanted != _as_tuple(statistics[row]):
            row = remembered[slot] = rows
            for column, value in enumerate(wanted):
                statistics[row, column] = value
            rows += 1
        nodes[node, TERMS] = first_row + row
    return rows


@subroutine
def _as_tuple(row: Ints) -> tuple[np.int64, ...]:
    return row[OWN], row[TOTAL], row[ONES], row[TWOS], row[MORE]
