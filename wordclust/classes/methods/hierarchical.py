"""These methods build a tree of words from their contexts, and cut it to get classes."""

from collections.abc import Callable
from typing import Any

from wordclust.classes.contexts import context_vectors
from wordclust.classes.contexts.description import Description
from wordclust.classes.contexts.leaves import Leaves
from wordclust.classes.contexts.options import COUNT_DEFAULTS, VECTOR_DEFAULTS
from wordclust.classes.hierarchy import Hierarchy
from wordclust.classes.information_lost import with_information_heights
from wordclust.classes.methods.frequent import frequent_words, place_others
from wordclust.classes.methods.method import BuiltTree, Clustering, Method
from wordclust.cluster._shared.agglomeration import Agglomeration
from wordclust.cluster.agglomerative import DEFAULT_DISTANCES, agglomerative
from wordclust.cluster.divisive import divisive
from wordclust.cluster.group_average import group_average
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.text.corpus.corpus import CorpusOrCounts
from wordclust.text.corpus.passages import Passages
from wordclust.vectors.distances import check_distance
from wordclust.vectors.resampling import Resampling


def _bottom_up(
    summary: str, build: Callable[..., Agglomeration], measure: str, **own: Any
) -> Method:
    """Return the Method for an algorithm that builds a tree by merging clusters of vectors.

    `build(vectors, **own)` runs the algorithm, and `own` has its own options with their defaults.
    `measure` says what the heights are, and may name one of those options, as in "{distance}".
    """

    def cluster(
        text: CorpusOrCounts, k: int, seed: int, top: int | None, **options: Any
    ) -> Clustering:
        chosen = {name: options.pop(name) for name in own}
        ids, vectors = frequent_words(text, k, top), context_vectors(text, seed=seed, **options)
        words = Hierarchy(build(vectors[ids], **chosen).linkage)
        labels = place_others(vectors, ids, words.cut(k))
        return Clustering(labels, with_information_heights(text, labels, words.top(k).linkage))

    def tree(text: CorpusOrCounts, ids: Ints, seed: int, top: None, **options: Any) -> BuiltTree:
        chosen = {name: options.pop(name) for name in own}
        # Smoothing fills every column, and by Hamming's distance all words would then differ alike.
        smooth = chosen.get("distance") != "hamming"
        leaves = Leaves(Description(text, seed, **options), ids, smooth=smooth)
        return _built(leaves, lambda rows: build(rows, **chosen).linkage, measure.format(**chosen))

    return Method(summary, cluster, {**VECTOR_DEFAULTS, "top": None, **own}, tree)


def _linked(link: str, summary: str, measure: str) -> Method:
    """Return the Method for agglomerative clustering with one `link`, such as "single"."""

    def build(vectors: Matrix, distance: str) -> Agglomeration:
        check_distance(distance)  # vectors are never "precomputed" distances
        return agglomerative(vectors, link, distance=distance)

    return _bottom_up(summary, build, measure, distance=DEFAULT_DISTANCES[link])


def _divide(
    text: CorpusOrCounts, k: int, seed: int, split: str, coherence: str, **options: Any
) -> Clustering:
    """Cluster all the words by splitting classes in two until there are k."""
    counts = Description(text, seed, **options).counts()
    labels, linkage = divisive(counts, k, split=split, coherence=coherence, seed=seed)
    return Clustering(labels, with_information_heights(text, labels, linkage))


def _divide_fully(
    text: CorpusOrCounts, ids: Ints, seed: int, split: str, coherence: str, **options: Any
) -> BuiltTree:
    """Build a tree of the words `ids` by splitting clusters in two until each is one word."""

    def link(counts: Matrix) -> Floats:
        return divisive(counts, split=split, coherence=coherence, seed=seed).linkage

    measure = "KL divergence (bits)" if coherence == "kl" else "1 − mean cosine"
    return _built(Leaves(Description(text, seed, **options), ids, as_counts=True), link, measure)


def _built(leaves: Leaves, link: Callable[[Matrix], Floats], measure: str) -> BuiltTree:
    """Return the BuiltTree that `link` makes of the leaves, with the means to resample it.

    `link` takes a row for each leaf and returns their linkage. `measure` says what its heights are.
    """

    def resampler(passages: Passages) -> Callable[[Resampling], Floats]:
        resampled_rows = leaves.resampler(passages)
        return lambda resampling: link(resampled_rows(resampling))

    leaves.warn_of_common_words()
    return BuiltTree(link(leaves.rows()), measure, leaves.sentence(), resampler)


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
        {**COUNT_DEFAULTS, "split": "kl", "coherence": "kl"},
        _divide_fully,
    ),
}
