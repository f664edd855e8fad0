"""Approximate a mixture, without its caches, by one back-off model within a budget of n-grams.

`grow.py` lists the mixture's probabilities for more n-grams than fit; `prune.py` cuts them down.
A word model alone is a back-off model already, and needs only the second.
"""

import numpy as np

from wordclust.lm.components.borrowed import Borrowed
from wordclust.lm.export.grow import grow
from wordclust.lm.export.markers import file_unigrams, with_unknown_kept
from wordclust.lm.export.prune import prune
from wordclust.lm.mixture.mixture import AnyMixture
from wordclust.lm.mixture.unknown import base_rows
from wordclust.lm.ngram.backoff import Listing, Ngrams, union_of
from wordclust.lm.ngram.normalise import imbalance, mention_rescaling, normalised
from wordclust.lm.ngram.occurrence import word_chances
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option, Part
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import MARKERS

MAX_NGRAMS = Option("--max-ngrams")
BUDGET_A_WORD_NGRAM = 5
_FOR_NEW_WORDS = 5  # added words may have one in so many of the n-grams that the user allows
_ROOM_FOR_CLASSES = 2  # with fewer times its base's n-grams, a file of a mixture can be the worse
_ROUNDING = 1e-4  # a file whose sums are this close to 1 is left as it is
# By how many times a file's `<unk>` may differ from its base's. A file that is otherwise exact
# stays so unless the difference would matter to a decoder.
_IF_EXACT, _IF_APPROXIMATE = 2, 1.02
_BYTES_AN_NGRAM = 110  # of those that are grown


def word_listing(symbols: Symbols, mixture: AnyMixture) -> Listing:
    """Return a back-off model of the mixture's word models alone, for `--arpa`.

    Several word models are mixed by their mean weights, and all their n-grams are listed.
    """
    mixture = _unwrapped(mixture)
    listings = _word_listings(mixture)
    if len(listings) == 1:
        return listings[0]
    _mention_rescaling(mixture, listings)
    alone = mixture
    if mixture.has_class_models:
        weights = np.maximum(mixture.word_model_weights(), 1e-300)  # a Mixer takes their logarithms
        alone = mixture.with_mixer(mixture.constant_mixer(weights))
    unigrams = file_unigrams(alone, listings)
    grown = grow(alone, union_of(listings), unigrams, listings[0][0].probabilities, room=0)
    return _finished(grown, symbols, alone, _IF_EXACT)


def mixed_listing(
    symbols: Symbols, mixture: AnyMixture, max_ngrams: int | None, at_least: int = 0
) -> Listing:
    """Return a back-off model that is close to the whole mixture, for `--mixed-arpa`.

    It has the word models' order. Its file has at most `max_ngrams` n-grams, `<s>` among them. The
    default is a multiple of the word models' n-grams, plus those of any new words, or `at_least`
    if that is more.
    """
    mixture = _unwrapped(mixture)
    asked = 0 if max_ngrams is None else whole_number(MAX_NGRAMS, max_ngrams)
    listings = _word_listings(mixture, max(asked, at_least) // _FOR_NEW_WORDS)
    seen = union_of(listings)
    seen_ngrams = sum(len(ngrams.symbols) for ngrams in seen)
    if max_ngrams is None:
        added = _count_new_ngrams(seen, mixture.new_symbols)
        max_ngrams = max(BUDGET_A_WORD_NGRAM * (1 + seen_ngrams - added) + added, at_least)
    check_budget(max_ngrams, len(symbols.words))
    possible = sum(len(symbols) ** n for n in range(2, len(seen) + 1))
    budget = min(int(max_ngrams) - (len(symbols) + 1), possible)
    room = budget // max(len(seen) - 1, 1) if mixture.has_class_models else 0
    size = _BYTES_AN_NGRAM * (seen_ngrams + room * (len(seen) - 1))
    require_memory(size, "the mixed ARPA file", "lower ", MAX_NGRAMS)
    _mention_rescaling(mixture, listings)
    if len(listings) == 1 and not mixture.has_class_models:
        full = listings[0]
    else:
        unigrams, chances = file_unigrams(mixture, listings), word_chances(listings)
        del listings
        full = grow(mixture, seen, unigrams, chances, room)
    del seen
    listing = prune(full, budget, mixture.new_symbols)
    is_exact = listing is full and not mixture.has_class_models
    del full
    return _finished(listing, symbols, mixture, _IF_EXACT if is_exact else _IF_APPROXIMATE)


def check_budget(max_ngrams: int, words: int) -> None:
    """Raise InputError unless `max_ngrams` allows a unigram for each word, `<s>` and `</s>`."""
    least = words + len(MARKERS)
    if whole_number(MAX_NGRAMS, max_ngrams) < least:
        raise InputError(MAX_NGRAMS, f" must be at least {least:,}, to list every word")


def mention_tight_budget(mixture: AnyMixture, max_ngrams: int, *advice: Part) -> None:
    """Give a notice that ends with `advice` if a file of this size may be worse than its base."""
    if not base_rows(mixture):
        return
    theirs = 1 + max(sum(len(listed.symbols) for listed in each) for each in mixture.listings())
    if max_ngrams < theirs * (_ROOM_FOR_CLASSES if mixture.has_class_models else 1):
        notice(
            f"a limit of {int(max_ngrams):,} n-grams is tight for a file that is made from a model "
            f"of {theirs:,}, so the file may be worse than that model; ",
            *advice,
        )


def _count_new_ngrams(ngrams: list[Ngrams], new_symbols: slice) -> int:
    """Count the unigrams and bigrams that have a new word in them."""
    is_new = np.zeros(len(ngrams[0].symbols), bool)
    is_new[new_symbols] = True
    bigrams = [is_new[each.histories] | is_new[each.symbols] for each in ngrams[1:2]]
    return int(is_new.sum() + np.sum(bigrams))


def _word_listings(mixture: AnyMixture, room: int = 0) -> list[Listing]:
    if not len(mixture.word_rows):
        raise InputError("an ARPA file needs a word model, and this mixture has none")
    return mixture.listings(room)


def _unwrapped(mixture: AnyMixture) -> AnyMixture:
    """Return the base itself if the mixture has nothing else, so that both give the same file."""
    while isinstance(mixture.only_component, Borrowed):
        mixture = mixture.only_component.mixture
    return mixture


def _mention_rescaling(mixture: AnyMixture, listings: list[Listing]) -> None:
    """Give one notice if a ready-made model is far from summing to 1, as the new file will."""
    for listing in listings if base_rows(mixture) else ():
        if mention_rescaling(listing, "the model"):
            return


def _finished(listing: Listing, symbols: Symbols, mixture: AnyMixture, tolerance: float) -> Listing:
    """Return the listing summing to 1, and with the probability that its base gives `<unk>`.

    A listing that was made from text alone needs neither. `tolerance` is for `with_unknown_kept`.
    """
    if not base_rows(mixture):
        return listing
    if imbalance(listing).worst > _ROUNDING:
        listing = normalised(listing)
    if symbols.models_unknown:  # then it is a word like any other, with n-grams of its own
        return listing
    return with_unknown_kept(listing, symbols, mixture, tolerance)
