"""Interpolation: P(w | h) = Σ weight_m(h) · P_m(w | h), with weights fitted on held-out text.

EM finds one weight for each model. With several class models, the weights then learn to follow
the history: a softmax over how often the word model, and each model itself, saw each length of
it, and how much mass they keep for backing off. They depend on the history alone, so the mixture
still sums to 1.

What the word model leaves to its unigrams, the class models spend far better. So a fitted share of
that mass is cut from it, and the weights are scaled to sum to 1 again.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.kneser_ney import EVIDENCE_A_LEVEL
from wordclust.runtime.arrays import Floats
from wordclust.runtime.progress import progress

_EM_SETTLED = 1e-7
_LEAST_WEIGHT = 1e-9  # keeps its logarithm finite
_GATE_STEPS = 60
_GATE_PRIOR = 4.0  # pulls the slopes to 0, so that a short dev text keeps EM's weights


class Mixer(NamedTuple):
    """The weights are softmax(`bias` + `shared` · common evidence + `own` · each model's own)."""

    bias: Floats  # (models,)
    shared: Floats  # this and the next: (models, lengths of history, EVIDENCE_A_LEVEL)
    own: Floats
    unigram_cut: float
    mean: Floats  # (models,): the mean weights on the dev text

    @classmethod
    def constant(cls, weights: Floats, order: int) -> "Mixer":
        no_slopes = np.zeros((len(weights), order - 1, EVIDENCE_A_LEVEL))
        return cls(np.log(weights), no_slopes, no_slopes, 0.0, weights)


class Observed(NamedTuple):
    """What the models made of the dev text. The last axis of each array is its tokens."""

    probabilities: Floats  # by model
    common: Floats  # the evidence that every model's weight may follow
    own: Floats  # each model's own evidence
    unigram_mass: Floats  # what the first model leaves to its unigrams
    unigram_part: Floats  # the part of its probability that comes from them


def fit_constant_weights(probabilities: Floats, steps: int = 500) -> Floats:
    """EM on a (models, tokens) table: each weight becomes its model's mean share of the credit."""
    weights = np.full(len(probabilities), 1 / len(probabilities))
    for _ in range(steps):
        credit = weights * (probabilities @ (1 / (weights @ probabilities)))
        previous, weights = weights, np.maximum(credit / credit.sum(), _LEAST_WEIGHT)
        if abs(weights - previous).max() < _EM_SETTLED:
            break
    return weights / weights.sum()


def fit_gate(observed: Observed, weights: Floats) -> Mixer:
    """Raise the likelihood further by L-BFGS, from EM's `weights`, on standardised evidence."""
    from scipy.optimize import minimize  # here, since a word model alone need not wait for it
    from scipy.special import expit, softmax

    common, common_centre, common_spread = _standardised(observed.common)
    own, own_centre, own_spread = _standardised(observed.own)
    typical = weights @ observed.probabilities  # dividing by it keeps 32 bits enough
    ratios = (observed.probabilities / typical).astype(np.float32)
    unigram_part = (observed.unigram_part / typical).astype(np.float32)
    unigram_mass = observed.unigram_mass.astype(np.float32)
    shared_size, own_size = common_centre.size, own_centre[0].size
    common, own = (
        common.reshape(shared_size, len(typical)),
        own.reshape(len(own), own_size, len(typical)),
    )

    def unpacked(vector: Floats) -> tuple[Floats, Floats, Floats, float]:
        table = vector[:-1].reshape(len(weights), -1).astype(np.float32)
        bias, shared_slopes, own_slopes = np.split(table, [1, 1 + shared_size], axis=1)
        return (
            bias + np.log(weights[:, None], dtype=np.float32),
            shared_slopes,
            own_slopes,
            float(expit(vector[-1])),
        )

    def gate_at(vector: Floats) -> Floats:
        bias, shared_slopes, own_slopes, _ = unpacked(vector)
        return softmax(bias + shared_slopes @ common + (own_slopes[:, None] @ own)[:, 0], axis=0)

    def loss_and_gradient(vector: Floats) -> tuple[float, Floats]:
        """P = Σ joint / Σ masses, where the first model's terms lose the cut."""
        masses, cut = gate_at(vector), unpacked(vector)[-1]
        joint, first = masses * ratios, masses[0].copy()
        joint[0] -= cut * first * unigram_part
        masses[0] -= cut * first * unigram_mass
        mixed, total = np.maximum(joint.sum(axis=0), 1e-30), np.maximum(masses.sum(axis=0), 1e-30)
        error = masses / total - joint / mixed
        slopes = error.sum(axis=1), error @ common.T, (own @ error[:, :, None])[:, :, 0]
        by_cut = cut * (1 - cut) * first @ (unigram_part / mixed - unigram_mass / total)
        loss = _GATE_PRIOR * vector @ vector - np.log(mixed / total).sum(dtype=float)
        return loss, np.append(np.column_stack(slopes), by_cut) + 2 * _GATE_PRIOR * vector

    with progress("fitting weights", _GATE_STEPS) as advance:
        best = minimize(
            loss_and_gradient,
            np.zeros(len(weights) * (1 + shared_size + own_size) + 1),
            jac=True,
            method="L-BFGS-B",
            options={"maxiter": _GATE_STEPS},
            callback=lambda _: advance(1),
        ).x
    bias, shared_slopes, own_slopes, cut = unpacked(best)
    shared_slopes = shared_slopes / common_spread.ravel()
    own_slopes = own_slopes / own_spread.reshape(own_slopes.shape)
    shifts = shared_slopes @ common_centre.ravel() + (
        own_slopes * own_centre.reshape(own_slopes.shape)
    ).sum(axis=1)
    masses = gate_at(best)
    masses[0] *= 1 - cut * unigram_mass
    mean = np.maximum((masses / masses.sum(axis=0)).mean(axis=1, dtype=float), _LEAST_WEIGHT)
    return Mixer(
        bias=bias[:, 0] - shifts,
        shared=shared_slopes.reshape(len(weights), *common_centre.shape),
        own=own_slopes.reshape(own_centre.shape),
        unigram_cut=cut,
        mean=mean / mean.sum(),
    )


def _standardised(evidence: Floats) -> tuple[Floats, Floats, Floats]:
    centre, spread = evidence.mean(axis=-1, dtype=float), evidence.std(axis=-1, dtype=float) + 0.01
    scaled = (evidence - centre[..., None].astype(np.float32)) / spread[..., None].astype(
        np.float32
    )
    return scaled.astype(np.float32, copy=False), centre, spread
