"""Work out a mixture's weights, which depend on the history h, and mix the models by them.

    score(m) = bias(m) + own(m) · model m's evidence + shared(m) · the word models' evidence
    g(m)     = exp score(m) / Σ exp score           the softmax

The evidence says how well a model knows each length of h: how often it saw it, and how much it
leaves to shorter ones. It never depends on the word to come, so the mixture sums to 1.

What a word model leaves to its unigrams, the class models spend far better. So a share of that
mass is cut from it. With mass(m) for the product of its back-off weights and unigram(m) for P_m(w),

               Σ g(m) · (P_m(w | h) − cut(m) · mass(m) · unigram(m))
    P(w | h) = ─────────────────────────────────────────────────────
                         Σ g(m) · (1 − cut(m) · mass(m))
"""

from typing import Any, NamedTuple

import numpy as np

from wordclust.lm.mixture.component import FEATURES, Estimates
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints


class Mixer(NamedTuple):
    """A Mixer holds the fitted numbers that give a mixture's weights, by the formula above."""

    bias: Floats  # (models,)
    shared: Floats  # (models, word models × lengths of history, FEATURES)
    own: Floats  # (models, lengths of history, FEATURES)
    unigram_cuts: Floats  # (word models,)
    mean: Floats  # (models,): the mean weights on the dev text

    @classmethod
    def constant(cls, weights: Floats, word_models: int, order: int) -> "Mixer":
        """Return a Mixer that gives the models these weights after every history, with no cuts."""
        return cls(
            bias=np.log(weights),
            shared=np.zeros((len(weights), word_models * (order - 1), FEATURES)),
            own=np.zeros((len(weights), order - 1, FEATURES)),
            unigram_cuts=np.zeros(word_models),
            mean=weights,
        )


@kernel
def mix(
    mixer_arrays: tuple[Any, ...],
    word_rows: Ints,
    estimate_arrays: tuple[Any, ...],
    weights: Floats,
    mixed: Floats,
) -> None:
    """Mix the models' estimates: fill `mixed` with P(w | h), and `weights` with their weights.

    Each weight is g(m) over the formula's denominator. `word_rows` says which are the word models.
    A Mixer and Estimates come as plain tuples, since Numba is slow to recognise named ones.
    """
    mixer = Mixer(*mixer_arrays)
    found = Estimates(*estimate_arrays)
    models, lengths = mixer.own.shape[:2]
    # 1. score(m)
    for model in range(models):
        scores = weights[model]
        for at in range(len(scores)):
            scores[at] = mixer.bias[model]
        for length in range(lengths):
            _add_evidence(scores, mixer.own[model, length], found.evidence[model, length])
        for word_model, row in enumerate(word_rows):
            for length in range(lengths):
                slopes = mixer.shared[model, word_model * lengths + length]
                _add_evidence(scores, slopes, found.evidence[row, length])
    for at in range(len(mixed)):
        # 2. g(m), scaled so that the greatest is 1, and the two sums over the models.
        highest = weights[0, at]
        for model in range(models):
            highest = max(highest, weights[model, at])
        above = below = 0.0
        for model in range(models):
            weights[model, at] = np.exp(weights[model, at] - highest)
            above += weights[model, at] * found.probabilities[model, at]
            below += weights[model, at]
        # 3. Take the cuts from both.
        for word_model, row in enumerate(word_rows):
            cut = mixer.unigram_cuts[word_model] * found.unigram_mass[word_model, at]
            above -= weights[row, at] * cut * found.unigrams[word_model, at]
            below -= weights[row, at] * cut
        mixed[at] = above / below
        for model in range(models):
            weights[model, at] /= below


@subroutine
def _add_evidence(scores: Floats, slopes: Floats, evidence: Floats) -> None:
    """Add to the score at each position the dot product of `slopes` and the evidence there."""
    for at in range(len(scores)):
        total = 0.0
        for feature in range(FEATURES):
            total += slopes[feature] * evidence[feature, at]
        scores[at] += total
