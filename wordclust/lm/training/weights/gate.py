"""Fit mixture weights that depend on the history, by the likelihood of held-out text.

The *gate* gives each model a score from the *evidence*: features that say how well the models know
the history. A *cut* is the share of a word model's unigram mass that is given to the other models.
With g for the softmax of the scores in `mixture/weights.py`, one token's probability is

    P = above / below       above = Σ a(m)      a(m) = g(m) · (P_m − cut(m) · mass(m) · unigram(m))
                            below = Σ b(m)      b(m) = g(m) · (1   − cut(m) · mass(m))

where only word models have a cut. The loss is Σ −ln P over the tokens, plus a prior that pulls the
parameters to 0. For one token, its derivatives are

    by score(m):    b(m) / below − a(m) / above         "the weight that m had, less its credit"
    by cut(m):      g(m) · mass(m) · (unigram(m) / above − 1 / below)

A score is linear in its slopes, so a slope's derivative is that by the score times its evidence.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from wordclust.lm.mixture.weights import Mixer
from wordclust.lm.training.weights.constant import LEAST_WEIGHT
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.progress import progress

_STEPS = 35  # Three times as many lower the perplexity of dev text by under 0.05%.
_PRIOR = 4.0  # so that a short dev text keeps the constant weights
_LEAST_SPREAD = 0.01  # added to each feature's standard deviation, since some never vary
_TINY = 1e-30
_TOKENS_AT_ONCE = 1 << 14  # Fixed blocks give the same sums on any number of threads.


class Unigrams(NamedTuple):
    """Unigrams holds how much each word model backs off to its unigrams, at each dev token."""

    rows: Ints  # (word models,): the index of each among all the models
    mass: Floats  # (word models, tokens): mass(m), the product of the back-off weights
    probabilities: Floats  # (word models, tokens): unigram(m), the token's unigram probability


def fit_gate(
    start: Floats,
    probabilities: Floats,
    shared_evidence: Floats,
    own_evidence: Floats | None = None,
    unigrams: Unigrams | None = None,
) -> Mixer:
    """Fit mixture weights that depend on the history, by L-BFGS, and return them as a Mixer.

    start             (models,): the constant weights to begin from
    probabilities     (models, tokens): each model's probability of each dev token
    shared_evidence   (lengths of history, features, tokens): features that affect every weight
    own_evidence      (models, lengths, features, tokens): features that affect one model's weight
    unigrams          given only if part of the word models' unigram mass is to be cut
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
    """_Parameters holds the gate's parameters by name, with slopes for standardised evidence."""

    bias: Floats  # (models,)
    shared: Floats  # (models, shared features)
    own: Floats  # (models, own features)
    cuts: Floats  # (word models,)


class GateLoss:
    """A GateLoss computes the dev text's loss and its gradient from one vector of parameters.

    SciPy wants them in that form. The vector holds each model's change of bias and its slopes, and
    then the logit of each cut. The arguments are those of `fit_gate`.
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
        starts = range(0, tokens, _TOKENS_AT_ONCE)
        self._blocks = [slice(start, start + _TOKENS_AT_ONCE) for start in starts]
        self.size = models * (1 + self._shared.features + self._own.features) + len(unigrams.rows)

    def with_gradient(self, vector: Floats) -> tuple[float, Floats]:
        """Return the loss at this vector of parameters, and its gradient."""
        share_of = partial(self._share, self._unpack(vector))
        losses, gradients = zip(*thread_map(share_of, self._blocks), strict=True)
        return float(_PRIOR * vector @ vector + sum(losses)), 2 * _PRIOR * vector + sum(gradients)

    def _share(self, parameters: _Parameters, tokens: slice) -> tuple[float, Floats]:
        """Return one block of tokens' share of the loss, and of its gradient."""
        cuts, mass, from_unigrams = (
            parameters.cuts,
            self._mass[:, tokens],
            self._from_unigrams[:, tokens],
        )
        # 1. a(m) and b(m), each (models, tokens), and their sums.
        b = self._gate(parameters, tokens)
        a = b * self._probabilities[:, tokens]
        of_words = b[self._word_rows]
        cut_weights = cuts[:, None].astype(np.float32) * of_words
        a[self._word_rows] -= cut_weights * from_unigrams
        b[self._word_rows] -= cut_weights * mass
        above = np.maximum(a.sum(axis=0), _TINY)
        below = np.maximum(b.sum(axis=0), _TINY)
        # 2. The loss.
        loss = -np.log(above / below).sum(dtype=float)
        # 3. Its derivatives by the scores, and so by the bias and the slopes.
        by_score = b / below - a / above
        by_bias = by_score.sum(axis=1)
        by_shared = by_score @ self._shared.values[:, tokens].T
        by_own = (self._own.values[..., tokens] @ by_score[:, :, None])[:, :, 0]
        # 4. Its derivatives by the cuts' logits, with d cut / d logit = cut · (1 − cut).
        steepness = (cuts * (1 - cuts))[:, None].astype(np.float32)
        by_cut = np.vecdot(steepness * of_words, from_unigrams / above - mass / below)
        return loss, np.append(np.column_stack([by_bias, by_shared, by_own]), by_cut).astype(float)

    def mixer(self, vector: Floats) -> Mixer:
        """Convert a vector of parameters to a Mixer, whose slopes are for the raw evidence."""
        parameters = self._unpack(vector)
        shared = parameters.shared / self._shared.spread
        own = parameters.own / self._own.spread
        shifts = shared @ self._shared.centre + (own * self._own.centre).sum(axis=1)
        b = self._gate(parameters, slice(None))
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
        """Split the optimiser's vector into the biases, the slopes and the cuts."""
        from scipy.special import expit

        by_model, logits = np.split(vector, [len(vector) - len(self._word_rows)])
        table = by_model.reshape(len(self._start), -1).astype(np.float32)
        change, shared, own = np.split(table, [1, 1 + self._shared.features], axis=1)
        return _Parameters(change[:, 0] + self._start, shared, own, expit(logits))

    def _gate(self, parameters: _Parameters, tokens: slice) -> Floats:
        """Return g, the softmax of the models' scores at these tokens, as (models, tokens)."""
        from scipy.special import softmax

        by_shared = parameters.shared @ self._shared.values[:, tokens]
        by_own = (parameters.own[:, None] @ self._own.values[..., tokens])[:, 0]
        return softmax(parameters.bias[:, None] + by_shared + by_own, axis=0)


class _Standardised:
    """A _Standardised holds evidence rescaled to a mean of 0 and a spread of about 1.

    One prior then suits every slope. The evidence is (…, lengths, features, tokens), and `values`
    is (…, lengths × features, tokens).
    """

    def __init__(self, evidence: Floats) -> None:
        *by_model, lengths, features, tokens = evidence.shape
        self.shape = evidence.shape[:-1]
        self.features = lengths * features
        evidence = evidence.reshape(*by_model, self.features, tokens)
        self.centre = evidence.mean(axis=-1, dtype=float)
        self.values = evidence - self.centre[..., None].astype(np.float32)
        squares = [np.square(row).mean(axis=-1, dtype=float) for row in self.values]
        self.spread = np.sqrt(np.reshape(squares, self.centre.shape)) + _LEAST_SPREAD
        self.values /= self.spread[..., None].astype(np.float32)
