"""Gather the base models of a mixture, and estimate the counts of the text behind them."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from wordclust.lm.components.backoff_model import BackoffModel
from wordclust.lm.mixture.component import NEXT_TO_NOTHING
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.ngram.backoff import Listing, Ngrams, renumbered, union_of
from wordclust.lm.ngram.implied import balanced, implied_pairs
from wordclust.lm.ngram.normalise import mention_rescaling, normalised
from wordclust.lm.ngram.occurrence import occurrence
from wordclust.lm.ngram.sample import generated_ngrams
from wordclust.lm.ngram.table import BackoffTable
from wordclust.lm.perplexity import BASE, WORD
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.parallel.threads import thread_map


class Implied(NamedTuple):
    """An Implied holds the n-grams and estimated counts of all the base models together."""

    ngrams: list[Ngrams]  # every n-gram that any model lists, by order, without empty orders
    unigrams: Floats  # each symbol's unigram probability, averaged over the models
    bigrams: Sparse  # (symbols, symbols): the estimated counts of adjacent words
    one_apart: Sparse  # the same for the first and last words of trigrams

    @property
    def coverage(self) -> float:
        """Return the share of the unigram probability that is on words that end a listed bigram."""
        return float(self.unigrams[np.unique(self.ngrams[1].symbols)].sum() / self.unigrams.sum())


class Generated(NamedTuple):
    """A Generated holds text that the base models generate, which stands in for real text."""

    ngrams: Ints  # one to a row, over the bases' joint vocabulary
    by_unigrams: float  # the share of their last symbols that end no n-gram but a unigram


class Bases:
    """Bases holds the ready-made models that a mixture builds on, and their joint vocabulary.

    `named` has the models by their names in the mixture: "base", or "base:1", "base:2" and so on.
    """

    def __init__(self, models: Sequence[LanguageModel]) -> None:
        numbered = [f"{BASE}:{number}" for number in range(1, len(models) + 1)]
        self.named = dict(zip([BASE] if len(models) == 1 else numbered, models, strict=True))
        self.symbols = Symbols.union([model.symbols for model in models])
        # Listing a base's n-grams is slow and takes much memory, so only the latest base's listings
        # are kept. Each base's sample of generated n-grams is drawn while its listings are at hand.
        self._listings: dict[str, list[Listing]] = {}
        self._samples: dict[str, Ints] = {}

    def rescale(self) -> None:
        """Make each ARPA file that is far from summing to 1 do so, since a mixture relies on it."""
        for name, model in self.named.items():
            if isinstance(model.mixture.only_component, BackoffModel):
                (listing,) = self._listings_of(name)
                if mention_rescaling(listing, "the base" if name == BASE else name):
                    table = BackoffTable.of_listing(normalised(listing))
                    mixture = Mixture([BackoffModel(WORD, table)])
                    self.named[name] = LanguageModel(model.symbols, model.reading, mixture)
                    del self._listings[name], self._samples[name]

    @property
    def is_closed(self) -> bool:
        """True if every base rules out unseen words, as a file with no `<unk>` does."""
        return all(
            model.mixture.unigrams(len(model.symbols))[model.symbols.unknown] < NEXT_TO_NOTHING
            for model in self.named.values()
        )

    @cached_property
    def generated(self) -> Generated:
        """Generate the same amount of text from each base."""
        samples, shares = [], []
        for name, model in self.named.items():
            if name not in self._samples:
                self._listings_of(name)
                self.forget_listings()
            ngrams = self._samples[name]
            lengths = model.mixture.score_ngrams(ngrams).estimates.lengths
            samples.append(self.symbols.of_all(model.symbols)[ngrams])
            shares.append((lengths == 1).all(axis=0).mean())
        return Generated(np.vstack(samples), float(np.mean(shares)))

    @cached_property
    def implied(self) -> Implied:
        """Merge the n-grams that the models list, and estimate counts of word pairs from them."""
        listings = [
            renumbered(listing, self.symbols.of_all(model.symbols), len(self.symbols))
            for name, model in self.named.items()
            for listing in self._listings_of(name)
        ]
        self.forget_listings()
        bigrams = one_apart = 0
        for listing in listings:
            occurs = occurrence(listing).ngrams
            adjacent, apart = thread_map(partial(implied_pairs, listing, occurs), (1, 2))
            bigrams, one_apart = bigrams + adjacent, one_apart + apart
        return Implied(
            ngrams=[each for each in union_of(listings) if len(each.symbols)],
            unigrams=np.mean([listing[0].probabilities for listing in listings], axis=0),
            bigrams=balanced(bigrams, self.symbols.unknown),
            one_apart=one_apart,
        )

    def forget_listings(self) -> None:
        """Free the memory of the listings that were kept for the next step of training."""
        self._listings = {}

    def _listings_of(self, name: str) -> list[Listing]:
        """Return the listings of one base's word models.

        If they are not the ones that are kept, this makes them, and draws the base's sample.
        """
        if name not in self._listings:
            self.forget_listings()
            self._listings[name] = self.named[name].mixture.listings()
            self._samples[name] = generated_ngrams(self._listings[name][0])
        return self._listings[name]
