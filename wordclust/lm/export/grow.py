"""Grow a back-off model of a mixture's probabilities, with more n-grams than will be kept.

Most of a mixture's gain is on n-grams that training never saw, so new ones must be listed. Order by
order, the mixture scores some candidates, and those stay that would save the most by a rough form
of `prune.py`'s formula:

    P(h) · (p ln(p / q) − p + q)        where q is what backing off would give
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wordclust.lm.export.candidates import Candidates
from wordclust.lm.export.prune import threshold_for
from wordclust.lm.mixture.component import Continuations, Kind
from wordclust.lm.mixture.mixture import AnyMixture
from wordclust.lm.ngram.backoff import Listed, Listing, Ngrams, backoff_weights, ngrams_of
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.parallel.threads import thread_stream
from wordclust.runtime.reporting.progress import track

_GUESSES_AN_NGRAM = 6  # for each one that there is room for
_WORTH_AS_A_HISTORY = 0.3  # in nats, each time that an n-gram below the top order occurs
_LIKELY_BACKOFFS = (0.3, 1)  # while choosing, a history's final weight can only be estimated
_FAVOUR = 2.0  # the factor on the class models' weights below the top order, chosen on dev text
_CROWDED = 1.5  # with so many times the room in hand, the worst go


class _Scored(NamedTuple):
    """A _Scored holds candidate n-grams of one order, with their probabilities and worths.

    A *worth* is what listing the n-gram would save. It is infinite if a word model has the n-gram.
    """

    histories: Ints
    suffixes: Ints
    probabilities: Floats
    worths: Floats

    def at(self, indices: Ints) -> "_Scored":
        return _Scored._make(array[indices] for array in self)


def grow(
    mixture: AnyMixture, seen: list[Ngrams], unigrams: Floats, chances: Floats, room: int
) -> Listing:
    """Return a back-off model that lists the mixture's probabilities for the most useful n-grams.

    seen       by order, the word models' n-grams, which are all listed
    unigrams   each symbol's probability with no history
    chances    how often each symbol occurs
    room       the most n-grams to add to those seen, at each order above the first
    """
    listing = [Listed(*seen[0], unigrams, None)]
    boundary = len(seen[0].symbols) - 1
    indices = seen[0].symbols  # of the seen n-grams of the last order, among its n-grams
    for ngrams in seen[1:]:
        # 1. Score the candidates, and keep the best.
        last = listing[-1]
        candidates = Candidates.of(
            last,
            chances,
            indices[ngrams.histories],
            indices[ngrams.suffixes],
            _GUESSES_AN_NGRAM * room,
        )
        shorter = mixture.shortened(len(listing) + 1)
        score = partial(_score, mixture, shorter, listing, chances, candidates, ngrams is seen[-1])
        best = _best(score, candidates.batches(last.symbols), room + len(ngrams.symbols))
        del candidates, shorter, score
        # 2. List them in order, and make each history sum to 1.
        best = best.at(np.argsort(best.histories.astype(np.int64) << 32 | best.suffixes))
        lower = last.probabilities[best.suffixes]
        backoffs = backoff_weights(best.histories, best.probabilities, lower, len(last.symbols))
        listing[-1] = last._replace(backoffs=backoffs)
        symbols = last.symbols[best.suffixes]
        listing.append(Listed(best.histories, best.suffixes, symbols, best.probabilities, None))
        # 3. They are the next order's histories, unless they end a sentence.
        indices = np.flatnonzero(np.isinf(best.worths)).astype(np.int32)
        chances = chances[best.histories] * best.probabilities * (symbols != boundary)
    return listing


def _best(score: Callable[[Ints, float], _Scored], batches: list[Ints], room: int) -> _Scored:
    """Score the batches of histories, and return at most `room` n-grams with the highest worths.

    The threshold that a worth must pass rises whenever too many have gathered, to save memory.
    """
    threshold = -np.inf
    no_indices = np.zeros(0, np.int32)
    pieces = [_Scored(no_indices, no_indices, np.zeros(0), np.zeros(0, np.float32))]
    # A thread may use a threshold that has since been raised, which changes only how much is held.
    scored = thread_stream(
        lambda batch: score(batch, threshold), track(batches, "choosing n-grams")
    )
    for number, piece in enumerate(scored, 1):
        pieces.append(piece)
        if sum(len(each.worths) for each in pieces) > _CROWDED * room or number == len(batches):
            threshold = max(
                threshold, threshold_for(np.concatenate([each.worths for each in pieces]), room)
            )
            for index, each in enumerate(pieces):
                pieces[index] = each.at(np.flatnonzero(each.worths > threshold))
    return _Scored._make(map(np.concatenate, zip(*pieces, strict=True)))


def _score(
    mixture: AnyMixture,
    shorter: AnyMixture,
    listing: Listing,
    chances: Floats,
    candidates: Candidates,
    is_top: bool,
    histories: Ints,
    threshold: float,
) -> _Scored:
    """Score the candidates after these histories, and return those worth more than the threshold.

    `listing` has the orders so far, and `histories` are indices in its last. `chances` says how
    often each history occurs. `shorter` is the mixture, shortened to the candidates' order.
    """
    starts, suffixes, is_seen = candidates.after(histories)
    asked = Continuations(ngrams_of(listing, histories), starts, listing[-1].symbols[suffixes])
    weights = mixture.weights_after(asked.histories)
    p = shorter.next_words(asked, weights if is_top else _for_backing_off(mixture, weights))
    q = listing[-1].probabilities[suffixes]
    groups = np.repeat(np.arange(len(histories)), np.diff(starts))
    q *= backoff_weights(groups, p, q, len(histories)).clip(*_LIKELY_BACKOFFS)[groups]
    worths = p * (np.log(p / q) - (1 if is_top else 1 - _WORTH_AS_A_HISTORY)) + q
    worths = (worths * chances[histories][groups]).astype(np.float32)
    worths[is_seen] = np.inf
    kept = np.flatnonzero(worths > threshold)
    return _Scored(histories[groups[kept]], suffixes[kept], p[kept], worths[kept])


def _for_backing_off(mixture: AnyMixture, weights: Floats) -> Floats:
    """Return the mixture's weights after some short histories, changed to favour the classes.

    A decoder uses a shorter n-gram only when it lacks a longer one, and that is where class models
    do best. Their weights were never fitted on such short histories, so they share by their means.
    A mixture with a base keeps its weights, since this makes the file of a pruned base worse.
    """
    rows = np.flatnonzero([model.kind is not Kind.WORD for model in mixture.models])
    if not len(rows) or any(model.unknown_share is not None for model in mixture.models):
        return weights
    means, of_classes = mixture.mixer.mean[rows, None], weights[rows].sum(axis=0)
    weights[rows] = _FAVOUR * of_classes * means / means.sum()
    return weights / (1 + (_FAVOUR - 1) * of_classes)
