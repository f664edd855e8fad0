"""These methods cluster words' contexts directly into k classes, without building a tree.

A word weighs as much as it has tokens: otherwise the rare words, being most of the vocabulary,
would use up the classes. The defaults here were chosen on development text.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from wordclust.classes.contexts import context_vectors
from wordclust.classes.contexts.description import Description
from wordclust.classes.contexts.options import COUNT_DEFAULTS, VECTOR_DEFAULTS
from wordclust.classes.methods.frequent import frequent_words, place_others
from wordclust.classes.methods.method import Clustering, Method
from wordclust.cluster._shared.centre_costs import nearest
from wordclust.cluster._shared.centres import Centres
from wordclust.cluster._shared.em import Mixture
from wordclust.cluster._shared.medoids import Medoids
from wordclust.cluster._shared.partitions import mean_shares, soften
from wordclust.cluster.count_mixtures import multinomial, poisson
from wordclust.cluster.gmm import gmm
from wordclust.cluster.kcenter import kcenter
from wordclust.cluster.kmeans import kmeans
from wordclust.cluster.kmedians import kmedians
from wordclust.cluster.kmedoids import kmedoids
from wordclust.cluster.spectral import spectral
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.text.corpus.corpus import CorpusOrCounts
from wordclust.vectors.distances import check_distance, pairwise_distances

_UNSEEN_WEIGHT = 1e-3  # of a word that --vocab lists and the text lacks
_VARIANCE_FLOOR = 0.1  # high, or a component would shrink onto each frequent word
_SMOOTHING = 0.05  # a class's pseudo-counts, as a share of the average class's real counts
_MOST_SMOOTHING = 0.25  # the greatest pseudo-count for each context


def _centres(
    algorithm: Callable[..., Centres], text: CorpusOrCounts, k: int, seed: int, **options: Any
) -> Clustering:
    """Cluster every word's context vector with `algorithm`, which is k-means or k-medians."""
    vectors, options = _vectors(text, seed, options)
    found = algorithm(vectors, k, weights=_weights(text), tolerance=1e-4, seed=seed, **options)
    return Clustering(
        found.labels,
        measures={"distortion": found.distortion},
        memberships=lambda temperature: _by_distance(found.costs(vectors), temperature),
    )


def _kmedoids(
    text: CorpusOrCounts, k: int, seed: int, top: int | None, **options: Any
) -> Clustering:
    vectors, options = _vectors(text, seed, options)
    ids, weights = frequent_words(text, k, top, per_class=10), _weights(text)
    found = kmedoids(vectors[ids], k, weights=weights[ids], seed=seed, **options)
    # The distortion covers every word, so that it can be compared between values of k and of --top.
    distortion = float(weights @ nearest(vectors, found.costs, k)[1])
    return _around_medoids(found, vectors, ids, distortion)


def _kcenter(
    text: CorpusOrCounts, k: int, seed: int, top: int | None, **options: Any
) -> Clustering:
    vectors, options = _vectors(text, seed, options)
    ids = frequent_words(text, k, top)
    found = kcenter(vectors[ids], k, seed=seed, **options)
    return _around_medoids(found, vectors, ids, found.distortion)


def _around_medoids(found: Medoids, vectors: Matrix, ids: Ints, distortion: float) -> Clustering:
    """Return a Clustering of all the words, given the medoids of the frequent words `ids`."""

    def memberships(temperature: float) -> Floats:
        """Return each word's share in each class, by its distance from that class.

        A frequent word is measured from the medoids, and any other from the classes' mean vectors,
        since those are what decided its class.
        """
        means = mean_shares(found.labels, np.ones(len(ids)), len(found.medoids)) @ vectors[ids]
        shares = _by_distance(pairwise_distances(vectors, means), temperature)
        shares[ids] = _by_distance(found.costs(vectors[ids]), temperature)
        return shares

    labels = place_others(vectors, ids, found.labels)
    return Clustering(labels, measures={"distortion": distortion}, memberships=memberships)


def _spectral(
    text: CorpusOrCounts, k: int, seed: int, top: int | None, **options: Any
) -> Clustering:
    vectors, options = _vectors(text, seed, options)
    ids = frequent_words(text, k, top, per_class=7)
    found = spectral(vectors[ids], k, weights=_weights(text)[ids], seed=seed, **options)
    return Clustering(place_others(vectors, ids, found.labels))


def _gmm(text: CorpusOrCounts, k: int, seed: int, **options: Any) -> Clustering:
    vectors, options = _vectors(text, seed, options)
    options |= {"weights": _weights(text), "floor": _VARIANCE_FLOOR, "tolerance": 1e-2}
    return _by_posterior(gmm(vectors, k, seed=seed, **options), vectors)


def _counts(
    algorithm: Callable[..., Mixture[Any]], text: CorpusOrCounts, k: int, seed: int, **options: Any
) -> Clustering:
    """Cluster the words by fitting a mixture, with `algorithm`, to their raw context counts."""
    counts = Description(
        text, seed, **{name: options.pop(name) for name in COUNT_DEFAULTS}
    ).counts()
    smoothing = min(_SMOOTHING * max(1, counts.sum()) / k, _MOST_SMOOTHING * counts.shape[1])
    found = algorithm(counts, k, smoothing=smoothing, tolerance=1e-3, seed=seed, **options)
    return _by_posterior(found, counts)


def _vectors(
    text: CorpusOrCounts, seed: int, options: dict[str, Any]
) -> tuple[Matrix, dict[str, Any]]:
    """Return the words' context vectors, and the options that are left for the algorithm."""
    if "distance" in options:
        check_distance(options["distance"])  # this refuses "precomputed", which words never are
    vectors = context_vectors(text, seed=seed, **{name: options[name] for name in VECTOR_DEFAULTS})
    return vectors, {name: options[name] for name in options.keys() - VECTOR_DEFAULTS.keys()}


def _weights(text: CorpusOrCounts) -> Floats:
    """Return each word's weight in clustering: its count, or a small number if that is 0."""
    return np.maximum(text.vocabulary.counts, _UNSEEN_WEIGHT)


def _by_distance(costs: Floats, temperature: float) -> Floats:
    """Turn the (words, k) costs of joining each centre into memberships whose rows sum to 1.

    A word's margin is how much less its nearest centre costs than its second nearest. At
    temperature 1, a word with the average margin has k times as much share in the nearest.
    """
    lead = np.ptp(np.sort(costs, axis=1)[:, :2], axis=1).mean()
    return soften(costs * -np.log(costs.shape[1]) / (lead or 1), temperature)


def _by_posterior(found: Mixture[Any], points: Matrix) -> Clustering:
    """Return a fitted mixture as a Clustering whose memberships are posterior probabilities."""
    measures = {"bic": found.bic, "aic": found.aic}
    return Clustering(found.labels, None, measures, partial(found.memberships, points))


_REDUCED = {**VECTOR_DEFAULTS, "contexts": 4000, "svd": 100}
_FREQUENT = {**VECTOR_DEFAULTS, "top": None, "distance": "cosine", "restarts": 5}
_LLOYD = {"start": "kmeans++", "restarts": 1}
_EM = {"start": "kmeans", "restarts": 1, "hard": False}
_COUNTS = {**COUNT_DEFAULTS, "contexts": 4000, **_EM}
_soft = partial(Method, has_memberships=True)

FLAT_METHODS: dict[str, Method] = {
    "kmeans": _soft(
        "each word joins the nearest mean vector",
        partial(_centres, kmeans),
        {**VECTOR_DEFAULTS, "distance": "cosine", **_LLOYD},
    ),
    "kmedians": _soft(
        "each word joins the nearest median vector, by L1 distance",
        partial(_centres, kmedians),
        {**_REDUCED, **_LLOYD},
    ),
    "kmedoids": _soft("the k words that best stand for the others", _kmedoids, _FREQUENT),
    "kcenter": _soft("k words that lie far apart, chosen farthest first", _kcenter, _FREQUENT),
    "gmm": _soft(
        "a mixture of Gaussians over SVD-reduced vectors",
        _gmm,
        {**_REDUCED, "covariance": "shared-spherical", **_EM},
    ),
    "poisson": _soft(
        "a mixture of Poisson rates of each neighbour",
        partial(_counts, poisson),
        {**_COUNTS, "contexts": 1000},
    ),
    "multinomial": _soft(
        "a mixture of distributions over neighbours", partial(_counts, multinomial), _COUNTS
    ),
    "spectral": Method(
        "cuts in the graph of each word's nearest words",
        _spectral,
        {**_FREQUENT, "neighbours": 15, "laplacian": "normalised"},
    ),
}
