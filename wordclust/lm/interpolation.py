"""Interpolation: P(w | h) = Σ weight_m(h) · P_m(w | h), with weights fitted on held-out text.

EM finds one weight for each model. With several class models, the weights then learn to follow
the history: a softmax over how often the word model, and each model itself, saw each length of
it, and how much mass they keep for backing off. They depend on the history alone, so the mixture
still sums to 1.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.kneser_ney import EVIDENCE_A_LEVEL
from wordclust.runtime.arrays import Floats
from wordclust.runtime.progress import progress

_EM_STEPS, _EM_SETTLED = 500, 1e-7
_LEAST_WEIGHT = 1e-9  # keeps its logarithm finite
_GATE_STEPS = 60
_GATE_PRIOR = 4.0  # pulls the slopes to 0, so that a short dev text keeps EM's weights


class Mixer(NamedTuple):
    """The weights are softmax(`bias` + `shared` · word model's evidence + `own` · each one's)."""

    bias: Floats  # (models,)
    shared: Floats  # this and the next: (models, lengths of history, EVIDENCE_A_LEVEL)
    own: Floats
    mean: Floats  # (models,): the mean weights on the dev text

    @classmethod
    def constant(cls, weights: Floats, order: int) -> "Mixer":
        no_slopes = np.zeros((len(weights), order - 1, EVIDENCE_A_LEVEL))
        return cls(np.log(weights), no_slopes, no_slopes, weights)

    @classmethod
    def fit(cls, probabilities: Floats, evidence: Floats) -> "Mixer":
        """From (models, tokens) and (models, lengths of history, EVIDENCE_A_LEVEL, tokens)."""
        weights = fit_constant_weights(probabilities)
        models, lengths, _, tokens = evidence.shape
        if models <= 2:
            return cls.constant(weights, lengths + 1)
        flat = evidence.reshape(models, lengths * EVIDENCE_A_LEVEL, tokens)
        bias, shared, own, mean = _fit_gate(probabilities, flat, weights)
        return cls(bias, shared.reshape(evidence.shape[:3]), own.reshape(evidence.shape[:3]), mean)


def fit_constant_weights(probabilities: Floats) -> Floats:
    """EM on a (models, tokens) table: each weight becomes its model's mean share of the credit."""
    weights = np.full(len(probabilities), 1 / len(probabilities))
    for _ in range(_EM_STEPS):
        credit = weights * (probabilities @ (1 / (weights @ probabilities)))
        previous, weights = weights, np.maximum(credit / credit.sum(), _LEAST_WEIGHT)
        if abs(weights - previous).max() < _EM_SETTLED:
            break
    return weights / weights.sum()


def _fit_gate(probabilities: Floats, evidence: Floats, weights: Floats) -> Mixer:
    """Raise the likelihood further by L-BFGS, from EM's weights, on standardised evidence."""
    from scipy.optimize import minimize  # here, since a word model alone need not wait for it
    from scipy.special import softmax

    models, features, _ = evidence.shape
    centre, spread = evidence.mean(axis=2, dtype=float), evidence.std(axis=2, dtype=float) + 0.01
    evidence -= centre[:, :, None]
    evidence /= spread[:, :, None]
    ratios = (probabilities / (weights @ probabilities)).astype(np.float32)

    def weights_at(table: Floats) -> Floats:
        bias, shared, own = np.split(table.astype(np.float32), [1, 1 + features], axis=1)
        return softmax(bias + shared @ evidence[0] + (own[:, None] @ evidence)[:, 0], axis=0)

    def loss_and_gradient(vector: Floats) -> tuple[float, Floats]:
        gate = weights_at(start + vector.reshape(start.shape))
        joint = gate * ratios
        mixed = np.maximum(joint.sum(axis=0), 1e-30)
        error = gate - joint / mixed
        slopes = error.sum(axis=1), error @ evidence[0].T, (evidence @ error[:, :, None])[:, :, 0]
        loss = _GATE_PRIOR * vector @ vector - np.log(mixed).sum(dtype=float)
        return loss, np.column_stack(slopes).ravel() + 2 * _GATE_PRIOR * vector

    start = np.column_stack([np.log(weights), np.zeros((models, 2 * features))])
    with progress("fitting weights", _GATE_STEPS) as advance:
        found = minimize(
            loss_and_gradient,
            np.zeros(start.size),
            jac=True,
            method="L-BFGS-B",
            options={"maxiter": _GATE_STEPS},
            callback=lambda _: advance(1),
        )
    table = start + found.x.reshape(start.shape)
    shared, own = table[:, 1 : 1 + features] / spread[0], table[:, 1 + features :] / spread
    bias = table[:, 0] - shared @ centre[0] - (own * centre).sum(axis=1)
    mean = weights_at(table).mean(axis=1, dtype=float)
    return Mixer(bias, shared, own, mean / mean.sum())
