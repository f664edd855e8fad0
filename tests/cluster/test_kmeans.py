import numpy as np
import pytest
from scipy import sparse
from scipy.cluster.hierarchy import fcluster, ward
from scipy.spatial.distance import cdist
from sklearn.cluster import KMeans
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score

import wordclust
from wordclust.cluster._shared.starts import STARTS, starting_centres
from wordclust.cluster.kmeans import kmeans


def sparse_points(seed, n=400, columns=300):
    """Return points with a few common columns and many rare ones, to run both kernel paths."""
    rng = np.random.default_rng(seed)
    stored = rng.random((n, columns)) < 1 / np.arange(1, columns + 1)
    return rng.normal(size=(n, columns)) * stored, rng.uniform(0.5, 5, n)


@pytest.mark.parametrize("store", [np.array, sparse.csr_array, sparse.coo_matrix])
@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_scikit_learn_from_the_same_start(store, seed):
    points, weights = sparse_points(seed)
    peer = KMeans(30, init=points[:30], n_init=1, tol=0).fit(points, sample_weight=weights)
    found = kmeans(store(points), 30, weights=weights, start=points[:30])
    assert np.array_equal(found.labels, peer.labels_)
    assert found.distortion == pytest.approx(peer.inertia_)
    assert np.allclose(sparse.csr_array(found.centres).toarray(), peer.cluster_centers_)
    new = sparse_points(99)[0]
    assert np.array_equal(found.assign(new), peer.predict(new))
    assert np.allclose(found.costs(sparse.csr_array(new)), peer.transform(new) ** 2)


@pytest.mark.parametrize("store", [np.array, sparse.csr_array])
def test_spherical_centres_are_mean_directions(store):
    points, weights = sparse_points(0)
    found = kmeans(store(points), 20, weights=weights, distance="cosine")
    centres = sparse.csr_array(found.centres).toarray()
    distances = cdist(points, centres, "cosine")
    assert np.array_equal(found.labels, distances.argmin(axis=1))
    assert found.distortion == pytest.approx(weights @ distances.min(axis=1))
    weighted = points * (weights / np.linalg.norm(points, axis=1))[:, None]
    total = weighted[found.labels == 3].sum(axis=0)
    assert np.allclose(centres[3], total / np.linalg.norm(total))


@pytest.mark.parametrize("start", STARTS)
def test_every_start_finds_clear_blobs_even_far_from_the_origin(start):
    points, truth = make_blobs(300, centers=[[0, 0], [9, 0], [4, 8]], random_state=0)
    assert adjusted_rand_score(truth, kmeans(points + 1e9, 3, start=start, restarts=4).labels) == 1


def test_the_farthest_start_has_the_largest_sum_of_squared_distances():
    points = np.random.default_rng(0).normal(size=(50, 3))
    centres = starting_centres(points, np.ones(50), 8, "farthest", np.random.default_rng(1))
    for step in range(1, 8):
        distances = cdist(points, centres[:step], "sqeuclidean")
        sums = np.where(distances.min(axis=1) > 0, distances.sum(axis=1), 0)
        assert np.array_equal(centres[step], points[sums.argmax()])


@pytest.mark.parametrize("k", [1, 4, 25])
def test_the_tree_start_is_wards_on_as_many_copies_as_each_point_weighs(k):
    rng = np.random.default_rng(k)
    points, weights = rng.normal(size=(60, 3)), rng.integers(1, 6, 60)
    copies = points.repeat(weights, axis=0)
    labels = fcluster(ward(copies), k, "maxclust")
    expected = [copies[labels == label + 1].mean(axis=0) for label in range(k)]
    centres = starting_centres(points, weights.astype(float), k, "tree", rng)
    assert np.allclose(np.sort(centres, axis=0), np.sort(expected, axis=0))


def test_more_restarts_keep_the_best():
    points = np.random.default_rng(0).random((300, 2))
    found = [kmeans(points, 15, start="random", restarts=n).distortion for n in (1, 2, 4, 12)]
    assert found == sorted(found, reverse=True)
    assert found[-1] < found[0]


def test_an_empty_cluster_takes_the_costliest_point():
    points = np.array([[0.0], [1], [2], [10]])
    found = kmeans(points, 2, start=[[1], [-99]], iterations=0)
    assert found.labels.tolist() == [0, 0, 0, 1]
    assert found.centres.tolist() == [[1], [10]]
    assert found.distortion == pytest.approx(2)


def test_memberships_follow_the_textbook_formula():
    found = kmeans([[0.0], [2.0]], 2, start=[[0], [2]])
    odds = np.exp(-np.array([0.25, 2.25]) / 4)
    assert np.allclose(found.memberships([[0.5]], temperature=4), odds / odds.sum())
    assert found.memberships([[0.5]], temperature=1e-320).tolist() == [[1, 0]]


@pytest.mark.parametrize("distance", ["euclidean", "cosine"])
@pytest.mark.parametrize("heaviest", [5, 1e9])
def test_sparse_shortcuts_give_what_dense_points_give(distance, heaviest):
    points, weights = sparse_points(1, n=9000, columns=20)
    weights[::1000] = heaviest
    options = {"weights": weights, "distance": distance, "start": points[1:41], "iterations": 6}
    dense, found = (kmeans(store(points), 40, **options) for store in (np.array, sparse.csr_array))
    assert np.allclose(found.centres.toarray(), dense.centres)
    assert np.array_equal(found.labels, dense.labels)


def test_threads_change_nothing():
    points = sparse.csr_array(sparse_points(0, n=9000)[0])
    results = []
    for threads in 1, 3:
        with wordclust.workers(threads=threads):
            results.append(kmeans(points, 100, iterations=4).history.tobytes())
    assert results[0] == results[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"distance": "l1"}, "choose from euclidean, cosine"),
        ({"start": "best"}, "unknown start"),
        ({"start": np.eye(4)}, "4 centres, but k is 2"),
        ({"start": np.eye(2)}, "2 columns"),
        ({"weights": [1, 2]}, "one weight for each of 4"),
        ({"weights": [1, 0, 1, 1]}, "above 0"),
        ({"weights": "heavy"}, "must be numbers"),
        ({"restarts": 0}, "at least 1"),
        ({"seed": -1}, "at least 0"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(wordclust.InputError, match=message):
        kmeans(np.eye(4), 2, **options)
