"""The one scorer of the mixture, which every way of scoring goes through.

    P(w | h) = Σ over the models of weight(h) · P(class of w | classes of h) · P(w | its class)

It takes a block of places, one model and one order at a time, so that their look-ups overlap.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from wordclust.lm.interpolation import Mixer
from wordclust.lm.kneser_ney import (
    ABSENT,
    BACKOFF,
    EVIDENCE,
    EVIDENCE_A_LEVEL,
    KEPT,
    KIND,
    SCALE,
    find_children,
)
from wordclust.lm.store import FIRST_CLASS, FIRST_KIND, ORDER, ROOT, SIZE, Store
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.jit import kernel, subroutine
from wordclust.runtime.progress import track
from wordclust.runtime.threads import thread_count, thread_map

NO_HISTORY = -1  # a symbol that is never predicted, and hides whatever came before it
_PLACES_AT_ONCE = 1 << 13
_BLOCKS_A_THREAD = 2
_CLASS, _NGRAM, _HISTORY, _SEARCH, _, _SCRATCH_ROWS = range(6)  # the searches take two rows


class Scored(NamedTuple):
    """What the scorer found. The last axis of each array is the places scored."""

    probabilities: Floats  # each model's, and last the mixture's
    weights: Floats  # each model's; they sum to more than 1, by what the word model has cut
    histories: Ints  # (models, order − 1, places): the node of each length of history
    lengths: Ints  # of the longest n-gram that the word model has
    unigrams: Floats  # the word model's probability with no history

    def at(self, places: Ints | slice) -> "Scored":
        arrays: tuple[Any, ...] = self
        return Scored._make(np.ascontiguousarray(array[..., places]) for array in arrays)


def score(store: Store, mixer: Mixer, stream: Ints, first: int = 1) -> Scored:
    """Score the stream from the place `first` on. The symbols before that are only history."""
    models, levels, places = len(mixer.bias), mixer.own.shape[1], len(stream) - first
    scored = Scored(
        probabilities=np.empty((models + 1, places)),
        weights=np.empty((models, places)),
        histories=np.zeros((models, levels, places), np.uint32),
        lengths=np.ones(places, np.int32),
        unigrams=np.empty(places),
    )
    arrays = *store, *mixer[:4], stream, *scored, np.empty((_SCRATCH_ROWS, len(stream)), np.uint32)
    _score(*arrays)
    return scored


def score_blocks(store: Store, mixer: Mixer, stream: Ints) -> Iterator[tuple[Ints, Scored]]:
    """Score all but the first place of a long stream, on all threads, and yield it in blocks."""

    def score_block(start: int) -> tuple[Ints, Scored]:
        run_up, stop = min(start, store.order), start + _PLACES_AT_ONCE
        return stream[start:stop], score(store, mixer, stream[start - run_up : stop], run_up)

    starts, at_once = range(1, len(stream), _PLACES_AT_ONCE), _BLOCKS_A_THREAD * thread_count()
    for group in track(range(0, len(starts), at_once), "scoring"):
        yield from thread_map(score_block, starts[group : group + at_once])


@kernel
def _score(
    parts: Ints,
    nodes: Ints,
    kinds: Floats,
    class_of: Ints,
    word_counts: Floats,
    class_counts: Floats,
    bias: Floats,
    shared: Floats,
    own: Floats,
    unigram_cut: float,
    stream: Ints,
    probabilities: Floats,
    weights: Floats,
    histories: Ints,
    lengths: Ints,
    unigrams: Floats,
    scratch: Ints,
) -> None:
    """The arrays come one by one, since Numba is slow to recognise named tuples."""
    store = Store(parts, nodes, kinds, class_of, word_counts, class_counts)
    scored = Scored(probabilities, weights, histories, lengths, unigrams)
    for part in range(len(parts)):
        weights[part] = bias[part]
        _score_unigrams(store, part, stream, scored, scratch)
        if part == 0:
            for at in range(len(unigrams)):
                unigrams[at] = probabilities[0, at]
        for level in range(parts[part, ORDER] - 1):
            _score_level(store, part, level, own[part, level], stream, scored, scratch)
        _multiply_by_shares(store, part, stream, probabilities[part], scratch[_CLASS])
    _mix(store, shared, unigram_cut, scored)


@subroutine
def _score_unigrams(store: Store, part: int, stream: Ints, scored: Scored, scratch: Ints) -> None:
    nodes, kinds = store.nodes, store.kinds[store.parts[part, FIRST_KIND] :]
    root, first = store.parts[part, ROOT], len(stream) - len(scored.lengths)
    scale = kinds[nodes[root, KIND], SCALE]
    uniform = kinds[nodes[root, KIND], BACKOFF] / store.parts[part, SIZE]
    for place, symbol in enumerate(stream):
        label = store.class_of[part, symbol]
        scratch[_CLASS, place] = label
        scratch[_NGRAM, place] = ABSENT if symbol == NO_HISTORY else root + 1 + label
        if place >= first:
            is_ending = symbol >= len(store.word_counts)  # which is predicted as a word never seen
            kept = 0.0 if is_ending else kinds[nodes[root + 1 + label, KIND], KEPT]
            scored.probabilities[part, place - first] = kept * scale + uniform


@subroutine
def _score_level(
    store: Store, part: int, level: int, own: Floats, stream: Ints, scored: Scored, scratch: Ints
) -> None:
    """Lengthen each place's n-gram by one symbol of history, which makes `level` + 1 of them."""
    nodes, kinds = store.nodes, store.kinds[store.parts[part, FIRST_KIND] :]
    ngrams, histories = scratch[_NGRAM], scratch[_HISTORY]
    boundary, first = len(store.word_counts) - 1, len(stream) - len(scored.lengths)
    histories[0] = ABSENT
    for place in range(len(stream) - 1):
        is_cut_off = level > 0 and stream[place] == boundary
        histories[place + 1] = ABSENT if is_cut_off else ngrams[place]
    find_children(nodes, histories, scratch[_CLASS], ngrams, scratch[_SEARCH:])

    probabilities, weights = scored.probabilities[part], scored.weights[part]
    symbols, ngrams, histories = stream[first:], ngrams[first:], histories[first:]
    for at in range(len(symbols)):
        ngram = ngrams[at] if symbols[at] <= boundary else np.uint32(ABSENT)
        kept, terms = kinds[nodes[ngram, KIND], KEPT], kinds[nodes[histories[at], KIND]]
        probabilities[at] = kept * terms[SCALE] + terms[BACKOFF] * probabilities[at]
        weights[at] += _dot_evidence(own, terms)
        scored.histories[part, level, at] = histories[at]
        if part == 0 and ngram != ABSENT:
            scored.lengths[at] = level + 2


@subroutine
def _multiply_by_shares(
    store: Store, part: int, stream: Ints, probabilities: Floats, labels: Ints
) -> None:
    """By P(w | its class)."""
    class_counts = store.class_counts[store.parts[part, FIRST_CLASS] :]
    first = len(stream) - len(probabilities)
    for place in range(first, len(stream)):
        if stream[place] < len(store.word_counts):
            share = store.word_counts[stream[place]] / class_counts[labels[place]]
            probabilities[place - first] *= share


@subroutine
def _mix(store: Store, shared: Floats, unigram_cut: float, scored: Scored) -> None:
    """Add the word model's evidence to each model's score, and weigh them by the softmax."""
    models, weights = len(store.parts), scored.weights
    for at in range(len(scored.lengths)):
        mass_cut = unigram_cut
        for level in range(store.parts[0, ORDER] - 1):
            terms = store.kinds[store.nodes[scored.histories[0, level, at], KIND]]
            mass_cut *= terms[BACKOFF]
            for part in range(models):
                weights[part, at] += _dot_evidence(shared[part, level], terms)
        highest = weights[0, at]
        for part in range(models):
            highest = max(highest, weights[part, at])
        total = mixed = 0.0
        for part in range(models):
            weights[part, at] = np.exp(weights[part, at] - highest)
            total += weights[part, at]
            mixed += weights[part, at] * scored.probabilities[part, at]
        total -= weights[0, at] * mass_cut
        mixed -= weights[0, at] * mass_cut * scored.unigrams[at]
        for part in range(models):
            weights[part, at] /= total
        scored.probabilities[models, at] = mixed / total


@subroutine
def _dot_evidence(slopes: Floats, terms: Floats) -> float:
    total = 0.0
    for feature in range(EVIDENCE_A_LEVEL):
        total += slopes[feature] * terms[EVIDENCE + feature]
    return total
