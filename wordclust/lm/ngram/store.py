"""This module packs several Kneser-Ney models into a few arrays, so one kernel can score them all.

Each is a class model, P(w | history) = P(class of w | classes of the history) · P(w | its class).
A word model is the case where each word is its own class.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.ngram.count import Level
from wordclust.lm.ngram.fill import TERMS, fill_trie
from wordclust.lm.ngram.kneser_ney import COUNT
from wordclust.lm.ngram.trie import (
    FIRST_ROOT,
    MOST_NODES,
    SYMBOL,
    child_counts,
    histories_of,
    node_count,
    spans_of,
    suffixes_of,
)
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints, narrowed
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option

# The columns of `Store.models`. The last two say where a model's rows start in other arrays.
ROOT, ORDER, CLASSES, FIRST_TERM, FIRST_CLASS = range(5)

# As `Store.unknown`, this makes Kneser-Ney's recursion end with the same probability for every
# class. It is used where `<unk>` was seen in training, and in models of format versions 1 and 2.
EVEN_CLASSES = -1
_RULED_OUT = 1e100  # as a spread, this gives `<unk>` what KenLM does when a file lacks it


class ClassCounts(NamedTuple):
    """A ClassCounts holds one model's word classes and the counts of its class n-grams.

    `levels` is a function, so that only a few models' counts are in memory at once.
    """

    class_of: Ints  # the class of each symbol, and then of each ending of an unknown word
    sizes: list[int]  # the number of n-grams of each order
    levels: Callable[[], list[Level]]


class Store(NamedTuple):
    """A Store holds the tries, the terms and the word classes of several Kneser-Ney models.

    P(w | its class) is `word_counts[w]` over the class's entry in `class_counts`.
    """

    models: Ints  # (models, 5): the columns ROOT to FIRST_CLASS
    nodes: Ints  # (nodes, 3): the models' tries, one after another
    terms: Floats  # (rows, 7): their tables of terms, one after another
    class_of: Ints  # (models, symbols and endings)
    word_counts: Floats  # (symbols,)
    class_counts: Floats  # the sum of `word_counts` in each class, for each model in turn
    spreads: Floats  # for the same classes, 1 over the probability in which the recursion ends
    unknown: int  # the symbol of `<unk>` if training never saw it, or else EVEN_CLASSES

    @classmethod
    def of(
        cls,
        symbol_counts: Ints | Floats,
        counted: list[ClassCounts],
        unknown: int,
        is_closed: bool = False,
    ) -> "Store":
        """Build a Store with one model for each of `counted`.

        `symbol_counts` says how often each symbol occurs. With `is_closed`, the models rule out
        `<unk>`. Raises InputError if they have too many n-grams for the memory or for a trie.
        """
        roots = np.cumsum([FIRST_ROOT, *(node_count(each.sizes) for each in counted)])
        fewer = Option("--sizes")
        require_memory(12 * roots[-1], "this language model", "train it with fewer ", fewer)
        if roots[-1] >= MOST_NODES:
            raise InputError(
                "a model holds at most 4 billion n-grams; lower ", Option("--order"), " or ", fewer
            )
        nodes = np.zeros((roots[-1], 3), np.uint32)

        def fill(model: int) -> Floats:
            return fill_trie(nodes, int(roots[model]), counted[model].levels())

        terms = thread_map(fill, range(len(counted)))
        # An unseen <unk> is alone in its class, so it has all of that class's probability.
        word_counts = np.maximum(symbol_counts, 1.0)
        class_counts = [
            np.bincount(each.class_of[: len(word_counts)], word_counts, each.sizes[0])
            for each in counted
        ]
        spreads = [
            _spreads(each, unknown, _RULED_OUT if is_closed else len(word_counts))
            for each in counted
        ]
        orders = [len(each.sizes) for each in counted]
        classes = [each.sizes[0] for each in counted]
        first_terms = np.cumsum([0, *map(len, terms)])[:-1]
        first_classes = np.cumsum([0, *classes])[:-1]
        return cls(
            models=np.column_stack([roots[:-1], orders, classes, first_terms, first_classes]),
            nodes=nodes,
            terms=np.concatenate(terms),
            class_of=np.array([each.class_of for each in counted], np.int32),
            word_counts=word_counts,
            class_counts=np.maximum(np.concatenate(class_counts), 1),
            spreads=np.concatenate(spreads, dtype=float),
            unknown=unknown,
        )

    @property
    def is_closed(self) -> bool:
        """True if the models rule out `<unk>`, as those of a base with no `<unk>` do."""
        return bool(self.spreads.max() == _RULED_OUT)

    def term(self, model: int, nodes: Ints | slice, column: int) -> Floats:
        """Return one `column` of a model's Kneser-Ney terms, such as BACKOFF, at these nodes."""
        return self.terms[self.models[model, FIRST_TERM] :, column][self.nodes[nodes, TERMS]]

    def spans(self, model: int) -> list[slice]:
        """Return the slices of `nodes` that hold a model's root and its n-grams of each order."""
        return spans_of(self.nodes, int(self.models[model, ROOT]), self.models[model, ORDER])

    def shortened(self, model: int, order: int) -> ClassCounts:
        """Return the counts that a model would have if it were trained with at most this order."""
        levels = self.levels(model)
        if len(levels) > order:
            spans = self.spans(model)
            suffixes = suffixes_of(self.nodes, spans, histories_of(self.nodes, spans))
        while len(levels) > order:
            # The new top order needs plain counts: each is the sum over the n-grams that end in it.
            longer = levels.pop()
            counts = np.bincount(suffixes[len(levels)], longer.counts, len(levels[-1].counts))
            counts = np.where(counts > 0, counts, levels[-1].counts).astype(np.int64)
            levels[-1] = levels[-1]._replace(counts=narrowed(counts))
        sizes = [len(level.counts) for level in levels]
        return ClassCounts(self.class_of[model], sizes, lambda: levels)

    def levels(self, model: int) -> list[Level]:
        """Recover from a model's trie the n-gram counts that it was built from."""
        return [
            Level(
                followers=narrowed(child_counts(self.nodes, shorter)),
                symbols=narrowed(self.nodes[span, SYMBOL]),
                counts=narrowed(self.term(model, span, COUNT).astype(np.int64)),
            )
            for shorter, span in pairwise(self.spans(model))
        ]


def _spreads(counted: ClassCounts, unknown: int, symbols: float) -> Floats:
    """Return, for each class, 1 over the probability in which Kneser-Ney's recursion ends.

    The class of an unseen `<unk>` gets 1 / `symbols`, as in a word model, and the other classes
    share the rest equally. With EVEN_CLASSES all the classes get the same.
    """
    classes = counted.sizes[0]
    if unknown == EVEN_CLASSES or classes == symbols:
        return np.full(classes, float(classes))
    spreads = np.full(classes, (classes - 1) / (1 - 1 / symbols))
    spreads[counted.class_of[unknown]] = symbols
    return spreads
