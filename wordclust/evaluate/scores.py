"""Score classes by held-out perplexity, agreement with tags, and mutual information."""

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
_RARE = 2  # a rare word is seen at most this many times


@dataclass(frozen=True)
class Scores:
    """A Scores holds the measures of how good a set of word classes is on a text.

    ami                the mutual information of adjacent classes, in bits
    many_to_one        the share of tokens whose tag is the most common tag in their class
    v_measure          the harmonic mean of homogeneity and completeness against the tags, 0 to 1
    rare_many_to_one   `many_to_one` on the tokens of the words seen once or twice, if there are any
    perplexity         the perplexity of a class bigram model on the test text; None without one

    The three measures against tags are None unless the text is tagged.
    """

    ami: float
    many_to_one: float | None = None
    v_measure: float | None = None
    rare_many_to_one: float | None = None
    perplexity: float | None = None


def score_classes(
    text: CorpusOrCounts, classes: WordClasses, *, test: CorpusOrCounts | None = None
) -> Scores:
    """Measure how well any tool's word classes suit a text, and return the Scores.

    text      a Corpus or BigramCounts; only a tagged Corpus gives the agreement with tags
    classes   the WordClasses to score. The words that they leave out count as one more class, and
              so does the sentence boundary
    test      a held-out Corpus or BigramCounts, on which to measure perplexity

    Raises InputError if `classes` are not WordClasses, or share no word with the text.
    """
    labels = labels_in(text, classes)
    scores = score_labels(text, labels)
    if test is None:
        return scores
    require_text(test)
    return replace(scores, perplexity=_perplexity(text, classes, labels, test))


def score_labels(text: CorpusOrCounts, labels: Ints) -> Scores:
    """Return the Scores, without perplexity, of `labels`: each vocabulary word's class, or −1."""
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
    """Return the perplexity on `test` of a class bigram model that is trained on `text`.

        P(w | v) = P(class of w | class of v) · count(w) / count(class of w)

    The model uses absolute discounting, and is so plain that it favours no tool. Words that `text`
    lacks stay in the history, but are not scored.
    """
    k, ids = classes.k, text.vocabulary.ids
    bigrams = class_bigrams(text, labels, k)
    class_counts = np.bincount(np.where(labels < 0, k, labels), text.vocabulary.counts, k + 2)
    class_counts[-1] = bigrams[:, [k + 1]].sum()

    # Each test word's count and class, by its number in the test text. A training word that
    # --min-count removed keeps its own count, but takes the class of <unk>.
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
    """Return the mutual information, in bits, between the rows and columns of a table of counts."""
    return max(
        0.0, _entropy(joint.sum(axis=0)) + _entropy(joint.sum(axis=1)) - _entropy(joint.data)
    )


def _entropy(counts: Ints) -> float:
    """Return the entropy, in bits, of the distribution that these counts give."""
    return total_bits(counts) / max(1, int(counts.sum()))
