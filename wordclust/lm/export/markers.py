"""Give `<unk>` and `</s>` the right probabilities in a file that is made from ready-made models.

A file's unigrams are those of its word models, and n-grams are added only where they save much.
That suits words, but not these two. A base may lack `</s>`, which its mixture still predicts. And
`<unk>` is too rare to earn n-grams, yet a decoder's penalty for unknown words is tuned to it.
"""

from itertools import pairwise

import numpy as np

from wordclust.lm.mixture.component import NEXT_TO_NOTHING
from wordclust.lm.mixture.mixture import AnyMixture
from wordclust.lm.mixture.unknown import MOST_GIVEN_BACK, base_rows, unknown_after, with_last
from wordclust.lm.ngram.backoff import Listing, listed_probabilities
from wordclust.lm.ngram.normalise import normalised
from wordclust.lm.ngram.sample import generated_ngrams
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Floats, sums_by

_ROUNDING = 1e-6


def file_unigrams(mixture: AnyMixture, listings: list[Listing]) -> Floats:
    """Return the unigram probabilities for a file of the mixture, whose word models are `listings`.

    If the word models rule out the end of a sentence, it gets its mean probability in the mixture.
    """
    unigrams = mixture.unigrams(len(listings[0][0].symbols))
    boundary = len(unigrams) - 1
    if unigrams[boundary] < NEXT_TO_NOTHING:
        ngrams = with_last(generated_ngrams(listings[0]), boundary)
        chance = mixture.score_ngrams(ngrams).mixed.mean()
        unigrams *= 1 - chance
        unigrams[boundary] = chance
    return unigrams


def with_unknown_kept(
    listing: Listing, symbols: Symbols, mixture: AnyMixture, tolerance: float
) -> Listing:
    """Return the listing with `<unk>` as likely as in the mixture, or in its base if that is more.

    The listing is returned as it is if the two differ by less than the factor `tolerance`.
    """
    if listing[0].probabilities[symbols.unknown] < NEXT_TO_NOTHING:
        listing = _without_idle_backoffs(listing)
    ngrams = generated_ngrams(listing)
    row, own, scored = unknown_after(mixture, symbols, ngrams)
    # If no base has an <unk>, only a floor gives a reason to go above the mixture. The word model
    # of a few typed commands leaves a large share to <unk>, and nonsense would then beat names.
    has_claim = row in base_rows(mixture) or mixture.floor is not None
    own = np.minimum(own, scored.mixed + MOST_GIVEN_BACK * has_claim)
    wanted = max(np.log(own).mean(), np.log(scored.mixed).mean())
    stream = np.append(symbols.boundary, with_last(ngrams, symbols.unknown))
    width = np.size(ngrams, axis=1)
    shortfall = wanted - np.log(listed_probabilities(listing, stream)[width - 1 :: width]).mean()
    if abs(shortfall) < np.log(tolerance):
        return listing
    factors = np.ones(len(symbols))
    factors[symbols.unknown] = np.exp(shortfall)
    return normalised(
        [
            each._replace(probabilities=each.probabilities * factors[each.symbols])
            for each in listing
        ]
    )


def _without_idle_backoffs(listing: Listing) -> Listing:
    """Return the listing with a back-off weight of 1 for each history that lists every word.

    Such a weight is the ratio of two rounding errors. It would matter to nothing but `<unk>`.
    """
    shorter_orders = []
    for shorter, listed in pairwise(listing):
        assert shorter.backoffs is not None
        lower = shorter.probabilities[listed.suffixes]
        left = 1 - sums_by(listed.histories, lower, len(shorter.symbols))
        is_idle = (left < _ROUNDING) & (left * shorter.backoffs < _ROUNDING)
        shorter_orders.append(shorter._replace(backoffs=np.where(is_idle, 1, shorter.backoffs)))
    return [*shorter_orders, listing[-1]]
