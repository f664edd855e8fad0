"""Count the n-grams of a stream of symbols, into the levels of a trie.

Symbols are 0 to size − 1, and the last is the sentence boundary: <s> as a history, </s> when
predicted. Every symbol is a unigram, seen or not.

Each order comes from the one before by one step of a radix sort: go through the shorter n-grams in
order, and deal their occurrences out by the symbol before them. Each pile is then in order too.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from wordclust.runtime.compiling.jit import kernel
from wordclust.runtime.compiling.prefetch import AHEAD, prefetch
from wordclust.runtime.numeric.arrays import Ints, narrowed
from wordclust.runtime.parallel.threads import thread_count, thread_map

MOST_PLACES = (1 << 32) - 1

_TOKENS, _NGRAMS, _LATEST_SUFFIX = range(3)  # the columns of a pile


class Level(NamedTuple):
    """The n-grams of one order, sorted. Those that extend one shorter n-gram stand together."""

    followers: Ints  # for each n-gram of the level before: how many of these extend it
    symbols: Ints  # each one's last symbol
    counts: Ints


def unigram_level(counts: Ints) -> Level:
    return Level(np.array([len(counts)]), narrowed(np.arange(len(counts))), narrowed(counts))


class _Sorted(NamedTuple):
    """The n-grams of one order. N-gram i occurs at places[starts[i]:starts[i + 1]]."""

    places: Ints  # empty at the top order, which is not lengthened
    starts: Ints
    suffixes: Ints  # by n-gram: which of the order before it is, less its first symbol


def count_ngrams(stream: Ints, symbol_of: Ints, size: int, order: int) -> list[Level]:
    """Kneser-Ney's counts for `symbol_of[stream]`, which begins and ends with the boundary.

    Below the top order, an n-gram's count is the number of distinct symbols before it. One that
    begins with <s> has none, and keeps its plain count.
    """
    text = stream.astype(np.int32, copy=False), symbol_of.astype(np.int32, copy=False)
    boundary = size - 1
    # The empty n-gram occurs after each symbol but the first, which is only a history.
    places: Ints = np.arange(2, len(stream) + 1, dtype=np.uint32)
    found, piles = _lengthened(
        *text, size, places, np.array([0, len(places)], np.uint32), order > 1
    )
    levels = [unigram_level(piles[:, _TOKENS])]
    places = found.places
    starts: Ints = np.append(0, piles[:, _TOKENS].cumsum()).astype(np.uint32)
    for n in range(2, order + 1):
        # 1. Put the symbol before each n-gram in front of it.
        found, piles = _lengthened(*text, size, places, starts, n < order)
        places, starts, suffixes = found
        # 2. A shorter n-gram's count becomes the number of these that end in it.
        shorter = levels[-1]
        preceded = np.zeros(len(shorter.counts), np.uint32)
        np.add.at(preceded, suffixes, np.uint32(1))
        counts = np.where(preceded > 0, preceded, shorter.counts)
        levels[-1] = shorter._replace(counts=narrowed(counts))
        # 3. Each of these ends as its suffix does, and counts its places.
        by_first = piles[:, _NGRAMS]
        followers = by_first if n == 2 else _followers(shorter, suffixes, by_first, boundary)
        symbols = shorter.symbols[suffixes]
        levels.append(Level(narrowed(followers), symbols, narrowed(np.diff(starts))))
        # 4. Nothing comes before <s>, whose pile is the last.
        starts = starts[: len(starts) - by_first[boundary]]
    return levels


def _followers(shorter: Level, suffixes: Ints, by_first: Ints, boundary: int) -> Ints:
    """Two n-grams share a history if they share their first symbol and their suffixes' history."""
    middles = np.repeat(np.arange(len(shorter.followers), dtype=np.uint32), shorter.followers)
    middles = middles[suffixes]
    is_new = np.ones(len(suffixes) + 1, bool)
    is_new[1:-1] = middles[1:] != middles[:-1]
    is_new[by_first.cumsum()] = True
    followers = np.zeros(len(shorter.symbols), np.uint32)
    followers[shorter.symbols != boundary] = np.diff(np.flatnonzero(is_new))
    return followers


def _lengthened(
    stream: Ints, symbol_of: Ints, size: int, places: Ints, starts: Ints, with_places: bool
) -> tuple[_Sorted, Ints]:
    """The n-grams that are one symbol longer, and how many _TOKENS and _NGRAMS each symbol begins.

    Each thread takes a run of the shorter n-grams, and has its own part of each pile.
    """
    threads = min(thread_count(), 1 + len(stream) // size)  # the parts must not dwarf the text
    even_cuts = np.linspace(0, starts[-1], threads + 1).astype(np.uint32)
    cuts = np.searchsorted(starts, even_cuts).tolist()
    parts = np.zeros((threads, size, 3), np.uint32)

    def deal(longer: _Sorted, part: int) -> None:
        parts[part, :, _LATEST_SUFFIX] = MOST_PLACES
        _deal(stream, symbol_of, places, starts, cuts[part], cuts[part + 1], parts[part], longer)

    # 1. Measure the parts.
    nothing = np.zeros(0, np.uint32)
    thread_map(partial(deal, _Sorted(nothing, nothing, nothing)), range(len(parts)))
    piles = parts.sum(axis=0, dtype=np.int64)
    tokens, ngrams, _ = piles.sum(axis=0)
    # 2. Each begins where those before it end.
    begins = piles.cumsum(axis=0) - piles
    for part in parts:
        ends = begins + part
        part[:] = begins
        begins = ends
    # 3. Fill them.
    longer = _Sorted(
        places=np.empty(tokens if with_places else 0, np.uint32),
        starts=np.full(ngrams + 1, tokens, np.uint32),
        suffixes=np.empty(ngrams, np.uint32),
    )
    thread_map(partial(deal, longer), range(len(parts)))
    return longer, piles


@kernel
def _deal(
    stream: Ints,
    symbol_of: Ints,
    places: Ints,
    starts: Ints,
    first: int,
    stop: int,
    piles: Ints,
    longer: _Sorted,
) -> None:
    """Add the n-grams from `first` to `stop` to the piles, and fill what `longer` has room for."""
    for suffix in range(first, stop):
        for token in range(starts[suffix], starts[suffix + 1]):
            if token + AHEAD < len(places):
                prefetch(stream, places[token + AHEAD] - 1)
            place = places[token] - 1
            symbol = symbol_of[stream[place]]
            if piles[symbol, _LATEST_SUFFIX] != suffix:
                piles[symbol, _LATEST_SUFFIX] = suffix
                if len(longer.suffixes) > 0:
                    longer.suffixes[piles[symbol, _NGRAMS]] = suffix
                    longer.starts[piles[symbol, _NGRAMS]] = piles[symbol, _TOKENS]
                piles[symbol, _NGRAMS] += 1
            if len(longer.places) > 0:
                longer.places[piles[symbol, _TOKENS]] = place
            piles[symbol, _TOKENS] += 1
