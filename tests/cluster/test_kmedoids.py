import numpy as np
import pytest
from kmedoids import fasterpam
from scipy.spatial.distance import cdist

from wordclust import InputError
from wordclust.cluster.kmedoids import kmedoids


@pytest.mark.parametrize(("seed", "k"), [(0, 2), (1, 5), (2, 10), (3, 30), (4, 100)])
def test_the_loss_is_within_one_percent_of_fasterpam(seed, k):
    pytest.importorskip("kmedoids.kmedoids", reason="its code does not load", exc_type=ImportError)
    points = np.random.default_rng(seed).normal(size=(500, 4))
    table = cdist(points, points)
    peer = fasterpam(table, k, random_state=seed, n_cpu=1)
    found = kmedoids(table, k, distance="precomputed")
    assert found.distortion == pytest.approx(table[found.medoids].min(axis=0).sum())
    assert found.distortion <= 1.01 * peer.loss


@pytest.mark.parametrize("k", [1, 2, 6])
@pytest.mark.parametrize("seed", range(3))
def test_no_single_swap_improves_the_result(seed, k):
    rng = np.random.default_rng(seed)
    points, weights = rng.integers(6, size=(40, 3)), rng.uniform(1, 9, 40)  # with many ties
    table = cdist(points, points, "cityblock")
    found = kmedoids(points, k, weights=weights, distance="l1", restarts=1)
    assert found.distortion == pytest.approx(
        weights @ table[found.medoids[found.labels], range(40)]
    )
    for place, point in np.ndindex(k, 40):
        swapped = [*np.delete(found.medoids, place), point]
        assert weights @ table[swapped].min(axis=0) >= found.distortion - 1e-9


def test_a_table_gives_what_its_points_give():
    points, new = np.random.default_rng(0).random((2, 60, 3))
    direct = kmedoids(points, 5, distance="cosine")
    tabled = kmedoids(cdist(points, points, "cosine"), 5, distance="precomputed")
    assert set(direct.medoids) == set(tabled.medoids)
    assigned = tabled.assign(cdist(new, points, "cosine"))
    assert np.array_equal(tabled.medoids[assigned], direct.medoids[direct.assign(new)])


def test_a_table_must_be_square():
    with pytest.raises(InputError, match="square"):
        kmedoids(np.ones((3, 2)), 2, distance="precomputed")
