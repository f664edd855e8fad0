import numpy as np
import pytest
from scipy import sparse

from wordclust import InputError
from wordclust.vectors.matrices import as_points, principal_axes, unit_rows

FORMS = [np.array, sparse.csr_array, sparse.coo_matrix]


@pytest.mark.parametrize("form", FORMS)
def test_unit_rows_keeps_zeros_and_its_input(form):
    points = as_points(form([[3, 0, -4], [0, 0, 0]]))
    assert np.allclose(sparse.csr_array(unit_rows(points)).toarray(), [[0.6, 0, -0.8], [0, 0, 0]])
    assert points[0, 0] == 3


def test_repeated_sparse_entries_add_up_in_a_copy():
    given = sparse.csr_array(([1.0, 2.0], [1, 1], [0, 2]), shape=(1, 2))
    assert as_points(given).data.tolist() == [3]
    assert given.data.tolist() == [1, 2]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_value_that_is_no_number_is_named_by_its_row(form, bad):
    with pytest.raises(InputError, match=r"row 2 .* NaN"):
        as_points(form([[1, 2], [0, 0], [bad, 1]]))


@pytest.mark.parametrize(
    "bad", [[], [[]], [1, 2], [[1], [1, 2]], [["a"]], np.ones((2, 2, 2)), None]
)
def test_what_is_no_matrix_is_refused(bad):
    with pytest.raises(InputError, match="one point a row"):
        as_points(bad)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("dimensions", [3, 15])
def test_svd_is_numpys_on_rows_repeated_by_their_weights(form, dimensions):
    rng = np.random.default_rng(0)
    points, weights = rng.random((40, 20)), rng.integers(1, 5, 40)
    axes = np.linalg.svd(np.repeat(points, weights, axis=0))[2][:dimensions]
    found = points @ principal_axes(as_points(form(points)), dimensions, weights).T
    assert np.allclose(abs(found), abs(points @ axes.T))
