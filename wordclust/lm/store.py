"""All the models of a mixture in a few arrays, 12 bytes an n-gram.

Each is a class model, P(w | history) = P(class of w | classes of the history) · P(w | its class).
The word model comes first, and is the case where each word is its own class.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.kneser_ney import (
    ABSENT,
    CHILDREN,
    COUNT,
    EVIDENCE,
    KIND,
    SYMBOL,
    fill_trie,
    node_count,
)
from wordclust.lm.ngrams import Level
from wordclust.runtime.arrays import Floats, Ints, narrowed
from wordclust.runtime.errors import InputError
from wordclust.runtime.limits import require_memory
from wordclust.runtime.threads import thread_map

# The columns of `Store.parts`. The last two say where a model's rows start in other arrays.
ROOT, ORDER, SIZE, FIRST_KIND, FIRST_CLASS = range(5)


class CountedPart(NamedTuple):
    """One model's counts. `levels` is a function, so that only a few are in memory at once."""

    class_of: Ints  # of each symbol, and then the class that each ending stands for
    sizes: list[int]  # the number of n-grams of each order
    levels: Callable[[], list[Level]]


class Store(NamedTuple):
    parts: Ints  # a row for each model
    nodes: Ints  # the tries of `kneser_ney.py`, one after another
    kinds: Floats
    class_of: Ints  # (models, symbols and endings)
    # P(w | its class) is the first of these over the second, which has each model's in turn.
    word_counts: Floats
    class_counts: Floats

    @classmethod
    def of(cls, symbol_counts: Ints, counted: list[CountedPart]) -> "Store":
        roots = np.cumsum([ABSENT + 2, *(node_count(part.sizes) for part in counted)])
        require_memory(12 * roots[-1], "this language model", "train it with fewer --sizes")
        if roots[-1] >= 1 << 32:
            raise InputError("a model holds at most 4 billion n-grams; lower --order or --sizes")
        nodes = np.zeros((roots[-1], 3), np.uint32)

        def fill(number: int) -> Floats:
            return fill_trie(nodes, int(roots[number]), counted[number].levels())

        kinds = thread_map(fill, range(len(counted)))
        sizes = [part.sizes[0] for part in counted]
        # An unseen <unk> is alone in its class, so it has all of that class's probability.
        word_counts = np.maximum(symbol_counts, 1.0)
        class_counts = [
            np.bincount(part.class_of[: len(word_counts)], word_counts, part.sizes[0])
            for part in counted
        ]
        orders = [len(part.sizes) for part in counted]
        firsts = np.cumsum([0, *map(len, kinds)])[:-1], np.cumsum([0, *sizes])[:-1]
        return cls(
            parts=np.column_stack([roots[:-1], orders, sizes, *firsts]),
            nodes=nodes,
            kinds=np.concatenate(kinds),
            class_of=np.array([part.class_of for part in counted], np.int32),
            word_counts=word_counts,
            class_counts=np.maximum(np.concatenate(class_counts), 1),
        )

    @property
    def order(self) -> int:
        """The highest of the models' orders."""
        return int(self.parts[:, ORDER].max())

    def terms(self, part: int, nodes: Ints | slice, column: int | slice) -> Floats:
        """A column of the kinds of these nodes."""
        return self.kinds[self.parts[part, FIRST_KIND] :, column][self.nodes[nodes, KIND]]

    def evidence(self, part: int, histories: Ints) -> Floats:
        """(lengths of history, EVIDENCE_A_LEVEL, places), with zeros beyond the model's order."""
        evidence = self.terms(part, histories, slice(EVIDENCE, None)).astype(np.float32)
        evidence[self.parts[part, ORDER] - 1 :] = 0
        return np.ascontiguousarray(evidence.transpose(0, 2, 1))

    def spans(self, part: int) -> list[slice]:
        """The root's node, and then the nodes of each order."""
        spans = [slice(root := int(self.parts[part, ROOT]), root + 1)]
        for _ in range(self.parts[part, ORDER]):
            spans.append(slice(*self.nodes[[spans[-1].start, spans[-1].stop], CHILDREN].tolist()))
        return spans

    def levels(self, part: int) -> list[Level]:
        """The counts that the model was made from."""
        return [
            Level(
                followers=narrowed(np.diff(self.nodes[parents.start : parents.stop + 1, CHILDREN])),
                symbols=narrowed(self.nodes[span, SYMBOL]),
                counts=narrowed(self.terms(part, span, COUNT).astype(np.int64)),
            )
            for parents, span in pairwise(self.spans(part))
        ]
