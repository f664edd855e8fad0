"""Compare a mixture's probability of `<unk>` with that of the ready-made model it started from."""

from typing import NamedTuple

import numpy as np

from wordclust.lm.mixture.component import NEXT_TO_NOTHING
from wordclust.lm.mixture.floor import UnknownFloor, backoff_products
from wordclust.lm.mixture.mixture import AnyMixture, Scored
from wordclust.lm.perplexity import WORD
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints

_NEGLIGIBLE = 0.02  # of the base's probability of `<unk>`
# The most probability to give back to `<unk>`, and so to take from the words. A base that has far
# more was trained with `<unk>` for its rare words, and a text that it is adapted to names those.
MOST_GIVEN_BACK = 0.02


class Unknown(NamedTuple):
    """An Unknown holds the probabilities of `<unk>` after some histories."""

    row: int  # the ready-made model whose probability is to be kept
    own: Floats  # that model's, before it shares any with the words that it lacks
    scored: Scored  # the mixture's


def base_rows(mixture: AnyMixture) -> list[int]:
    """Return the rows of the mixture's ready-made models, or [] if it was trained on text alone.

    The word model of a text that a base is adapted to is not among them.
    """
    rows = [row for row, model in enumerate(mixture.models) if model.unknown_share]
    return [row for row in rows if mixture.names[row] != WORD] or rows


def with_last(ngrams: Ints, symbol: int) -> Ints:
    """Return a copy of the n-grams, one to a row, in which each ends with `symbol`."""
    ngrams = ngrams.copy()
    ngrams[:, -1] = symbol
    return ngrams


def unknown_after(mixture: AnyMixture, symbols: Symbols, ngrams: Ints) -> Unknown:
    """Score `<unk>` in place of each n-gram's last symbol, by a mixture that has a base.

    The model to follow is the base with the greatest weight, among those that have an `<unk>`.
    If none has, it is the word model of the text, where there is one.
    """
    scored = mixture.score_ngrams(with_last(ngrams, symbols.unknown))
    own = {
        row: scored.estimates.probabilities[row] / model.unknown_share
        for row, model in enumerate(mixture.models)
        if model.unknown_share
    }
    bases = base_rows(mixture)

    def merit(row: int) -> tuple[bool, bool, float]:
        return own[row].mean() > NEXT_TO_NOTHING, row in bases, mixture.mixer.mean[row]

    row = max(own, key=merit)
    return Unknown(row, own[row], scored)


def floor_for(mixture: AnyMixture, symbols: Symbols, ngrams: Ints) -> UnknownFloor | None:
    """Return the floor that gives `<unk>` its base's probability after the n-grams' histories.

    The result is None if the mixture has about that probability already.
    """
    row, own, scored = unknown_after(mixture, symbols, ngrams)
    backoffs = backoff_products(scored.estimates.evidence[row])
    scale = float(np.median((own - scored.mixed) / backoffs))
    if scale <= _NEGLIGIBLE * np.median(own / backoffs):
        return None
    return UnknownFloor(row, min(scale, MOST_GIVEN_BACK), symbols.unknown, len(symbols))
