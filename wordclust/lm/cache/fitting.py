"""Fit the caches' lives, and then their weights, on held-out text."""

import numpy as np

from wordclust.lm.cache import Caching, estimates, evidence, read_through
from wordclust.lm.cache.memory import SHORTEST_LIFE, Fading, Memory
from wordclust.lm.fitting import DEV_TOKENS
from wordclust.lm.interpolation import Mixer, Observed, fit_constant_weights, fit_gate
from wordclust.lm.scorer import score_blocks
from wordclust.lm.store import Store
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import Floats
from wordclust.runtime.progress import progress
from wordclust.text.corpus.corpus import Corpus

_START = Fading(short_life=100, long_life=700, ngram_life=400, class_smoothing=1.5)
_LOWEST = Fading(SHORTEST_LIFE, SHORTEST_LIFE, SHORTEST_LIFE, 0.1)
_HIGHEST = Fading(10_000, 10_000, 10_000, 100)
_TRIALS, _EM_STEPS = 24, 20


def fit_caching(symbols: Symbols, store: Store, mixer: Mixer, dev: Corpus) -> Caching:
    from scipy.optimize import minimize

    stream = symbols.encode(dev)[:DEV_TOKENS]
    blocks, is_modelled = list(score_blocks(store, mixer, stream)), symbols.is_modelled(stream[1:])

    def observe(fading: Fading) -> tuple[Floats, Floats]:
        empty = Memory(store, symbols, fading)
        pieces = [
            (estimates(scored.probabilities[-1], recalled), evidence(store, scored, recalled))
            for _, scored, recalled in read_through(empty, stream, blocks, dev.document_ends)
        ]
        found, seen = (np.concatenate(each, axis=-1) for each in zip(*pieces, strict=True))
        return found.compress(is_modelled, axis=-1), seen.compress(is_modelled, axis=-1)

    def loss(logarithms: Floats) -> float:
        advance(1)
        probabilities = observe(Fading(*np.exp(logarithms).tolist()))[0]
        return -np.log(fit_constant_weights(probabilities, _EM_STEPS) @ probabilities).mean()

    with progress("fitting caches", _TRIALS) as advance:
        simplex = np.log(_START) + np.log(2) * np.eye(len(_START) + 1, len(_START))
        best = minimize(
            loss,
            simplex[-1],
            method="Nelder-Mead",
            bounds=np.log([_LOWEST, _HIGHEST]).T,
            options={"initial_simplex": simplex, "maxfev": _TRIALS},
        )
    fading = Fading(*np.clip(np.exp(best.x), _LOWEST, _HIGHEST).tolist())
    probabilities, common = observe(fading)
    tokens = probabilities.shape[1]
    no_own, no_cut = np.zeros((len(probabilities), 0, tokens)), np.zeros(tokens)
    observed = Observed(probabilities, common, no_own, no_cut, no_cut)
    return Caching(fading, fit_gate(observed, fit_constant_weights(probabilities, _EM_STEPS)))
