import numpy as np
import pytest
from scipy import sparse
from sklearn.datasets import make_circles
from sklearn.metrics import adjusted_rand_score

from wordclust import InputError
from wordclust.cluster.kmeans import kmeans
from wordclust.cluster.spectral import LAPLACIANS, spectral, spectral_graph


@pytest.mark.parametrize("laplacian", LAPLACIANS)
@pytest.mark.parametrize(("n", "noise"), [(400, 0.03), (1500, 0.07)], ids=["apart", "touching"])
def test_separates_two_rings_where_kmeans_cannot(laplacian, n, noise):
    points, truth = make_circles(n, noise=noise, factor=0.5, random_state=0)
    found = spectral(points, 2, laplacian=laplacian)
    assert (found.eigenvalues[1] > 0) == (noise > 0.05)
    assert adjusted_rand_score(truth, found.labels) > 0.99
    assert adjusted_rand_score(truth, kmeans(points, 2).labels) < 0.1


@pytest.mark.parametrize("laplacian", LAPLACIANS)
@pytest.mark.parametrize("sizes", [[60], [30, 20, 10], [1010, 10]])
def test_the_eigenvectors_are_those_of_the_naive_laplacian(laplacian, sizes):
    rng = np.random.default_rng(0)
    graph = sparse.block_diag([rng.random((n, n)) * (rng.random((n, n)) < 20 / n) for n in sizes])
    edges = (graph + graph.T).toarray()
    np.fill_diagonal(edges, 0)
    degrees = edges.sum(axis=1)
    naive = np.diag(degrees) - edges
    if laplacian == "normalised":
        naive /= np.sqrt(np.outer(degrees, degrees))
    values, vectors = np.linalg.eigh(naive)
    expected = vectors[:, :6]
    if laplacian == "normalised":
        expected = expected / np.linalg.norm(expected, axis=1, keepdims=True)
    found = spectral_graph(sparse.csr_array(edges), 6, laplacian=laplacian, restarts=1)
    assert np.allclose(found.eigenvalues, values[:6])
    assert np.allclose(found.embedding @ found.embedding.T, expected @ expected.T, atol=1e-6)


@pytest.mark.parametrize("laplacian", LAPLACIANS)
@pytest.mark.parametrize("k", range(1, 7))
def test_a_disconnected_graph_is_cut_between_its_parts_first(laplacian, k):
    parts = np.repeat(range(4), [1, 5, 3, 4])
    labels = spectral_graph(parts[:, None] == parts, k, laplacian=laplacian).labels
    assert len(set(labels)) == k
    assert len(set(zip(parts, labels, strict=True))) == max(k, 4)


@pytest.mark.parametrize(
    ("graph", "message"),
    [(np.ones((2, 3)), "square"), (-np.ones((2, 2)), "negative"), (np.tri(2), "symmetric")],
)
def test_a_bad_graph_is_refused(graph, message):
    with pytest.raises(InputError, match=message):
        spectral_graph(graph, 2)
