"""Cross-entropy and perplexity of several models on one text, side by side."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wordclust.runtime.arrays import Flags, Floats

WORD, INTERPOLATED = "word", "interpolated"


@dataclass(frozen=True)
class ModelScore:
    """Words outside the vocabulary stay in the history, but only `perplexity_with_oov` counts them.

    `unseen_bigram_perplexity` is over the tokens whose bigram never occurs in training, if any.
    """

    name: str
    cross_entropy: float
    perplexity: float
    perplexity_with_oov: float
    unseen_bigram_perplexity: float | None


@dataclass(frozen=True)
class PerplexityTable:
    """`models` are the word model, any class models, and their interpolation.

    `tokens` counts every word and sentence end, `oov` of them outside the vocabulary. `weights`
    are each model's mean weight on the dev text. `curve` has (λ, cross-entropy) for a fixed weight
    λ on the class models together and 1 − λ on the word model.
    """

    tokens: int
    oov: int
    unseen_bigrams: int
    models: list[ModelScore]
    weights: dict[str, float]
    curve: list[tuple[float, float]]

    def __getitem__(self, name: str) -> ModelScore:
        return {model.name: model for model in self.models}[name]

    def _repr_html_(self) -> str:
        from wordclust.views.notebook import perplexities_html

        return perplexities_html(self)

    def __iter__(self) -> Iterator[str]:
        return (model.name for model in self.models)

    @property
    def gain(self) -> float:
        """The share of the word model's perplexity that interpolation takes off."""
        return 1 - self[INTERPOLATED].perplexity / self[WORD].perplexity


def tabulate(
    probabilities: dict[str, Floats], weights: dict[str, float], known: Flags, new_bigram: Flags
) -> PerplexityTable:
    """Summarise each model's probability of each token."""
    new_bigram = new_bigram & known
    models = [
        ModelScore(
            name,
            cross_entropy(p[known]),
            2 ** cross_entropy(p[known]),
            2 ** cross_entropy(p),
            2 ** cross_entropy(p[new_bigram]) if new_bigram.any() else None,
        )
        for name, p in probabilities.items()
    ]
    curve = []
    if shares := {name: weight for name, weight in weights.items() if name != WORD}:
        word = probabilities[WORD][known]
        rows = [probabilities[name][known] for name in shares]
        classes = np.average(rows, axis=0, weights=list(shares.values()))
        steps = (np.arange(21) / 20).tolist()
        curve = [(step, cross_entropy(step * classes + (1 - step) * word)) for step in steps]
    oov = int((~known).sum())
    return PerplexityTable(len(known), oov, int(new_bigram.sum()), models, weights, curve)


def cross_entropy(probabilities: Floats) -> float:
    """In bits a token."""
    return float(-np.log2(probabilities).mean())
