"""Match classes from any source to a text's words, and take counts and a tree from that text."""

from dataclasses import replace

import numpy as np

from wordclust.classes.hierarchy import Hierarchy, hierarchy_of
from wordclust.classes.word_classes import WordClasses, require_classes, with_tree
from wordclust.cluster.brown import BrownWindow
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.numeric.regroup import regroup
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import CorpusOrCounts, require_text
from wordclust.text.options import PHRASES
from wordclust.text.stream.coverage import check_coverage


def labels_in(text: CorpusOrCounts, classes: WordClasses) -> Ints:
    """Return the class of each word of the text's vocabulary, or −1 for a word that has none.

    Gives a notice if many tokens have no class, and raises InputError if no word has one.
    """
    require_text(text)
    require_classes(classes)
    if classes.reading.phrases and classes.reading.spelt_phrases != text.reading.spelt_phrases:
        notice("the classes were made with other ", PHRASES, " than this text was read with")
    vocabulary = text.vocabulary
    labels = classes.labels_of(vocabulary.words)
    if not check_coverage(vocabulary.words, vocabulary.counts, labels >= 0, classes, "the classes"):
        raise InputError(
            "the classes cover 0.0% of the text's tokens; check that they belong to this text"
        )
    return labels


def class_bigrams(text: CorpusOrCounts, labels: Ints, k: int) -> Sparse:
    """Return a (k + 2, k + 2) matrix that counts how often each class is followed by each other.

    Index k stands for the words labelled −1, and k + 1 for the sentence boundary.
    """
    groups = np.append(np.where(labels < 0, k, labels), k + 1)
    return regroup(text.counts.compact_matrix, groups, k + 2)


def brown_hierarchy(text: CorpusOrCounts, labels: Ints, k: int) -> Hierarchy:
    """Build a tree over k classes by Brown's merges, given the class of each word of the text.

    The heights are the bits of mutual information lost.
    """
    return Hierarchy(_window(text, labels, k).merge_all())


def complete_classes(classes: WordClasses, text: CorpusOrCounts) -> WordClasses:
    """Return the classes with whatever their file lacked: counts, a tree, or an order of merges.

    classes   WordClasses, usually from `read_classes` or `WordClasses.from_dict`
    text      the Corpus or BigramCounts from which to work those out

    Classes that gain a tree are renumbered in the order of its leaves. Raises InputError if they
    share no word with the text.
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
    """Return a tree with the branches of `shape`, and its merges ordered and measured on the text.

    Of the merges whose two children exist, the one that loses the least information comes next.
    """
    k = len(shape)
    order, heights = _window(text, labels, k).replay(shape.children)
    numbers = list(range(k)) + (k + np.argsort(order)).tolist()
    merges = [(numbers[left], numbers[right]) for left, right in (shape.children[i] for i in order)]
    return hierarchy_of(merges, heights)


def _window(text: CorpusOrCounts, labels: Ints, k: int) -> BrownWindow:
    """Return a BrownWindow that is ready to merge these k classes of the text's words."""
    counts = np.zeros(k + 1, np.int64)
    np.add.at(counts, labels, text.vocabulary.counts)
    return BrownWindow(class_bigrams(text, labels, k), k, counts[:k], fixed=2)
