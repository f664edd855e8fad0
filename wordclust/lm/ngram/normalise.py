"""Make a back-off model's probabilities sum to 1 after every history.

Other people's files often do not, since lines were deleted or numbers were rounded. With Z(h) for
the sum after the history h, and h' for h without its first symbol,

    Z(h) = Σ P(w | h) + backoff(h) · (Z(h') − Σ P(w | h'))        over the words w listed after h

Dividing each listed probability by Z(h), and multiplying backoff(h) by Z(h') / Z(h), divides every
word's probability after h by Z(h). So the words keep their ratios to each other.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.backoff import Listing
from wordclust.runtime.numeric.arrays import Floats, sums_by
from wordclust.runtime.reporting.progress import notice

_ROUNDING = 0.004  # how far from 1 a typical history's sum may be before the user is told
_TINY = 1e-300


class Imbalance(NamedTuple):
    """An Imbalance says how far from 1 a back-off model's sums are."""

    usual: float  # at the worst order, with each history weighted by its probability
    worst: float


def history_totals(listing: Listing) -> list[Floats]:
    """Return Z(h) for the empty history, then for each unigram, and so on below the top order."""
    totals = [listing[0].probabilities.sum(keepdims=True)]
    for shorter, listed in pairwise(listing):
        assert shorter.backoffs is not None
        size = len(shorter.symbols)
        own = sums_by(listed.histories, listed.probabilities, size)
        lower = sums_by(listed.histories, shorter.probabilities[listed.suffixes], size)
        totals.append(own + shorter.backoffs * np.maximum(totals[-1][shorter.suffixes] - lower, 0))
    return [np.maximum(each, _TINY) for each in totals]


def normalised(listing: Listing) -> Listing:
    """Return the listing scaled so that its probabilities sum to 1 after every history."""
    totals = history_totals(listing)
    return [
        listed._replace(
            probabilities=listed.probabilities / totals[n][listed.histories],
            backoffs=None
            if listed.backoffs is None
            else listed.backoffs * totals[n][listed.suffixes] / totals[n + 1],
        )
        for n, listed in enumerate(listing)
    ]


def imbalance(listing: Listing) -> Imbalance:
    """Measure how far the listing's probabilities are from summing to 1."""
    usual = worst = 0.0
    chances = np.ones(1)  # of each history
    for listed, totals in zip(listing, history_totals(listing), strict=True):
        errors = abs(totals - 1)
        usual = max(usual, float((errors * chances).sum() / max(chances.sum(), _TINY)))
        worst = max(worst, float(errors.max(initial=0)))
        if listed.backoffs is not None:
            chances = chances[listed.histories] * listed.probabilities
    return Imbalance(usual, worst)


def mention_rescaling(listing: Listing, name: str) -> bool:
    """Give a notice if the model called `name` is far from summing to 1, and return whether it is.

    The notice says that the model is rescaled, which the caller must then do.
    """
    if (error := imbalance(listing).usual) > _ROUNDING:
        notice(
            f"the probabilities of {name} do not sum to 1, but miss it by about {error:.2g}; "
            "they are rescaled, so its scores shift"
        )
    return error > _ROUNDING
