"""The compiled mixture, gate and all, against dictionaries."""

from collections import Counter

import numpy as np
import pytest
from scipy.special import softmax
from support import random_sentences

import wordclust
from wordclust.lm.ngram.store import CLASSES, ORDER


class NaiveModel:
    """Kneser-Ney over the classes of a stream, from the n-grams that its levels list."""

    def __init__(self, levels):
        self.followers, ngrams = {}, [()]
        for level in levels:
            histories = [h for h, n in zip(ngrams, level.followers, strict=True) for _ in range(n)]
            ngrams = [(*h, int(s)) for h, s in zip(histories, level.symbols, strict=True)]
            t = Counter(level.counts.tolist())
            y = t[1] / ((t[1] + 2 * t[2]) or 1)
            d = [j - (j + 1) * y * t[j + 1] / t[j] if t[j] else 0 for j in (1, 2, 3)]
            d = [0, *d] if min(d) > 0 else [0, 0.5, 1, 1.5]
            for ngram, count in zip(ngrams, level.counts.tolist(), strict=True):
                self.followers.setdefault(ngram[:-1], {})[ngram[-1]] = count, d[min(count, 3)]

    def terms(self, history, label):
        """c(h·), γ(h) and the discounted count."""
        seen = self.followers.get(history, {})
        total = sum(count for count, _ in seen.values())
        backoff = sum(discount for _, discount in seen.values()) / total if total else 1
        return total, backoff, np.subtract(*seen.get(label, (0, 0)))


def test_the_mixture_is_its_formula():
    train, dev = (
        wordclust.read_corpus(random_sentences(s, 200, n)) for s, n in ((0, 400), (1, 200))
    )
    model = wordclust.train_model(train, dev)
    store = model.mixture.components[0].store
    mixer = model.mixture.mixer
    symbols = model.symbols
    (cut,) = mixer.unigram_cuts
    assert mixer.own.any()
    assert cut > 0
    naive = [NaiveModel(store.levels(part)) for part in range(len(store.models))]

    def mixture(history, symbol):
        probabilities, evidence = [], np.zeros(mixer.own.shape)
        for part, class_of in enumerate(store.class_of):
            label = class_of[symbol] if symbol < len(symbols) else None
            others = (1 - 1 / len(symbols)) / (store.models[part, CLASSES] - 1)
            probability = 1 / len(symbols) if label in (None, class_of[symbols.unknown]) else others
            for length in range(store.models[part, ORDER]):
                context = tuple(class_of[history[len(history) - length :]])
                total, backoff, kept = (
                    naive[part].terms(context, label) if length <= len(history) else (0, 1, 0)
                )
                probability = kept / max(total, 1) + backoff * probability
                if length:
                    evidence[part, length - 1] = np.log1p(total), np.log(backoff), total == 0
            if label is not None:
                counts = np.maximum(symbols.counts, 1)
                probability *= counts[symbol] / counts[class_of[: len(symbols)] == label].sum()
            probabilities.append(probability)
        scores = mixer.bias + (mixer.shared * evidence[0] + mixer.own * evidence).sum(axis=(1, 2))
        masses, backoffs = np.ones(len(naive)), np.exp(evidence[0, :, 1].sum())
        total, backoff, kept = naive[0].terms((), symbol)
        masses[0] -= cut * backoffs
        probabilities[0] -= cut * backoffs * (kept / total + backoff / len(symbols))
        return softmax(scores) @ probabilities / (softmax(scores) @ masses)

    for words in random_sentences(2, 300, 15):
        stream = np.array(symbols.of_words(["<s>", *words, "</s>"]))
        expected = [mixture(stream[:place], stream[place]) for place in range(1, len(stream))]
        found = [10**score for score, _, _ in model.full_scores(words)]
        assert found == pytest.approx(expected, rel=1e-5)


def test_a_history_has_the_same_weights_alone_and_among_others():
    train, dev = (wordclust.read_corpus(random_sentences(s, 60, 400)) for s in (0, 1))
    mixture = wordclust.train_model(train, dev, class_order=5).mixture
    histories = np.arange(40, dtype=np.int32)[:, None]
    alone = np.hstack([mixture.weights_after(history[None]) for history in histories])
    assert np.array_equal(mixture.weights_after(histories), alone)
