"""Work out the probabilities of many words after one history, by the models of a Store.

Unrolled, Kneser-Ney's recursion is

    P(class | h) = long(class) + γ(longer) · (short(class) + γ(last) · P(class))

`short` has a term for each bigram that training saw after the last symbol, and `long` for each
longer n-gram. So it costs a visit to those n-grams, and none to the other classes. Histories that
end alike share their `short`.
"""

import numpy as np

from wordclust.lm.mixture.component import Continuations
from wordclust.lm.ngram.fill import TERMS
from wordclust.lm.ngram.kneser_ney import BACKOFF, KEPT, SCALE
from wordclust.lm.ngram.store import FIRST_CLASS, FIRST_TERM, ORDER, ROOT, Store
from wordclust.lm.ngram.trie import ABSENT, CHILDREN, SYMBOL, clear_children, node_of
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats

_LONG, _SHORT = range(2)  # the rows of `seen`


@kernel
def add_next_words(
    store: Store,
    unigrams: Floats,
    asked: Continuations,
    weights: Floats,
    unigram_cuts: Floats,
    seen: Floats,
    total: Floats,
) -> None:
    """Add the models' weighted probabilities to the `total` of each word asked about.

    The caller must multiply each by the word's count, which completes P(w | its class). `seen` is
    scratch space that is all 0, and is left so. The rest is as in `Component.add_next_words`.
    """
    long = seen[_LONG]
    short = seen[_SHORT]
    for model in range(len(store.models)):
        root = store.models[model, ROOT]
        class_of = store.class_of[model]
        own_unigrams = unigrams[store.models[model, FIRST_CLASS] :]
        last = np.int64(ABSENT)
        of_unigrams = 1 - unigram_cuts[model]
        for at, history in enumerate(asked.histories):
            if weights[model, at] == 0:
                continue
            history = history[max(0, len(history) + 1 - store.models[model, ORDER]) :]
            # 1. `short`, if the last symbol's class is not that of the history before.
            node = node_of(store.nodes, root, class_of, history[-1:]) if len(history) else last
            if node != last:
                clear_children(store.nodes, last, short)
                last = node
                of_unigrams = _spread(store, model, last, 1.0, short) * (1 - unigram_cuts[model])
            # 2. `long`, longest history first. The last node's children include all the others'.
            backoff = weights[model, at]
            node = np.int64(ABSENT)
            for start in range(len(history) - 1):
                node = node_of(store.nodes, root, class_of, history[start:])
                backoff *= _spread(store, model, node, backoff, long)
            # 3. Each word.
            for index in range(np.uint64(asked.starts[at]), np.uint64(asked.starts[at + 1])):
                label = np.uint32(class_of[np.uint32(asked.words[index])])
                lower = short[label] + of_unigrams * own_unigrams[label]
                total[index] += long[label] + backoff * lower
            clear_children(store.nodes, node, long)
        clear_children(store.nodes, last, short)


@subroutine
def _spread(store: Store, model: int, node: np.int64, weight: float, seen: Floats) -> float:
    """Add to `seen` the weighted term of each class after `node`, and return the node's γ.

    Each term is divided by its class's count.
    """
    nodes = store.nodes
    terms = store.terms[store.models[model, FIRST_TERM] :]
    class_counts = store.class_counts[store.models[model, FIRST_CLASS] :]
    scale = weight * terms[nodes[node, TERMS], SCALE]
    for child in range(nodes[node, CHILDREN], nodes[node + 1, CHILDREN]):
        label = nodes[child, SYMBOL]
        seen[label] += scale * terms[nodes[child, TERMS], KEPT] / class_counts[label]
    return terms[nodes[node, TERMS], BACKOFF]
