"""Describe a use of a word by its typical neighbours, and by common words that are used alike."""

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.numbering import BREAK

_NEIGHBOURS = 4
_WORDS_SHOWN, _CLASSES_SHOWN = 5, 2
# A common word makes up at least one token in _COMMON_IN, has at least _FEWEST_TOKENS, and is
# rarer than the word being described by a factor of at most _TIMES_RARER.
_COMMON_IN, _TIMES_RARER, _FEWEST_TOKENS = 10_000, 100, 5


def typical_neighbours(corpus: Corpus, numbers: Ints, totals: Ints, boundary: str) -> list[str]:
    """Return the words that are both frequent among these neighbours and rarer elsewhere.

    `numbers` are the neighbours as the corpus's stream numbers them, and `totals` has the count of
    each number in the whole stream. The end of a sentence is given as `boundary`. The words are
    ranked by count × ln(count / the count expected by chance). One occurrence is not typical.
    """
    if corpus.reading.continuous:
        numbers = numbers[numbers != BREAK]
    found, counts = np.unique(numbers, return_counts=True)
    expected = totals[found] * (len(numbers) / totals.sum())
    scores = np.where(counts > 1, counts * np.log(counts / expected), 0)
    best = np.argsort(-scores, kind="stable")[: min(_NEIGHBOURS, np.count_nonzero(scores > 0))]
    return [boundary if each == BREAK else corpus.spellings[each - 1] for each in found[best]]


def words_used_alike(
    corpus: Corpus, classes: WordClasses, labels: Ints, phrase: list[str], tokens: int
) -> list[str]:
    """Return the commonest words of the classes that best explain a use, if they are common.

    `labels` are those classes, the best first. `tokens` is how often the `phrase` occurs in all.
    A very frequent word may share its class with a few strays, which say nothing about it.
    """
    leading = (classes.members(label)[: _WORDS_SHOWN + 1] for label in labels[:_CLASSES_SHOWN])
    words = [word for own in leading for word in own if [word] != phrase]
    counts = corpus.vocabulary.counts_of(words)
    fewest = max(_FEWEST_TOKENS, corpus.tokens / _COMMON_IN, tokens / _TIMES_RARER)
    commonest = np.argsort(-counts, kind="stable")[:_WORDS_SHOWN]
    return [words[each] for each in commonest if counts[each] >= fewest]
