"""Caches of the recent text (Kuhn and De Mori 1990), with counts that fade as exp(−age / life).

Each estimates the next word from the text so far, smoothed toward a fixed distribution B:

    P(w | context) = (faded count of context then w + s · B(w)) / (faded count of context + s)

The context is nothing, the last word, or the last two, and B is the static mixture. Or it is the
word's own class, where the cache replaces P(w | its class) in every class model. Each sums to 1,
and so does their mixture, whose weights follow the history alone. Empty caches change nothing.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.cache.memory import Cached, Fading
from wordclust.lm.cache.ngram_cache import LONGEST_CONTEXT
from wordclust.lm.mixture.component import FEATURES
from wordclust.lm.mixture.mixture import Mixture, Scored
from wordclust.lm.mixture.weights import Mixer
from wordclust.runtime.numeric.arrays import Floats

CACHE_ORDER = LONGEST_CONTEXT + 1
ESTIMATES = 7  # the static mixture; by class and by word, for each of two lives; bigrams; trigrams
EVIDENCE_SHAPE = (1 + LONGEST_CONTEXT, FEATURES)
_SMOOTHING = 0.5  # the s of the caches by word; the weights make up for its being fixed
_FAINT = 0.02  # a count below this is as good as none


class Caching(NamedTuple):
    """What was fitted on dev text.

    The caches are no Component: they change as they read, and they build on the mixture's result.
    """

    fading: Fading
    gate: Mixer

    def mix(self, mixture: Mixture, scored: Scored, static: Floats, cached: Cached) -> Floats:
        scores = np.einsum("elf,lft->et", self.gate.shared, evidence(mixture, scored, cached))
        scores += self.gate.bias[:, None]
        weights = np.exp(scores - scores.max(axis=0))
        return (weights * estimates(static, cached)).sum(axis=0) / weights.sum(axis=0)


def estimates(static: Floats, cached: Cached) -> Floats:
    """(ESTIMATES, tokens)"""
    by_word = [(each.counts + _SMOOTHING * static) / (each.totals + _SMOOTHING) for each in cached]
    return np.concatenate([static[None], cached.words.by_class, *by_word])


def evidence(mixture: Mixture, scored: Scored, cached: Cached) -> Floats:
    """(*EVIDENCE_SHAPE, tokens): how well the caches know the history, and the first word model."""
    rows = np.zeros((*EVIDENCE_SHAPE, len(scored.mixed)), np.float32)
    rows[0] = np.log(np.concatenate([cached.words.totals[-1:], cached.ngrams.totals]) + _FAINT)
    if len(mixture.word_rows):
        of_words = scored.estimates.evidence[mixture.word_rows[0], :LONGEST_CONTEXT]
        rows[1 : 1 + len(of_words)] = of_words
    return rows
