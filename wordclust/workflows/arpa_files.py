"""Measure a mixed ARPA file beside the models that it approximates."""

from dataclasses import replace

import numpy as np

from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.ngram.backoff import Listed, listed_probabilities
from wordclust.lm.perplexity import MIXED_ARPA, PerplexityTable, Tally
from wordclust.text.corpus.corpus import Corpus


def evaluate_with(
    model: LanguageModel, test: Corpus, listing: list[Listed] | None
) -> PerplexityTable:
    """Return the model's perplexities on `test`, with a row for its mixed ARPA file if it has one.

    `listing` has that file's n-grams, or is None. The mixture's own row stays last.
    """
    table = model.evaluate(test)
    if listing is None:
        return table
    symbols = model.symbols
    tally = Tally([MIXED_ARPA], {}, model.mixture.word_names)
    stream = symbols.encode(test)
    probabilities = listed_probabilities(listing, symbols.without_endings(stream))
    blocks = model.mixture.score_blocks(stream)
    is_new_bigram = np.concatenate([model.is_new_bigram(scored) for _, scored in blocks])
    is_known, is_known_to = symbols.is_known(stream[1:]), model.is_known_to(stream[1:])
    sums = tally.sums(probabilities[None], is_known, is_new_bigram, is_known_to)
    own = tally.table([sums], models_unknown=False)
    *others, mixture = table.models
    where_known = {name: row | own.where_known[name] for name, row in table.where_known.items()}
    return replace(table, models=[*others, *own.models, mixture], where_known=where_known)
