"""Fit the mixture's weights on held-out text."""

import math

import numpy as np

from wordclust.lm.interpolation import Mixer
from wordclust.lm.kneser_ney import EVIDENCE, EVIDENCE_A_LEVEL
from wordclust.lm.scorer import score_blocks
from wordclust.lm.store import ORDER, Store
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.progress import notice
from wordclust.text.corpus import Corpus

_DEV_TOKENS = 300_000  # more would not change the weights
_FEW_DEV_TOKENS = 20  # for each model


def fit_mixer(symbols: Symbols, store: Store, dev: Corpus | None) -> Mixer:
    models = len(store.parts)
    even = Mixer.constant(np.full(models, 1 / models), store.order)
    if dev is None or models == 1:
        return even
    stream = symbols.encode(dev)
    tokens = np.count_nonzero(symbols.is_modelled(stream[1:]))
    if tokens < _FEW_DEV_TOKENS * models:
        notice(f"the weights are unreliable: the dev text's known tokens number only {tokens}")
    stride = math.ceil(tokens / _DEV_TOKENS)
    probabilities, histories = [], []
    for block, scored in score_blocks(store, even, stream):
        places = np.flatnonzero(symbols.is_modelled(block))[::stride]
        probabilities.append(scored.probabilities[:-1, places])
        histories.append(scored.histories[:, :, places])
    return Mixer.fit(np.hstack(probabilities), _evidence(store, np.concatenate(histories, axis=2)))


def _evidence(store: Store, histories: Ints) -> Floats:
    """As `Mixer.fit` takes it, with zeros for histories longer than a model's order."""
    models, lengths, tokens = histories.shape
    evidence = np.zeros((models, lengths, EVIDENCE_A_LEVEL, tokens), np.float32)
    for part in range(models):
        for length in range(store.parts[part, ORDER] - 1):
            evidence[part, length] = store.terms(
                part, histories[part, length], slice(EVIDENCE, None)
            ).T
    return evidence
