"""Fit one constant weight for each model of a mixture, by EM (Jelinek and Mercer 1980).

credit(m) = Σ over the tokens of  weight(m) · P_m / Σ weight · P
weight(m) ← credit(m) / the number of tokens
"""

import numpy as np

from wordclust.runtime.numeric.arrays import Floats

LEAST_WEIGHT = 1e-9  # keeps a weight's logarithm finite
_SETTLED = 1e-7  # EM stops once no weight changes by this much


def fit_constant_weights(probabilities: Floats, steps: int = 500) -> Floats:
    """Return the mixture weights that make the tokens most likely, after at most `steps` of EM.

    `probabilities` is (models, tokens): each model's probability of each token.
    """
    weights = np.full(len(probabilities), 1 / len(probabilities))
    for _ in range(steps):
        credit = weights * (probabilities @ (1 / (weights @ probabilities)))
        previous = weights
        weights = np.maximum(credit / credit.sum(), LEAST_WEIGHT)
        if abs(weights - previous).max() < _SETTLED:
            break
    return weights / weights.sum()
