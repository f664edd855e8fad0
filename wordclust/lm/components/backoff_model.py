"""Score with a table of probabilities and back-off weights: the model of an ARPA file.

    P(w | h) = P(hw) if hw is listed, and otherwise backoff(h) · P(w | h less its first symbol)

It has no counts, so its evidence is ln(1 + the words listed after h), ln backoff(h), and 1 if none
is listed.
"""

from typing import Any

import numpy as np

from wordclust.lm.mixture.component import Continuations, Estimates, Kind, Model
from wordclust.lm.ngram.backoff import Listing
from wordclust.lm.ngram.table import FLOOR, LN_CHILDREN, LOG_BACKOFF, LOG_P, BackoffTable
from wordclust.lm.ngram.trie import (
    ABSENT,
    CHILDREN,
    FIRST_ROOT,
    HISTORY,
    NGRAM,
    SYMBOL,
    clear_children,
    lengthen,
    new_walk,
    node_of,
    start_walk,
)
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints

_LN_10 = np.log(10)
_LEAST_LOG = -300.0  # several weights of 10⁻⁹⁹ would multiply to 0
_STRONGEST_EVIDENCE = 10.0  # and one would swamp the rest of the evidence


class BackoffModel:
    """A BackoffModel is the component for one word model that was read from an ARPA file.

    Its symbols are the table's own, so it knows no endings.
    """

    def __init__(self, name: str, table: BackoffTable) -> None:
        self.table = table
        self.models = [Model(name, table.order, Kind.WORD, self._listings, unknown_share=1)]
        self._table_arrays = tuple(table)
        self._unigrams = 10 ** table.logs[table.spans[1], LOG_P].astype(float)
        self._labels = np.arange(len(self._unigrams), dtype=np.int32)

    def estimate(self, stream: Ints, found: Estimates) -> None:
        walk = new_walk(len(stream))
        _estimate(self._table_arrays, self._labels, self._unigrams, stream, tuple(found), walk)

    def add_next_words(
        self, asked: Continuations, weights: Floats, unigram_cuts: Floats, total: Floats
    ) -> None:
        listed = np.zeros((2, len(self._unigrams)))
        cut = unigram_cuts[0]
        _add_next(self.table, self._labels, self._unigrams, asked, weights[0], cut, listed, total)

    def _listings(self) -> list[Listing]:
        return [self.table.listing()]


@kernel
def _estimate(
    table_arrays: tuple[Any, ...],
    labels: Ints,
    unigrams: Floats,
    stream: Ints,
    estimate_arrays: tuple[Any, ...],
    walk: Ints,
) -> None:
    """Fill the Estimates of one back-off table, for the last positions of the stream.

    The table and Estimates come as plain tuples, since Numba is slow to recognise named ones.
    """
    table = BackoffTable(*table_arrays)
    found = Estimates(*estimate_arrays)
    log_p = found.probabilities[0]
    first = len(stream) - len(log_p)
    ngrams = walk[NGRAM, first:]
    histories = walk[HISTORY, first:]
    # 1. With no history.
    start_walk(FIRST_ROOT, labels, stream, walk)
    for at in range(len(log_p)):
        log_p[at] = table.logs[ngrams[at], LOG_P]
        found.lengths[0, at] = 1
        found.unigram_mass[0, at] = 1.0
        found.unigrams[0, at] = unigrams[stream[first + at]]
    # 2. With each longer history in turn: take the listed probability, or back off.
    for length in range(1, table.order):
        lengthen(table.nodes, walk)
        evidence = found.evidence[0, length - 1]
        for at in range(len(log_p)):
            history = table.histories[histories[at]]
            if ngrams[at] == ABSENT:
                log_p[at] += history[LOG_BACKOFF]
            else:
                log_p[at] = table.logs[ngrams[at], LOG_P]
                found.lengths[0, at] = length + 1
            found.unigram_mass[0, at] *= history[FLOOR]
            evidence[0, at] = history[LN_CHILDREN]
            evidence[1, at] = max(_LN_10 * history[LOG_BACKOFF], -_STRONGEST_EVIDENCE)
            evidence[2, at] = history[LN_CHILDREN] == 0
    # 3. Out of logarithms.
    for at in range(len(log_p)):
        found.probabilities[0, at] = _power_of_ten(log_p[at])


@kernel
def _add_next(
    table: BackoffTable,
    labels: Ints,
    unigrams: Floats,
    asked: Continuations,
    weights: Floats,
    cut: float,
    listed: Floats,
    total: Floats,
) -> None:
    """Add weight · P(word | history) by a back-off table to the `total` of each word asked about.

    `listed` is scratch space that is all 0, and is left so. Successive histories with the same last
    symbol share the look-up of its bigrams.
    """
    long = listed[0]
    short = listed[1]
    last = np.int64(ABSENT)
    for at, history in enumerate(asked.histories):
        history = history[max(0, len(history) + 1 - table.order) :]
        # 1. The bigrams, if the last symbol is not that of the history before.
        node = node_of(table.nodes, FIRST_ROOT, labels, history[-1:]) if len(history) else last
        if node != last:
            clear_children(table.nodes, last, short)
            last = node
            _spread(table, last, 0.0, short)
        # 2. The longer n-grams, longest first. The last node's children include all the others'.
        log_backoff = 0.0
        mass = np.float64(table.histories[last, FLOOR])
        node = np.int64(ABSENT)
        for start in range(len(history) - 1):
            node = node_of(table.nodes, FIRST_ROOT, labels, history[start:])
            _spread(table, node, log_backoff, long)
            log_backoff += table.histories[node, LOG_BACKOFF]
            mass *= table.histories[node, FLOOR]
        # 3. Each word has the probability of its longest n-gram, times the longer ones' weights.
        to_bigrams = _power_of_ten(log_backoff)
        to_unigrams = _power_of_ten(log_backoff + table.histories[last, LOG_BACKOFF])
        for index in range(asked.starts[at], asked.starts[at + 1]):
            word = asked.words[index]
            probability = long[word] or to_bigrams * short[word] or to_unigrams * unigrams[word]
            total[index] += weights[at] * (probability - cut * mass * unigrams[word])
        clear_children(table.nodes, node, long)
    clear_children(table.nodes, last, short)


@subroutine
def _spread(table: BackoffTable, node: np.int64, log_weight: float, listed: Floats) -> None:
    """Put the weighted probability of each word after `node` in `listed`, unless it has one."""
    for child in range(table.nodes[node, CHILDREN], table.nodes[node + 1, CHILDREN]):
        if listed[table.nodes[child, SYMBOL]] == 0:
            listed[table.nodes[child, SYMBOL]] = _power_of_ten(
                log_weight + table.logs[child, LOG_P]
            )


@subroutine
def _power_of_ten(log: float) -> float:
    return np.exp(_LN_10 * max(log, _LEAST_LOG))
