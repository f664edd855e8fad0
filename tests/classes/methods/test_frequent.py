import logging

import numpy as np
import pytest
from scipy import sparse
from support import random_sentences

from wordclust import InputError, read_corpus
from wordclust.classes.methods import frequent
from wordclust.classes.methods.frequent import frequent_words, place_others


def test_the_default_top_grows_with_k():
    corpus = read_corpus(random_sentences(0, words=3000, sentences=1500))
    assert [len(frequent_words(corpus, k, None)) for k in (1, 100, 400)] == [300, 300, 800]
    assert len(frequent_words(corpus, len(corpus.words), None)) == len(corpus.words)
    with pytest.raises(InputError, match="raise top"):
        frequent_words(corpus, 10, 9)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_other_words_join_the_nearest_mean_and_the_user_is_told(form, caplog, monkeypatch):
    monkeypatch.setattr(frequent, "_CELLS_AT_ONCE", 20)
    caplog.set_level(logging.INFO, "wordclust")
    vectors = np.random.default_rng(0).random((40, 6))
    vectors[0] = 0
    ids, labels = np.arange(30, 40), np.array([0, 0, 0, 0, 1, 2, 2, 0, 1, 2])
    means = np.array([vectors[ids[labels == label]].mean(axis=0) for label in range(3)])
    nearest = (vectors @ means.T / np.linalg.norm(means, axis=1)).argmax(axis=1)
    assert place_others(form(vectors), ids, labels).tolist() == [2, *nearest[1:30], *labels]
    assert "each of the other 30 joins" in caplog.text
