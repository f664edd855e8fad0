"""The methods that keep the most mutual information between adjacent classes."""

import numpy as np

from wordclust.classes.alignment import brown_hierarchy, labels_in
from wordclust.classes.methods.method import Clustering, Method
from wordclust.classes.spelling import DEFAULT_WEIGHT, Spelling, check_spelling_weight
from wordclust.classes.word_classes import WordClasses
from wordclust.cluster.brown import BrownWindow, brown
from wordclust.cluster.exchange import DEFAULT_EFFORT, exchange
from wordclust.cluster.exchange.with_prior import exchange_with_prior
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.errors import InputError
from wordclust.runtime.messages import Option
from wordclust.runtime.progress import notice
from wordclust.runtime.regroup import regroup
from wordclust.text.corpus.corpus import Counted

_CONTEXT_CLASSES = 200
_KEEP = Option("--keep", in_python="extend")


def _brown(text: Counted, k: int, seed: int) -> Clustering:
    return Clustering(*brown(text.counts.matrix, k, counts=text.vocabulary.counts, boundary=True))


def _exchange(
    text: Counted, k: int, seed: int, effort: int, init: WordClasses | None, spelling: float
) -> Clustering:
    check_spelling_weight(spelling)
    bigrams, start = text.counts.matrix, None if init is None else starting_labels(text, init, k)
    if spelling == 0:
        found = exchange(bigrams, k, start=start, effort=effort, seed=seed, boundary=True)
        return Clustering(found.labels)
    traits = Spelling(text.counts.usual_forms).traits
    return Clustering(
        exchange_with_prior(bigrams, k, traits, spelling, start=start, effort=effort, seed=seed)
    )


def starting_labels(text: Counted, classes: WordClasses, k: int) -> Ints:
    """The classes over this text, merged down to k if there are more; −1 for a word they lack."""
    if not isinstance(classes, WordClasses):
        raise InputError("init must be WordClasses; read a file with read_classes")
    if classes.given_names:
        notice("words will move, so the classes lose their names; ", _KEEP, " keeps them")
    labels = labels_in(text, classes).copy()
    listed = labels >= 0
    present, labels[listed] = np.unique(labels[listed], return_inverse=True)
    if len(present) > k:
        labels[listed] = brown_hierarchy(text, labels, len(present)).cut(k)[labels[listed]]
    return labels


def _word_tree(text: Counted, ids: Ints, seed: int) -> tuple[Floats, str]:
    """Brown's merges among the chosen words. The other words, in classes, are only contexts."""
    counts, size = text.vocabulary.counts, min(_CONTEXT_CLASSES, len(text.vocabulary))
    groups = len(ids) + np.append(BrownWindow(text.counts.matrix, size, counts).labels(), size)
    groups[ids] = np.arange(len(ids))
    bigrams = regroup(text.counts.matrix, groups, len(ids) + size + 1)
    window = BrownWindow(bigrams, len(ids), counts[ids], fixed=size + 1)
    return window.merge_all(), "mutual information lost (bits)"


INFORMATION_METHODS = {
    "exchange": Method(
        "annealed moves of single words, by their contexts and spelling",
        _exchange,
        {"effort": DEFAULT_EFFORT, "init": None, "spelling": DEFAULT_WEIGHT},
    ),
    "brown": Method("exact Brown clustering, as in wcluster", _brown, {}, _word_tree),
}
