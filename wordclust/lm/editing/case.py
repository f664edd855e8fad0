"""Change the case of a model's words, and add up the words that then have the same spelling.

Write each listed probability as what backing off would give, plus an *excess*:

    P(w | h) = backoff(h) · P(w | h without its first symbol) + excess(hw)

Where several histories become one, it takes the mean of their back-off weights and excesses,
weighted by how often each occurs. Where several words become one, their excesses are added. The
result sums to 1, and is the same model if no two words meet.
"""

from collections.abc import Container
from itertools import pairwise

import numpy as np

from wordclust.lm.editing.word_model import WordModel
from wordclust.lm.ngram.backoff import Listed, Listing
from wordclust.lm.ngram.normalise import normalised
from wordclust.lm.ngram.occurrence import occurrence
from wordclust.runtime.numeric.arrays import Ints, sums_by
from wordclust.text.reading import MARKERS, UNKNOWN

CASES = ("lower", "upper")

_TINY = 1e-150


def with_case(model: WordModel, case: str, slots: Container[str] = ()) -> WordModel:
    """Return the model with its words in "lower" or "upper" case, but for `<unk>` and `slots`."""
    words = [word if word in slots else recased(word, case) for word in model.words]
    numbers = {word: number for number, word in enumerate(dict.fromkeys(words))}
    if len(numbers) == len(words):
        return model._replace(words=words)
    new_symbols = np.array([*map(numbers.get, words), len(numbers)], np.int32)
    return WordModel(list(numbers), _merged(model.listing, new_symbols))


def recased(word: str, case: str) -> str:
    """Return the word in that case, unless it is a marker such as `<unk>` or would become one."""
    if word.lower() in (UNKNOWN, *MARKERS):
        return word
    return word.upper() if case == "upper" else word.lower().replace("İ".lower(), "i")


def _merged(listing: Listing, new_symbols: Ints) -> Listing:
    """Return the listing with each symbol i replaced by `new_symbols[i]`, by the module's rule."""
    size = int(new_symbols[-1]) + 1
    root = np.zeros(size, np.int32)
    unigrams = sums_by(new_symbols, listing[0].probabilities, size)
    merged = [Listed(root, root, np.arange(size, dtype=np.int32), unigrams, None)]
    indices = new_symbols  # the new index of each n-gram of the order below
    occurs = occurrence(listing).histories[1 : len(listing)]
    for (shorter, listed), weights in zip(pairwise(listing), occurs, strict=True):
        assert shorter.backoffs is not None
        # 1. Find each old history's share of its new one, and the new back-off weights.
        histories = len(merged[-1].symbols)
        shares = (weights + _TINY) / sums_by(indices, weights + _TINY, histories)[indices]
        backoffs = sums_by(indices, shares * shorter.backoffs, histories)
        merged[-1] = merged[-1]._replace(backoffs=backoffs)
        # 2. Find the distinct new n-grams.
        keys = indices[listed.histories] * np.int64(size) + new_symbols[listed.symbols]
        keys, firsts, new_indices = np.unique(keys, return_index=True, return_inverse=True)
        own_histories, symbols = (each.astype(np.int32) for each in np.divmod(keys, size))
        suffixes = indices[listed.suffixes[firsts]]
        # 3. Add up the excesses. One can be negative, so the listed parts are a lower bound.
        backed_off = shorter.backoffs[listed.histories] * shorter.probabilities[listed.suffixes]
        listed_parts, backed_off_parts = (
            sums_by(new_indices, shares[listed.histories] * each, len(keys))
            for each in (listed.probabilities, backed_off)
        )
        rest = backoffs[own_histories] * merged[-1].probabilities[suffixes] - backed_off_parts
        probabilities = listed_parts + np.maximum(rest, 0)
        merged.append(Listed(own_histories, suffixes, symbols, probabilities, None))
        indices = new_indices.astype(np.int32)
    return normalised(merged)
