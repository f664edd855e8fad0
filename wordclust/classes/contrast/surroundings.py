"""Describe a token by the classes of its neighbours, at several levels of detail."""

from collections.abc import Sequence

import numpy as np

from wordclust.classes.alignment import brown_hierarchy
from wordclust.classes.spelling import DEFAULT_WEIGHT, Spelling
from wordclust.cluster.exchange.with_prior import exchange_with_prior
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.numeric.regroup import regroup
from wordclust.runtime.parallel.threads import thread_map
from wordclust.text.corpus.corpus import CorpusOrCounts

# These were chosen by planting changes in the State of the Union addresses. More classes would
# follow the topic, and need more tokens.
_LEVELS = (60, 20, 10, 6)  # numbers of classes, each merged from those before
_FAR_LEVEL = 2  # the words two places away are counted at this level
SIZES = (60, 20, 10)  # of separate clusterings, which each group the words in their own way


def impartial_classes(
    text: CorpusOrCounts, seed: int, sizes: Sequence[int] = SIZES[:1], twins: Sequence[int] = ()
) -> list[Ints]:
    """Cluster a text's words quickly at each of the `sizes`, with the words `twins` taken as one.

    Classes that had seen two words apart would be fitted to their chance differences.
    """
    groups = np.arange(len(text.words) + 1)
    groups[list(twins)] = min(twins, default=0)
    kept, groups = np.unique(groups, return_inverse=True)
    bigrams, forms = regroup(text.counts.matrix, groups, len(kept)), text.counts.usual_forms
    traits = Spelling([forms[each] for each in kept[:-1].tolist()]).traits

    def cluster(k: int) -> Ints:
        if len(kept) - 1 <= k:
            return groups[:-1]
        labels = exchange_with_prior(bigrams, k, traits, DEFAULT_WEIGHT, effort=0, seed=seed)
        return labels[groups[:-1]]

    return thread_map(cluster, sizes)


class Surroundings:
    """Surroundings gives the *cell* of each table in which a token of a text is counted.

    `labels` has a class for each of the text's words, and these are merged to each of several
    levels. `others` are any more labellings to use as they are. A *table* counts the neighbour at
    one offset by one of those sets of classes, with the sentence boundary as one more class. The
    cells of all the tables are numbered together.
    """

    def __init__(self, text: CorpusOrCounts, labels: Ints, *others: Ints) -> None:
        k = int(labels.max()) + 1
        tree = brown_hierarchy(text, labels, k)
        levels = [
            np.append(each, each.max() + 1).astype(np.int32)
            for each in (*(tree.cut(min(size, k))[labels] for size in _LEVELS), *others)
        ]
        self._tables = [(offset, level) for level in levels for offset in (-1, 1)]
        self._tables += [(offset, levels[_FAR_LEVEL]) for offset in (-2, 2)]
        ends = np.cumsum([level[-1] + 1 for _, level in self._tables])
        self.finest = levels[0]  # the class of each word, and last that of the boundary
        self.width = int(ends[-1])  # the number of cells
        self.first_cells = np.append(0, ends[:-1])  # of each table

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
        tables = zip(self._tables, self.first_cells.tolist(), strict=True)
        return np.array([level[words[at]] + first for (at, level), first in tables])
