"""These methods, exchange and Brown's, maximise the mutual information of adjacent classes."""

from collections.abc import Callable

import numpy as np

from wordclust.classes.alignment import brown_hierarchy, labels_in
from wordclust.classes.contexts.options import refuse_for_counts
from wordclust.classes.methods.method import BuiltTree, Clustering, Method
from wordclust.classes.spelling import DEFAULT_WEIGHT, Spelling, check_spelling_weight
from wordclust.classes.word_classes import WordClasses
from wordclust.cluster.brown import BrownWindow, brown
from wordclust.cluster.exchange import DEFAULT_EFFORT, exchange
from wordclust.cluster.exchange.meaning import Meaning
from wordclust.cluster.exchange.with_prior import exchange_with_prior
from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.numeric.regroup import regroup
from wordclust.runtime.reporting.arguments import require_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts
from wordclust.text.corpus.passages import Passages
from wordclust.vectors.context import near_pairs
from wordclust.vectors.passages import PassageTable
from wordclust.vectors.resampling import CountsByPassage, Occurrences, Resampling

_CONTEXT_CLASSES = 200
_PASSAGE_TOKENS = 300  # for --meaning; chosen on the State of the Union addresses and on gcide
_MEANING, _HEAVIEST_MEANING = Option("--meaning"), 100
_KEEP = Option("--keep", in_python="extend")


def _brown(text: CorpusOrCounts, k: int, seed: int) -> Clustering:
    bigrams = text.counts.compact_matrix
    return Clustering(*brown(bigrams, k, counts=text.vocabulary.counts, boundary=True))


def _exchange(
    text: CorpusOrCounts,
    k: int,
    seed: int,
    effort: int,
    init: WordClasses | None,
    spelling: float,
    meaning: float | None,
) -> Clustering:
    check_spelling_weight(spelling)
    passages = None if meaning is None else _meaning(text, meaning)
    bigrams = text.counts.compact_matrix
    start = None if init is None else starting_labels(text, init, k)
    if spelling == 0 and passages is None:
        found = exchange(bigrams, k, start=start, effort=effort, seed=seed, boundary=True)
        return Clustering(found.labels)
    traits = Spelling(text.counts.usual_forms).traits
    return Clustering(
        exchange_with_prior(
            bigrams, k, traits, spelling, start=start, meaning=passages, effort=effort, seed=seed
        )
    )


def _meaning(text: CorpusOrCounts, weight: float) -> Meaning | None:
    """Check the weight of meaning, and return the text's passages with it, or None if it is 0."""
    require_number(_MEANING, weight)
    if not 0 <= weight <= _HEAVIEST_MEANING:
        raise InputError(_MEANING, f" must be from 0 to {_HEAVIEST_MEANING}, not {weight}")
    if not isinstance(text, Corpus):
        refuse_for_counts({"meaning": weight})
        return None
    return Meaning.of(PassageTable(text, _PASSAGE_TOKENS).counts, weight) if weight else None


def starting_labels(text: CorpusOrCounts, classes: WordClasses, k: int) -> Ints:
    """Return the class in which each word of the text starts, for a run that refines `classes`.

    A word that the classes lack gets −1. If there are more than k classes, they are merged to k.
    """
    if not isinstance(classes, WordClasses):
        raise InputError("init must be WordClasses; read a file with read_classes")
    if classes.custom_names:
        notice("words will move, so the classes lose their names; ", _KEEP, " keeps them")
    labels = labels_in(text, classes).copy()
    listed = labels >= 0
    present, labels[listed] = np.unique(labels[listed], return_inverse=True)
    if len(present) > k:
        labels[listed] = brown_hierarchy(text, labels, len(present)).cut(k)[labels[listed]]
    return labels


def _word_tree(text: CorpusOrCounts, ids: Ints, seed: int) -> BuiltTree:
    """Build a tree of the words `ids` by Brown's merges.

    The text's other words are first put into classes, which serve as contexts and never merge.
    """
    counts, size = text.vocabulary.counts, min(_CONTEXT_CLASSES, len(text.vocabulary))
    groups = len(ids) + np.append(BrownWindow(text.counts.matrix, size, counts).labels(), size)
    groups[ids] = np.arange(len(ids))
    total = len(ids) + size + 1

    def merged(bigrams: Sparse) -> Floats:
        return BrownWindow(bigrams, len(ids), counts[ids], fixed=size + 1).merge_all()

    def resampler(passages: Passages) -> Callable[[Resampling], Floats]:
        assert isinstance(text, Corpus)
        pairs = (Occurrences(groups[a], groups[b], at) for a, b, at in near_pairs(text, window=1))
        by_passage = CountsByPassage(pairs, (total, total), np.arange(total), passages)
        return lambda resampling: merged(by_passage.resampled(resampling.draws).astype(np.int64))

    return BuiltTree(
        merged(regroup(text.counts.matrix, groups, total)),
        "mutual information lost (bits)",
        f"A word is described by its left and right neighbours, and those that are not in the tree "
        f"are counted by their classes ({size:,} classes).",
        resampler,
    )


INFORMATION_METHODS = {
    "exchange": Method(
        "annealed moves of single words, by their contexts and spelling",
        _exchange,
        {"effort": DEFAULT_EFFORT, "init": None, "spelling": DEFAULT_WEIGHT, "meaning": None},
    ),
    "brown": Method("exact Brown clustering, as in wcluster", _brown, {}, _word_tree),
}
