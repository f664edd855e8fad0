import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.manifold import smacof

from wordclust import InputError
from wordclust.vectors.mds import classical_mds, stress_mds

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")
BOTH = [classical_mds, stress_mds]


def stress(points, distances):
    return np.square(cdist(points, points) - distances).sum()


@pytest.mark.parametrize("mds", BOTH)
def test_planar_points_come_back_from_distances_and_from_dot_products(mds):
    points = np.random.default_rng(0).normal(size=(30, 2)) + 5
    distances = cdist(points, points)
    for found in mds(distances), mds(points @ points.T, similarities=True):
        assert found.shape == (30, 2)
        assert np.allclose(cdist(found, found), distances)


def test_classical_mds_of_euclidean_distances_is_pca():
    points = np.random.default_rng(1).normal(size=(25, 6))
    left, lengths, _ = np.linalg.svd(points - points.mean(axis=0))
    assert np.allclose(abs(classical_mds(cdist(points, points), 3)), abs(left[:, :3] * lengths[:3]))


@pytest.mark.parametrize("seed", range(3))
def test_stress_falls_at_each_step_to_scikit_learns(seed):
    points = np.random.default_rng(seed).random((25, 6))
    distances = cdist(points, points, "cityblock")
    stresses = [stress(stress_mds(distances, iterations=n), distances) for n in (0, 1, 2, 5, 300)]
    assert (np.diff(stresses) < 0).all()
    peer = smacof(distances, init=classical_mds(distances), n_init=1, eps=1e-9)[0]
    assert stresses[-1] == pytest.approx(stress(peer, distances), rel=0.01)


@pytest.mark.parametrize("mds", BOTH)
@pytest.mark.parametrize("line", [[0], [0, 3], [1, 1, 1], [0, 0, 2, 5]])
def test_few_or_coinciding_points(mds, line):
    distances = abs(np.subtract.outer(line, line))
    found = mds(distances, 3)
    assert found.shape == (len(line), 3)
    assert np.allclose(cdist(found, found), distances, atol=1e-6)


@pytest.mark.parametrize("mds", BOTH)
def test_bad_input_is_refused(mds):
    with pytest.raises(InputError, match="NaN"):
        mds([[1, np.nan], [np.nan, 1]], similarities=True)
    with pytest.raises(InputError, match="dimensions"):
        mds([[0, 1], [1, 0]], 0)
