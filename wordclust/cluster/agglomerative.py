"""This module runs SciPy's single-link, complete-link, average-link and Ward clustering.

Each merges the two nearest clusters, where the distance between the clusters A and B is

    single    that of their nearest pair of points
    complete  that of their farthest pair
    average   the mean over the pairs with one point in each (UPGMA)
    ward      √(2 × the rise in the squared distances to the means), if distances are Euclidean

Time is n² once the distances are known (Müllner 2011), and memory 12n² bytes.
"""

import numpy as np

from wordclust.cluster._shared.agglomeration import Agglomeration
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Matrix
from wordclust.runtime.reporting.errors import require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.vectors.distances import checked_distances, pairwise_distances
from wordclust.vectors.matrices import as_points

DEFAULT_DISTANCES = {
    "single": "cosine",
    "complete": "cosine",
    "average": "cosine",
    "ward": "euclidean",
}


def agglomerative(
    points: Matrix, link: str = "average", *, distance: str | None = None
) -> Agglomeration:
    """Build a tree over points by merging the two nearest clusters until only one is left.

    points     a dense or sparse matrix with one point a row
    link       how the distance between two clusters is measured: "single" (their nearest pair of
               points), "complete" (their farthest pair), "average" or "ward"
    distance   any that `pairwise_distances` takes, or "precomputed" if `points` is a square table
               of distances. By default it is "euclidean" for Ward and "cosine" for the others
    """
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import squareform

    require_choice("link", link, DEFAULT_DISTANCES)
    n = as_points(points).shape[0]
    top = Option("--top", in_python="top, if they are words")
    require_memory(12 * n * n, f"{link} linkage on {n:,} points", "use fewer (", top, ")")
    if distance == "precomputed":
        table = checked_distances(points)
    else:
        table = pairwise_distances(points, distance=distance or DEFAULT_DISTANCES[link])
    table = squareform(table, checks=False)  # rebinding the name frees the square table
    return Agglomeration(linkage(table, link) if n > 1 else np.empty((0, 4)))
