"""The probabilities of many words after one history, from the nodes that the scorer found for it.

Unrolled, a model's P(class | history) is its unigram's times the product of all the γ, plus a term
for each n-gram that was seen. So it costs a visit to those n-grams, and none to the other classes.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.kneser_ney import BACKOFF, CHILDREN, KEPT, KIND, SCALE, SYMBOL
from wordclust.lm.scorer import Scored
from wordclust.lm.store import FIRST_CLASS, FIRST_KIND, ORDER, SIZE, Store
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.jit import kernel, subroutine


class Questions(NamedTuple):
    """The symbols asked about at each scored place: `words[starts[at] : starts[at + 1]]`."""

    starts: Ints
    words: Ints

    @classmethod
    def about(cls, words: Ints) -> "Questions":
        """After just one history."""
        return cls(np.array([0, len(words)]), words.astype(np.int32))


class Follower:
    def __init__(self, store: Store, unigram_cut: float) -> None:
        unigrams = []
        for part, size in enumerate(store.parts[:, SIZE].tolist()):
            root, classes = store.spans(part)[:2]
            kept, scale = store.terms(part, classes, KEPT), store.terms(part, root, SCALE)
            unigrams.append(kept * scale + store.terms(part, root, BACKOFF) / size)
        unigrams[0] *= 1 - unigram_cut
        self._unigrams = np.concatenate(unigrams)

    def probabilities(self, store: Store, scored: Scored, questions: Questions) -> Floats:
        """The mixture's probability of each word asked about, with the `store`'s shares."""
        found, seen = np.zeros(len(questions.words)), np.zeros(len(self._unigrams))
        _add_up(store, self._unigrams, scored, questions, seen, found)
        return found


@kernel
def _add_up(
    store: Store, unigrams: Floats, scored: Scored, asked: Questions, seen: Floats, found: Floats
) -> None:
    for part in range(len(store.parts)):
        first, class_of = store.parts[part, FIRST_CLASS], store.class_of[part]
        own_unigrams, class_counts = unigrams[first:], store.class_counts[first:]
        for at in range(len(asked.starts) - 1):
            if asked.starts[at] == asked.starts[at + 1]:
                continue
            histories = scored.histories[part, : store.parts[part, ORDER] - 1, at]
            backoff = _spread_seen(store, part, histories, seen)
            weight = scored.weights[part, at]
            for question in range(asked.starts[at], asked.starts[at + 1]):
                word = np.uint32(asked.words[question])
                label = np.uint32(class_of[word])
                of_class = seen[label] + backoff * own_unigrams[label]
                found[question] += weight * of_class * store.word_counts[word] / class_counts[label]
            _clear_seen(store, histories, seen)


@subroutine
def _spread_seen(store: Store, part: int, histories: Ints, seen: Floats) -> float:
    """Add each seen n-gram's term to its class, and return the product of the γ."""
    nodes, kinds = store.nodes, store.kinds[store.parts[part, FIRST_KIND] :]
    backoff = 1.0
    for history in histories[::-1]:
        terms = kinds[nodes[history, KIND]]
        scale = backoff * terms[SCALE]
        for child in range(nodes[history, CHILDREN], nodes[history + 1, CHILDREN]):
            seen[nodes[child, SYMBOL]] += scale * kinds[nodes[child, KIND], KEPT]
        backoff *= terms[BACKOFF]
    return backoff


@subroutine
def _clear_seen(store: Store, histories: Ints, seen: Floats) -> None:
    for history in histories:
        for child in range(store.nodes[history, CHILDREN], store.nodes[history + 1, CHILDREN]):
            seen[store.nodes[child, SYMBOL]] = 0.0
