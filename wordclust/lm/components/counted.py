"""Score Kneser-Ney models of words and of classes as one component, with a single kernel."""

from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from wordclust.lm.components.counted_next import add_next_words
from wordclust.lm.components.counted_scores import estimate
from wordclust.lm.mixture.component import Classes, Continuations, Estimates, Kind, Model
from wordclust.lm.ngram.backoff import Listed, Listing
from wordclust.lm.ngram.kneser_ney import BACKOFF, KEPT, SCALE
from wordclust.lm.ngram.store import CLASSES, FIRST_CLASS, ORDER, Store
from wordclust.lm.ngram.trie import SYMBOL, histories_of, new_walk, suffixes_of
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.parallel.threads import thread_map

_NGRAMS_AT_ONCE = 1 << 16


class KneserNeyModels:
    """A KneserNeyModels is the component for the models of a Store, which have these `names`.

    The first `word_models` of them are over words, and the rest over classes.
    """

    def __init__(self, names: list[str], store: Store, word_models: int) -> None:
        self.store = store
        self.word_models = word_models
        self._store_arrays = tuple(store)
        orders = store.models[:, ORDER].tolist()
        self.models = [
            Model(name, order, Kind.WORD, partial(_listings, store, row))
            if row < word_models
            else Model(name, order, Kind.CLASS, classes=partial(_classes, store, row))
            for row, (name, order) in enumerate(zip(names, orders, strict=True))
        ]

    def estimate(self, stream: Ints, found: Estimates) -> None:
        estimate(self._store_arrays, stream, tuple(found), new_walk(len(stream)))

    def add_next_words(
        self, asked: Continuations, weights: Floats, unigram_cuts: Floats, total: Floats
    ) -> None:
        seen = np.zeros((2, self.store.models[:, CLASSES].max()))
        sums = np.zeros_like(total)
        add_next_words(self.store, self._unigrams, asked, weights, unigram_cuts, seen, sums)
        total += sums * self.store.word_counts[asked.words]

    def shortened(self, order: int) -> "KneserNeyModels":
        """Return these models as they would be if no class model had been trained above `order`.

        Kneser-Ney's lower orders suit a history that was not seen, and classes' histories nearly
        always were. So after a short history, a model trained at that order predicts far better.
        """
        orders = [
            each.order if each.kind is Kind.WORD else min(each.order, order) for each in self.models
        ]
        if orders == [each.order for each in self.models]:
            return self
        counted = thread_map(lambda job: self.store.shortened(*job), enumerate(orders))
        names = [each.name for each in self.models]
        store = Store.of(self.store.word_counts, counted, self.store.unknown, self.store.is_closed)
        return KneserNeyModels(names, store, self.word_models)

    @cached_property
    def _unigrams(self) -> Floats:
        """This is P(class) divided by the class's count, for each model's classes in turn."""
        store = self.store
        unigrams = []
        for model, (size, first) in enumerate(store.models[:, [CLASSES, FIRST_CLASS]].tolist()):
            root, classes = store.spans(model)[:2]
            kept = store.term(model, classes, KEPT) * store.term(model, root, SCALE)
            unigrams.append(kept + store.term(model, root, BACKOFF) / store.spreads[first:][:size])
        return np.concatenate(unigrams) / store.class_counts


def _classes(store: Store, model: int) -> Classes:
    """Return each symbol's class in one model of the store, and its share of that class."""
    labels = store.class_of[model, : len(store.word_counts)]
    class_counts = store.class_counts[store.models[model, FIRST_CLASS] :]
    return Classes(labels, store.word_counts / class_counts[labels])


def _listings(store: Store, model: int) -> list[Listing]:
    """Return one word model of the store as a back-off model, in a list of one.

    An interpolated model is a back-off model whose listed probabilities are the whole sums.
    """
    spans = store.spans(model)
    all_histories = histories_of(store.nodes, spans)
    all_suffixes = suffixes_of(store.nodes, spans, all_histories)
    listing = []
    lower = np.full(1, 1 / store.models[model, CLASSES])  # the probabilities of the order before
    levels = zip(pairwise(spans), all_histories, all_suffixes, strict=True)
    for (shorter, span), histories, suffixes in levels:
        symbols = store.nodes[span, SYMBOL].astype(np.int32)
        probabilities = np.empty(len(symbols))
        for start in range(0, len(symbols), _NGRAMS_AT_ONCE):
            part = slice(start, min(start + _NGRAMS_AT_ONCE, len(symbols)))
            own = slice(span.start + part.start, span.start + part.stop)
            above = histories[part] + np.int64(shorter.start)
            probabilities[part] = store.term(model, own, KEPT) * store.term(model, above, SCALE)
            probabilities[part] += store.term(model, above, BACKOFF) * lower[suffixes[part]]
        backoffs = None if span is spans[-1] else store.term(model, span, BACKOFF)
        listing.append(Listed(histories, suffixes, symbols, probabilities, backoffs))
        lower = probabilities
    return [listing]
