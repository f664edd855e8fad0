"""The class model: P(w | history) = P(class of w | classes of the history) · P(w | its class).

The word model is the case where each word is its own class.
"""

import numpy as np
from scipy import sparse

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
        cls, symbols: Symbols, stream: Ints, labels: Ints, order: int, guess: bool = False
    ) -> "ClassModel":
        """Estimate from a label for each of `symbols.words`. The words labelled −1 share a class.

        With `guess`, a new word in a history takes the class of most rare words with its ending.
        """
        labels = np.where(symbols.counts[:-1] > 0, labels, labels.max() + 1)
        own = np.unique(np.append(labels, labels.max() + 1), return_inverse=True)[1]
        guesses = np.full(len(symbols.endings), own[symbols.unknown])
        if guess and symbols.endings:
            membership = sparse.csr_array((np.ones(len(own)), (np.arange(len(own)), own)))
            guesses = (symbols.rare_words_by_ending @ membership).argmax(axis=1)
        class_of = np.append(own, guesses).astype(np.int32)
        return cls(symbols, class_of, KneserNey.estimate(class_of[stream], int(own[-1]) + 1, order))

    def predict(self, stream: Ints) -> Prediction:
        classes = self.transitions.predict(self.class_of[stream], stream[1:] >= self._size)
        return classes._replace(probabilities=classes.probabilities * self._emissions[stream[1:]])
