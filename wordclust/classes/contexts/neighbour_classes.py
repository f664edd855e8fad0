"""Find the classes by which a word's neighbours are counted, under `--vectors classes`."""

import math
from weakref import WeakKeyDictionary

import numpy as np

from wordclust.classes.spelling import DEFAULT_WEIGHT, Spelling
from wordclust.cluster.exchange import DEFAULT_EFFORT
from wordclust.cluster.exchange.with_prior import exchange_with_prior
from wordclust.runtime.arrays import Ints
from wordclust.text.corpus.corpus import Counted
from wordclust.text.counting.counts import BigramCounts

# A longer text can fill more columns. These were chosen on dev text in seven languages.
_CLASSES_A_ROOT_OF_TOKENS = 1 / 3
_FEWEST_CLASSES, _MOST_CLASSES = 20, 300

# Clustering takes most of the time of a tree or a query, so a text's classes are kept, by seed.
_found: WeakKeyDictionary[BigramCounts, dict[int, Ints]] = WeakKeyDictionary()


def neighbour_classes(text: Counted, seed: int) -> Ints:
    """Return each word's class, as `exchange` finds them. The text's length sets their number."""
    by_seed = _found.setdefault(text.counts, {})
    if seed not in by_seed:
        by_seed[seed] = _clustered(text.counts, seed)
    return by_seed[seed]


def _clustered(counts: BigramCounts, seed: int) -> Ints:
    k = round(_CLASSES_A_ROOT_OF_TOKENS * math.sqrt(counts.tokens))
    k = min(max(k, _FEWEST_CLASSES), _MOST_CLASSES)
    if k >= len(counts.words):
        return np.arange(len(counts.words))
    traits = Spelling(counts.usual_forms).traits
    return exchange_with_prior(
        counts.matrix, k, traits, DEFAULT_WEIGHT, effort=DEFAULT_EFFORT, seed=seed
    )
