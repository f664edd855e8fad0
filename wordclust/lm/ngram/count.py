"""Count the n-grams of a stream of symbols, and return them as the levels of a trie.

Symbols are 0 to size − 1, and the last is the sentence boundary: <s> as a history, </s> when
predicted. Every symbol is a unigram, seen or not.

Each order comes from the one below by one step of a radix sort. Go through the shorter n-grams in
sorted order, and deal each of their occurrences onto the *pile* (the bucket) of the symbol that
precedes it in the text. Each pile then holds the longer n-grams that begin with its symbol, sorted.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from wordclust.runtime.compiling.jit import kernel
from wordclust.runtime.compiling.prefetch import AHEAD, prefetch
from wordclust.runtime.numeric.arrays import Ints, narrowed
from wordclust.runtime.parallel.threads import thread_count, thread_map

MOST_PLACES = (1 << 32) - 1  # the longest stream, since positions in it are held in 32 bits

# The columns of a pile: its occurrences, its distinct n-grams, and the suffix of the latest one.
_TOKENS, _NGRAMS, _LATEST_SUFFIX = range(3)


class Level(NamedTuple):
    """A Level holds the counted n-grams of one order, sorted by history and then by last symbol."""

    followers: Ints  # for each n-gram of the level below, how many of these have it as history
    symbols: Ints  # the last symbol of each n-gram
    counts: Ints


def unigram_level(counts: Ints) -> Level:
    """Return the first level of a trie, given the count of every symbol."""
    return Level(np.array([len(counts)]), narrowed(np.arange(len(counts))), narrowed(counts))


class _Sorted(NamedTuple):
    """A _Sorted holds the distinct n-grams of one order, with their positions in the stream.

    N-gram i begins at each of `positions[starts[i]:starts[i + 1]]`.
    """

    positions: Ints  # empty at the top order, which is not lengthened
    starts: Ints
    suffixes: Ints  # the index of each n-gram's suffix in the order below


def count_ngrams(stream: Ints, symbol_of: Ints, size: int, order: int) -> list[Level]:
    """Count the n-grams of `symbol_of[stream]` for Kneser-Ney, and return a Level for each order.

    `symbol_of` maps the stream's numbers to `size` symbols, such as their classes. The stream
    begins and ends with the sentence boundary.

    At the top order, an n-gram's count is how often it occurs. Below that, it is the number of
    distinct symbols that precede it. One that begins with <s> has none, and keeps its plain count.
    """
    text = stream.astype(np.int32, copy=False), symbol_of.astype(np.int32, copy=False)
    boundary = size - 1
    # The empty n-gram occurs after each symbol but the first, which is only a history.
    positions: Ints = np.arange(2, len(stream) + 1, dtype=np.uint32)
    found, piles = _lengthened(
        *text, size, positions, np.array([0, len(positions)], np.uint32), order > 1
    )
    levels = [unigram_level(piles[:, _TOKENS])]
    positions = found.positions
    starts: Ints = np.append(0, piles[:, _TOKENS].cumsum()).astype(np.uint32)
    for n in range(2, order + 1):
        # 1. Lengthen each occurrence of an n-gram with the symbol that precedes it.
        found, piles = _lengthened(*text, size, positions, starts, n < order)
        positions, starts, suffixes = found
        # 2. A shorter n-gram's count becomes the number of longer ones that end in it.
        shorter = levels[-1]
        preceded = np.zeros(len(shorter.counts), np.uint32)
        np.add.at(preceded, suffixes, np.uint32(1))
        counts = np.where(preceded > 0, preceded, shorter.counts)
        levels[-1] = shorter._replace(counts=narrowed(counts))
        # 3. A longer n-gram has its suffix's last symbol, and for now its plain count.
        by_first = piles[:, _NGRAMS]
        followers = by_first if n == 2 else _followers(shorter, suffixes, by_first, boundary)
        symbols = shorter.symbols[suffixes]
        levels.append(Level(narrowed(followers), symbols, narrowed(np.diff(starts))))
        # 4. Nothing precedes <s>, so its pile, which is the last, is not lengthened again.
        starts = starts[: len(starts) - by_first[boundary]]
    return levels


def _followers(shorter: Level, suffixes: Ints, by_first: Ints, boundary: int) -> Ints:
    """Count, for each n-gram of the `shorter` level, the longer n-grams that have it as history.

    The longer n-grams are sorted, and are given by their `suffixes` and by how many begin with each
    symbol (`by_first`). Two share a history if they share their first symbol and their middle,
    which is the history of their suffix.
    """
    middles = np.repeat(np.arange(len(shorter.followers), dtype=np.uint32), shorter.followers)
    middles = middles[suffixes]
    is_new = np.ones(len(suffixes) + 1, bool)
    is_new[1:-1] = middles[1:] != middles[:-1]
    is_new[by_first.cumsum()] = True
    followers = np.zeros(len(shorter.symbols), np.uint32)
    followers[shorter.symbols != boundary] = np.diff(np.flatnonzero(is_new))
    return followers


def _lengthened(
    stream: Ints, symbol_of: Ints, size: int, positions: Ints, starts: Ints, with_positions: bool
) -> tuple[_Sorted, Ints]:
    """Lengthen the n-grams by one symbol on the left, and return them with the sizes of the piles.

    `positions` and `starts` are the shorter n-grams', as in `_Sorted`. The sizes are a row for each
    first symbol, with the columns _TOKENS and _NGRAMS. Each thread takes a run of the shorter
    n-grams, and has its own part of each pile.
    """
    threads = min(thread_count(), 1 + len(stream) // size)  # the parts must not dwarf the text
    even_cuts = np.linspace(0, starts[-1], threads + 1).astype(np.uint32)
    cuts = np.searchsorted(starts, even_cuts).tolist()
    parts = np.zeros((threads, size, 3), np.uint32)

    def deal(longer: _Sorted, part: int) -> None:
        parts[part, :, _LATEST_SUFFIX] = MOST_PLACES
        _deal(stream, symbol_of, positions, starts, cuts[part], cuts[part + 1], parts[part], longer)

    # 1. Deal once with no output, to count what each part will hold.
    nothing = np.zeros(0, np.uint32)
    thread_map(partial(deal, _Sorted(nothing, nothing, nothing)), range(len(parts)))
    piles = parts.sum(axis=0, dtype=np.int64)
    tokens, ngrams, _ = piles.sum(axis=0)
    # 2. Turn the counts into offsets: each part begins where the one before it ends.
    begins = piles.cumsum(axis=0) - piles
    for part in parts:
        ends = begins + part
        part[:] = begins
        begins = ends
    # 3. Deal again, into the output.
    longer = _Sorted(
        positions=np.empty(tokens if with_positions else 0, np.uint32),
        starts=np.full(ngrams + 1, tokens, np.uint32),
        suffixes=np.empty(ngrams, np.uint32),
    )
    thread_map(partial(deal, longer), range(len(parts)))
    return longer, piles


@kernel
def _deal(
    stream: Ints,
    symbol_of: Ints,
    positions: Ints,
    starts: Ints,
    first: int,
    stop: int,
    piles: Ints,
    longer: _Sorted,
) -> None:
    """Deal the occurrences of the n-grams from `first` to `stop` onto piles, by preceding symbol.

    This advances the counters in `piles`, and writes to those arrays of `longer` that are not
    empty. So with empty arrays it only counts.
    """
    for suffix in range(first, stop):
        for token in range(starts[suffix], starts[suffix + 1]):
            if token + AHEAD < len(positions):
                prefetch(stream, positions[token + AHEAD] - 1)
            position = positions[token] - 1
            symbol = symbol_of[stream[position]]
            if piles[symbol, _LATEST_SUFFIX] != suffix:
                piles[symbol, _LATEST_SUFFIX] = suffix
                if len(longer.suffixes) > 0:
                    longer.suffixes[piles[symbol, _NGRAMS]] = suffix
                    longer.starts[piles[symbol, _NGRAMS]] = piles[symbol, _TOKENS]
                piles[symbol, _NGRAMS] += 1
            if len(longer.positions) > 0:
                longer.positions[piles[symbol, _TOKENS]] = position
            piles[symbol, _TOKENS] += 1
