"""The methods that build a tree of words from their context vectors."""

from typing import Any

from wordclust.classes.hierarchy import Hierarchy
from wordclust.classes.methods.frequent import VECTOR_DEFAULTS, frequent_words, place_others
from wordclust.classes.methods.method import Clustering, Method
from wordclust.cluster.group_average import group_average
from wordclust.runtime.arrays import Floats, Ints
from wordclust.text.corpus import Counted
from wordclust.vectors.context import context_vectors


def _cluster(text: Counted, k: int, seed: int, top: int | None, **options: Any) -> Clustering:
    ids, vectors = frequent_words(text, k, top), context_vectors(text, **options)
    labels = Hierarchy(group_average(vectors[ids]).linkage).cut(k)
    return Clustering(place_others(vectors, ids, labels))


def _tree(text: Counted, ids: Ints, seed: int, top: None, **options: Any) -> tuple[Floats, str]:
    return group_average(context_vectors(text, **options)[ids]).linkage, "1 − mean cosine"


HIERARCHICAL_METHODS = {
    "group-average": Method(
        "merges by the mean cosine of all pairs", _cluster, {**VECTOR_DEFAULTS, "top": None}, _tree
    ),
}
