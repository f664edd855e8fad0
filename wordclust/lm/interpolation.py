"""Interpolation weights that depend on the history, fitted by EM on held-out text."""

import numpy as np

from wordclust.lm.kneser_ney import Prediction
from wordclust.runtime.arrays import Flags, Floats


class Mixer:
    def __init__(self, mean: Floats) -> None:
        self.mean = mean

    @classmethod
    def fit(cls, predictions: list[Prediction], counted: Flags) -> "Mixer":
        p = np.column_stack([each.probabilities[counted] for each in predictions])
        mean = np.full(p.shape[1], 1 / p.shape[1])
        for _ in range(50):
            mean *= (1 / (p @ mean)) @ p / len(p)
        return cls(mean)

    def mix(self, predictions: list[Prediction]) -> Floats:
        return np.column_stack([each.probabilities for each in predictions]) @ self.mean
