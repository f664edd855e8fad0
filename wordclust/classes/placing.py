"""Assign new words to existing classes, without moving any old word.

A new word joins the class c with the highest

    score(c) = ½ Σ over its neighbours of ln P(neighbour's class | c)  +  the prior by spelling

The text may be short, and lack some classes altogether. So P is smoothed toward that of all words:
by maximum likelihood, a class with no counts would fit any word perfectly. The neighbours count
half, which made a tagger do best on dev text.
"""

import numpy as np
from scipy import sparse

from wordclust.classes.spelling import Guesser
from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.reporting.progress import track
from wordclust.text.corpus.corpus import CorpusOrCounts

_SMOOTHING = 30.0  # the pseudo-count of neighbours that is added to each class
_WEIGHT_OF_NEIGHBOURS = 0.5
_CELLS_AT_ONCE = 1 << 21


def place_new_words(text: CorpusOrCounts, labels: Ints, guesser: Guesser) -> Ints:
    """Return a copy of `labels` in which every new word has been given its best class.

    `labels` has the class of each word of the text, or −1 for a new word. `guesser` scores the
    classes by a word's spelling.
    """
    k, new, labels = guesser.k, np.flatnonzero(labels < 0), labels.copy()
    traits = guesser.traits_of([text.words[each] for each in new.tolist()])
    old_words = _membership(labels, k)
    labels[new] = guesser.best_classes(traits)  # first guesses, since new words may be neighbours
    all_words = _membership(np.append(labels, k), k + 1)

    bigrams = text.counts.matrix
    sides = [(side @ all_words)[:-1] for side in (bigrams, bigrams.T.tocsr())]
    neighbours = sparse.hstack(sides, format="csr")[new]
    log_p = np.vstack([_log_probabilities((side.T @ old_words).toarray()) for side in sides])
    step = 1 + _CELLS_AT_ONCE // k
    for start in track(range(0, len(new), step), "placing words"):
        part = slice(start, start + step)
        scores = _WEIGHT_OF_NEIGHBOURS * (neighbours[part] @ log_p) + guesser.scores(traits[part])
        labels[new[part]] = scores.argmax(axis=1)
    return labels


def _membership(labels: Ints, k: int) -> Sparse:
    """Return a (words, k) matrix with a 1 in each word's class, and none for a label of −1."""
    words = np.flatnonzero(labels >= 0)
    return sparse.csr_array((np.ones(len(words)), (words, labels[words])), (len(labels), k))


def _log_probabilities(counts: Floats) -> Floats:
    """Return the smoothed ln P(neighbour's class | class), from counts of the same shape.

    `counts` has a row for each class of neighbour, and a column for each class.
    """
    overall = (counts.sum(axis=1) + 1) / (counts.sum() + len(counts))
    return np.log((counts + _SMOOTHING * overall[:, None]) / (counts.sum(axis=0) + _SMOOTHING))
