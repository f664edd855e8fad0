"""Write the mixed ARPA file, and measure that file itself beside the models that it stands for."""

from dataclasses import replace

import numpy as np

from wordclust.files.streams import PathLike
from wordclust.formats.arpa import write_listing
from wordclust.lm.approximation import mixed_listing
from wordclust.lm.backoff import Listed, listed_probabilities
from wordclust.lm.model import LanguageModel
from wordclust.lm.perplexity import MIXED_ARPA, PerplexityTable, Tally
from wordclust.lm.scorer import score_blocks
from wordclust.text.corpus.corpus import Corpus


def write_mixed_arpa(model: LanguageModel, path: PathLike, max_ngrams: int | None) -> list[Listed]:
    listing = mixed_listing(model, max_ngrams)
    write_listing(model, listing, path)
    return listing


def evaluate_with(
    model: LanguageModel, test: Corpus, listing: list[Listed] | None
) -> PerplexityTable:
    """The file's row comes before the last, which is still the mixture's."""
    table = model.evaluate(test)
    if listing is None:
        return table
    symbols, tally = model.symbols, Tally([MIXED_ARPA], {})
    stream = symbols.encode(test)
    probabilities = listed_probabilities(
        listing, np.where(stream < len(symbols), stream, symbols.unknown)
    )
    blocks = score_blocks(model.store, model.mixer, stream)
    is_new_bigram = np.concatenate([model.is_new_bigram(scored) for _, scored in blocks])
    tally.add(probabilities[None], symbols.is_known(stream[1:]), is_new_bigram)
    *others, mixture = table.models
    return replace(table, models=[*others, *tally.table(False).models, mixture])
