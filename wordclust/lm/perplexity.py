"""Tabulate the cross-entropy and perplexity of several models on one text, side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

# These are the names of the rows of a table, other than those of class models.
WORD = "word"
BASE = "base"
INTERPOLATED = "interpolated"
STATIC = "static"  # the mixture without its caches, where it has any
MIXED_ARPA = "mixed-arpa"
_CURVE = np.arange(21) / 20  # the values of λ in a table's curve
_VAST = 1e9


@dataclass(frozen=True)
class ModelScore:
    """A ModelScore holds one model's cross-entropy and perplexities on a test text.

    name                       the model's name, such as "word", "class:100" or "interpolated"
    cross_entropy              the mean bits per token, over the tokens in the vocabulary
    perplexity                 2 to the power of `cross_entropy`
    perplexity_with_oov        the perplexity over all the tokens, with unseen words as `<unk>`
    unseen_bigram_perplexity   the perplexity over the tokens in the vocabulary that end a bigram
                               that no word model has seen; None if there are none

    Words outside the vocabulary always stay in the history of the words after them.
    """

    name: str
    cross_entropy: float
    perplexity: float
    perplexity_with_oov: float
    unseen_bigram_perplexity: float | None


@dataclass(frozen=True)
class PerplexityTable:
    """A PerplexityTable holds the perplexities of a mixture and of each of its models on one text.

    tokens           the number of words and sentence ends in the text
    oov              how many of the tokens are outside the vocabulary
    unseen_bigrams   how many of the other tokens end a bigram that no word model has seen
    models           a ModelScore for each word model and class model, and last for the mixture.
                     With caches, the row `static` before that is the mixture without them
    weights          each model's mean weight on the dev text, by name
    curve            pairs of λ and the cross-entropy with a fixed weight of λ on the class models
                     together and 1 − λ on the word models; empty without both kinds of model
    models_unknown   whether the training text holds `<unk>`. Published figures for such a text
                     correspond to `perplexity_with_oov`
    lacking          for each word model, the number of tokens that the mixture knows but that model
                     does not
    where_known      for each word model, the perplexity of all the `models`, by name, on just the
                     tokens that it knows; empty if no word model lacks any

    `table[name]` gives one ModelScore, and iterating over the table gives the names.
    """

    tokens: int
    oov: int
    unseen_bigrams: int
    models: list[ModelScore]
    weights: dict[str, float]
    curve: list[tuple[float, float]]
    models_unknown: bool = False
    lacking: dict[str, int] = field(default_factory=lambda: {WORD: 0})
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
        """Return the fraction by which the mixture lowers the best word model's `perplexity`.

        Both are measured on the tokens that this word model knows. The mixture includes any caches.
        """
        baseline = best_baseline(self, "perplexity")
        return 1 - baseline.of_mixture / baseline.of_word_model


class Baseline(NamedTuple):
    """A Baseline holds a word model's name, and each model's perplexity on the tokens it knows."""

    name: str
    perplexities: dict[str, float]  # by the name of a row of the table

    @property
    def of_word_model(self) -> float:
        return self.perplexities[self.name]

    @property
    def of_mixture(self) -> float:
        return self.perplexities[INTERPOLATED]


def best_baseline(table: PerplexityTable, measure: str) -> Baseline:
    """Return the Baseline of the word model that the mixture is to be compared with.

    That is the one with the lowest `measure`, which names a field of ModelScore. If the word models
    know different test tokens, the figures are on just those that it knows, since a missing word
    would swamp the perplexity of a model that has no `<unk>`. A text's word model may then be the
    lowest only because the bases lack words, so the best base is taken if it is harder to beat.
    """
    figures = {model.name: getattr(model, measure) for model in table.models}
    ranked = sorted(table.lacking, key=figures.__getitem__)
    if not table.where_known:
        return Baseline(ranked[0], figures)
    rivals = ranked[: 2 if ranked[0] == WORD else 1]
    baselines = (Baseline(name, table.where_known[name]) for name in rivals)
    return min(baselines, key=lambda each: each.of_word_model / each.of_mixture)


def figure(perplexity: float, decimals: int = 1) -> str:
    """Format a perplexity with so many `decimals`, or in scientific notation if it is vast.

    It can be vast when a model has no `<unk>`, and so gives unseen words next to no probability.
    """
    return f"{perplexity:,.{decimals}f}" if perplexity < _VAST else f"{perplexity:.{decimals}e}"


class Sums(NamedTuple):
    """A Sums holds the totals for one block of a text, for each of several subsets of its tokens.

    The subsets are: all the tokens; the known ones; the known ones that end an unseen bigram; and
    then, for each word model, those that it knows.
    """

    tokens: Ints  # (subsets,)
    bits: Floats  # (subsets, models): Σ −log₂ P
    curve_bits: Floats  # (values of λ,): the same sum over the known tokens, for the table's curve


class _Subset(NamedTuple):
    """A _Subset holds the size of a subset of the tokens, and each model's cross-entropy on it."""

    tokens: int
    cross_entropies: dict[str, float]

    def perplexity(self, model: str) -> float:
        return 2 ** self.cross_entropies[model]


class Tally:
    """A Tally sums several models' log probabilities, block by block, into a PerplexityTable.

    names         the rows of the table, beginning with the models in `weights`, in that order
    weights       each model's mean weight in the mixture
    word_models   the names of the mixture's word models
    """

    def __init__(self, names: list[str], weights: dict[str, float], word_models: list[str]) -> None:
        self._names = names
        self._word_models = word_models
        self._weights = weights
        is_word = np.array([name in word_models for name in weights], bool)
        # (2, models): the word models' weights, then the class models', with 0 for the other kind.
        self._weights_by_kind = np.array([is_word, ~is_word]) * list(weights.values())
        self._has_curve = bool(self._weights_by_kind.any(axis=1).all())

    def sums(
        self, probabilities: Floats, is_known: Flags, is_new_bigram: Flags, is_known_to: Flags
    ) -> Sums:
        """Total the tokens and each model's bits over one block of a text.

        probabilities   (names, tokens): each model's probability of each token
        is_known        (tokens,): whether the token is in the mixture's vocabulary
        is_new_bigram   (tokens,): whether it ends a bigram that no word model has seen
        is_known_to     (word models, tokens): whether it is in each word model's own vocabulary
        """
        in_subset = np.array(
            [np.ones_like(is_known), is_known, is_known & is_new_bigram, *is_known_to]
        )
        bits = -np.einsum("kt,mt->km", in_subset.astype(float), np.log2(probabilities))
        curve_bits = np.zeros(len(_CURVE))
        if self._has_curve:
            shares = self._weights_by_kind / self._weights_by_kind.sum(axis=1, keepdims=True)
            words, classes = np.einsum("sm,mt->st", shares, probabilities[: len(self._weights)])
            mixed = np.outer(_CURVE, classes[is_known]) + np.outer(1 - _CURVE, words[is_known])
            curve_bits = -np.log2(mixed).sum(axis=1)
        return Sums(np.count_nonzero(in_subset, axis=1), bits, curve_bits)

    def table(self, blocks: Iterable[Sums], models_unknown: bool) -> PerplexityTable:
        """Add up the Sums of all the blocks of a text, and return its PerplexityTable.

        `models_unknown` says whether the training text holds `<unk>`.
        """
        total = Sums._make(map(sum, zip(*blocks, strict=True)))
        entropies = total.bits / np.maximum(total.tokens, 1)[:, None]
        # `unseen` is the subset in unseen bigrams. Sums gives the order.
        everything, known, unseen, *of_word_models = (
            _Subset(tokens, dict(zip(self._names, row, strict=True)))
            for tokens, row in zip(total.tokens.tolist(), entropies.tolist(), strict=True)
        )
        known_to = dict(zip(self._word_models, of_word_models, strict=True))
        models = [
            ModelScore(
                name,
                cross_entropy=known.cross_entropies[name],
                perplexity=known.perplexity(name),
                perplexity_with_oov=everything.perplexity(name),
                unseen_bigram_perplexity=unseen.perplexity(name) if unseen.tokens else None,
            )
            for name in self._names
        ]
        lacking = {name: known.tokens - subset.tokens for name, subset in known_to.items()}
        where_known = {
            word_model: {name: subset.perplexity(name) for name in self._names}
            for word_model, subset in known_to.items()
        }
        points = zip(_CURVE.tolist(), (total.curve_bits / known.tokens).tolist(), strict=True)
        return PerplexityTable(
            tokens=everything.tokens,
            oov=everything.tokens - known.tokens,
            unseen_bigrams=unseen.tokens,
            models=models,
            weights=self._weights,
            curve=list(points) if self._has_curve else [],
            models_unknown=models_unknown,
            lacking=lacking,
            where_known=where_known if any(lacking.values()) else {},
        )
