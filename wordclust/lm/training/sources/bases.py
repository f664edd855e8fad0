"""The models that a mixture starts from, and what they imply of the text behind them."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.ngram.backoff import Ngrams, renumbered, union_of
from wordclust.lm.ngram.implied import balanced, implied_pairs
from wordclust.lm.ngram.occurrence import occurrence
from wordclust.lm.perplexity import BASE
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Floats, Sparse


class Implied(NamedTuple):
    """Of all the models together, over their joint symbols."""

    ngrams: list[Ngrams]  # by order, but none that is empty
    unigrams: Floats  # the mean probability
    bigrams: Sparse  # (symbols, symbols)
    one_apart: Sparse  # the first and last of each trigram

    @property
    def coverage(self) -> float:
        """The share of the unigrams' probability that is on words that end a bigram."""
        return float(self.unigrams[np.unique(self.ngrams[1].symbols)].sum() / self.unigrams.sum())


class Bases:
    def __init__(self, models: Sequence[LanguageModel]) -> None:
        numbered = [f"{BASE}:{number}" for number in range(1, len(models) + 1)]
        self.named = dict(zip([BASE] if len(models) == 1 else numbered, models, strict=True))
        self.symbols = Symbols.union([model.symbols for model in models])

    @cached_property
    def implied(self) -> Implied:
        listings = [
            renumbered(listing, self.symbols.of_all(model.symbols), len(self.symbols))
            for model in self.named.values()
            for listing in model.mixture.listings()
        ]
        bigrams = one_apart = 0
        for listing in listings:
            occurs = occurrence(listing).ngrams
            bigrams += implied_pairs(listing, occurs, gap=1)
            one_apart += implied_pairs(listing, occurs, gap=2)
        return Implied(
            ngrams=[each for each in union_of(listings) if len(each.symbols)],
            unigrams=np.mean([listing[0].probabilities for listing in listings], axis=0),
            bigrams=balanced(bigrams, self.symbols.unknown),
            one_apart=one_apart,
        )
