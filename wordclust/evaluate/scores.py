"""The quality of classes: held-out perplexity, agreement with tags, and mutual information."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from wordclust.classes.alignment import class_bigrams, labels_in
from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.numeric.entropy import total_bits
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts, require_text
from wordclust.text.numbering import BREAK
from wordclust.text.reading import UNKNOWN

_DISCOUNT = 0.75
_RARE = 2  # a rare word is seen at most so often


@dataclass(frozen=True)
class Scores:
    """`ami` is in bits, and `perplexity` needs a test text. The others compare classes with tags.

    `rare_many_to_one` is `many_to_one` on the tokens of the words seen once or twice.
    """

    ami: float
    many_to_one: float | None = None
    v_measure: float | None = None
    rare_many_to_one: float | None = None
    perplexity: float | None = None


def score_classes(
    text: CorpusOrCounts, classes: WordClasses, *, test: CorpusOrCounts | None = None
) -> Scores:
    """Score any tool's classes. The boundary is one more class, and so are the words left out.

    `text` and `test` are each a Corpus or BigramCounts; only a tagged Corpus gives agreement with
    tags. Raises InputError if `classes` are not WordClasses, or share no word with the text.
    """
    labels = labels_in(text, classes)
    scores = score_labels(text, labels)
    if test is None:
        return scores
    require_text(test)
    return replace(scores, perplexity=_perplexity(text, classes, labels, test))


def score_labels(text: CorpusOrCounts, labels: Ints) -> Scores:
    k = int(labels.max()) + 1
    ami = mutual_information(class_bigrams(text, labels, k))
    if not isinstance(text, Corpus) or text.tags is None:
        return Scores(ami)
    is_word = text.stream != BREAK
    found, tags = np.where(labels < 0, k, labels)[text.ids[is_word]], text.tags[is_word]
    joint = sparse.csr_array((np.ones(len(tags), np.int64), (found, tags)))
    entropies = _entropy(joint.sum(axis=0)) + _entropy(joint.sum(axis=1))
    is_right = joint.argmax(axis=1)[found] == tags
    is_rare = text.frequencies()[text.stream[is_word] - 1] <= _RARE
    return Scores(
        ami,
        many_to_one=float(is_right.mean()),
        v_measure=2 * mutual_information(joint) / entropies if entropies else 1.0,
        rare_many_to_one=float(is_right[is_rare].mean()) if is_rare.any() else None,
    )


def _perplexity(
    text: CorpusOrCounts, classes: WordClasses, labels: Ints, test: CorpusOrCounts
) -> float:
    """Of a class bigram with absolute discounting: a model so plain that it favours no tool.

        P(w | v) = P(class of w | class of v) · count(w) / count(class of w)

    Words that `text` lacks stay in the history, but are not scored.
    """
    k, ids = classes.k, text.vocabulary.ids
    bigrams = class_bigrams(text, labels, k)
    class_counts = np.bincount(np.where(labels < 0, k, labels), text.vocabulary.counts, k + 2)
    class_counts[-1] = bigrams[:, [k + 1]].sum()

    # Each test word's count and class, by its number. --min-count may have made it <unk>.
    count_of = dict(zip(text.spellings, text.frequencies().tolist(), strict=True))
    counts = np.array([class_counts[-1], *(count_of.get(word, 0) for word in test.spellings)])
    words = (UNKNOWN if word in count_of and word not in ids else word for word in test.spellings)
    class_of = np.array([k + 1, *(classes.get(word, k) for word in words)])

    pairs = test.counts.pairs.tocoo()
    is_scored = counts[pairs.col] > 0
    if not is_scored.any():
        raise InputError("the test text has none of the training text's words")
    scored, times = pairs.col[is_scored], pairs.data[is_scored]
    before, after = class_of[pairs.row[is_scored]], class_of[scored]

    totals = np.maximum(bigrams.sum(axis=1), 1)
    kept = np.maximum(bigrams[before, after] - _DISCOUNT, 0) / totals[before]
    freed = 1 - (bigrams.sum(axis=1) - _DISCOUNT * np.diff(bigrams.indptr)) / totals
    transitions = kept + freed[before] * class_counts[after] / class_counts.sum()
    probabilities = transitions * counts[scored] / class_counts[after]
    return float(np.exp(-np.average(np.log(probabilities), weights=times)))


def mutual_information(joint: Sparse) -> float:
    """In bits, between the row and the column of a table of counts."""
    return max(
        0.0, _entropy(joint.sum(axis=0)) + _entropy(joint.sum(axis=1)) - _entropy(joint.data)
    )


def _entropy(counts: Ints) -> float:
    return total_bits(counts) / max(1, int(counts.sum()))
