"""Fit a mixture's weights on held-out text.

1. Every model scores the text once.
2. EM finds one constant weight for each model (`constant.py`). Fitting stops here for word models
   alone, and for a text's word model with one class model, as in Manning and Schütze's section 6.3.
3. Any other mixture goes on to learn weights that depend on the history (`gate.py`).
"""

import math
from collections.abc import Sequence

import numpy as np

from wordclust.lm.mixture.component import Component, Estimates
from wordclust.lm.mixture.mixture import Mixture, Scored
from wordclust.lm.training.weights.constant import fit_constant_weights
from wordclust.lm.training.weights.gate import Unigrams, fit_gate
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus

DEV_TOKENS = 300_000  # more would not change the weights
_FEW_DEV_TOKENS = 20  # with fewer than this for each model, the weights are unreliable
_STEPS_BEFORE_THE_GATE = 50
_STEPS_TO_EARN = 200


def fit_mixture(components: Sequence[Component], found: Estimates) -> Mixture:
    """Return a Mixture of the components, with weights fitted on their scores for the dev text."""
    mixture = Mixture(components)  # with equal weights
    if len(mixture.models) == 1:
        return mixture
    models, tokens = found.probabilities.shape
    if tokens < _FEW_DEV_TOKENS * models:
        notice(f"the weights are unreliable: the dev text's known tokens number only {tokens}")
    is_textbook = models == 2 and len(components) == 1
    if is_textbook or models == len(mixture.word_rows):
        weights = fit_constant_weights(found.probabilities)
        return Mixture(components, mixture.constant_mixer(weights))
    mixer = fit_gate(
        start=fit_constant_weights(found.probabilities, _STEPS_BEFORE_THE_GATE),
        probabilities=found.probabilities,
        shared_evidence=mixture.shared_evidence(found),
        own_evidence=found.evidence,
        unigrams=Unigrams(mixture.word_rows, found.unigram_mass, found.unigrams),
    )
    return Mixture(components, mixer)


def earned_weights(components: Sequence[Component], found: Estimates) -> dict[str, float]:
    """Fit a constant weight for each model on its dev scores, and return the weights by name.

    This is a quick way to tell which models are worth keeping.
    """
    weights = fit_constant_weights(found.probabilities, _STEPS_TO_EARN)
    return dict(zip(Mixture(components).names, weights.tolist(), strict=True))


def dev_scores(symbols: Symbols, components: Sequence[Component], dev: Corpus) -> Estimates:
    """Score the dev text with every model, on an even sample of about DEV_TOKENS if it is longer.

    Unseen words are left out, unless the model was trained with `<unk>`.
    """
    stream = symbols.encode(dev)
    stride = math.ceil(np.count_nonzero(symbols.is_modelled(stream[1:])) / DEV_TOKENS)

    def sampled(block: Ints, scored: Scored) -> Estimates:
        return scored.estimates.at(np.flatnonzero(symbols.is_modelled(block))[::stride])

    pieces = list(Mixture(components).map_blocks(stream, sampled))
    return Estimates(*(np.concatenate(arrays, axis=-1) for arrays in zip(*pieces, strict=True)))
