"""This module does spectral clustering (von Luxburg 2007), which cuts a graph at light edges.

With edge weights W and their row sums D, the plain Laplacian is D − W and the normalised one is
I − D^(−½) W D^(−½). The eigenvectors of its k lowest eigenvalues solve a relaxed ratio cut, or
normalised cut. They give each node k coordinates (scaled to length 1 for the normalised form, as in
Ng, Jordan and Weiss 2002), which k-means clusters.

The graph of n points takes n² distances, but memory only for its edges.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.cluster._shared.checks import checked_class_count
from wordclust.cluster.kmeans import kmeans
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError, require_at_least, require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import progress, track
from wordclust.vectors.distances import pairwise_distances
from wordclust.vectors.matrices import as_points, unit_rows

LAPLACIANS = ("normalised", "plain")
_CELLS_AT_ONCE = 1 << 23
_SMALL = 1000  # up to this many nodes, a dense solver is quicker


class Spectral(NamedTuple):
    """A Spectral holds the clusters that spectral clustering found, and the coordinates it used.

    labels        each point's or node's cluster, from 0 to k − 1
    embedding     the k coordinates of each point, from the eigenvectors, which k-means clustered
    eigenvalues   the k lowest eigenvalues of the graph's Laplacian, in rising order
    history       the distortion of k-means on the embedding, after each of its steps
    """

    labels: Ints
    embedding: Floats
    eigenvalues: Floats
    history: Floats


def spectral(
    points: Matrix,
    k: int,
    *,
    neighbours: int = 10,
    distance: str = "euclidean",
    weights: Floats | Ints | None = None,
    laplacian: str = "normalised",
    restarts: int = 5,
    seed: int = 0,
) -> Spectral:
    """Cluster points by cutting the graph that joins each of them to its nearest neighbours.

    points       a dense or sparse matrix with one point a row
    k            the number of clusters
    neighbours   the number of nearest points to which each point is joined
    distance     any that `pairwise_distances` takes
    weights      a number above 0 for each point; they affect only the final k-means
    laplacian    "normalised" or "plain"
    restarts     the number of runs of the final k-means; the best is kept
    seed         for the random choices of k-means

    Raises InputError for NaN in the matrix, a k above the number of rows, or a bad option.
    """
    points = as_points(points)
    k = checked_class_count(k, points.shape[0])  # now, not after the n² distances
    graph = _neighbour_graph(points, neighbours, distance)
    return spectral_graph(
        graph, k, weights=weights, laplacian=laplacian, restarts=restarts, seed=seed
    )


def spectral_graph(
    graph: Matrix,
    k: int,
    *,
    weights: Floats | Ints | None = None,
    laplacian: str = "normalised",
    restarts: int = 5,
    seed: int = 0,
) -> Spectral:
    """Cluster the nodes of a graph, so that the edges between clusters are few and light.

    graph       a symmetric matrix of edge weights, dense or sparse, none of them negative
    k           the number of clusters
    weights     a number above 0 for each node; they affect only the final k-means
    laplacian   "normalised" or "plain"
    restarts    the number of runs of the final k-means; the best is kept
    seed        for the random choices of k-means
    """
    require_choice("laplacian", laplacian, LAPLACIANS)
    edges = _checked_graph(graph)
    k = checked_class_count(k, edges.shape[0])
    top = Option("--top", in_python="the number of points (top, if they are words)")
    require_memory(
        64 * k * edges.shape[0], "spectral clustering", "lower ", Option("-k"), " or ", top
    )
    eigenvalues, embedding = _embed(edges, k, laplacian == "normalised")
    if laplacian == "normalised":
        embedding = unit_rows(embedding)
    found = kmeans(embedding, k, weights=weights, restarts=restarts, seed=seed)
    return Spectral(found.labels, embedding, eigenvalues, found.history)


def _neighbour_graph(points: Matrix, neighbours: int, distance: str) -> Sparse:
    """Return the symmetric matrix of edge weights that joins each point to its nearest neighbours.

    A point adds exp(−(d/σ)²) to its edge to a neighbour at the distance d, where σ is its distance
    to the farthest of those neighbours.
    """
    n = points.shape[0]
    require_at_least(Option("--neighbours"), neighbours, 1)
    count = whole_number(Option("--neighbours"), min(neighbours, n - 1), floats=True)
    step = max(1, _CELLS_AT_ONCE // n)
    require_memory(80 * n * count, "the graph", "lower ", Option("--neighbours"))
    ends, lengths = np.empty((n, count), np.int32), np.empty((n, count))
    for first in track(range(0, n, step), "finding neighbours"):
        rows = slice(first, first + step)
        table = pairwise_distances(points[rows], points, distance=distance)
        np.fill_diagonal(table[:, rows], np.inf)
        ends[rows] = np.argpartition(table, count - 1, axis=1)[:, :count]
        lengths[rows] = np.take_along_axis(table, ends[rows], axis=1)
    widths = lengths.max(axis=1, keepdims=True, initial=0)
    strengths = np.exp(-((lengths / np.where(widths > 0, widths, 1)) ** 2))
    graph = sparse.csr_array((strengths.ravel(), ends.ravel(), count * np.arange(n + 1)), (n, n))
    return graph + graph.T


def _checked_graph(graph: Matrix) -> Sparse:
    """Check a user's matrix of edge weights, and return it sparse and exactly symmetric."""
    edges = sparse.csr_array(as_points(graph))
    if edges.shape[0] != edges.shape[1]:
        raise InputError(f"the graph must be a square matrix, not shape {edges.shape}")
    if edges.min() < 0:
        raise InputError("an edge's weight is negative; give similarities of 0 or more")
    if abs(edges - edges.T).max() > 1e-6 * edges.max():
        raise InputError("the graph is not symmetric; add the matrix to its transpose")
    return (edges + edges.T) / 2  # adding also drops stored zeros, which are no edges


def _embed(edges: Sparse, k: int, normalised: bool) -> tuple[Floats, Floats]:
    """Return the k lowest eigenvalues of the graph's Laplacian, and their eigenvectors as columns.

    Each connected part of the graph has its own eigenvalues, from 0 up. Solving the parts one by
    one finds all of those zeros, which an iterative solver would not. If there are more than k
    parts, the smallest count as one.
    """
    from scipy.sparse import csgraph

    count, parts = csgraph.connected_components(edges, directed=False)
    if count >= k:
        ranks = np.argsort(np.argsort(-np.bincount(parts), kind="stable"))
        members = np.minimum(ranks[parts], k - 1)[:, None] == np.arange(k)
        return np.zeros(k), members / np.sqrt(members.sum(axis=0))
    laplacian = sparse.csr_array(csgraph.laplacian(edges, normed=normalised))
    found = []
    for part in range(count):
        nodes = np.flatnonzero(parts == part)
        values, vectors = _lowest(laplacian[nodes][:, nodes], min(len(nodes), k - count + 1))
        values[0] = 0
        found += [(value, nodes, vector) for value, vector in zip(values, vectors.T, strict=True)]
    found = sorted(found, key=lambda pair: pair[0])[:k]
    embedding = np.zeros((len(parts), k))
    for column, (_, nodes, vector) in enumerate(found):
        embedding[nodes, column] = vector
    return np.array([pair[0] for pair in found]), embedding


def _lowest(laplacian: Sparse, count: int) -> tuple[Floats, Floats]:
    """Return the `count` lowest eigenvalues in rising order, and their eigenvectors as columns."""
    from scipy.linalg import eigh
    from scipy.sparse.linalg import LinearOperator, eigsh

    n = laplacian.shape[0]
    if n <= max(_SMALL, 3 * count):
        return eigh(laplacian.toarray(), subset_by_index=(0, count - 1))
    ceiling = 2 * laplacian.diagonal().max()  # no eigenvalue is higher
    with progress("finding eigenvectors", None, " steps") as advance:

        def flipped(vector: Floats) -> Floats:
            advance(1)
            return ceiling * vector - laplacian @ vector

        values, vectors = eigsh(
            LinearOperator((n, n), flipped, dtype=np.float64),
            count,
            which="LA",
            ncv=max(2 * count + 1, 60),
            v0=np.random.default_rng(0).random(n),
        )
    return ceiling - values[::-1], vectors[:, ::-1]
