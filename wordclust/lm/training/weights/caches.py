"""Fit how fast the caches forget, and then their weights, on held-out text."""

import numpy as np

from wordclust.lm.cache.caching import Caching, estimates, evidence
from wordclust.lm.cache.class_cache import ClassModels
from wordclust.lm.cache.memory import SHORTEST_LIFE, Fading, Memory
from wordclust.lm.mixture.mixture import AnyMixture
from wordclust.lm.training.weights.constant import fit_constant_weights
from wordclust.lm.training.weights.fit import DEV_TOKENS
from wordclust.lm.training.weights.gate import fit_gate
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Floats
from wordclust.runtime.reporting.progress import progress
from wordclust.text.corpus.corpus import Corpus

_START = Fading(short_life=100, long_life=700, ngram_life=400, class_smoothing=1.5)
_LOWEST = Fading(SHORTEST_LIFE, SHORTEST_LIFE, SHORTEST_LIFE, 0.1)
_HIGHEST = Fading(10_000, 10_000, 10_000, 100)
_TRIALS = 24
_EM_STEPS = 20


def fit_caching(symbols: Symbols, mixture: AnyMixture, dev: Corpus) -> Caching:
    """Fit the fading and the weights of caches on top of `mixture`, to suit the `dev` text."""
    text = _DevText(symbols, mixture, dev)
    fading = _best_fading(text)
    probabilities, features = text.read(fading)
    start = fit_constant_weights(probabilities, _EM_STEPS)
    return Caching(fading, fit_gate(start, probabilities, shared_evidence=features))


class _DevText:
    """A _DevText holds the dev text and the mixture's scores for it, to try many caches on."""

    def __init__(self, symbols: Symbols, mixture: AnyMixture, dev: Corpus) -> None:
        self._symbols = symbols
        self._mixture = mixture
        self._class_models = ClassModels.of(mixture, len(symbols))
        self._stream = symbols.encode(dev)[:DEV_TOKENS]
        self._file_ends = dev.document_ends
        self._blocks = list(mixture.score_blocks(self._stream))
        self._is_modelled = symbols.is_modelled(self._stream[1:])

    def read(self, fading: Fading) -> tuple[Floats, Floats]:
        """Run the text through new caches, and return their probabilities and their evidence.

        The probabilities are (estimates, tokens), and the evidence is the features that the weights
        depend on. Unseen words are left out, unless the model was trained with `<unk>`.
        """
        empty = Memory(self._symbols, self._class_models, fading)
        pieces = [
            (estimates(scored.mixed, cached), evidence(self._mixture, scored, cached))
            for _, scored, cached in empty.read_through(self._stream, self._blocks, self._file_ends)
        ]
        probabilities, features = (
            np.concatenate(each, axis=-1).compress(self._is_modelled, axis=-1)
            for each in zip(*pieces, strict=True)
        )
        return probabilities, features


def _best_fading(text: _DevText) -> Fading:
    """Search for the Fading under which the caches give the dev text the highest likelihood.

    The search is Nelder and Mead's, over the logarithms. Each trial fits constant weights.
    """
    from scipy.optimize import minimize

    def loss(logarithms: Floats) -> float:
        advance(1)
        probabilities, _ = text.read(Fading(*np.exp(logarithms).tolist()))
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
    return Fading(*np.clip(np.exp(best.x), _LOWEST, _HIGHEST).tolist())
