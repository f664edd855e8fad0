"""Describe a token by the classes of its neighbours, at several levels of detail."""

from collections.abc import Sequence

import numpy as np

from wordclust.classes.alignment import brown_hierarchy
from wordclust.classes.spelling import DEFAULT_WEIGHT, Spelling
from wordclust.cluster.exchange.with_prior import exchange_with_prior
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.numeric.regroup import regroup
from wordclust.text.corpus.corpus import CorpusOrCounts

# These were chosen by planting changes in the State of the Union addresses. More classes would
# follow the topic, and need more tokens.
_LEVELS = (60, 20, 10)  # numbers of classes
# Each table counts the neighbour at one offset by the classes of one level.
_TABLES = [(offset, level) for level in range(len(_LEVELS)) for offset in (-1, 1)] + [
    (-2, 2),
    (2, 2),
]


def impartial_classes(text: CorpusOrCounts, seed: int, twins: Sequence[int] = ()) -> Ints:
    """Cluster a text's words quickly, with the words whose ids are `twins` taken as one.

    Classes that had seen two words apart would be fitted to their chance differences.
    """
    groups = np.arange(len(text.words) + 1)
    groups[list(twins)] = min(twins, default=0)
    kept, groups = np.unique(groups, return_inverse=True)
    usual_forms = text.counts.usual_forms
    forms = [usual_forms[each] for each in kept[:-1].tolist()]
    if len(forms) <= _LEVELS[0]:
        return groups[:-1]
    bigrams, traits = regroup(text.counts.matrix, groups, len(kept)), Spelling(forms).traits
    labels = exchange_with_prior(bigrams, _LEVELS[0], traits, DEFAULT_WEIGHT, effort=0, seed=seed)
    return labels[groups[:-1]]


class Surroundings:
    """Surroundings gives the *cell* of each table in which a token of a text is counted.

    `labels` has a class for each of the text's words. They are merged to each of the _LEVELS, and
    the sentence boundary is one more class. The cells of all the tables are numbered together.
    """

    def __init__(self, text: CorpusOrCounts, labels: Ints) -> None:
        k = int(labels.max()) + 1
        tree = brown_hierarchy(text, labels, k)
        sizes = [min(size, k) for size in _LEVELS]
        levels = [np.append(tree.cut(size)[labels], size).astype(np.int32) for size in sizes]
        ends = np.cumsum([sizes[level] + 1 for _, level in _TABLES])
        self.finest = levels[0]  # the class of each word, and last that of the boundary
        self.width = int(ends[-1])  # the number of cells
        self.first_cells = np.append(0, ends[:-1])  # of each table
        self.is_adjacent = np.array([abs(offset) == 1 for offset, _ in _TABLES])
        self._levels = levels

    def cells(self, ids: Ints, starts: Ints, length: int = 1) -> Ints:
        """Return the cell in each table of each occurrence of a phrase, as (tables, occurrences).

        `ids` is the text as `Corpus.ids` gives it. The phrase has `length` tokens, and begins at
        the positions `starts`.
        """
        boundary = len(self.finest) - 1
        words = {-1: ids[starts - 1], 1: ids[starts + length]}
        for offset, positions in (-2, starts - 2), (2, starts + length + 1):
            is_beyond = words[offset // 2] == boundary
            words[offset] = np.where(is_beyond, boundary, ids.take(positions, mode="clip"))
        tables = zip(_TABLES, self.first_cells.tolist(), strict=True)
        return np.array([self._levels[level][words[at]] + first for (at, level), first in tables])
