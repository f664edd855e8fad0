"""Mutual information of adjacent classes, and agreement with part-of-speech tags."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from wordclust.classes.alignment import class_bigrams, labels_in
from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.arrays import Ints, Sparse
from wordclust.runtime.entropy import total_bits
from wordclust.text.corpus import Corpus, Counted
from wordclust.text.numbering import BREAK


@dataclass(frozen=True)
class Scores:
    """`ami` is in bits. The other two compare classes with any tags, token by token."""

    ami: float
    many_to_one: float | None = None
    v_measure: float | None = None


def score_classes(text: Counted, classes: WordClasses) -> Scores:
    """Score any tool's classes. The boundary is one more class, and so are the words left out.

    `text` is a Corpus or BigramCounts, and only a tagged Corpus gives all three Scores. Raises
    InputError if `classes` are not WordClasses, or share no word with the text.
    """
    return score_labels(text, labels_in(text, classes))


def score_labels(text: Counted, labels: Ints) -> Scores:
    k = int(labels.max()) + 1
    ami = mutual_information(class_bigrams(text, labels, k))
    if not isinstance(text, Corpus) or text.tags is None:
        return Scores(ami)
    is_word = text.stream != BREAK
    found, tags = np.where(labels < 0, k, labels)[text.ids[is_word]], text.tags[is_word]
    joint = sparse.csr_array((np.ones(len(tags), np.int64), (found, tags)))
    entropies = _entropy(joint.sum(axis=0)) + _entropy(joint.sum(axis=1))
    v_measure = 2 * mutual_information(joint) / entropies if entropies else 1.0
    return Scores(ami, float(joint.max(axis=1).sum() / len(tags)), v_measure)


def mutual_information(joint: Sparse) -> float:
    """In bits, between the row and the column of a table of counts."""
    return max(
        0.0, _entropy(joint.sum(axis=0)) + _entropy(joint.sum(axis=1)) - _entropy(joint.data)
    )


def _entropy(counts: Ints) -> float:
    return total_bits(counts) / max(1, int(counts.sum()))
