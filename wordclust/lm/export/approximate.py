"""Approximate a mixture, without its caches, by one back-off model within a budget of n-grams.

`grow.py` lists the mixture's probabilities for more n-grams than fit; `prune.py` cuts them down.
A word model alone is a back-off model already, and needs only the second.
"""

import numpy as np

from wordclust.lm.export.grow import grow
from wordclust.lm.export.prune import prune
from wordclust.lm.mixture.mixture import AnyMixture
from wordclust.lm.ngram.backoff import Listing, Ngrams, union_of
from wordclust.lm.ngram.occurrence import word_chances
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import sums_by
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import MARKERS

MAX_NGRAMS = Option("--max-ngrams")
BUDGET_A_WORD_NGRAM = 5
_ROUNDING = 0.02
_BYTES_AN_NGRAM = 110  # of those that are grown


def word_listing(mixture: AnyMixture) -> Listing:
    """Return a back-off model of the mixture's word models alone, for `--arpa`.

    Several word models are mixed by their mean weights, and all their n-grams are listed.
    """
    listings = _word_listings(mixture)
    if len(listings) == 1:
        return listings[0]
    _mention_rescaling(listings)
    weights = np.maximum(mixture.empty_history_weights(), 1e-300)  # a Mixer takes their logarithms
    alone = mixture.with_mixer(mixture.constant_mixer(weights))
    return grow(alone, union_of(listings), listings[0][0].probabilities, room=0)


def mixed_listing(symbols: Symbols, mixture: AnyMixture, max_ngrams: int | None) -> Listing:
    """Return a back-off model that is close to the whole mixture, for `--mixed-arpa`.

    It has the word models' order. Its file has at most `max_ngrams` n-grams, `<s>` among them. The
    default is a multiple of the word models' n-grams, plus those of any new words.
    """
    listings = _word_listings(mixture)
    seen = union_of(listings)
    seen_ngrams = sum(len(ngrams.symbols) for ngrams in seen)
    if max_ngrams is None:
        added = _count_new_ngrams(seen, mixture.new_symbols)
        max_ngrams = BUDGET_A_WORD_NGRAM * (1 + seen_ngrams - added) + added
    check_budget(max_ngrams, len(symbols.words))
    possible = sum(len(symbols) ** n for n in range(2, len(seen) + 1))
    budget = min(int(max_ngrams) - (len(symbols) + 1), possible)
    room = budget // max(len(seen) - 1, 1) if mixture.has_class_models else 0
    size = _BYTES_AN_NGRAM * (seen_ngrams + room * (len(seen) - 1))
    require_memory(size, "the mixed ARPA file", "lower ", MAX_NGRAMS)
    is_listed = len(listings) == 1 and not mixture.has_class_models
    if not is_listed or seen_ngrams >= max_ngrams:
        _mention_rescaling(listings)
    if is_listed:
        return prune(listings[0], budget, mixture.new_symbols)
    chances = word_chances(listings)
    del listings
    grown = grow(mixture, seen, chances, room)
    del seen
    return prune(grown, budget, mixture.new_symbols)


def check_budget(max_ngrams: int, words: int) -> None:
    """Raise InputError unless `max_ngrams` allows a unigram for each word, `<s>` and `</s>`."""
    least = words + len(MARKERS)
    if whole_number(MAX_NGRAMS, max_ngrams) < least:
        raise InputError(MAX_NGRAMS, f" must be at least {least:,}, to list every word")


def _count_new_ngrams(ngrams: list[Ngrams], new_symbols: slice) -> int:
    """Count the unigrams and bigrams that have a new word in them."""
    is_new = np.zeros(len(ngrams[0].symbols), bool)
    is_new[new_symbols] = True
    bigrams = [is_new[each.histories] | is_new[each.symbols] for each in ngrams[1:2]]
    return int(is_new.sum() + np.sum(bigrams))


def _word_listings(mixture: AnyMixture) -> list[Listing]:
    if not len(mixture.word_rows):
        raise InputError("an ARPA file needs a word model, and this mixture has none")
    return mixture.listings()


def _mention_rescaling(listings: list[Listing]) -> None:
    """Give a notice if a model is far from summing to 1, since the file made from it will."""
    for unigrams, bigrams, *_ in (each for each in listings if len(each) > 1):
        assert unigrams.backoffs is not None
        lower = unigrams.probabilities[bigrams.symbols]
        size = len(unigrams.symbols)
        rest = unigrams.probabilities.sum() - sums_by(bigrams.histories, lower, size)
        totals = sums_by(bigrams.histories, bigrams.probabilities, size) + unigrams.backoffs * rest
        if abs(totals - 1) @ unigrams.probabilities > _ROUNDING:
            notice("the model's probabilities do not sum to 1; the new file's do, so scores shift")
            return
