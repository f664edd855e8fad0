"""Choose the best n-grams of all orders within a budget, and make a back-off model of them."""

from itertools import pairwise

import numpy as np

from wordclust.lm.export.pool import Pool, backoff_weights, bar_for
from wordclust.lm.ngram.backoff import Listed


def best_of(pools: list[Pool], budget: int) -> list[Pool]:
    """All the unigrams, and at most `budget` longer n-grams."""
    # 1. An n-gram is worth as much as any longer one that needs it, as its history or its suffix.
    worths = [pool.savings.copy() for pool in pools]
    for n in range(len(pools) - 1, 1, -1):
        np.maximum.at(worths[n - 1], pools[n].histories, worths[n])
        np.maximum.at(worths[n - 1], pools[n].suffixes, worths[n])
    # 2. Keep those above one bar, and number them again.
    bar = bar_for(np.concatenate([np.zeros(0), *worths[1:]]), budget)
    best = pools[:1]
    places = pools[0].symbols
    for pool, worth in zip(pools[1:], worths[1:], strict=True):
        kept = pool.at(worth > bar)
        best.append(kept._replace(histories=places[kept.histories], suffixes=places[kept.suffixes]))
        places = np.cumsum(worth > bar, dtype=np.int32) - 1
    return best


def with_backoffs(pools: list[Pool]) -> list[Listed]:
    backoffs = [
        backoff_weights(
            pool.histories,
            pool.probabilities,
            lower.probabilities[pool.suffixes],
            len(lower.symbols),
        )
        for lower, pool in pairwise(pools)
    ]
    return [
        Listed(pool.histories, pool.suffixes, pool.symbols, pool.probabilities, weights)
        for pool, weights in zip(pools, [*backoffs, None], strict=True)
    ]
