from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from wordclust.cluster.kcenter import kcenter


@pytest.mark.parametrize("seed", range(4))
def test_each_centre_is_the_farthest_and_the_radius_within_twice_the_best(seed):
    points = np.random.default_rng(seed).random((14, 2))
    table = cdist(points, points)
    found = kcenter(points, 4, seed=seed)
    gaps = np.minimum.accumulate(table[found.medoids])
    assert np.array_equal(found.medoids[1:], gaps.argmax(axis=1)[:-1])
    assert np.allclose(found.history, gaps.max(axis=1))
    assert np.array_equal(found.labels, table[found.medoids].argmin(axis=0))
    best = min(table[list(some)].min(axis=0).max() for some in combinations(range(14), 4))
    assert found.distortion <= 2 * best
    tabled = kcenter(table, 4, distance="precomputed", seed=seed)
    assert np.array_equal(tabled.labels, found.labels)
