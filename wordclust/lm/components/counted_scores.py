"""Score a stream with every model of a Store.

    P(w | h) = P(class of w | classes of h) · P(w | its class)

It takes one model and one order at a time for a block of positions, so their look-ups overlap.
"""

from typing import Any

import numpy as np

from wordclust.lm.mixture.component import FEATURES, Estimates
from wordclust.lm.ngram.fill import TERMS
from wordclust.lm.ngram.kneser_ney import BACKOFF, EVIDENCE, KEPT, SCALE
from wordclust.lm.ngram.store import FIRST_CLASS, FIRST_TERM, ORDER, ROOT, Store
from wordclust.lm.ngram.trie import ABSENT, HISTORY, LABEL, NGRAM, lengthen, start_walk
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints


@kernel
def estimate(
    store_arrays: tuple[Any, ...], stream: Ints, estimate_arrays: tuple[Any, ...], walk: Ints
) -> None:
    """Fill the Estimates of every model of a Store, for the last positions of the stream.

    The Store and Estimates come as plain tuples, since Numba is slow to recognise named ones.
    """
    store = Store(*store_arrays)
    found = Estimates(*estimate_arrays)
    first = len(stream) - found.probabilities.shape[1]
    symbols = stream[first:]
    for model in range(len(store.models)):
        probabilities = found.probabilities[model]
        is_word_model = model < len(found.lengths)
        # 1. P(class), with no history.
        start_walk(store.models[model, ROOT], store.class_of[model], stream, walk)
        _score_unigrams(store, model, symbols, walk[NGRAM, first:], probabilities)
        if is_word_model:
            for at in range(len(symbols)):
                found.lengths[model, at] = 1
                found.unigram_mass[model, at] = 1.0
                found.unigrams[model, at] = probabilities[at]
        # 2. P(class | h), for each longer history in turn.
        for length in range(1, store.models[model, ORDER]):
            lengthen(store.nodes, walk)
            _score_longer(store, model, length, symbols, walk, found)
        # 3. Times P(w | its class).
        _multiply_by_shares(store, model, symbols, walk[LABEL, first:], probabilities)


@subroutine
def _score_unigrams(
    store: Store, model: int, symbols: Ints, unigrams: Ints, probabilities: Floats
) -> None:
    """Fill `probabilities` with P(class) of each symbol, whose nodes are the `unigrams`."""
    terms = store.terms[store.models[model, FIRST_TERM] :]
    root = store.models[model, ROOT]
    scale = terms[store.nodes[root, TERMS], SCALE]
    backoff = terms[store.nodes[root, TERMS], BACKOFF]
    spreads = store.spreads[store.models[model, FIRST_CLASS] :]
    of_one_word = backoff / spreads[store.class_of[model, max(store.unknown, 0)]]
    for at in range(len(symbols)):
        if 0 <= symbols[at] < len(store.word_counts):
            kept = terms[store.nodes[unigrams[at], TERMS], KEPT]
            probabilities[at] = kept * scale + backoff / spreads[unigrams[at] - (root + 1)]
        else:  # an ending, which is predicted as a word never seen
            probabilities[at] = of_one_word


@subroutine
def _score_longer(
    store: Store, model: int, length: int, symbols: Ints, walk: Ints, found: Estimates
) -> None:
    """Take one step of Kneser-Ney's recursion, updating `found` to histories of this length."""
    terms = store.terms[store.models[model, FIRST_TERM] :]
    first = walk.shape[1] - len(symbols)
    ngrams = walk[NGRAM, first:]
    histories = walk[HISTORY, first:]
    probabilities = found.probabilities[model]
    evidence = found.evidence[model, length - 1]
    for at in range(len(symbols)):
        ngram = ngrams[at] if symbols[at] < len(store.word_counts) else np.uint32(ABSENT)
        kept = terms[store.nodes[ngram, TERMS], KEPT]
        history = terms[store.nodes[histories[at], TERMS]]
        probabilities[at] = kept * history[SCALE] + history[BACKOFF] * probabilities[at]
        for feature in range(FEATURES):
            evidence[feature, at] = history[EVIDENCE + feature]
        if model < len(found.lengths):
            found.unigram_mass[model, at] *= history[BACKOFF]
            if ngram != ABSENT:
                found.lengths[model, at] = length + 1


@subroutine
def _multiply_by_shares(
    store: Store, model: int, symbols: Ints, labels: Ints, probabilities: Floats
) -> None:
    """Multiply each symbol's probability by P(w | its class). `labels` are those classes."""
    class_counts = store.class_counts[store.models[model, FIRST_CLASS] :]
    for at in range(len(symbols)):
        if 0 <= symbols[at] < len(store.word_counts):
            probabilities[at] *= store.word_counts[symbols[at]] / class_counts[labels[at]]
