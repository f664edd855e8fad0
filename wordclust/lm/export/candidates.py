"""Make the pool of one order from that of the order before.

The candidates after a history h are the word model's n-grams, and the likeliest of the words that
are in the pool after h less its first symbol. So an n-gram's suffix is always there, as its history
is; KenLM needs both.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.export.pool import Pool, backoff_weights, bar_for
from wordclust.lm.mixture.component import Continuations
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.ngram.backoff import Listed, ngrams_of
from wordclust.runtime.arrays import Flags, Floats, Ints
from wordclust.runtime.jit import kernel
from wordclust.runtime.progress import track
from wordclust.runtime.threads import thread_count, thread_map

_CANDIDATES_AN_NGRAM = 12  # of the budget, at each order
_HISTORIES_AT_ONCE = 1 << 14
_CANDIDATES_AT_ONCE = 1 << 20
_WORTH_AS_A_HISTORY = 0.3  # in nats, each time that a lower n-gram occurs
_LIKELY_BACKOFFS = (0.3, 1)  # while choosing, a history's final weight can only be estimated
_LOWEST_BAR = -60.0  # for ln(P(h) · q)
_HALVINGS = 14
_SAMPLED_HISTORIES = 100_000


class _Likeliest(NamedTuple):
    """History i proposes the suffixes `ranked[firsts[i] : firsts[i] + counts[i]]`."""

    ranked: Ints
    firsts: Ints
    counts: Ints


def next_pool(
    mixture: Mixture, pools: list[Pool], chances: Floats, seen: Listed, budget: int, is_top: bool
) -> Pool:
    """All the n-grams `seen` by the word model, and at most `budget` others.

    `chances` has P(h) for each n-gram of the last pool.
    """
    last = pools[-1]
    size = np.int64(len(pools[0].symbols))
    # 1. Propose candidates: for each history, the words that its suffix finds likeliest.
    likeliest = _likeliest(last, chances, _CANDIDATES_AN_NGRAM * budget)
    seen_histories = np.flatnonzero(last.is_seen)[seen.histories]
    seen_suffixes = np.searchsorted(
        last.histories * size + last.symbols, last.suffixes[seen_histories] * size + seen.symbols
    )

    # 2. Score them with the mixture, some histories at a time.
    def scored(batch: tuple[int, int]) -> Pool:
        own = slice(*np.searchsorted(seen_histories, batch))
        pairs = _union((seen_histories[own], seen_suffixes[own]), _proposed(likeliest, *batch))
        return _scored(mixture, pools, chances, *pairs)

    # 3. Keep the worthiest, raising the bar whenever too many have gathered.
    def worth(pool: Pool) -> Floats:
        occurs = 0 if is_top else chances[pool.histories] * pool.probabilities
        return np.where(pool.is_seen, np.inf, pool.savings + _WORTH_AS_A_HISTORY * occurs)

    batches = _batches(likeliest.counts)
    at_once = 4 * thread_count()
    pieces: list[Pool] = []
    bar = -np.inf
    for group in track(range(0, len(batches), at_once), "choosing n-grams"):
        found = thread_map(scored, batches[group : group + at_once])
        pieces += [piece.at(worth(piece) > bar) for piece in found]
        is_last = group + at_once >= len(batches)
        if is_last or sum(len(piece.symbols) for piece in pieces) > 2 * budget:
            pool = Pool(*map(np.concatenate, zip(*pieces, strict=True)))
            bar = bar_for(worth(pool)[~pool.is_seen], budget)
            pieces = [pool.at(worth(pool) > bar)]
    (pool,) = pieces
    return pool.at(np.argsort(pool.histories * size + pool.symbols))


def _likeliest(last: Pool, chances: Floats, most: int) -> _Likeliest:
    """About `most` candidates: those with the highest P(h) · q, where q is the suffix's P."""
    ranked = np.lexsort((-last.probabilities, last.histories))
    log_q = np.log(last.probabilities[ranked])
    log_chances = np.log(np.maximum(chances, 1e-300))
    firsts = np.searchsorted(last.histories, last.suffixes)
    stops = np.searchsorted(last.histories, last.suffixes, "right")

    def counts_above(bar: float, step: int) -> Ints:
        counts = np.zeros(len(chances), np.int64)
        _count_above(log_q, firsts, stops, log_chances, bar, step, counts)
        return counts

    low, high = _LOWEST_BAR, 0.0
    step = 1 + len(chances) // _SAMPLED_HISTORIES
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_too_many = counts_above(middle, step).sum() * step > most
        low, high = (middle, high) if is_too_many else (low, middle)
    return _Likeliest(ranked, firsts, counts_above(high, 1))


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
    for history in range(0, len(counts), step):
        low, high = firsts[history], stops[history]
        while low < high:
            middle = (low + high) >> 1
            if log_chances[history] + log_q[middle] > bar:
                low = middle + 1
            else:
                high = middle
        counts[history] = low - firsts[history]


def _batches(counts: Ints) -> list[tuple[int, int]]:
    """Ranges of histories that each take about the same work."""
    work = np.cumsum(counts / _CANDIDATES_AT_ONCE + 1 / _HISTORIES_AT_ONCE)
    cuts = np.unique([0, *np.searchsorted(work, np.arange(1, work[-1])), len(work)])
    return list(pairwise(cuts.tolist()))


def _proposed(likeliest: _Likeliest, start: int, stop: int) -> tuple[Ints, Ints]:
    """The history and the suffix of each candidate of these histories."""
    counts = likeliest.counts[start:stop]
    histories = np.repeat(np.arange(start, stop), counts)
    shifts = np.repeat(likeliest.firsts[start:stop] - (counts.cumsum() - counts), counts)
    return histories, likeliest.ranked[np.arange(len(histories)) + shifts]


def _union(seen: tuple[Ints, Ints], proposed: tuple[Ints, Ints]) -> tuple[Ints, Ints, Flags]:
    """Each (history, suffix) once and in order, with whether it is among the `seen`."""
    seen_keys, proposed_keys = (history << 32 | suffix for history, suffix in (seen, proposed))
    keys = np.sort(np.concatenate([seen_keys, proposed_keys]))
    keys = keys[np.diff(keys, prepend=-1) != 0]
    is_seen = np.zeros(len(keys), bool)
    is_seen[np.searchsorted(keys, seen_keys)] = True
    return (keys >> 32).astype(np.int32), (keys & 0xFFFFFFFF).astype(np.int32), is_seen


def _scored(
    mixture: Mixture,
    pools: list[Pool],
    chances: Floats,
    histories: Ints,
    suffixes: Ints,
    is_seen: Flags,
) -> Pool:
    last = pools[-1]
    distinct, firsts, groups = np.unique(histories, return_index=True, return_inverse=True)
    words = last.symbols[suffixes]
    asked = Continuations(ngrams_of(pools, distinct), np.append(firsts, len(words)), words)
    p = mixture.next_words(asked, mixture.weights_after(asked.histories))
    lower = last.probabilities[suffixes]
    q = lower * backoff_weights(groups, p, lower, len(distinct))[groups].clip(*_LIKELY_BACKOFFS)
    savings = chances[histories] * (p * np.log(p / q) - p + q)
    return Pool(histories, suffixes, words, p, savings, is_seen)
