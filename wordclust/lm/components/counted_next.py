"""The probabilities of many words after one history, by the models of a Store.

Unrolled, Kneser-Ney's recursion is

    P(class | h) = seen(class) + (the product of all the γ) · P(class)

where `seen` has a term for each n-gram that training saw. So it costs a visit to those n-grams, and
none to the other classes.
"""

import numpy as np

from wordclust.lm.mixture.component import Continuations
from wordclust.lm.ngram.fill import TERMS
from wordclust.lm.ngram.kneser_ney import BACKOFF, KEPT, SCALE
from wordclust.lm.ngram.store import FIRST_CLASS, FIRST_TERM, ORDER, ROOT, Store
from wordclust.lm.ngram.trie import CHILDREN, SYMBOL, node_of
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.jit import kernel, subroutine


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
    """As a Component's. `seen` has a 0 for each class, and is left so."""
    for model in range(len(store.models)):
        class_of = store.class_of[model]
        own_unigrams = unigrams[store.models[model, FIRST_CLASS] :]
        class_counts = store.class_counts[store.models[model, FIRST_CLASS] :]
        uncut = 1 - unigram_cuts[model]
        for at, history in enumerate(asked.histories):
            weight = weights[model, at]
            if weight == 0:
                continue
            history = history[max(0, len(history) + 1 - store.models[model, ORDER]) :]
            backoff = _spread_seen(store, model, history, seen)
            for place in range(asked.starts[at], asked.starts[at + 1]):
                word = np.uint32(asked.words[place])
                label = np.uint32(class_of[word])
                of_class = seen[label] + backoff * (own_unigrams[label] * uncut)
                total[place] += weight * of_class * store.word_counts[word] / class_counts[label]
            _clear_seen(store, model, history, seen)


@subroutine
def _spread_seen(store: Store, model: int, history: Ints, seen: Floats) -> float:
    """Add each seen n-gram's term to its class, and return the product of the γ."""
    nodes = store.nodes
    terms = store.terms[store.models[model, FIRST_TERM] :]
    backoff = 1.0
    for start in range(len(history)):
        node = node_of(nodes, store.models[model, ROOT], store.class_of[model], history[start:])
        scale = backoff * terms[nodes[node, TERMS], SCALE]
        for child in range(nodes[node, CHILDREN], nodes[node + 1, CHILDREN]):
            seen[nodes[child, SYMBOL]] += scale * terms[nodes[child, TERMS], KEPT]
        backoff *= terms[nodes[node, TERMS], BACKOFF]
    return backoff


@subroutine
def _clear_seen(store: Store, model: int, history: Ints, seen: Floats) -> None:
    nodes = store.nodes
    for start in range(len(history)):
        node = node_of(nodes, store.models[model, ROOT], store.class_of[model], history[start:])
        for child in range(nodes[node, CHILDREN], nodes[node + 1, CHILDREN]):
            seen[nodes[child, SYMBOL]] = 0.0
