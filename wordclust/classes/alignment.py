"""Lay classes from any source over a text."""

from dataclasses import replace

import numpy as np

from wordclust.classes.hierarchy import Hierarchy, hierarchy_of
from wordclust.classes.word_classes import WordClasses, require_classes, with_tree
from wordclust.cluster.brown import BrownWindow
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.numeric.regroup import regroup
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.corpus.corpus import CorpusOrCounts, require_text
from wordclust.text.stream.coverage import check_coverage


def labels_in(text: CorpusOrCounts, classes: WordClasses) -> Ints:
    """The class of each word of the text's vocabulary, or −1. Says so if many tokens have none."""
    require_text(text)
    require_classes(classes)
    vocabulary = text.vocabulary
    labels = classes.labels_of(vocabulary.words)
    if not check_coverage(vocabulary.words, vocabulary.counts, labels >= 0, classes, "the classes"):
        raise InputError(
            "the classes cover 0.0% of the text's tokens; check that they belong to this text"
        )
    return labels


def class_bigrams(text: CorpusOrCounts, labels: Ints, k: int) -> Sparse:
    """Counts of adjacent classes. Row k is for the words labelled −1, and k + 1 the boundary."""
    return regroup(text.counts.matrix, np.append(np.where(labels < 0, k, labels), k + 1), k + 2)


def brown_hierarchy(text: CorpusOrCounts, labels: Ints, k: int) -> Hierarchy:
    """Brown's tree over k classes, whose heights are the bits of mutual information lost."""
    return Hierarchy(_window(text, labels, k).merge_all())


def complete_classes(classes: WordClasses, text: CorpusOrCounts) -> WordClasses:
    """Take from the text what a class file lacks: counts, a tree, or the order of its merges.

    Returns the completed WordClasses. Raises InputError if they share no word with the text.
    """
    labels, vocabulary = labels_in(text, classes), text.vocabulary
    if classes.counts is None:
        classes = replace(classes, counts=vocabulary.counts_of(classes.words))
    if classes.tree is None:
        return with_tree(classes, brown_hierarchy(text, labels, classes.k))
    if classes.bits is not None:
        return replace(classes, tree=_order_merges(classes.tree, text, labels))
    return classes


def _order_merges(shape: Hierarchy, text: CorpusOrCounts, labels: Ints) -> Hierarchy:
    """Replay a tree's merges, always taking the one at hand that loses the least information."""
    k = len(shape)
    order, heights = _window(text, labels, k).replay(shape.children)
    numbers = list(range(k)) + (k + np.argsort(order)).tolist()
    merges = [(numbers[left], numbers[right]) for left, right in (shape.children[i] for i in order)]
    return hierarchy_of(merges, heights)


def _window(text: CorpusOrCounts, labels: Ints, k: int) -> BrownWindow:
    counts = np.zeros(k + 1, np.int64)
    np.add.at(counts, labels, text.vocabulary.counts)
    return BrownWindow(class_bigrams(text, labels, k), k, counts[:k], fixed=2)
