"""Cluster the words of a text into WordClasses, by any of the methods."""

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
    """Put every word of a text into one of exactly k non-empty classes, and return WordClasses.

    text      a Corpus or BigramCounts
    k         the number of classes: by default 100, or as many as the option `init` has
    method    the name of the algorithm, such as "exchange", "brown" or "kmeans"
    seed      for the method's random choices; the same text and seed give the same classes
    options   those of the method, such as `effort=0` or `weighting="ppmi"`: see MethodOptions

    The result has a tree over the classes. Raises InputError if k is not an integer from 1 to the
    number of words, if the method does not take an option, or if the work would not fit in memory.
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
    """Cluster the words of a text, and also find how far each word belongs to each class.

    method        one that has centres or fits a mixture, such as "kmeans" or "gmm"
    temperature   a positive number; the higher it is, the more evenly a word is shared out

    `text`, `k`, `seed` and `options` are as in `cluster_words`. Returns the WordClasses, and a
    (words, k) array of memberships whose rows sum to 1. Raises InputError as `cluster_words` does,
    and for a method that gives no memberships.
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
    """Check the arguments of `cluster_words`, run the method, and return its raw Clustering.

    This saves the time of building a tree over the classes, for callers that need none.
    """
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
    """Turn a method's Clustering into WordClasses, which are numbered in the order of their tree.

    Also returns that tree with the method's own labels as its leaves.
    """
    labels, linkage = clustering.labels, clustering.linkage
    k = int(labels.max()) + 1
    tree = brown_hierarchy(text, labels, k) if linkage is None else Hierarchy(linkage)
    used = {name: plain(value) for name, value in choose_method(method, options)[1].items()}
    simple = {name: value for name, value in used.items() if isinstance(value, str | int | float)}
    settings = {"method": method, "seed": int(seed), **simple, **text.reading.settings()}
    classes = WordClasses(text.vocabulary.words, labels, text.vocabulary.counts)
    return with_tree(replace(classes, settings=settings), tree), tree
