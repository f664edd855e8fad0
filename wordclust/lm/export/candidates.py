"""Choose the n-grams of the next order that the mixture will be asked to score for an ARPA file.

The candidates after a history h are of two kinds. The *seen* ones are the word models' n-grams. The
*guesses* are the likeliest words that are listed after the suffix of h, one symbol shorter. So a
candidate's suffix is always listed, as its history is, and KenLM needs both.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.backoff import Listed
from wordclust.runtime.compiling.jit import kernel
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

_LOWEST_THRESHOLD = -60.0  # the least ln(P(h) · q) that a guess can have
_HALVINGS = 14
_SAMPLED_HISTORIES = 100_000
_FEWEST_GUESSES = 8  # fewer are not worth the look-ups of their history
_HISTORIES_AT_ONCE = 1 << 12
_CANDIDATES_AT_ONCE = 1 << 17


class Candidates(NamedTuple):
    """A Candidates holds, for each history, the n-grams of the next order that are worth scoring.

    The histories are the n-grams of the last order that was listed. A candidate is given by the
    index of its suffix in that same order. History i has

        the guesses        ranked[firsts[i]:][:counts[i]]
        the seen n-grams   seen[seen_starts[i]:seen_starts[i + 1]]
    """

    ranked: Ints  # the last order's n-grams, by history and then by falling probability
    ranks: Ints  # the index in `ranked` of each of those n-grams
    firsts: Ints
    counts: Ints
    seen: Ints
    seen_starts: Ints

    @classmethod
    def of(
        cls, last: Listed, chances: Floats, seen_histories: Ints, seen: Ints, guesses: int
    ) -> "Candidates":
        """Choose the candidates that extend the n-grams of `last`: all the seen ones, and guesses.

        The seen n-grams are given by the indices in `last` of their histories (`seen_histories`,
        sorted) and of their suffixes (`seen`). About `guesses` n-grams are guessed: those with the
        highest P(h) · q, where P(h) is in `chances` and q is the probability of the suffix.
        """
        log_q = np.log(last.probabilities).astype(np.float32)
        # The bits of a positive float sort as it does.
        falling = np.maximum(-log_q, 0).view(np.int32)
        ranked = np.argsort(last.histories.astype(np.int64) << 32 | falling, kind="stable")
        ranks = np.empty(len(ranked), np.int32)
        ranks[ranked] = np.arange(len(ranked))
        starts = _starts(last.histories, 1 + max(last.histories.max(), last.suffixes.max()))
        runs = starts[last.suffixes], starts[last.suffixes + 1]
        counts = _guess_counts(log_q[ranked], *runs, chances, guesses)
        seen_starts = _starts(seen_histories, len(chances))
        return cls(ranked.astype(np.int32), ranks, runs[0], counts, seen, seen_starts)

    def batches(self, last_symbols: Ints) -> list[Ints]:
        """Split the histories that have candidates into batches that take about the same work.

        Histories with the same last symbol stand together, so that the models can share look-ups.
        """
        most = self.counts + np.diff(self.seen_starts)
        histories = np.flatnonzero(most).astype(np.int32)
        histories = histories[np.argsort(last_symbols[histories], kind="stable")]
        work = np.cumsum(most[histories] / _CANDIDATES_AT_ONCE + 1 / _HISTORIES_AT_ONCE)
        cuts = np.unique([0, *np.searchsorted(work, np.arange(1, work.max(initial=0))), len(work)])
        return [histories[start:stop] for start, stop in pairwise(cuts.tolist())]

    def after(self, histories: Ints) -> tuple[Ints, Ints, Flags]:
        """Return the candidates that follow the given histories, as (starts, suffixes, is_seen).

        Those of `histories[i]` are `suffixes[starts[i]:starts[i + 1]]`, and `is_seen` flags the
        ones that a word model lists.
        """
        seen = self.seen_starts[histories + 1] - self.seen_starts[histories]
        starts = np.zeros(len(histories) + 1, np.int64)
        suffixes = np.empty(self.counts[histories].sum() + seen.sum(), np.int32)
        is_seen = np.zeros(len(suffixes), bool)
        _list_candidates(self, histories, starts, suffixes, is_seen)
        return starts, suffixes[: starts[-1]], is_seen[: starts[-1]]


def _starts(groups: Ints, size: int) -> Ints:
    """Return where each of `size` groups starts in the sorted `groups`, and where the last ends."""
    return np.append(0, np.cumsum(np.bincount(groups, minlength=size))).astype(np.int32)


def _guess_counts(log_q: Floats, firsts: Ints, stops: Ints, chances: Floats, most: int) -> Ints:
    """Return how many words to guess after each history, so that there are about `most` in all.

    History i can guess from `log_q[firsts[i]:stops[i]]`, which falls. A guess needs ln(P(h) · q)
    above a threshold, which is found by bisection on a sample of the histories.
    """
    log_chances = np.log(np.maximum(chances, 1e-300)).astype(np.float32)

    def counts_above(threshold: float, step: int) -> Ints:
        counts = np.zeros(-(-len(chances) // step), np.int32)
        _count_above(log_q, firsts, stops, log_chances, threshold, step, counts)
        return counts

    low, high = _LOWEST_THRESHOLD, 0.0
    step = 1 + len(chances) // _SAMPLED_HISTORIES
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_too_many = counts_above(middle, step).sum() * step > most
        low, high = (middle, high) if is_too_many else (low, middle)
    return counts_above(high, 1)


@kernel
def _count_above(
    log_q: Floats,
    firsts: Ints,
    stops: Ints,
    log_chances: Floats,
    threshold: float,
    step: int,
    counts: Ints,
) -> None:
    """Count into `counts` the guesses of every `step`th history with ln(P(h) · q) > `threshold`.

    A history's count stays 0 unless _FEWEST_GUESSES pass, or all of them if it has fewer.
    """
    for at in range(len(counts)):
        history = at * step
        high = np.int64(stops[history])
        low = min(firsts[history] + _FEWEST_GUESSES, high)
        if low == firsts[history] or log_chances[history] + log_q[low - 1] <= threshold:
            continue
        while low < high:
            middle = (low + high) >> 1
            if log_chances[history] + log_q[middle] > threshold:
                low = middle + 1
            else:
                high = middle
        counts[at] = low - firsts[history]


@kernel
def _list_candidates(
    found: Candidates, histories: Ints, starts: Ints, suffixes: Ints, is_seen: Flags
) -> None:
    """Write the histories' candidates into the three arrays that `Candidates.after` returns."""
    for at, history in enumerate(histories):
        # 1. Write the guesses.
        first = found.firsts[history]
        guesses = found.counts[history]
        for rank in range(guesses):
            suffixes[starts[at] + rank] = found.ranked[first + rank]
        # 2. Flag the seen n-grams, and append those that were not guessed.
        stop = starts[at] + guesses
        for suffix in found.seen[found.seen_starts[history] : found.seen_starts[history + 1]]:
            index = starts[at] + found.ranks[suffix] - first
            if index >= starts[at] + guesses:
                index = stop
                stop += 1
            suffixes[index] = suffix
            is_seen[index] = True
        starts[at + 1] = stop
