"""Caches of the recent text (Kuhn and De Mori 1990), with counts that fade as exp(−age / life).

Each estimates the next word from the text so far, smoothed toward a fixed distribution B:

    P(w | context) = (faded count of context then w + s · B(w)) / (faded count of context + s)

The context is nothing, the last word, or the last two, and B is the static mixture. Or it is the
word's own class, where the cache replaces P(w | its class) in every class model. Each sums to 1,
and so does their mixture, whose weights follow the history alone. Empty caches change nothing.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.cache.memory import Fading, Memory, Recalled
from wordclust.lm.interpolation import Mixer
from wordclust.lm.kneser_ney import EVIDENCE_A_LEVEL
from wordclust.lm.scorer import Scored
from wordclust.lm.store import Store
from wordclust.runtime.arrays import Floats, Ints

ORDER = 3  # the longest context is two words
ESTIMATES = 7  # the static mixture; by class and by word, for each of two lives; pairs; triples
EVIDENCE_SHAPE = (ORDER, EVIDENCE_A_LEVEL)
_SMOOTHING = 0.5  # the s of the caches by word; the weights make up for its being fixed
_FAINT = 0.02  # a count below this is as good as none


class Caching(NamedTuple):
    """What was fitted on dev text."""

    fading: Fading
    gate: Mixer

    def mix(self, store: Store, scored: Scored, static: Floats, recalled: Recalled) -> Floats:
        scores = np.einsum("elf,lft->et", self.gate.shared, evidence(store, scored, recalled))
        scores += self.gate.bias[:, None]
        weights = np.exp(scores - scores.max(axis=0))
        return (weights * estimates(static, recalled)).sum(axis=0) / weights.sum(axis=0)


def estimates(static: Floats, recalled: Recalled) -> Floats:
    by_word = (recalled.counts + _SMOOTHING * static) / (recalled.contexts + _SMOOTHING)
    return np.vstack([static, recalled.by_class, by_word])


def evidence(store: Store, scored: Scored, recalled: Recalled) -> Floats:
    """How much the caches have seen of the history, and then how much the word model has."""
    rows = np.zeros((*EVIDENCE_SHAPE, len(scored.lengths)), np.float32)
    rows[0] = np.log(recalled.contexts[1:] + _FAINT)
    of_words = store.evidence(0, scored.histories[0, : ORDER - 1])
    rows[1 : 1 + len(of_words)] = of_words
    return rows


def read_through(
    start: Memory, stream: Ints, blocks: Iterable[tuple[Ints, Scored]], file_ends: Ints | None
) -> Iterator[tuple[Ints, Scored, Recalled]]:
    """Recall each token of the scored blocks, and then learn it. Each file begins from `start`.

    With no `file_ends`, nothing is learnt.
    """
    learn = file_ends is not None
    memory, place = start.copy() if learn else start, 1
    ends = np.zeros(0, int) if file_ends is None else file_ends + 1
    for block, scored in blocks:
        within = ends[(ends > place) & (ends <= place + len(block))] - place
        for begin, end in pairwise(np.union1d(within, [0, len(block)]).tolist()):
            piece = scored if end - begin == len(block) else scored.at(slice(begin, end))
            known = stream[max(0, place + begin + 1 - ORDER) : place + end]
            yield block[begin:end], piece, memory.recall(known, piece, learn)
            if end in within:
                memory = start.copy()
        place += len(block)
