"""This module does exchange clustering with the spelling prior of `prior.py` in its objective.

With a prior, few passes are needed if they start well. These steps did best on dev text in seven
languages. The *warm* passes are the first two thirds of annealing, and the *cool* ones the rest.

1. Brown's merges cluster the frequent words alone, and every other word joins its best class.
2. The warm passes see the square root of each bigram's count. A few set phrases then weigh less
   than the variety of a word's neighbours, which is what shows its part of speech.
3. If k is small, the first passes have twice as many classes, which are then merged. Single moves
   cannot make up for a wrong merge that was made before the rare words were seen.
4. The cool passes, and the greedy ones, see the true counts.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.cluster.brown import BrownWindow
from wordclust.cluster.exchange.annealing import (
    SMALL_TEXT,
    anneal,
    improve,
    passes_for,
    without_empty_classes,
)
from wordclust.cluster.exchange.counts import Graph, damped
from wordclust.cluster.exchange.meaning import Meaning
from wordclust.cluster.exchange.mover import Search, require_room
from wordclust.cluster.exchange.prior import Traits
from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.numeric.regroup import regroup
from wordclust.runtime.numeric.sparse_counts import row_sums

_CELLS_AT_ONCE = 1 << 20
_PASSES = (0, 5, 9, 40, 150, 500)  # the number of annealing passes at each effort
_HOT, _COLD = 0.7, 0.25  # the first and last temperatures, in nats for a word seen once
_GREEDY_PASSES = 3
_MERGED_WORDS = 1000  # Brown's merges see this many words, plus two for each class
_ENOUGH_CLASSES = 100  # from this k on, starting with more than k classes does not pay


class _Quick(NamedTuple):
    """A _Quick holds the settings of a quick run. The more bigrams there are, the less it needs."""

    fewest_bigrams: int
    merged_words: int  # Brown's merges see this many words, plus one for each class
    warm: tuple[float, ...]  # the temperature of each pass
    cool: tuple[float, ...]


_QUICK_RUNS = (
    _Quick(1_000_000, 100, warm=(0.5,), cool=(0.2,)),
    _Quick(200_000, 1000, warm=(0.5,), cool=(0.3, 0.1)),
    _Quick(0, 1000, warm=(0.7, 0.5, 0.35), cool=(0.25, 0.0)),
)


def exchange_with_prior(
    bigrams: Sparse,
    k: int,
    traits: Traits,
    weight: float,
    *,
    start: Ints | None = None,
    meaning: Meaning | None = None,
    effort: int,
    seed: int,
) -> Ints:
    """Cluster words into k classes by their neighbours and their spelling, and return the labels.

    The last row and column of `bigrams` are the sentence boundary's. `traits` describes the words'
    spelling, and `weight` is how much that counts. `start` may give each word's first class, or −1
    for a word that has none. The result is never worse than such a start, unless `meaning` adds
    the words' passages to the objective.
    """
    temperatures = np.geomspace(_HOT, _COLD, passes_for(effort, _PASSES, bigrams))
    warm, cool = np.split(temperatures, [2 * len(temperatures) // 3])
    require_room(k)
    search = Search(Graph.of(bigrams), traits, weight, np.random.default_rng(seed), meaning)
    if start is not None:
        start = without_empty_classes(start, k, len(traits.of_word))
        return (anneal if meaning else improve)(search, start, k, cool, _GREEDY_PASSES)[0]
    start = _rough_classes(bigrams, search._replace(graph=search.graph.damped()), k, warm)
    return anneal(search, start, k, cool, _GREEDY_PASSES)[0]


def quick_exchange(bigrams: Sparse, k: int, traits: Traits, weight: float, seed: int) -> Ints:
    """Cluster words as `exchange_with_prior` does, but in a few passes, and return the labels.

    It is for the class models of a mixture, where one clustering's mistakes are made up for by the
    others. On dev text, the mixture's perplexity is within 0.5% of what twice the work gives.
    """
    if bigrams.nnz < SMALL_TEXT:
        return exchange_with_prior(bigrams, k, traits, weight, effort=1, seed=seed)
    run = next(each for each in _QUICK_RUNS if bigrams.nnz >= each.fewest_bigrams)
    require_room(k)
    search = Search(Graph.of(bigrams), traits, weight, np.random.default_rng(seed))
    labels = _merge_frequent_words(bigrams, k, k + run.merged_words)
    labels = anneal(search._replace(graph=search.graph.damped()), labels, k, np.array(run.warm))[0]
    return anneal(search, labels, k, np.array(run.cool))[0]


def _rough_classes(bigrams: Sparse, search: Search, k: int, temperatures: Floats) -> Ints:
    """Return the k classes from which the cool passes start, by steps 1 to 3 of this module."""
    words = bigrams.shape[0] - 1
    more = max(k, min(2 * k, _ENOUGH_CLASSES, words))
    labels = _merge_frequent_words(bigrams, more, 2 * more + _MERGED_WORDS)
    if more > k:
        labels = anneal(search, labels, more, temperatures[::3], greedy_passes=1)[0]
        by_class = regroup(bigrams, np.append(labels, more), more + 1)
        labels = BrownWindow(by_class, more).cut(k)[labels]
    return anneal(search, labels, k, temperatures)[0]


def _merge_frequent_words(bigrams: Sparse, k: int, most: int) -> Ints:
    """Return a Brown class for each of the `most` commonest words, and −1 for each other word."""
    words = bigrams.shape[0] - 1
    frequencies = row_sums(bigrams.data, bigrams.indptr)[:-1]
    frequent = np.argsort(-frequencies, kind="stable")[:most]
    rows = np.append(frequent, words)
    # The frequent words' whole rows could be half of the matrix, so a few are taken at a time.
    parts = np.array_split(rows, 1 + bigrams.nnz // _CELLS_AT_ONCE)
    among_them = sparse.vstack([bigrams[part][:, rows] for part in parts], format="csr")
    among_them.data = damped(among_them.data)
    labels = np.full(words, -1)
    labels[frequent] = BrownWindow(among_them, k).labels()
    return labels
