"""Fit the mixture's weights on held-out text."""

import math

import numpy as np

from wordclust.lm.interpolation import Mixer, Observed, fit_constant_weights, fit_gate
from wordclust.lm.kneser_ney import BACKOFF
from wordclust.lm.scorer import Scored, score_blocks
from wordclust.lm.store import Store
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import Floats
from wordclust.runtime.progress import notice
from wordclust.text.corpus.corpus import Corpus

DEV_TOKENS = 300_000  # more would not change the weights
_FEW_DEV_TOKENS = 20  # for each model
_STEPS_BEFORE_THE_GATE = 50


def fit_mixer(symbols: Symbols, store: Store, dev: Corpus | None) -> Mixer:
    models = len(store.parts)
    if dev is None or models == 1:
        return Mixer.constant(np.ones(1), store.order)
    scored = _score_dev(symbols, store, dev)
    if (tokens := len(scored.lengths)) < _FEW_DEV_TOKENS * models:
        notice(f"the weights are unreliable: the dev text's known tokens number only {tokens}")
    probabilities = scored.probabilities[:-1]
    if models == 2:  # the textbook's model
        return Mixer.constant(fit_constant_weights(probabilities), store.order)
    evidence = np.array(
        [store.evidence(part, nodes) for part, nodes in enumerate(scored.histories)]
    )
    mass = store.terms(0, scored.histories[0], BACKOFF).prod(axis=0)
    observed = Observed(probabilities, evidence[0], evidence, mass, mass * scored.unigrams)
    return fit_gate(observed, fit_constant_weights(probabilities, _STEPS_BEFORE_THE_GATE))


def earned_weights(symbols: Symbols, store: Store, dev: Corpus) -> Floats:
    """Each model's one weight, which is much quicker to fit."""
    return fit_constant_weights(_score_dev(symbols, store, dev).probabilities[:-1], steps=200)


def _score_dev(symbols: Symbols, store: Store, dev: Corpus) -> Scored:
    stream, models = symbols.encode(dev), len(store.parts)
    stride = math.ceil(np.count_nonzero(symbols.is_modelled(stream[1:])) / DEV_TOKENS)
    blocks = score_blocks(store, Mixer.constant(np.full(models, 1 / models), store.order), stream)
    kept = [
        scored.at(np.flatnonzero(symbols.is_modelled(block))[::stride]) for block, scored in blocks
    ]
    return Scored(*(np.concatenate(arrays, axis=-1) for arrays in zip(*kept, strict=True)))
