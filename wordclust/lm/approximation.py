"""One back-off model that approximates the static mixture, within a budget of n-grams.

Most of the mixture's gain is on n-grams that training never saw, so new ones must be listed. Each
gets the mixture's probability p. It is worth the relative entropy that it saves (Stolcke 1998),

    P(h) · (p ln(p / q) − p + q)        where q is what backing off would give it

Order by order, the candidates after a history h are training's n-grams, and the likeliest of the
words that are listed after h less its first symbol. So an n-gram's suffix is always listed, as its
history is; KenLM needs both. The back-off weights then make every history sum to 1.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.backoff import Listed, ngrams_of, word_model_listing
from wordclust.lm.following import Questions
from wordclust.lm.kneser_ney import COUNT
from wordclust.lm.scorer import NO_HISTORY, score
from wordclust.lm.sentences import SentenceScorer
from wordclust.runtime.arguments import whole_number
from wordclust.runtime.arrays import Flags, Floats, Ints
from wordclust.runtime.errors import InputError
from wordclust.runtime.limits import require_memory
from wordclust.runtime.progress import track
from wordclust.runtime.threads import thread_count, thread_map
from wordclust.text.reading import MARKERS

BUDGET_A_WORD_NGRAM = 5
_CANDIDATES_AN_NGRAM = 12  # of the budget, at each order
_HISTORIES_AT_ONCE, _CANDIDATES_AT_ONCE = 1 << 14, 1 << 20
_WORTH_AS_A_HISTORY = 0.3  # in nats, each time that a lower n-gram occurs
_BYTES_AN_NGRAM = 150  # of the budget, at each order
_DISCOUNT = 0.7  # a seen history's P(h) is at least its count less this, over the tokens
_LIKELY_BACKOFFS = (0.3, 1)  # while choosing, a history's final weight can only be estimated
_NATS_APART = 128.0  # more than any −ln q, so that one float sorts by history and then by q
_LOWEST_BAR, _HALVINGS = -60.0, 14  # of the search for ln(P(h) · q) of the last candidate
_TINY = 1e-12


class _Pool(NamedTuple):
    """The n-grams of one order that may be listed."""

    histories: Ints  # places in the order before, as are the suffixes
    suffixes: Ints
    symbols: Ints
    probabilities: Floats
    savings: Floats
    is_seen: Flags  # in training

    def at(self, places: Ints | Flags) -> "_Pool":
        return _Pool._make(array[places] for array in self)


def mixed_listing(model: SentenceScorer, max_ngrams: int | None) -> list[Listed]:
    """Of the word model's order, with at most `max_ngrams` lines, that of `<s>` among them."""
    seen, size = word_model_listing(model.store), len(model.symbols)
    if max_ngrams is None:
        max_ngrams = BUDGET_A_WORD_NGRAM * (1 + sum(len(listed.symbols) for listed in seen))
    check_budget(max_ngrams, size - 1)
    if len(model.store.parts) == 1 and max_ngrams > sum(len(listed.symbols) for listed in seen):
        return seen  # a word model alone is a back-off model already
    budget = int(max_ngrams) - (size + 1)
    budget = min(budget, sum(size**n for n in range(2, len(seen) + 1)))
    require_memory(
        _BYTES_AN_NGRAM * budget * len(seen), "the mixed ARPA file", "lower --max-ngrams"
    )

    symbols, root = np.arange(size, dtype=np.int32), np.zeros(size, np.int32)
    unigrams = _ask(model, np.zeros((1, 0), np.int32), Questions.about(symbols))
    pools = [_Pool(root, root, symbols, unigrams, np.full(size, np.inf), np.ones(size, bool))]
    chances = model.symbols.counts / model.symbols.counts.sum()  # P(h)
    for n, listed in enumerate(seen[1:], 2):
        pool = _Extender(model, pools, chances, listed, budget).extend(is_top=n == len(seen))
        pools.append(pool)
        chances = chances[pool.histories] * pool.probabilities
        counts = model.store.terms(0, model.store.spans(0)[n], COUNT)
        chances[pool.is_seen] = np.maximum(
            chances[pool.is_seen], (counts - _DISCOUNT) / model.symbols.counts.sum()
        )
        chances[pool.symbols == model.symbols.boundary] = 0  # a sentence's end is no history
    return _with_backoffs(_best_of(pools, budget))


def check_budget(max_ngrams: int, words: int) -> None:
    if whole_number("--max-ngrams", max_ngrams) < words + len(MARKERS):
        raise InputError(
            f"--max-ngrams must be at least {words + len(MARKERS):,}, to list every word"
        )


class _Extender:
    """Makes the next order's pool."""

    def __init__(
        self, model: SentenceScorer, pools: list[_Pool], chances: Floats, seen: Listed, budget: int
    ) -> None:
        self._model, self._pools, self._chances, self._budget = model, pools, chances, budget
        last, size = pools[-1], len(model.symbols)
        self._seen_histories, self._seen_symbols = (
            np.flatnonzero(last.is_seen)[seen.histories],
            seen.symbols,
        )
        self._keys = last.histories * np.int64(size) + last.symbols

        # Each history's candidates are a run of `_ranked`: those with P(h) · q above some bar.
        ranks = last.histories * _NATS_APART - np.log(last.probabilities).clip(1 - _NATS_APART, 0)
        self._ranked = np.argsort(ranks, kind="stable")
        ranks, bases = ranks[self._ranked], last.suffixes * _NATS_APART
        self._firsts = np.searchsorted(last.histories, last.suffixes)
        log_chances = np.log(np.maximum(chances, 1e-300))

        def counts_at(bar: float, step: int = 1) -> Ints:
            limits = bases[::step] + (log_chances[::step] - bar).clip(-0.5, _NATS_APART - 0.5)
            return np.searchsorted(ranks, limits) - self._firsts[::step]

        low, high, step = _LOWEST_BAR, 0.0, 1 + len(chances) // 100_000
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_too_many = counts_at(middle, step).sum() * step > _CANDIDATES_AN_NGRAM * budget
            low, high = (middle, high) if is_too_many else (low, middle)
        self._counts = counts_at(high)

    def extend(self, is_top: bool) -> _Pool:
        work = np.cumsum(self._counts / _CANDIDATES_AT_ONCE + 1 / _HISTORIES_AT_ONCE)
        cuts = np.unique([0, *np.searchsorted(work, np.arange(1, work[-1])), len(work)])
        ranges, at_once = list(pairwise(cuts.tolist())), 4 * thread_count()

        def worth(pool: _Pool) -> Floats:
            chances = 0 if is_top else self._chances[pool.histories] * pool.probabilities
            return np.where(pool.is_seen, np.inf, pool.savings + _WORTH_AS_A_HISTORY * chances)

        pieces: list[_Pool] = []
        bar = -np.inf
        for group in track(range(0, len(ranges), at_once), "choosing n-grams"):
            found = thread_map(
                lambda each: self._candidates(*each), ranges[group : group + at_once]
            )
            pieces += [piece.at(worth(piece) > bar) for piece in found]
            is_last = group + at_once >= len(ranges)
            if is_last or sum(len(piece.symbols) for piece in pieces) > 2 * self._budget:
                pool = _Pool(*map(np.concatenate, zip(*pieces, strict=True)))
                bar = _bar_for(worth(pool)[~pool.is_seen], self._budget)
                pieces = [pool.at(worth(pool) > bar)]
        (pool,) = pieces
        return pool.at(
            np.argsort(pool.histories * np.int64(len(self._model.symbols)) + pool.symbols)
        )

    def _candidates(self, start: int, stop: int) -> _Pool:
        last, counts = self._pools[-1], self._counts[start:stop]
        histories = np.repeat(np.arange(start, stop), counts)
        shifts = np.repeat(self._firsts[start:stop] - (counts.cumsum() - counts), counts)
        suffixes = self._ranked[np.arange(len(histories)) + shifts]

        own = slice(*np.searchsorted(self._seen_histories, [start, stop]))
        seen = self._seen_histories[own]
        wanted = last.suffixes[seen] * np.int64(len(self._model.symbols)) + self._seen_symbols[own]
        seen = seen << 32 | np.searchsorted(self._keys, wanted)
        # History, suffix and one more bit, which sorts training's copy of an n-gram first.
        packed = np.sort(np.concatenate([seen << 1, (histories << 32 | suffixes) << 1 | 1]))
        packed = packed[np.diff(packed >> 1, prepend=-1) != 0]
        histories, suffixes = (
            (packed >> 33).astype(np.int32),
            (packed >> 1 & 0xFFFFFFFF).astype(np.int32),
        )

        asked, firsts, groups = np.unique(histories, return_index=True, return_inverse=True)
        questions = Questions(np.append(firsts, len(histories)), last.symbols[suffixes])
        p, q = (
            _ask(self._model, ngrams_of(self._pools, asked), questions),
            last.probabilities[suffixes],
        )
        q = q * _backoffs(groups, p, q, len(asked))[groups].clip(*_LIKELY_BACKOFFS)
        savings = self._chances[histories] * (p * np.log(p / q) - p + q)
        return _Pool(histories, suffixes, questions.words, p, savings, is_seen=packed & 1 == 0)


def _ask(model: SentenceScorer, histories: Ints, questions: Questions) -> Floats:
    """The mixture's probabilities, given no more history than each row."""
    stream = np.pad(histories, ((0, 0), (1, 1)), constant_values=((0, 0), (NO_HISTORY, 0)))
    if not len(stream):
        return np.zeros(0)
    scored = score(model.store, model.mixer, stream.ravel())
    last_places = slice(stream.shape[1] - 2, None, stream.shape[1])
    return model.follower.probabilities(model.store, scored.at(last_places), questions)


def _bar_for(worths: Floats, room: int) -> float:
    """At most `room` of them are above it."""
    return float(np.partition(worths, -room - 1)[-room - 1]) if len(worths) > room else -np.inf


def _best_of(pools: list[_Pool], budget: int) -> list[_Pool]:
    """An n-gram is worth as much as any longer one that needs it."""
    worths = [pool.savings.copy() for pool in pools]
    for n in range(len(pools) - 1, 1, -1):
        np.maximum.at(worths[n - 1], pools[n].histories, worths[n])
        np.maximum.at(worths[n - 1], pools[n].suffixes, worths[n])
    bar = _bar_for(np.concatenate([np.zeros(0), *worths[1:]]), budget)
    best, places = pools[:1], pools[0].symbols
    for pool, worth in zip(pools[1:], worths[1:], strict=True):
        kept = pool.at(worth > bar)
        best.append(kept._replace(histories=places[kept.histories], suffixes=places[kept.suffixes]))
        places = np.cumsum(worth > bar, dtype=np.int32) - 1
    return best


def _with_backoffs(pools: list[_Pool]) -> list[Listed]:
    backoffs = [
        _backoffs(
            pool.histories,
            pool.probabilities,
            lower.probabilities[pool.suffixes],
            len(lower.symbols),
        )
        for lower, pool in pairwise(pools)
    ]
    return [
        Listed(pool.histories, pool.symbols, pool.probabilities, weights)
        for pool, weights in zip(pools, [*backoffs, None], strict=True)
    ]


def _backoffs(histories: Ints, listed: Floats, lower: Floats, size: int) -> Floats:
    """What a history leaves for the unlisted words, over what the order below gives them."""
    left, given = (1 - np.bincount(histories, each, size) for each in (listed, lower))
    return np.maximum(left, _TINY) / np.maximum(given, _TINY)
