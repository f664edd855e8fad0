"""Counts and vocabularies against plain Python."""

from collections import Counter
from itertools import pairwise

import pytest
from support import as_text, random_sentences

import wordclust


def bigrams(counts):
    words, matrix = [*counts.words, None], counts.matrix.tocoo()
    return {(words[a], words[b]): n for a, b, n in zip(*matrix.coords, matrix.data, strict=True)}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("continuous", [False, True])
@pytest.mark.parametrize("limits", [{}, {"min_count": 4}, {"max_vocab": 7}])
def test_counts_and_word_order_are_the_naive_ones(seed, continuous, limits):
    sentences = random_sentences(seed)
    frequent = Counter(word for words in sentences for word in words).most_common()
    kept = [word for word, n in frequent if n >= limits.get("min_count", 1)]
    kept = kept[: limits.get("max_vocab")]
    sentences_as_read = [[word if word in kept else "<unk>" for word in s] for s in sentences]
    tokens = [word for words in sentences_as_read for word in words]
    stream = [None, *(word for words in sentences_as_read for word in (*words, None))]
    for read in (wordclust.read_counts, wordclust.read_corpus):
        text = read(sentences, continuous=continuous, **limits)
        found = list(zip(text.words, text.vocabulary.counts, strict=True))
        assert found == Counter(tokens).most_common()
        assert bigrams(text.counts) == Counter(pairwise(tokens if continuous else stream))


def test_a_line_of_many_blocks_is_one_sentence(tmp_path):
    words = [word for words in random_sentences(0) for word in words] * 1500
    (path := tmp_path / "line.txt").write_text(as_text([words]))
    assert bigrams(wordclust.read_counts(path)) == Counter(pairwise([None, *words, None]))


def test_a_table_too_large_for_memory_is_refused(cli, toy_file, monkeypatch):
    monkeypatch.setattr("wordclust.runtime.machine.limits._ALWAYS_FITS", 0)
    monkeypatch.setattr("wordclust.runtime.machine.limits.free_memory", lambda: 0)
    assert "GB of memory" in cli("count", toy_file).refusal
