"""The methods that build a tree of words from their contexts. Its top is the classes' tree."""

from collections.abc import Callable
from typing import Any

from wordclust.classes.hierarchy import Hierarchy
from wordclust.classes.information_lost import with_information_heights
from wordclust.classes.methods.frequent import VECTOR_DEFAULTS, frequent_words, place_others
from wordclust.classes.methods.method import Clustering, Method
from wordclust.cluster._shared.agglomeration import Agglomeration
from wordclust.cluster.agglomerative import DEFAULT_DISTANCES, agglomerative
from wordclust.cluster.divisive import divisive
from wordclust.cluster.group_average import group_average
from wordclust.runtime.arrays import Floats, Ints, Matrix
from wordclust.text.corpus.corpus import Counted
from wordclust.vectors.context import context_counts, context_vectors
from wordclust.vectors.distances import check_distance


def _bottom_up(
    summary: str, build: Callable[..., Agglomeration], measure: str, **own: Any
) -> Method:
    """The row for `build(vectors, **own)`. The `measure` of its heights may name those options."""

    def cluster(text: Counted, k: int, seed: int, top: int | None, **options: Any) -> Clustering:
        chosen = {name: options.pop(name) for name in own}
        ids, vectors = frequent_words(text, k, top), context_vectors(text, **options)
        words = Hierarchy(build(vectors[ids], **chosen).linkage)
        labels = place_others(vectors, ids, words.cut(k))
        return Clustering(labels, with_information_heights(text, labels, words.top(k).linkage))

    def tree(text: Counted, ids: Ints, seed: int, top: None, **options: Any) -> tuple[Floats, str]:
        chosen = {name: options.pop(name) for name in own}
        vectors = context_vectors(text, **options)
        return build(vectors[ids], **chosen).linkage, measure.format(**chosen)

    return Method(summary, cluster, {**VECTOR_DEFAULTS, "top": None, **own}, tree)


def _linked(link: str, summary: str, measure: str) -> Method:
    def build(vectors: Matrix, distance: str) -> Agglomeration:
        check_distance(distance)  # vectors are never "precomputed" distances
        return agglomerative(vectors, link, distance=distance)

    return _bottom_up(summary, build, measure, distance=DEFAULT_DISTANCES[link])


def _divide(
    text: Counted, k: int, seed: int, split: str, coherence: str, **options: Any
) -> Clustering:
    counts = context_counts(text, **options)
    labels, linkage = divisive(counts, k, split=split, coherence=coherence, seed=seed)
    return Clustering(labels, with_information_heights(text, labels, linkage))


def _divide_fully(
    text: Counted, ids: Ints, seed: int, split: str, coherence: str, **options: Any
) -> tuple[Floats, str]:
    counts = context_counts(text, **options)[ids]
    measure = "KL divergence (bits)" if coherence == "kl" else "1 − mean cosine"
    return divisive(counts, split=split, coherence=coherence, seed=seed).linkage, measure


HIERARCHICAL_METHODS = {
    "group-average": _bottom_up(
        "merges by the mean cosine of all pairs", group_average, "1 − mean cosine"
    ),
    "single": _linked("single", "merges by the nearest pair", "least {distance} distance"),
    "complete": _linked("complete", "merges by the farthest pair", "greatest {distance} distance"),
    "average": _linked("average", "merges by the mean pair across", "mean {distance} distance"),
    "ward": _linked("ward", "merges by the least rise in variance", "Ward's {distance} distance"),
    "divisive": Method(
        "splits the least coherent class, by KL divergence",
        _divide,
        {"side": "both", "window": 1, "contexts": None, "split": "kl", "coherence": "kl"},
        _divide_fully,
    ),
}
