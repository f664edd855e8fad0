import numpy as np
import pytest
from scipy import sparse
from support import random_sentences

from wordclust import context_vectors, read_corpus, similar_words
from wordclust.vectors import similar


@pytest.mark.parametrize("options", [{}, {"svd": 5}, {"side": "left", "weighting": "count"}])
def test_neighbours_are_those_of_a_full_sort(options, monkeypatch):
    monkeypatch.setattr(similar, "_CELLS_AT_ONCE", 500)
    vectors = context_vectors(read_corpus(random_sentences(0, words=80)), **options)
    dense = sparse.csr_array(vectors).toarray()
    rows = np.arange(len(dense))[::-1]
    for row, (ids, cosines) in zip(rows, similar.nearest_rows(vectors, rows, 4), strict=True):
        naive = (dense @ dense[row]).round(10)
        others = [other for other in range(len(dense)) if other != row and naive[other] > 0]
        assert ids.tolist() == sorted(others, key=lambda other: -naive[other])[:4]
        assert np.allclose(cosines, naive[ids])


def test_only_words_that_share_a_context_are_listed():
    corpus = read_corpus([["a", "x", "b"], ["a", "y", "b"], ["a", "z", "c"]])
    assert similar_words(corpus, "x") == [("y", 1), ("z", 0.5)]


def test_friday_is_among_the_weekdays(brown_train):
    days = {"monday", "tuesday", "wednesday", "thursday", "saturday", "sunday"}
    assert len(days & {found.word for found in similar_words(brown_train, "friday", 6)}) >= 5
