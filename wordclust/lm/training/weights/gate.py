"""Fit weights that follow the history, by the likelihood of held-out text.

With g for the softmax of the scores in `mixture/weights.py`, one token's probability is

    P = above / below       above = Σ a(m)      a(m) = g(m) · (P_m − cut(m) · mass(m) · unigram(m))
                            below = Σ b(m)      b(m) = g(m) · (1   − cut(m) · mass(m))

where only word models have a cut. The loss is Σ −ln P over the tokens, plus a prior that pulls the
parameters to 0. For one token, its derivatives are

    by score(m):    b(m) / below − a(m) / above         "the weight that m had, less its credit"
    by cut(m):      g(m) · mass(m) · (unigram(m) / above − 1 / below)

A score is linear in its slopes, so a slope's derivative is that by the score times its evidence.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.mixture.weights import Mixer
from wordclust.lm.training.weights.constant import LEAST_WEIGHT
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.progress import progress

_STEPS = 60
_PRIOR = 4.0  # so that a short dev text keeps the constant weights
_LEAST_SPREAD = 0.01  # of evidence, some of which never varies
_TINY = 1e-30


class Unigrams(NamedTuple):
    """What the word models leave to their unigrams, as in Estimates."""

    rows: Ints  # (word models,)
    mass: Floats  # (word models, tokens)
    probabilities: Floats  # (word models, tokens)


def fit_gate(
    start: Floats,
    probabilities: Floats,
    shared_evidence: Floats,
    own_evidence: Floats | None = None,
    unigrams: Unigrams | None = None,
) -> Mixer:
    """Minimise the loss by L-BFGS, beginning from constant weights.

    start             (models,): those weights
    probabilities     (models, tokens)
    shared_evidence   (lengths, features, tokens): what every model's weight follows
    own_evidence      (models, lengths, features, tokens): what its own alone does
    unigrams          if word models are to have a cut
    """
    from scipy.optimize import minimize  # here, since a word model alone need not wait for it

    loss = GateLoss(start, probabilities, shared_evidence, own_evidence, unigrams)
    with progress("fitting weights", _STEPS) as advance:
        best = minimize(
            loss.with_gradient,
            np.zeros(loss.size),
            jac=True,
            method="L-BFGS-B",
            options={"maxiter": _STEPS},
            callback=lambda _: advance(1),
        )
    return loss.mixer(best.x)


class _Parameters(NamedTuple):
    """The slopes are for standardised evidence."""

    bias: Floats  # (models,)
    shared: Floats  # (models, shared features)
    own: Floats  # (models, own features)
    cuts: Floats  # (word models,)


class GateLoss:
    """The loss as a function of one vector, which is how SciPy wants the parameters.

    The vector holds each model's change of bias and its slopes, and then the logit of each cut.
    """

    def __init__(
        self,
        start: Floats,
        probabilities: Floats,
        shared_evidence: Floats,
        own_evidence: Floats | None,
        unigrams: Unigrams | None,
    ) -> None:
        models, tokens = probabilities.shape
        if own_evidence is None:
            own_evidence = np.zeros((models, 0, *shared_evidence.shape[1:]), np.float32)
        if unigrams is None:
            unigrams = Unigrams(np.zeros(0, int), np.zeros((0, tokens)), np.zeros((0, tokens)))
        self._start = np.log(start, dtype=np.float32)
        self._shared = _Standardised(shared_evidence)
        self._own = _Standardised(own_evidence)
        # Dividing each token's probabilities by a typical one makes 32 bits enough.
        typical = start @ probabilities
        self._probabilities = (probabilities / typical).astype(np.float32)
        self._word_rows = unigrams.rows
        self._mass = unigrams.mass.astype(np.float32)
        self._from_unigrams = (unigrams.mass * unigrams.probabilities / typical).astype(np.float32)
        self.size = models * (1 + self._shared.features + self._own.features) + len(unigrams.rows)

    def with_gradient(self, vector: Floats) -> tuple[float, Floats]:
        parameters = self._unpack(vector)
        cuts = parameters.cuts
        # 1. a(m) and b(m), each (models, tokens), and their sums.
        b = self._gate(parameters)
        a = b * self._probabilities
        of_words = b[self._word_rows]
        cut_weights = cuts[:, None].astype(np.float32) * of_words
        a[self._word_rows] -= cut_weights * self._from_unigrams
        b[self._word_rows] -= cut_weights * self._mass
        above = np.maximum(a.sum(axis=0), _TINY)
        below = np.maximum(b.sum(axis=0), _TINY)
        # 2. The loss.
        loss = _PRIOR * vector @ vector - np.log(above / below).sum(dtype=float)
        # 3. Its derivatives by the scores, and so by the bias and the slopes.
        by_score = b / below - a / above
        by_bias = by_score.sum(axis=1)
        by_shared = by_score @ self._shared.values.T
        by_own = (self._own.values @ by_score[:, :, None])[:, :, 0]
        # 4. Those by the cuts' logits: a cut changes by cut · (1 − cut) times its logit's change.
        steepness = (cuts * (1 - cuts))[:, None].astype(np.float32)
        by_cut = np.vecdot(steepness * of_words, self._from_unigrams / above - self._mass / below)
        gradient = np.append(np.column_stack([by_bias, by_shared, by_own]), by_cut)
        return loss, gradient + 2 * _PRIOR * vector

    def mixer(self, vector: Floats) -> Mixer:
        """The same weights, with slopes for the evidence as the models give it."""
        parameters = self._unpack(vector)
        shared = parameters.shared / self._shared.spread
        own = parameters.own / self._own.spread
        shifts = shared @ self._shared.centre + (own * self._own.centre).sum(axis=1)
        b = self._gate(parameters)
        b[self._word_rows] *= 1 - parameters.cuts[:, None].astype(np.float32) * self._mass
        mean = np.maximum((b / b.sum(axis=0)).mean(axis=1, dtype=float), LEAST_WEIGHT)
        return Mixer(
            bias=parameters.bias - shifts,
            shared=shared.reshape(len(mean), *self._shared.shape),
            own=own.reshape(self._own.shape),
            unigram_cuts=parameters.cuts,
            mean=mean / mean.sum(),
        )

    def _unpack(self, vector: Floats) -> _Parameters:
        from scipy.special import expit

        by_model, logits = np.split(vector, [len(vector) - len(self._word_rows)])
        table = by_model.reshape(len(self._start), -1).astype(np.float32)
        change, shared, own = np.split(table, [1, 1 + self._shared.features], axis=1)
        return _Parameters(change[:, 0] + self._start, shared, own, expit(logits))

    def _gate(self, parameters: _Parameters) -> Floats:
        """(models, tokens): g, the softmax of the scores."""
        from scipy.special import softmax

        by_shared = parameters.shared @ self._shared.values
        by_own = (parameters.own[:, None] @ self._own.values)[:, 0]
        return softmax(parameters.bias[:, None] + by_shared + by_own, axis=0)


class _Standardised:
    """Evidence with a mean of 0 and a spread of about 1, so that one prior suits every slope.

    From (…, lengths, features, tokens) it makes `values` of (…, all the features, tokens).
    """

    def __init__(self, evidence: Floats) -> None:
        *by_model, lengths, features, tokens = evidence.shape
        self.shape = evidence.shape[:-1]
        self.features = lengths * features
        evidence = evidence.reshape(*by_model, self.features, tokens)
        self.centre = evidence.mean(axis=-1, dtype=float)
        self.spread = evidence.std(axis=-1, dtype=float) + _LEAST_SPREAD
        self.values = evidence - self.centre[..., None].astype(np.float32)
        self.values /= self.spread[..., None].astype(np.float32)
