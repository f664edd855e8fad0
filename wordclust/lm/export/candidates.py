"""Which n-grams of the next order to ask the mixture about.

The candidates after a history h are the word models' n-grams, and the likeliest of the words that
are listed after h less its first symbol. So an n-gram's suffix is always there, as its history is;
KenLM needs both.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.backoff import Listed
from wordclust.runtime.compiling.jit import kernel
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

_LOWEST_BAR = -60.0  # for ln(P(h) · q)
_HALVINGS = 14
_SAMPLED_HISTORIES = 100_000
_FEWEST_GUESSES = 8  # fewer are not worth the look-ups of their history
_HISTORIES_AT_ONCE = 1 << 12
_CANDIDATES_AT_ONCE = 1 << 17


class Candidates(NamedTuple):
    """Each is given by its suffix. The histories are the n-grams of the last order.

    History i has the guesses `ranked[firsts[i]:][:counts[i]]`, and the word models' n-grams
    `seen[seen_starts[i] : seen_starts[i + 1]]`.
    """

    ranked: Ints  # the last order's n-grams, by history and then by falling probability
    ranks: Ints  # the place there of each
    firsts: Ints
    counts: Ints
    seen: Ints
    seen_starts: Ints

    @classmethod
    def of(
        cls, last: Listed, chances: Floats, seen_histories: Ints, seen: Ints, guesses: int
    ) -> "Candidates":
        """There are about so many `guesses`: those with the highest P(h) · q.

        P(h) is in `chances`, and q is the suffix's probability.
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
        """The histories that have any, in groups of about the same work.

        Those that end alike stand together, since the models then share their look-ups.
        """
        most = self.counts + np.diff(self.seen_starts)
        histories = np.flatnonzero(most).astype(np.int32)
        histories = histories[np.argsort(last_symbols[histories], kind="stable")]
        work = np.cumsum(most[histories] / _CANDIDATES_AT_ONCE + 1 / _HISTORIES_AT_ONCE)
        cuts = np.unique([0, *np.searchsorted(work, np.arange(1, work.max(initial=0))), len(work)])
        return [histories[start:stop] for start, stop in pairwise(cuts.tolist())]

    def after(self, histories: Ints) -> tuple[Ints, Ints, Flags]:
        """Where each history's candidates start, their suffixes, and which of them are seen."""
        seen = self.seen_starts[histories + 1] - self.seen_starts[histories]
        starts = np.zeros(len(histories) + 1, np.int64)
        suffixes = np.empty(self.counts[histories].sum() + seen.sum(), np.int32)
        is_seen = np.zeros(len(suffixes), bool)
        _list_candidates(self, histories, starts, suffixes, is_seen)
        return starts, suffixes[: starts[-1]], is_seen[: starts[-1]]


def _starts(groups: Ints, size: int) -> Ints:
    """Where each of `size` groups starts among the sorted `groups`, and where the last stops."""
    return np.append(0, np.cumsum(np.bincount(groups, minlength=size))).astype(np.int32)


def _guess_counts(log_q: Floats, firsts: Ints, stops: Ints, chances: Floats, most: int) -> Ints:
    """Halve the range of the bar, on a sample of the histories, until about `most` are above it."""
    log_chances = np.log(np.maximum(chances, 1e-300)).astype(np.float32)

    def counts_above(bar: float, step: int) -> Ints:
        counts = np.zeros(-(-len(chances) // step), np.int32)
        _count_above(log_q, firsts, stops, log_chances, bar, step, counts)
        return counts

    low, high = _LOWEST_BAR, 0.0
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
    bar: float,
    step: int,
    counts: Ints,
) -> None:
    """For every `step`th history, a binary search of its falling run of `log_q`."""
    for at in range(len(counts)):
        history = at * step
        high = np.int64(stops[history])
        low = min(firsts[history] + _FEWEST_GUESSES, high)
        if low == firsts[history] or log_chances[history] + log_q[low - 1] <= bar:
            continue
        while low < high:
            middle = (low + high) >> 1
            if log_chances[history] + log_q[middle] > bar:
                low = middle + 1
            else:
                high = middle
        counts[at] = low - firsts[history]


@kernel
def _list_candidates(
    found: Candidates, histories: Ints, starts: Ints, suffixes: Ints, is_seen: Flags
) -> None:
    for at, history in enumerate(histories):
        # 1. The guesses.
        first = found.firsts[history]
        guesses = found.counts[history]
        for rank in range(guesses):
            suffixes[starts[at] + rank] = found.ranked[first + rank]
        # 2. The seen n-grams that are not among them.
        stop = starts[at] + guesses
        for suffix in found.seen[found.seen_starts[history] : found.seen_starts[history + 1]]:
            place = starts[at] + found.ranks[suffix] - first
            if place >= starts[at] + guesses:
                place = stop
                stop += 1
            suffixes[place] = suffix
            is_seen[place] = True
        starts[at + 1] = stop
