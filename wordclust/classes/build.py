"""Run one of the methods on a text."""

from dataclasses import replace
from typing import Any

import numpy as np

from wordclust.classes.alignment import brown_hierarchy
from wordclust.classes.hierarchy import Hierarchy
from wordclust.classes.methods import DEFAULT_METHOD, METHODS, choose_method
from wordclust.classes.methods.method import Clustering
from wordclust.classes.word_classes import WordClasses, with_tree
from wordclust.cluster._shared.checks import check_class_count
from wordclust.runtime.arrays import Floats
from wordclust.runtime.errors import InputError, require_at_least
from wordclust.runtime.limits import require_memory
from wordclust.text.corpus import Counted

DEFAULT_K = 100


def cluster_words(
    text: Counted,
    k: int | None = None,
    *,
    method: str = DEFAULT_METHOD,
    seed: int = 0,
    **options: Any,
) -> WordClasses:
    """Put every word of a Corpus or of BigramCounts into one of exactly k non-empty classes.

    By default k is 100, or as many as the classes given as `init` have.
    The `options` are the method's flags, such as `effort=0` or `weighting="ppmi"`.
    """
    return _named(text, fit(text, k, method, seed, options), method, seed, options)[0]


def cluster_words_softly(
    text: Counted,
    k: int | None = None,
    *,
    method: str,
    temperature: float = 1.0,
    seed: int = 0,
    **options: Any,
) -> tuple[WordClasses, Floats]:
    """As `cluster_words`, with each word's degree of membership of each class: rows sum to 1.

    A higher `temperature` makes the memberships softer.
    """
    if not choose_method(method, options)[0].has_memberships:
        soft = ", ".join(name for name, row in METHODS.items() if row.has_memberships)
        raise InputError(f"--memberships does not apply to {method}; it is for {soft}")
    if not 0 < temperature < float("inf"):
        raise InputError(f"--temperature must be a number above 0, not {temperature}")
    clustering = fit(text, k, method, seed, options)
    assert clustering.memberships is not None
    classes, tree = _named(text, clustering, method, seed, options)
    return classes, clustering.memberships(temperature)[:, tree.leaf_order()]


def fit(
    text: Counted, k: int | None, method: str, seed: int, options: dict[str, Any]
) -> Clustering:
    """The method's own result, for callers that need no tree."""
    row, options = choose_method(method, options)
    require_at_least("--seed", seed, 0)
    if not isinstance(text, Counted):
        raise InputError("read the text first, with read_corpus or read_counts")
    if k is None:
        k = options["init"].k if isinstance(options.get("init"), WordClasses) else DEFAULT_K
    check_class_count(k, len(text.vocabulary))
    require_memory(40 * k * k, f"a tree over {k:,} classes", "lower -k")
    return row.cluster(text, k, seed, **options)


def _named(
    text: Counted, clustering: Clustering, method: str, seed: int, options: dict[str, Any]
) -> tuple[WordClasses, Hierarchy]:
    """The classes numbered in the order of their tree, and that tree over the method's labels."""
    labels, linkage = clustering.labels, clustering.linkage
    k = int(labels.max()) + 1
    tree = brown_hierarchy(text, labels, k) if linkage is None else Hierarchy(linkage)
    used = choose_method(method, options)[1]
    used |= {name: value.item() for name, value in used.items() if isinstance(value, np.generic)}
    plain = {name: value for name, value in used.items() if isinstance(value, str | int | float)}
    settings = {"method": method, "seed": int(seed), **plain, **text.reading.settings()}
    classes = WordClasses(text.vocabulary.words, labels, text.vocabulary.counts)
    return with_tree(replace(classes, settings=settings), tree), tree
