"""How often each listed n-gram occurs in the text that a back-off model itself would write.

The chain rule cannot say, since Kneser-Ney's lower orders are no estimate of how often a history
occurs. So this finds the model's stationary distribution, by repeating one step of it. With x for
any symbol before the history h, and the sums over the n-grams that are listed,

    reach(h)   = occurs(h) + Σ (reach(xh) · backoff(xh) − occurs(xh))
    occurs(hw) = reach(h) · P(w | h) + extra(hw)
    extra(hw)  = Σ (reach(xh) · (P(w | xh) − backoff(xh) · P(w | h)) + extra(xhw))

`reach` is how much of the text's probability h gives out: all of it where h is the longest listed
history, and the backed-off part elsewhere. `extra` is what longer n-grams add to their suffix.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.backoff import Listing
from wordclust.runtime.numeric.arrays import Flags, Floats, sums_by
from wordclust.runtime.reporting.progress import stop_if_cancelled

_STEPS = 8  # on real text, a further step changes the fourth digit


class Occurrence(NamedTuple):
    """Shares of the text's places, by order. `ngrams` are one step on from `histories`."""

    histories: list[Floats]  # where each is the history: first the empty one, then the unigrams
    ngrams: list[Floats]  # where each ends


def occurrence(listing: Listing, steps: int = _STEPS) -> Occurrence:
    backoffs = [listed.backoffs for listed in listing[:-1] if listed.backoffs is not None]
    boundary = len(listing[0].symbols) - 1
    ngrams = [listing[0].probabilities, *(np.zeros(len(each.symbols)) for each in listing[1:])]
    for _ in range(steps):
        # An n-gram that ends a sentence is no history: only the boundary itself is.
        longer = zip(ngrams[1:-1], listing[1:-1], strict=True)
        histories = [np.ones(1), ngrams[0], *(own * (of.symbols != boundary) for own, of in longer)]
        del ngrams, longer
        ngrams = _step(listing, reaches(listing, histories, backoffs))
        stop_if_cancelled()
    return Occurrence(histories, ngrams)


def word_chances(listings: list[Listing]) -> Floats:
    """How often each symbol occurs, on average over the models."""
    return np.mean([occurrence(listing).ngrams[0] for listing in listings], axis=0)


def reaches(
    listing: Listing,
    histories: list[Floats],
    backoffs: list[Floats],
    is_kept: Sequence[Flags] | None = None,
) -> list[Floats]:
    """For each of the `histories`, by these weights. Only those that are kept count as listed."""
    found = [histories[len(listing) - 1]]
    for n in reversed(range(len(listing) - 1)):
        change = found[0] * backoffs[n] - histories[n + 1]
        if is_kept is not None:
            change *= is_kept[n]
        from_longer = sums_by(listing[n].suffixes, change, len(histories[n]))
        found.insert(0, np.maximum(histories[n] + from_longer, 0))
    return found


def _step(listing: Listing, reach_of: list[Floats]) -> list[Floats]:
    occurs = []
    extra: Floats | float = 0.0
    for n in reversed(range(len(listing))):
        listed = listing[n]
        reach = reach_of[n][listed.histories]
        occurs.append(np.maximum(reach * listed.probabilities + extra, 0))
        if n:
            lower = listing[n - 1]
            assert lower.backoffs is not None
            backed_off = lower.backoffs[listed.histories] * lower.probabilities[listed.suffixes]
            added = occurs[-1] - reach * backed_off
            extra = sums_by(listed.suffixes, added, len(lower.symbols))
    total = occurs[-1].sum()  # a file need not sum to 1
    return [np.divide(each, total, out=each) for each in reversed(occurs)]
