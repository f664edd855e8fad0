"""Cross-entropy and perplexity of several models on one text, side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

WORD = "word"
BASE = "base"
INTERPOLATED = "interpolated"
STATIC = "static"  # the mixture without its caches, where it has any
MIXED_ARPA = "mixed-arpa"
_CURVE = np.arange(21) / 20
_OVERALL_KINDS = 3  # those of `Sums` that come before the word models'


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
    """`models` are the word models, any class models, and their interpolation.

    `tokens` counts every word and sentence end, `oov` of them outside the vocabulary. `weights`
    are each model's mean weight on the dev text. `curve` has (λ, cross-entropy) for a fixed weight
    λ on the class models together and 1 − λ on the word models. `models_unknown` says that the
    training text holds `<unk>`; published figures for such a text are `perplexity_with_oov`.
    """

    tokens: int
    oov: int
    unseen_bigrams: int
    models: list[ModelScore]
    weights: dict[str, float]
    curve: list[tuple[float, float]]
    models_unknown: bool = False
    # By word model: how many of the tokens that are not `oov` it lacks the word of.
    lacking: dict[str, int] = field(default_factory=lambda: {WORD: 0})
    # If any lacks some, by word model and then by row: the perplexity on the tokens that it knows.
    where_known: dict[str, dict[str, float]] = field(default_factory=dict)

    def __getitem__(self, name: str) -> ModelScore:
        return {model.name: model for model in self.models}[name]

    def _repr_html_(self) -> str:
        from wordclust.views.notebook import perplexities_html

        return perplexities_html(self)

    def __iter__(self) -> Iterator[str]:
        return (model.name for model in self.models)

    @property
    def gain(self) -> float:
        """The share of the best word model's `perplexity` that interpolation saves.

        That is on the tokens that it knows. Any caches count toward it.
        """
        best, figures = against_best(self, "perplexity")
        return 1 - figures[INTERPOLATED] / figures[best]


def against_best(table: PerplexityTable, measure: str) -> tuple[str, dict[str, float]]:
    """The word model that the mixture beats by the least, and every row's figure beside it.

    A word that it lacks would swamp its figure if it has no `<unk>`, so those are left out.
    """
    if not table.where_known:
        figures = {model.name: getattr(model, measure) for model in table.models}
        return min(table.lacking, key=figures.__getitem__), figures
    return min(table.where_known.items(), key=lambda own: own[1][own[0]] / own[1][INTERPOLATED])


class Sums(NamedTuple):
    """By kind of token: all, the known, the known in unseen bigrams, then each word model's."""

    tokens: Ints  # (kinds,)
    bits: Floats  # (kinds, names)
    curve_bits: Floats  # of the known, at each point of the curve


class Tally:
    """Sums the bits of each of `names`, a block of tokens at a time.

    The first names are those of the `weights`, and some of these are the `word_models`.
    """

    def __init__(self, names: list[str], weights: dict[str, float], word_models: list[str]) -> None:
        self._names = names
        self._word_models = word_models
        self._weights = weights
        # (2, models): the weights within the word models, and within the others.
        is_word = np.array([name in word_models for name in weights], bool)
        self._sides = np.array([is_word, ~is_word]) * list(weights.values())
        self._has_curve = bool(self._sides.any(axis=1).all())

    def sums(
        self, probabilities: Floats, is_known: Flags, is_new_bigram: Flags, is_known_to: Flags
    ) -> Sums:
        """`probabilities` is (names, tokens), and `is_known_to` (word models, tokens)."""
        is_counted = np.array(
            [np.ones_like(is_known), is_known, is_known & is_new_bigram, *is_known_to]
        )
        bits = -np.einsum("kt,mt->km", is_counted.astype(float), np.log2(probabilities))
        curve_bits = np.zeros(len(_CURVE))
        if self._has_curve:
            shares = self._sides / self._sides.sum(axis=1, keepdims=True)
            words, classes = np.einsum("sm,mt->st", shares, probabilities[: len(self._weights)])
            mixed = np.outer(_CURVE, classes[is_known]) + np.outer(1 - _CURVE, words[is_known])
            curve_bits = -np.log2(mixed).sum(axis=1)
        return Sums(np.count_nonzero(is_counted, axis=1), bits, curve_bits)

    def table(self, blocks: Iterable[Sums], models_unknown: bool) -> PerplexityTable:
        total = Sums._make(map(sum, zip(*blocks, strict=True)))
        tokens, known, new_bigrams, *known_to = total.tokens.tolist()
        entropies = total.bits / np.maximum(total.tokens, 1)[:, None]
        overall, by_word_model = np.split(entropies, [_OVERALL_KINDS])
        models = [
            ModelScore(name, of_known, 2**of_known, 2**of_all, 2**of_new if new_bigrams else None)
            for name, (of_all, of_known, of_new) in zip(
                self._names, overall.T.tolist(), strict=True
            )
        ]
        lacking = {name: known - own for name, own in zip(self._word_models, known_to, strict=True)}
        where_known = {
            word_model: {name: 2**bits for name, bits in zip(self._names, row, strict=True)}
            for word_model, row in zip(self._word_models, by_word_model.tolist(), strict=True)
        }
        points = zip(_CURVE.tolist(), (total.curve_bits / known).tolist(), strict=True)
        return PerplexityTable(
            tokens=tokens,
            oov=tokens - known,
            unseen_bigrams=new_bigrams,
            models=models,
            weights=self._weights,
            curve=list(points) if self._has_curve else [],
            models_unknown=models_unknown,
            lacking=lacking,
            where_known=where_known if any(lacking.values()) else {},
        )
