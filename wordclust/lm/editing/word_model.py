"""Hold a back-off model together with its words, as an ARPA file does."""

from typing import NamedTuple

import numpy as np

from wordclust.lm.components.backoff_model import BackoffModel
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.ngram.backoff import Listing
from wordclust.lm.ngram.table import BackoffTable
from wordclust.lm.perplexity import WORD
from wordclust.lm.vocabulary import Symbols
from wordclust.text.reading import Reading


class WordModel(NamedTuple):
    """A WordModel is a back-off model whose symbols are its `words`, and then the boundary."""

    words: list[str]  # with `<unk>`
    listing: Listing

    def scorer(self, reading: Reading) -> LanguageModel:
        """Return a LanguageModel that scores as this model's file would, and reads by `reading`."""
        ends = self.listing[1].symbols if len(self.listing) > 1 else np.zeros(0, int)
        symbols = Symbols(self.words, np.bincount(ends, minlength=len(self.words) + 1), [])
        table = BackoffTable.of_listing(self.listing)
        return LanguageModel(symbols, reading, Mixture([BackoffModel(WORD, table)]))
