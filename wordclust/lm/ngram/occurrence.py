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

import numpy as np

from wordclust.lm.ngram.backoff import Listing
from wordclust.runtime.arrays import Floats, sums_by
from wordclust.runtime.progress import stop_if_cancelled

_STEPS = 8  # on real text, a further step changes the fourth digit


def occurrences(listing: Listing, steps: int = _STEPS) -> list[Floats]:
    """By order: the share of the text's places at which each n-gram ends."""
    occurs = [listing[0].probabilities, *(np.zeros(len(each.symbols)) for each in listing[1:])]
    for _ in range(steps):
        occurs = _step(listing, _reaches(listing, occurs))
        stop_if_cancelled()
    return occurs


def _reaches(listing: Listing, occurs: list[Floats]) -> list[Floats]:
    """For the empty history, and then for each order but the top."""
    boundary = len(listing[0].symbols) - 1
    reaches = []
    from_longer: Floats | float = 0.0
    for n in range(len(listing) - 1, 0, -1):
        listed = listing[n - 1]
        # An n-gram that ends a sentence is no history: only the boundary itself is.
        own = occurs[n - 1] * (listed.symbols != boundary) if n > 1 else occurs[0]
        reaches.append(np.maximum(own + from_longer, 0))
        shorter = len(listing[n - 2].symbols) if n > 1 else 1
        from_longer = sums_by(listed.suffixes, reaches[-1] * listed.backoffs - own, shorter)
    return [np.maximum(np.ones(1) + from_longer, 0), *reversed(reaches)]


def _step(listing: Listing, reaches: list[Floats]) -> list[Floats]:
    occurs = []
    extra: Floats | float = 0.0
    for n in reversed(range(len(listing))):
        listed = listing[n]
        reach = reaches[n][listed.histories]
        occurs.append(np.maximum(reach * listed.probabilities + extra, 0))
        if n:
            lower = listing[n - 1]
            assert lower.backoffs is not None
            backed_off = lower.backoffs[listed.histories] * lower.probabilities[listed.suffixes]
            added = occurs[-1] - reach * backed_off
            extra = sums_by(listed.suffixes, added, len(lower.symbols))
    total = occurs[-1].sum()  # a file need not sum to 1
    return [each / total for each in reversed(occurs)]
