"""The class model: P(w | history) = P(class of w | classes of the history) · P(w | its class)."""

import numpy as np

from wordclust.lm.kneser_ney import KneserNey, Prediction
from wordclust.runtime.arrays import Ints


class ClassModel:
    """`class_of` and `counts` are indexed by the word model's symbols."""

    def __init__(self, class_of: Ints, counts: Ints, transitions: KneserNey) -> None:
        self.class_of, self.transitions = class_of, transitions
        weights = np.maximum(counts, 1)  # an unseen <unk> is alone in its class
        self._emissions = weights / np.bincount(class_of, weights)[class_of]

    @classmethod
    def estimate(cls, stream: Ints, counts: Ints, labels: Ints, order: int) -> "ClassModel":
        """Words labelled −1 share a class. The boundary has its own, as has an unseen <unk>."""
        labels = np.where(counts > 0, labels, labels.max() + 1)
        labels[-1] = labels.max() + 1
        class_of = np.unique(labels, return_inverse=True)[1].astype(np.int32)
        return cls(
            class_of, counts, KneserNey.estimate(class_of[stream], int(class_of[-1]) + 1, order)
        )

    def predict(self, stream: Ints) -> Prediction:
        classes = self.transitions.predict(self.class_of[stream])
        return classes._replace(probabilities=classes.probabilities * self._emissions[stream[1:]])
