"""The class model: P(w | history) = P(class of w | classes of the history) · P(w | its class).

The word model is the case where each word is its own class.
"""

import numpy as np

from wordclust.lm.kneser_ney import KneserNey, Prediction
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import Ints


class ClassModel:
    """`class_of` has the class of each symbol, and then the class that each ending stands for."""

    def __init__(self, symbols: Symbols, class_of: Ints, transitions: KneserNey) -> None:
        self.class_of, self.transitions, self._size = class_of, transitions, len(symbols)
        counts, own = np.maximum(symbols.counts, 1), class_of[: len(symbols)]
        # An unseen <unk> is alone in its class, so it has all of that class's probability.
        self._emissions = np.ones(len(class_of))
        self._emissions[: len(symbols)] = counts / np.bincount(own, counts)[own]

    @classmethod
    def estimate(
        cls, symbols: Symbols, stream: Ints, labels: Ints, order: int, guesses: Ints | None = None
    ) -> "ClassModel":
        """Estimate from a label for each of `symbols.words`. The words labelled −1 share a class.

        `guesses` has the label that each ending stands for in a history; by default, `<unk>`'s.
        """
        labels = np.where(symbols.counts[:-1] > 0, labels, labels.max() + 1)
        in_use, own = np.unique(np.append(labels, labels.max() + 1), return_inverse=True)
        if guesses is None:
            guesses = np.full(len(symbols.endings), labels[symbols.unknown])
        guesses = np.searchsorted(in_use, guesses)
        class_of = np.append(own, guesses).astype(np.int32)
        return cls(symbols, class_of, KneserNey.estimate(class_of[stream], int(own[-1]) + 1, order))

    def predict(self, stream: Ints) -> Prediction:
        classes = self.transitions.predict(self.class_of[stream], stream[1:] >= self._size)
        return classes._replace(probabilities=classes.probabilities * self._emissions[stream[1:]])
