"""Estimate counts from a back-off model, for when its training text is not at hand.

The n-grams that the model lists show which words have the same neighbours, and that is enough to
find word classes and to train class models.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from wordclust.lm.ngram.backoff import Listing, Ngrams
from wordclust.lm.ngram.count import Level, unigram_level
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints, Sparse, distinct, narrowed
from wordclust.runtime.reporting.progress import stop_if_cancelled

# These were chosen on dev text, for pruned and unpruned files of three corpora.
_SEEN_ONCE = 30  # the percentile of an order's n-grams that is taken for a count of 1
_POWER = 0.75  # a model's probabilities are a poor guide to counts, so their range is narrowed
_MOST = 1e9


def implied_pairs(listing: Listing, occurs: list[Floats], gap: int) -> Sparse:
    """Estimate how often each symbol comes exactly `gap` positions before each other symbol.

    `occurs` is the listing's `Occurrence.ngrams`. The result is a (symbols, symbols) matrix of
    counts, in which the row is the earlier symbol.
    """
    size = len(listing[0].symbols)
    if gap >= len(listing) or not occurs[gap].any():
        return sparse.csr_array((size, size), dtype=np.int64)
    once = np.percentile(occurs[gap][occurs[gap] > 0], _SEEN_ONCE)
    counts = np.rint(np.clip((occurs[gap] / once) ** _POWER, 1, _MOST)).astype(np.int64)
    firsts = listing[gap].histories
    for shorter in reversed(listing[1:gap]):
        firsts = shorter.histories[firsts]
    return sparse.csr_array((counts, (firsts, listing[gap].symbols)), shape=(size, size))


def balanced(pairs: Sparse, unknown: int) -> Sparse:
    """Pad a matrix of bigram counts so that each symbol occurs, as often first as second.

    The counts of a real text are like that. The missing neighbours are taken to be `<unk>`, whose
    symbol is `unknown`.
    """
    as_first = pairs.sum(axis=1)
    as_second = pairs.sum(axis=0)
    tokens = np.maximum(np.maximum(as_first, as_second), 1)
    symbols = np.arange(len(tokens))
    unknowns = np.full(len(tokens), unknown)
    pairs = pairs + sparse.csr_array((tokens - as_first, (symbols, unknowns)), shape=pairs.shape)
    return pairs + sparse.csr_array((tokens - as_second, (unknowns, symbols)), shape=pairs.shape)


def class_levels(ngrams: Sequence[Ngrams], class_of: Ints, size: int, unknown: int) -> list[Level]:
    """Return Kneser-Ney's counts of class n-grams, as if each of the word `ngrams` was seen once.

    `class_of` maps each symbol to one of `size` classes, and `unknown` is the symbol of `<unk>`.
    A word n-gram that is the suffix of a longer one was seen as part of that one, as in a text. So
    a class n-gram's count is the number of distinct classes that precede it, plus the number of its
    word n-grams that are not such suffixes.
    """
    is_own = _is_no_suffix(ngrams, 1)
    is_own[unknown] = False  # it is listed whether it was seen or not
    levels = [unigram_level(np.bincount(class_of[is_own], minlength=size))]
    indices = class_of  # for each word n-gram of the order below, the index of its class n-gram
    for n, words in enumerate(ngrams[1:], 2):
        # 1. Find the distinct n-grams of classes.
        keys = indices[words.histories] * np.int64(size) + class_of[words.symbols]
        keys, new_indices = distinct(keys)
        # 2. Each class n-gram adds 1 to the count of its suffix.
        suffixes = np.empty(len(keys), np.int32)
        suffixes[new_indices] = indices[words.suffixes]
        shorter = levels[-1]
        preceded = np.bincount(suffixes, minlength=len(shorter.counts))
        levels[-1] = shorter._replace(counts=narrowed(shorter.counts + preceded))
        # 3. Its own count starts as the number of its word n-grams that are not suffixes.
        counts = np.bincount(new_indices[_is_no_suffix(ngrams, n)], minlength=len(keys))
        histories = keys // size
        followers = np.bincount(histories, minlength=len(shorter.counts))
        levels.append(Level(*map(narrowed, (followers, keys - histories * size, counts))))
        indices = new_indices
        stop_if_cancelled()
    return levels


def _is_no_suffix(ngrams: Sequence[Ngrams], n: int) -> Flags:
    """Flag the n-grams of order `n` that are not the suffix of any n-gram of the next order."""
    is_no_suffix = np.ones(len(ngrams[n - 1].symbols), bool)
    if n < len(ngrams):
        is_no_suffix[ngrams[n].suffixes] = False
    return is_no_suffix
