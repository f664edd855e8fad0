"""Write the mixed ARPA file, and measure that file itself beside the models that it stands for."""

from dataclasses import replace

import numpy as np

from wordclust.files.streams import PathLike
from wordclust.formats.arpa.write import write_listing
from wordclust.lm.export.approximate import mixed_listing
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.ngram.backoff import Listed, listed_probabilities
from wordclust.lm.perplexity import MIXED_ARPA, PerplexityTable, Tally
from wordclust.text.corpus.corpus import Corpus


def write_mixed_arpa(model: LanguageModel, path: PathLike, max_ngrams: int | None) -> list[Listed]:
    listing = mixed_listing(model.symbols, model.mixture, max_ngrams)
    write_listing(model, listing, path)
    return listing


def evaluate_with(
    model: LanguageModel, test: Corpus, listing: list[Listed] | None
) -> PerplexityTable:
    """The file's row comes before the last, which is still the mixture's."""
    table = model.evaluate(test)
    if listing is None:
        return table
    symbols = model.symbols
    tally = Tally([MIXED_ARPA], {}, word_rows=np.zeros(0, int))
    stream = symbols.encode(test)
    probabilities = listed_probabilities(listing, symbols.without_endings(symbols.encode(test)))
    blocks = model.mixture.score_blocks(stream)
    is_new_bigram = np.concatenate([model.is_new_bigram(scored) for _, scored in blocks])
    sums = tally.sums(probabilities[None], symbols.is_known(stream[1:]), is_new_bigram)
    *others, mixture = table.models
    return replace(table, models=[*others, *tally.table([sums], False).models, mixture])
