"""One weight for each model, by EM (Jelinek and Mercer 1980).

credit(m) = Σ over the tokens of  weight(m) · P_m / Σ weight · P
weight(m) ← credit(m) / the number of tokens
"""

import numpy as np

from wordclust.runtime.numeric.arrays import Floats

LEAST_WEIGHT = 1e-9  # keeps its logarithm finite
_SETTLED = 1e-7


def fit_constant_weights(probabilities: Floats, steps: int = 500) -> Floats:
    """`probabilities` is (models, tokens)."""
    weights = np.full(len(probabilities), 1 / len(probabilities))
    for _ in range(steps):
        credit = weights * (probabilities @ (1 / (weights @ probabilities)))
        previous = weights
        weights = np.maximum(credit / credit.sum(), LEAST_WEIGHT)
        if abs(weights - previous).max() < _SETTLED:
            break
    return weights / weights.sum()
