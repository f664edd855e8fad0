import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

from wordclust import InputError, workers
from wordclust.vectors import products
from wordclust.vectors.distances import checked_distances, pairwise_distances

SCIPY = {
    "cosine": {"metric": "cosine"},
    "euclidean": {"metric": "euclidean"},
    "l1": {"metric": "cityblock"},
    "l1.5": {"metric": "minkowski", "p": 1.5},
    "l3": {"metric": "minkowski", "p": 3},
    "l40": {"metric": "minkowski", "p": 40},
    "hamming": {"metric": "hamming"},
    "js": {"metric": "jensenshannon"},
}
FORMS = [np.array, sparse.csr_array]


def sample(seed, rows, signed=False):
    """Return a matrix that is half zeros, with many equal values and no row of zeros."""
    rng = np.random.default_rng(seed)
    points = rng.integers(-3 * signed, 4, (rows, 12)) * (rng.random((rows, 12)) < 0.5)
    points[np.arange(rows), rng.integers(12, size=rows)] = 2
    return points


@pytest.mark.parametrize("distance", SCIPY)
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("other_form", FORMS)
def test_distances_are_scipys(distance, form, other_form):
    points, others = sample(0, 30, distance != "js"), sample(1, 7, distance != "js")
    expected = cdist(points, others, **SCIPY[distance])
    in_bits = expected / np.sqrt(np.log(2)) if distance == "js" else expected
    found = pairwise_distances(form(points), other_form(others), distance=distance)
    assert np.allclose(found, in_bits)


@pytest.mark.parametrize("distance", SCIPY)
@pytest.mark.parametrize("form", FORMS)
def test_a_square_table_is_symmetric_and_duplicates_coincide(distance, form):
    points = np.tile(sample(2, 10) / 7, (2, 1))
    table = pairwise_distances(form(points), distance=distance)
    assert np.array_equal(table, table.T)
    assert not table.diagonal().any()
    assert table.diagonal(10).max() < 1e-7


@pytest.mark.parametrize("distance", ["cosine", "euclidean", "l1", "l3"])
@pytest.mark.parametrize("form", FORMS)
def test_feature_weights_are_scipys(distance, form):
    points, weights = sample(3, 9), np.random.default_rng(0).random(12)
    found = pairwise_distances(form(points), distance=distance, feature_weights=weights)
    assert np.allclose(found, cdist(points, points, w=weights, **SCIPY[distance]))


@pytest.mark.parametrize("form", FORMS)
def test_zero_vectors_follow_the_stated_rule(form):
    points = form([[0, 0], [0, 0], [3, 4]])
    expected = {"cosine": [1, 1], "js": [1, 1], "euclidean": [0, 5], "hamming": [0, 1]}
    for distance, row in expected.items():
        assert pairwise_distances(points, distance=distance)[0].tolist() == [0, *row]
    assert not pairwise_distances(form(np.zeros((2, 2))), distance="l3").any()


@pytest.mark.parametrize("distance", ["euclidean", "l1", "l7"])
def test_sparse_points_that_are_close_and_far_from_zero_keep_their_digits(distance):
    points = sparse.csr_array([[1e9, 1, 0], [1e9, 3, 0]])
    assert pairwise_distances(points, distance=distance)[0, 1] == pytest.approx(2)


@pytest.mark.parametrize("distance", ["hamming", "js"])
def test_a_stored_zero_is_like_any_other(distance):
    points = sparse.csr_array(([0.0, 1.0, 1.0], [0, 1, 1], [0, 2, 3]), shape=(2, 2))
    assert pairwise_distances(points, distance=distance)[0, 1] == pytest.approx(0, abs=1e-7)


def test_pieces_and_threads_change_nothing(monkeypatch):
    points = sparse.csr_array(sample(4, 50))
    whole = pairwise_distances(points)
    monkeypatch.setattr(products, "_TRIPLES_AT_ONCE", 300)
    with workers(threads=3):
        assert np.array_equal(pairwise_distances(points), whole)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"distance": "l0.5"}, "unknown distance"),
        ({"distance": "manhattan"}, "unknown distance"),
        ({"distance": "js"}, "negative"),
        ({"others": [[1, 2, 3]]}, "columns"),
        ({"others": [[1, np.nan]]}, "NaN"),
        ({"feature_weights": [1]}, "2 finite numbers"),
        ({"feature_weights": [1, -1]}, "none negative"),
        ({"feature_weights": [1, 1], "distance": "hamming"}, "do not apply"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        pairwise_distances([[1, -2], [3, 4]], **options)


def test_a_users_table_is_freed_of_rounding_in_a_copy():
    given = np.array([[1e-16, 2], [2 + 1e-12, -1e-16]])
    assert checked_distances(given).tolist() == [[0, 2], [2, 0]]
    assert given[0, 0] == 1e-16


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([[0, 1, 2], [1, 0, 2]], "square"),
        ([[0, 1], [2, 0]], "transpose"),
        ([[0, -1], [-1, 0]], "negative"),
        ([[1, 0.5], [0.5, 1]], "similarities"),
        ([[0, np.nan], [np.nan, 0]], "NaN"),
        (sparse.csr_array([[0, 1], [1, 0]]), "dense"),
    ],
)
def test_a_table_that_holds_no_distances_is_refused(table, message):
    with pytest.raises(InputError, match=message):
        checked_distances(table)
