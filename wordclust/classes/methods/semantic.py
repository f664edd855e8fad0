"""This method makes semantic classes: groups of words that turn up in the same passages.

Brown and others (1992) group words by how often they occur near each other. Here each word gets its
vector of passages, from `vectors/passages.py`, and k-means groups those. The result is classes of
one topic, such as *attorney, trial, jury* and *judge*, whatever their parts of speech.

Most of a text's tokens say nothing of its topic, and would be the first words of every class. So
one class takes all the words that have no topic to show: punctuation, function words, other words
that are spread evenly through the text, and words that are too rare to judge.
"""

import numpy as np

from wordclust.classes.contexts.options import refuse_for_counts
from wordclust.classes.methods.method import Clustering, Method
from wordclust.cluster.kmeans import kmeans
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts
from wordclust.text.reading import UNKNOWN
from wordclust.vectors.matrices import unit_rows
from wordclust.vectors.passages import PassageTable, TopicScaling

# These were chosen on the State of the Union addresses and on gcide.
_PASSAGE_TOKENS = 300
_FEWEST_TO_CLUSTER, _FEWEST_TO_PLACE = 8, 3  # passages that hold a word
_MOST_PASSAGES = 0.15  # a word in a greater share of them is a function word
_LEAST_LIKENESS = 0.35  # the cosine with its class's centre, below which a word has no topic
_WORDS_A_CLASS = 10  # at least, if the vocabulary allows; in a short text, rarer words make it up


def _semantic(text: CorpusOrCounts, k: int, seed: int) -> Clustering:
    if not isinstance(text, Corpus):
        refuse_for_counts({"method": "semantic"})
    assert isinstance(text, Corpus)
    labels = np.zeros(len(text.words), np.int64)
    if k == 1:
        return Clustering(labels)
    # 1. Cluster the words that can show a topic into all the classes but the first.
    table = PassageTable(text, _PASSAGE_TOKENS).counts
    spread = np.diff(table.indptr)
    is_word = np.array([any(map(str.isalpha, word)) and word != UNKNOWN for word in text.words])
    clustered, may_have_topic = _words_to_cluster(spread, is_word, table.shape[1], k - 1)
    scaling = TopicScaling(table[clustered], None)
    vectors, weights = scaling(table[clustered]), np.sqrt(np.maximum(spread[clustered], 1))
    own = kmeans(vectors, k - 1, weights=weights, tolerance=1e-4, seed=seed).labels
    centres = np.zeros((k - 1, vectors.shape[1]))
    np.add.at(centres, own, weights[:, None] * vectors)
    centres = unit_rows(centres)
    # 2. A word joins the nearest of those classes, unless it is near none.
    placed = np.flatnonzero(may_have_topic & (spread >= _FEWEST_TO_PLACE))
    cosines = scaling(table[placed]) @ centres.T
    labels[placed] = np.where(cosines.max(axis=1) >= _LEAST_LIKENESS, 1 + cosines.argmax(axis=1), 0)
    # 3. No class may be empty, so each keeps its most central word.
    by_likeness = np.lexsort((-np.einsum("wd,wd->w", vectors, centres[own]), own))
    central = by_likeness[np.unique(own[by_likeness], return_index=True)[1]]
    labels[clustered[central]] = 1 + own[central]
    # Class 0 keeps the commonest word that was not clustered.
    labels[np.setdiff1d(text.vocabulary.most_frequent(k), clustered)[:1]] = 0
    return Clustering(labels, _tree(centres))


def _words_to_cluster(spread: Ints, is_word: Flags, passages: int, k: int) -> tuple[Ints, Flags]:
    """Choose at least k words to cluster, but never all. Also flag those that may have a topic.

    `spread` is the number of passages that hold each word.
    """
    may_have_topic = is_word & (spread <= max(_MOST_PASSAGES * passages, passages / k))
    enough = np.count_nonzero(may_have_topic & (spread >= _FEWEST_TO_CLUSTER))
    wanted = max(enough, min(_WORDS_A_CLASS * k, np.count_nonzero(may_have_topic)), k)
    ranked = np.lexsort((np.where(may_have_topic, -spread, spread), ~may_have_topic))
    return ranked[: min(wanted, len(spread) - 1)], may_have_topic


def _tree(centres: Floats) -> Floats:
    """Return the linkage of the classes by group-average, in which class 0 joins last.

    `centres` has a unit vector for each class from 1 on.
    """
    k = len(centres) + 1
    merges = np.zeros((0, 4))
    if k > 2:
        distances = np.maximum(1 - centres @ centres.T, 0)[np.triu_indices(k - 1, 1)]
        from scipy.cluster.hierarchy import linkage  # which would slow every command's start

        merges = linkage(distances, "average") + np.array([1, 1, 0, 0])
    return np.vstack([merges, [0, 2 * k - 3, merges[:, 2].max(initial=1), k]])


SEMANTIC_METHODS = {
    "semantic": Method("words that share passages, and so a topic", _semantic, {}),
}
