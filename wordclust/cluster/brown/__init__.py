"""This module does Brown clustering: it merges the classes that lose least mutual information.

The *window* is a set of k classes. Each word in turn enters it as class k+1, and the best pair is
merged. The last k classes are merged into a tree (Brown et al. 1992; Liang 2005). The best pair is
found exactly.

`losses.py` derives the loss of a merge. A word whose neighbours are in s classes costs O(s·k), not
O(k²).
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.bigrams import Neighbours, checked_bigrams
from wordclust.cluster._shared.checks import checked_class_count
from wordclust.cluster.brown.losses import Terms, pair_loss
from wordclust.cluster.brown.merges import Words, merge_pair, take_steps
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import slices, track


class BrownClasses(NamedTuple):
    """A BrownClasses holds the k classes that Brown clustering found, and the tree above them.

    labels    each word's class; the classes are numbered in the order of their first words
    linkage   the merges of the k classes, as SciPy's linkage matrix. A height is the mutual
              information, in bits, that this merge and the earlier ones have lost
    """

    labels: Ints
    linkage: Floats


def brown(
    bigrams: Matrix, k: int, *, counts: Ints | None = None, boundary: bool = False
) -> BrownClasses:
    """Cluster words into k classes by Brown's merges, and build a tree over the classes.

    bigrams    a square matrix, dense or sparse, whose cell [i, j] counts word i followed by word j.
               The words are taken in row order, so put the frequent ones first
    k          the number of classes
    counts     each word's frequency; by default, the larger of its row's sum and its column's sum
    boundary   if true, the last row and column are the sentence boundary's, which is in no class
    """
    window = BrownWindow(checked_bigrams(bigrams, boundary), k, counts)
    return BrownClasses(window.labels(), window.merge_all())


class BrownWindow:
    """A BrownWindow runs Brown's merges over all the words, and holds the k classes that are left.

    The last `fixed` rows and columns of `bigrams` are *fixed contexts*, such as the sentence
    boundary: they count as neighbours, but are never merged. `counts` are the words' frequencies.
    """

    def __init__(self, bigrams: Sparse, k: int, counts: Ints | None = None, fixed: int = 1) -> None:
        words, slots = bigrams.shape[0] - fixed, k + 1 + fixed
        k = checked_class_count(k, words)
        require_memory(40 * slots**2, f"merging {k:,} classes", "lower ", Option("-k"))
        after, before = Neighbours.on_both_sides(bigrams)
        if counts is None:
            counts = np.maximum(after.totals(), before.totals())[:words]
        elif np.shape(counts) != (words,) or not (np.asarray(counts) >= 0).all():
            raise InputError(f"counts must be {words:,} numbers, none negative: one for each word")
        self._total = max(1, int(after.counts.sum(dtype=np.int64)))
        self._terms = terms = Terms.empty(slots)
        self._text = Words(
            after=after,
            before=before,
            counts=np.maximum(counts, 1).astype(np.int64),  # a word's count may be 0
            parent=np.arange(words + fixed),
            slot_of_root=np.append(np.zeros(words, np.int64), np.arange(k + 1, slots)),
            root_of_slot=np.zeros(slots, np.int64),
        )
        free = 0
        for start, stop in slices(0, words, "merging"):
            _, free, _ = take_steps(terms, self._text, start, stop, free)
        in_use = np.flatnonzero(terms.p)
        self._slots: list[int] = in_use[np.argsort(self._text.root_of_slot[in_use])].tolist()

    def labels(self) -> Ints:
        """Return each word's class. The classes are numbered in the order of their first words."""
        roots = self._text.parent[: len(self._text.counts)]
        while not np.array_equal(roots, higher := roots[roots]):
            roots = higher
        return np.unique(roots, return_inverse=True)[1]

    def merge_all(self) -> Floats:
        """Merge the k classes into one, and return SciPy's linkage matrix of the merges.

        The window can make no more merges afterwards.
        """
        nodes = {slot: (label, 1) for label, slot in enumerate(self._slots)}
        linkage = np.zeros((len(nodes) - 1, 4))
        for step in track(range(len(linkage)), "building the tree"):
            kept, freed, loss = self._merge_best()
            (heavier, size), (lighter, other_size) = nodes[kept], nodes.pop(freed)
            linkage[step] = heavier, lighter, loss, size + other_size
            nodes[kept] = len(self._slots) + step, size + other_size
        linkage[:, 2] = self._heights(linkage[:, 2])
        return linkage

    def cut(self, k: int) -> Ints:
        """Merge the classes until k are left, and return the new class of each former class."""
        slots = np.array(self._slots)
        for _ in range(len(slots) - k):
            kept, freed, _ = self._merge_best()
            slots[slots == freed] = kept
        return np.unique(slots, return_inverse=True)[1]

    def replay(self, children: list[list[int]]) -> tuple[list[int], Floats]:
        """Make the merges of a given tree over the classes, and return their order and heights.

        `children` has the two nodes of each merge, numbered as in a linkage matrix. Each step makes
        the cheapest merge whose two nodes exist. The order is a list of indices into `children`.
        """
        slot_of, waiting = dict(enumerate(self._slots)), dict(enumerate(children))
        order, losses = [], []
        for _ in track(children, "ordering the tree"):
            loss, row = min(
                (pair_loss(self._terms, slot_of[left], slot_of[right]), row)
                for row, (left, right) in waiting.items()
                if left in slot_of and right in slot_of
            )
            a, b = (slot_of[child] for child in waiting.pop(row))
            slot_of[len(self._slots) + row] = merge_pair(self._terms, a, b)
            order.append(row)
            losses.append(loss)
        return order, self._heights(np.array(losses))

    def _merge_best(self) -> tuple[int, int, float]:
        """Merge the best pair of classes, and return the slot kept, the slot freed and the loss."""
        after_the_words = len(self._text.counts)
        return take_steps(self._terms, self._text, after_the_words, after_the_words + 1, 0)

    def _heights(self, losses: Floats) -> Floats:
        """Turn the losses of successive merges into running totals, in bits for each bigram."""
        return np.cumsum(np.maximum(losses, 0)) / (self._total * np.log(2))
