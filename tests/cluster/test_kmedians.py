import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

from wordclust.cluster.kmedians import kmedians


@pytest.mark.parametrize("store", [np.array, sparse.csr_array])
@pytest.mark.parametrize("seed", range(3))
def test_centres_are_weighted_medians_and_points_take_the_nearest(store, seed):
    rng = np.random.default_rng(seed)
    points = rng.normal(size=(90, 8)) * (rng.random((90, 8)) < np.linspace(0.1, 1, 8))
    weights = rng.integers(1, 5, 90)
    found = kmedians(store(points), 6, weights=weights)
    centres = sparse.csr_array(found.centres).toarray()
    distances = cdist(points, centres, "cityblock")
    assert np.array_equal(found.labels, distances.argmin(axis=1))
    assert found.distortion == pytest.approx(weights @ distances.min(axis=1))
    for label, centre in enumerate(centres):
        copies = np.repeat(points, weights * (found.labels == label), axis=0)
        assert np.array_equal(centre, np.quantile(copies, 0.5, axis=0, method="lower"))


def test_an_outlier_does_not_drag_the_centre():
    assert kmedians([[1], [2], [3], [4], [1e9]], 1).centres.tolist() == [[3]]
