from collections import Counter

import numpy as np
import pytest

import wordclust
from wordclust.lm.ngram.count import count_ngrams


def naive_counts(sentences, order, boundary):
    padded = [(boundary, *words, boundary) for words in sentences]
    plain = Counter(
        each[start : start + n]
        for each in padded
        for n in range(1, order + 1)
        for start in range(n == 1, len(each) - n + 1)
    )
    preceded = Counter(ngram[1:] for ngram in plain)
    return {ngram: preceded[ngram] or count for ngram, count in plain.items()}


@pytest.mark.parametrize("threads", [1, 2, 5])
@pytest.mark.parametrize("order", range(1, 7))
def test_the_levels_are_the_sorted_ngrams_with_their_counts(order, threads):
    rng = np.random.default_rng([order, threads])
    boundary = 9  # and 0 and 8 never occur
    sentences = [rng.integers(1, 8, rng.integers(1, 9)).tolist() for _ in range(threads**3)]
    stream = np.array([boundary, *(each for words in sentences for each in (*words, boundary))])
    with wordclust.workers(threads=threads):
        levels = count_ngrams(stream, np.arange(10), 10, order)
    found, ngrams = {}, [()]
    for followers, symbols, counts in levels:
        histories = [each for each, n in zip(ngrams, followers, strict=True) for _ in range(n)]
        ngrams = [(*each, last) for each, last in zip(histories, symbols.tolist(), strict=True)]
        assert ngrams == sorted(ngrams)
        found |= {each: n for each, n in zip(ngrams, counts.tolist(), strict=True) if n}
    assert found == naive_counts(sentences, order, boundary)
