from itertools import combinations

import numpy as np
import pytest
from scipy import sparse
from scipy.cluster.hierarchy import is_monotonic, is_valid_linkage

from wordclust import InputError, workers
from wordclust.cluster import group_average as module
from wordclust.cluster.group_average import group_average


def assert_each_merge_is_best(points, linkage):
    lengths = np.linalg.norm(points, axis=1, keepdims=True)
    units = points / np.where(lengths, lengths, 1)
    cosines = units @ units.T

    def similarity(members):
        return np.mean([cosines[pair] for pair in combinations(members, 2)])

    clusters = {point: [point] for point in range(len(points))}
    for node, (left, right, height, size) in enumerate(linkage, len(points)):
        best = max(similarity(a + b) for a, b in combinations(clusters.values(), 2))
        clusters[node] = clusters.pop(left) + clusters.pop(right)
        assert similarity(clusters[node]) == pytest.approx(best, abs=1e-12)
        assert (1 - height, size) == pytest.approx((best, len(clusters[node])), abs=1e-12)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize("tied", [False, True])
def test_each_merge_is_the_best_by_the_mean_over_all_pairs(seed, form, tied, monkeypatch):
    monkeypatch.setattr(module, "_ROWS_AT_ONCE", 7)
    rng = np.random.default_rng(seed)
    # Three bits give duplicates, rows of zeros, and ties at every level.
    points = rng.integers(2, size=(24, 3)) if tied else rng.normal(seed % 2, size=(24, 4))
    linkage = group_average(form(points)).linkage
    assert is_valid_linkage(linkage)
    assert is_monotonic(linkage)
    assert_each_merge_is_best(points, linkage)


@pytest.mark.parametrize("points", [np.zeros((5, 2)), np.ones((5, 2)), np.eye(5), [[1], [-1]]])
def test_points_that_are_all_tied(points):
    linkage = group_average(points).linkage
    assert len(linkage) == len(points) - 1
    assert_each_merge_is_best(np.array(points), linkage)


def test_one_point_has_no_merges():
    assert group_average([[1, 2]]).linkage.shape == (0, 4)


def test_threads_change_nothing():
    points = np.random.default_rng(0).random((1100, 5))
    with workers(threads=1):
        alone = group_average(points).linkage
    with workers(threads=3):
        assert np.array_equal(group_average(points).linkage, alone)


def test_nan_and_too_many_points_are_refused():
    with pytest.raises(InputError, match="NaN"):
        group_average([[1, 2], [np.nan, 0]])
    with pytest.raises(InputError, match="GB"):
        group_average(sparse.csr_array((2_000_000, 3)))
