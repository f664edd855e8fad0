"""Bigrams are counted exactly, however they fall into batches and however large the counts grow."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from scipy import sparse

import wordclust
from wordclust.cluster.exchange import exchange
from wordclust.runtime.numeric import sparse_counts
from wordclust.text.counting import pairs
from wordclust.text.counting.counts import BigramCounts


@pytest.mark.parametrize("narrow", [np.int8, np.int32])
@pytest.mark.parametrize("threads", [1, 2])
def test_batches_add_up_to_a_counters_result(monkeypatch, narrow, threads):
    monkeypatch.setattr(pairs, "_SMALLEST_BATCH", 20)
    monkeypatch.setattr(sparse_counts, "NARROW", narrow)
    rng = np.random.default_rng(0)
    pieces = [np.int32(rng.zipf(1.6, rng.integers(30)) % 90) for _ in range(300)]
    wanted = Counter(pair for piece in pieces for pair in pairwise(piece.tolist()))
    with wordclust.workers(threads=threads):
        found = pairs.count_pairs(pieces)
    assert max(wanted.values()) > 127
    assert dict(found.todok()) == wanted


@pytest.mark.parametrize("times", [2**18, 2**22, 2**33])  # with 2**22, only the sum is too large
def test_huge_counts_stay_exact_when_saved_added_and_clustered(toy, tmp_path, times):
    small = toy.counts
    huge = BigramCounts(small.spellings, small.pairs.astype(np.int64) * times, small.reading)
    wordclust.save_counts(huge, path := tmp_path / "huge.npz")
    wordclust.save_counts(huge, other := tmp_path / "other.npz")
    both = wordclust.read_counts([path, other])
    assert both.tokens == 2 * times * toy.tokens
    for options in {"method": "brown"}, {"spelling": 0, "effort": 0}:
        found = wordclust.cluster_words(both, 5, **options)
        wanted = wordclust.cluster_words(toy, 5, **options)
        assert all(found.members(word) == wanted.members(word) for word in toy.words)
    assert (both.matrix != 2 * times * small.matrix).nnz == 0


def test_the_public_matrix_has_64_bits(toy):
    counts = wordclust.read_counts(list(toy))
    wordclust.cluster_words(counts, 5)
    assert counts.matrix.dtype == np.int64


def test_repeated_cells_of_a_users_matrix_add_up_beyond_32_bits():
    counts = np.int32([2**30, 2**30, 5, 7, 3, 9, 4])
    narrow = sparse.csr_array((counts, [0, 0, 1, 2, 0, 3, 1], [0, 3, 4, 6, 7]), shape=(4, 4))
    wide = np.array([[2**31, 5, 0, 0], [0, 0, 7, 0], [3, 0, 0, 9], [0, 4, 0, 0]])
    found, wanted = (exchange(each, 2, start=[0, 0, 1], boundary=True) for each in (narrow, wide))
    assert np.array_equal(found.history, wanted.history)


def test_read_only_counts_can_be_clustered(toy):
    """joblib hands its workers large arrays in this state."""
    counts = wordclust.read_counts(list(toy))
    wanted = dict(wordclust.cluster_words(counts, 5))
    matrix = counts.compact_matrix
    for array in matrix.data, matrix.indices, matrix.indptr:
        array.flags.writeable = False
    assert dict(wordclust.cluster_words(counts, 5)) == wanted
