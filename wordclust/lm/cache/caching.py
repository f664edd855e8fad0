"""Mix a model's probabilities with those of caches of the recent text (Kuhn and De Mori 1990).

A cache's counts fade as exp(−age / life), where the age and the *life* are numbers of tokens. Each
cache estimates the next word from the text so far, smoothed toward a fixed distribution B:

    P(w | context) = (faded count of context then w + s · B(w)) / (faded count of context + s)

In the word and n-gram caches, the context is nothing, the last word, or the last two, and B is the
*static* mixture, which is the model without caches. In the class cache, the context is the word's
own class, and the estimate replaces P(w | its class) in every class model.

Each estimate sums to 1. So does their mixture, since its weights depend only on the history. Empty
caches leave the static probabilities as they are.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.cache.memory import Cached, Fading
from wordclust.lm.cache.ngram_cache import LONGEST_CONTEXT
from wordclust.lm.mixture.component import FEATURES
from wordclust.lm.mixture.mixture import AnyMixture, Scored
from wordclust.lm.mixture.weights import Mixer
from wordclust.runtime.numeric.arrays import Floats

CACHE_ORDER = LONGEST_CONTEXT + 1
ESTIMATES = 7  # the rows that `estimates` returns
EVIDENCE_SHAPE = (1 + LONGEST_CONTEXT, FEATURES)
_SMOOTHING = 0.5  # s in the word and n-gram caches; it is fixed, and the fitted weights adjust
_FAINT = 0.02  # added before taking a logarithm, so a count below this is as good as none


class Caching(NamedTuple):
    """A Caching holds the caches' settings and mixing weights, both fitted on dev text.

    The caches are not a Component, because they change as they read and they build on the mixture's
    result.
    """

    fading: Fading
    gate: Mixer  # gives the weights of the `estimates` from the `evidence`

    def mix(self, mixture: AnyMixture, scored: Scored, static: Floats, cached: Cached) -> Floats:
        """Return each token's probability with the caches mixed in.

        `static` is its probability without them, `scored` is the mixture's result for the same
        tokens, and `cached` is what the caches held before each.
        """
        scores = np.einsum("elf,lft->et", self.gate.shared, evidence(mixture, scored, cached))
        scores += self.gate.bias[:, None]
        weights = np.exp(scores - scores.max(axis=0))
        return (weights * estimates(static, cached)).sum(axis=0) / weights.sum(axis=0)


def estimates(static: Floats, cached: Cached) -> Floats:
    """Return each token's probability by the static mixture and by each cache, a row for each.

    The rows are the static mixture, the class cache with its short and its long life, the word
    cache with the same two lives, the bigram cache and the trigram cache.
    """
    by_word = [(each.counts + _SMOOTHING * static) / (each.totals + _SMOOTHING) for each in cached]
    return np.concatenate([static[None], cached.words.by_class, *by_word])


def evidence(mixture: AnyMixture, scored: Scored, cached: Cached) -> Floats:
    """Return the features of each token's history from which the caches' weights are computed.

    The shape is (*EVIDENCE_SHAPE, tokens). The first row has the logarithms of the faded counts of
    all words, of the last word and of the last two. The other rows say how well the first word
    model knows each length of the history.
    """
    rows = np.zeros((*EVIDENCE_SHAPE, len(scored.mixed)), np.float32)
    rows[0] = np.log(np.concatenate([cached.words.totals[-1:], cached.ngrams.totals]) + _FAINT)
    if len(mixture.word_rows):
        of_words = scored.estimates.evidence[mixture.word_rows[0], :LONGEST_CONTEXT]
        rows[1 : 1 + len(of_words)] = of_words
    return rows
