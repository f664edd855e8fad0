import fastcluster
import numpy as np
import pytest
from scipy import sparse
from scipy.cluster.hierarchy import is_valid_linkage
from scipy.spatial.distance import cdist

from wordclust import InputError
from wordclust.cluster.agglomerative import agglomerative

LINKS = ["single", "complete", "average", "ward"]


@pytest.mark.parametrize("link", LINKS)
def test_trees_are_fastclusters_from_points_or_distances(link):
    points = np.random.default_rng(0).normal(size=(40, 5))
    expected = fastcluster.linkage(points, link, "euclidean" if link == "ward" else "cosine")
    assert np.allclose(agglomerative(sparse.csr_array(points), link).linkage, expected)
    expected = fastcluster.linkage(points, link, "cityblock")
    assert np.allclose(agglomerative(points, link, distance="l1").linkage, expected)
    table = cdist(points, points, "cityblock")
    assert np.allclose(agglomerative(table, link, distance="precomputed").linkage, expected)


@pytest.mark.parametrize("link", LINKS)
def test_duplicates_zeros_and_a_lone_point(link):
    linkage = agglomerative([[0, 0], [3, 4], [0, 0], [3, 4]], link).linkage
    assert is_valid_linkage(linkage)
    assert linkage[0, 2] == pytest.approx(0)
    assert agglomerative([[1, 2]], link).linkage.shape == (0, 4)


def test_bad_input_is_refused():
    with pytest.raises(InputError, match="unknown link"):
        agglomerative(np.eye(3), "centroid")
    with pytest.raises(InputError, match="NaN"):
        agglomerative([[0, np.nan], [np.nan, 0]], distance="precomputed")
    with pytest.raises(InputError, match="GB"):
        agglomerative(sparse.csr_array((2_000_000, 3)))
