"""Find how often each listed n-gram occurs in the text that a back-off model itself would generate.

The chain rule cannot say, since Kneser-Ney's lower orders do not estimate how often a history
occurs. So this module finds the model's stationary distribution, by repeating one step of the
Markov chain. With x for any symbol before the history h, and with sums over the listed n-grams,

    mass(h)    = occurs(h) + Σ (mass(xh) · backoff(xh) − occurs(xh))
    occurs(hw) = mass(h) · P(w | h) + extra(hw)
    extra(hw)  = Σ (mass(xh) · (P(w | xh) − backoff(xh) · P(w | h)) + extra(xhw))

`occurs` is the share of the text's positions at which an n-gram ends. mass(h) is the probability
mass that is shared out by P(w | h): all of a position's where h is the longest listed history, and
the backed-off part where a longer one is listed. `extra` is what longer n-grams add to a suffix.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.backoff import Listing
from wordclust.runtime.numeric.arrays import Flags, Floats, sums_by
from wordclust.runtime.reporting.progress import stop_if_cancelled

_STEPS = 8  # on real text, a further step changes the fourth digit


class Occurrence(NamedTuple):
    """An Occurrence holds each listed n-gram's relative frequency in a model's generated text.

    Each field has an array for each order. `ngrams` is one step of the chain later than
    `histories`, so that the n-grams with a given history agree with that history's frequency.
    """

    histories: list[Floats]  # how often each is the history: the empty one, then the unigrams, ...
    ngrams: list[Floats]  # how often each ends at a position: the unigrams, then the bigrams, ...


def occurrence(listing: Listing, steps: int = _STEPS) -> Occurrence:
    """Estimate how often each listed n-gram occurs in the text that the model would generate.

    The estimate starts from the unigram probabilities, and takes `steps` steps of the Markov chain.
    """
    backoffs = [listed.backoffs for listed in listing[:-1] if listed.backoffs is not None]
    boundary = len(listing[0].symbols) - 1
    ngrams = [listing[0].probabilities, *(np.zeros(len(each.symbols)) for each in listing[1:])]
    backed_off: list[Floats] = [
        weights[listed.histories] * lower.probabilities[listed.suffixes]
        for weights, (lower, listed) in zip(backoffs, pairwise(listing), strict=True)
    ]
    for _ in range(steps):
        # After a sentence ends, the history is the boundary alone, and no longer n-gram.
        longer = zip(ngrams[1:-1], listing[1:-1], strict=True)
        histories = [np.ones(1), ngrams[0], *(own * (of.symbols != boundary) for own, of in longer)]
        del ngrams, longer
        ngrams = _step(listing, history_masses(listing, histories, backoffs), backed_off)
        stop_if_cancelled()
    return Occurrence(histories, ngrams)


def word_chances(listings: list[Listing]) -> Floats:
    """Return each symbol's relative frequency in the models' generated text, averaged over them."""
    return np.mean([occurrence(listing).ngrams[0] for listing in listings], axis=0)


def history_masses(
    listing: Listing,
    histories: list[Floats],
    backoffs: list[Floats],
    is_kept: Sequence[Flags] | None = None,
) -> list[Floats]:
    """Return mass(h), the probability mass that each history shares out, order by order.

    `histories` is `Occurrence.histories`, and `backoffs` are used instead of the listing's own
    weights. With `is_kept`, only the flagged n-grams count as listed.
    """
    found = [histories[len(listing) - 1]]
    for n in reversed(range(len(listing) - 1)):
        change = found[0] * backoffs[n] - histories[n + 1]
        if is_kept is not None:
            change *= is_kept[n]
        from_longer = sums_by(listing[n].suffixes, change, len(histories[n]))
        found.insert(0, np.maximum(histories[n] + from_longer, 0))
    return found


def _step(listing: Listing, masses: list[Floats], backed_off: list[Floats]) -> list[Floats]:
    """Take one step of the chain: from each history's mass, return how often each n-gram occurs.

    `backed_off` has the probability that each n-gram would have if unlisted, from the bigrams up.
    """
    occurs = []
    extra: Floats | float = 0.0
    for n in reversed(range(len(listing))):
        listed = listing[n]
        mass = masses[n][listed.histories]
        occurs.append(np.maximum(mass * listed.probabilities + extra, 0))
        if n:
            added = occurs[-1] - mass * backed_off[n - 1]
            extra = sums_by(listed.suffixes, added, len(listing[n - 1].symbols))
    total = occurs[-1].sum()  # an ARPA file's probabilities need not sum to 1
    return [np.divide(each, total, out=each) for each in reversed(occurs)]
