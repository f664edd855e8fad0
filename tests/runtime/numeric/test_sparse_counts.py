"""Work that is done a block at a time gives what SciPy and NumPy give for the whole."""

import numpy as np
import pytest
from scipy import sparse

from wordclust.runtime.numeric import sparse_counts
from wordclust.runtime.numeric.arrays import distinct, sorting_order
from wordclust.runtime.numeric.regroup import regroup, regroup_compactly

LARGEST = 2**31 - 1


@pytest.fixture(params=range(6))
def table(request, monkeypatch):
    """Return a table that takes many blocks, with empty rows and with sums beyond 32 bits."""
    monkeypatch.setattr(sparse_counts, "_CELLS_AT_ONCE", 17)
    rng = np.random.default_rng(request.param)
    table = rng.choice([0, 0, 0, 1, 7, LARGEST if request.param % 2 else 2], size=(30, 30))
    table[rng.integers(30, size=8)] = table[[0, -1][request.param % 2]] = 0
    return table


def test_sums_and_transposes_are_exact(table):
    matrix = sparse.csr_array(table.astype(np.int32))
    assert np.array_equal(sparse_counts.row_sums(matrix.data, matrix.indptr), table.sum(axis=1))
    assert np.array_equal(sparse_counts.column_sums(matrix), table.sum(axis=0))
    turned = sparse_counts.transposed(matrix)
    assert turned.has_canonical_format
    assert np.array_equal(turned.toarray(), table.T)
    assert np.array_equal(sparse_counts.added(matrix, turned).toarray(), table + table.T)


@pytest.mark.parametrize("size", [1, 4, 30, 45])
def test_regrouping_is_a_product_with_the_memberships(table, size):
    groups = np.random.default_rng(size).integers(size, size=30)
    members = np.eye(size, dtype=np.int64)[groups]
    wanted = members.T @ table @ members
    matrix = sparse.csr_array(table.astype(np.int32))
    wide, narrow = regroup(matrix, groups, size), regroup_compactly(matrix, groups, size)
    assert np.array_equal(wide.toarray(), wanted)
    assert np.array_equal(narrow.toarray(), wanted)
    assert (wide.dtype, narrow.dtype) == ("i8", "i8" if wanted.max() > LARGEST else "i4")
    assert np.array_equal(matrix.toarray(), table)


@pytest.mark.parametrize("highest", [1, 1000, 2**62])
@pytest.mark.parametrize("size", [0, 1, 70_000])
def test_the_sorting_order_is_numpys_stable_one(highest, size):
    keys = np.tile(np.random.default_rng(0).integers(highest, size=size), 2)
    assert np.array_equal(sorting_order(keys), np.argsort(keys, kind="stable"))
    assert all(map(np.array_equal, distinct(keys), np.unique(keys, return_inverse=True)))
