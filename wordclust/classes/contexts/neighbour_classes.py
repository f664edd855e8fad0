"""Find the classes by which a word's neighbours are counted, under `--vectors classes`."""

import math
from weakref import WeakKeyDictionary

import numpy as np

from wordclust.classes.spelling import DEFAULT_WEIGHT, Spelling
from wordclust.cluster.exchange import DEFAULT_EFFORT
from wordclust.cluster.exchange.with_prior import exchange_with_prior
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.parallel.threads import thread_map
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts
from wordclust.text.corpus.passages import Passages
from wordclust.text.counting.counts import BigramCounts
from wordclust.vectors.context import near_pairs
from wordclust.vectors.resampling import CountsByPassage

# The number of classes grows as the square root of the tokens, since a longer text can fill more
# columns. These constants were chosen on dev text in seven languages.
_CLASSES_A_ROOT_OF_TOKENS = 1 / 3
_FEWEST_CLASSES, _MOST_CLASSES = 20, 300
_SHORT_TEXT = 600_000  # tokens
_MOST_SETS, _TOKENS_OF_ALL_SETS = 10, 2_000_000  # which keeps the clustering to a few seconds
_RESAMPLED_EFFORT = 0

# Clustering takes most of the time of a tree or a query, so a text's classes are kept, by seed.
_found: WeakKeyDictionary[BigramCounts, dict[int, Ints]] = WeakKeyDictionary()


def neighbour_classes(text: CorpusOrCounts, seed: int) -> Ints:
    """Return each word's class, as `exchange` finds them. The text's length sets their number."""
    counts = text.counts
    by_seed = _found.setdefault(counts, {})
    if seed not in by_seed:
        [by_seed[seed]] = _clustered(counts, [counts.matrix], DEFAULT_EFFORT, seed)
    return by_seed[seed]


def resampled_classes(corpus: Corpus, passages: Passages, seed: int) -> list[Ints]:
    """Cluster a few resamplings of a short text, and return each word's class in each of them.

    A short text's classes owe much to chance, so a branch's support would be too high if they were
    held fixed. A long text's classes are steadier and slow to find, so its list is empty.
    """
    if corpus.tokens >= _SHORT_TEXT or _class_count(corpus) == len(corpus.words):
        return []
    shape = corpus.counts.matrix.shape
    pairs = CountsByPassage(near_pairs(corpus, window=1), shape, np.arange(shape[0]), passages)
    sets = min(_MOST_SETS, _TOKENS_OF_ALL_SETS // corpus.tokens)
    draws = (passages.drawn([seed, number, 1]) for number in range(sets))
    matrices = [pairs.resampled(each).astype(np.int64) for each in draws]
    return _clustered(corpus.counts, matrices, _RESAMPLED_EFFORT, seed)


def _class_count(text: CorpusOrCounts) -> int:
    k = round(_CLASSES_A_ROOT_OF_TOKENS * math.sqrt(text.tokens))
    return min(max(k, _FEWEST_CLASSES), _MOST_CLASSES, len(text.words))


def _clustered(counts: BigramCounts, matrices: list[Sparse], effort: int, seed: int) -> list[Ints]:
    """Cluster the words of `counts` once for each matrix of bigrams, and return the labels."""
    if (k := _class_count(counts)) == len(counts.words):
        return [np.arange(k)] * len(matrices)
    traits = Spelling(counts.usual_forms).traits

    def cluster(bigrams: Sparse) -> Ints:
        return exchange_with_prior(bigrams, k, traits, DEFAULT_WEIGHT, effort=effort, seed=seed)

    return thread_map(cluster, matrices)
