"""Run one of the methods on a text."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Unpack

from wordclust.classes.alignment import brown_hierarchy
from wordclust.classes.hierarchy import Hierarchy
from wordclust.classes.methods import DEFAULT_METHOD, METHODS, choose_method
from wordclust.classes.methods.method import Clustering
from wordclust.classes.methods.options import MethodOptions
from wordclust.classes.word_classes import WordClasses, with_tree
from wordclust.cluster._shared.checks import checked_class_count
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats
from wordclust.runtime.reporting.arguments import plain, require_positive, whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.text.corpus.corpus import CorpusOrCounts, require_text

DEFAULT_K = 100


def cluster_words(
    text: CorpusOrCounts,
    k: int | None = None,
    *,
    method: str = DEFAULT_METHOD,
    seed: int = 0,
    **options: Unpack[MethodOptions],
) -> WordClasses:
    """Put every word of a Corpus or of BigramCounts into one of exactly k non-empty classes.

    By default k is 100, or as many as the classes given as `init` have. The `options` are those of
    the `method`, such as `effort=0` or `weighting="ppmi"`: see MethodOptions. Returns WordClasses
    with a tree over the classes; the same text and `seed` give the same ones.

    Raises InputError if k is not an integer from 1 to the number of words, if the method does not
    take an option, or if the work would not fit in memory.
    """
    return _as_word_classes(text, fit(text, k, method, seed, options), method, seed, options)[0]


def cluster_words_softly(
    text: CorpusOrCounts,
    k: int | None = None,
    *,
    method: str,
    temperature: float = 1.0,
    seed: int = 0,
    **options: Unpack[MethodOptions],
) -> tuple[WordClasses, Floats]:
    """As `cluster_words`, with each word's degree of membership of each class.

    Returns the classes, and a (words, k) array whose rows sum to 1. A higher `temperature` makes
    them softer. Also raises InputError if the `method` has neither centres nor a mixture.
    """
    if not choose_method(method, options)[0].has_memberships:
        soft = ", ".join(name for name, row in METHODS.items() if row.has_memberships)
        raise InputError(Option("--memberships"), f" does not apply to {method}; it is for {soft}")
    require_positive(Option("--temperature"), temperature)
    clustering = fit(text, k, method, seed, options)
    assert clustering.memberships is not None
    classes, tree = _as_word_classes(text, clustering, method, seed, options)
    return classes, clustering.memberships(temperature)[:, tree.leaf_order()]


def fit(
    text: CorpusOrCounts, k: int | None, method: str, seed: int, options: Mapping[str, Any]
) -> Clustering:
    """The method's own result, for callers that need no tree."""
    row, options = choose_method(method, options)
    seed = whole_number(Option("--seed"), seed, 0, floats=True)
    require_text(text)
    if k is None:
        k = options["init"].k if isinstance(options.get("init"), WordClasses) else DEFAULT_K
    k = checked_class_count(k, len(text.vocabulary))
    require_memory(40 * k * k, f"a tree over {k:,} classes", "lower ", Option("-k"))
    return row.cluster(text, k, seed, **options)


def _as_word_classes(
    text: CorpusOrCounts, clustering: Clustering, method: str, seed: int, options: Mapping[str, Any]
) -> tuple[WordClasses, Hierarchy]:
    """The classes numbered in the order of their tree, and that tree over the method's labels."""
    labels, linkage = clustering.labels, clustering.linkage
    k = int(labels.max()) + 1
    tree = brown_hierarchy(text, labels, k) if linkage is None else Hierarchy(linkage)
    used = {name: plain(value) for name, value in choose_method(method, options)[1].items()}
    simple = {name: value for name, value in used.items() if isinstance(value, str | int | float)}
    settings = {"method": method, "seed": int(seed), **simple, **text.reading.settings()}
    classes = WordClasses(text.vocabulary.words, labels, text.vocabulary.counts)
    return with_tree(replace(classes, settings=settings), tree), tree
