"""This module does multidimensional scaling (MDS): it finds points that have given distances δ.

Classical MDS (Torgerson 1952) takes the leading eigenvectors of the doubly centred −δ²/2. That is
exact if such points exist. Stress MDS starts there, and lowers Σ (|x[i] − x[j]| − δ[i,j])² by
majorisation (SMACOF; de Leeuw 1977), at n² a step. Similarities s are read as dot products:
δ[i,j]² = s[i,i] + s[j,j] − 2 s[i,j].
"""

import numpy as np

from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.progress import track
from wordclust.vectors.distances import checked_distances, checked_symmetric
from wordclust.vectors.matrices import as_points

_TOLERANCE = 1e-6


def classical_mds(distances: Floats, dimensions: int = 2, *, similarities: bool = False) -> Floats:
    """Return coordinates whose Euclidean distances come close to the given ones, by classical MDS.

    distances      a dense, symmetric table with a row and a column for each point
    dimensions     the number of coordinates that each point gets
    similarities   if true, the table holds similarities, which are read as dot products

    The result has a row for each point. It is centred, with the widest axis first. Along an axis
    that the distances have no use for, every coordinate is 0.
    """
    return _classical(_targets(distances, similarities), dimensions)


def stress_mds(
    distances: Floats, dimensions: int = 2, *, similarities: bool = False, iterations: int = 300
) -> Floats:
    """Return coordinates whose Euclidean distances come close to the given ones, by stress MDS.

    distances      a dense, symmetric table with a row and a column for each point
    dimensions     the number of coordinates that each point gets
    similarities   if true, the table holds similarities, which are read as dot products
    iterations     the most steps that are taken from the result of `classical_mds`

    The result has a row for each point. Its stress, which is the sum of the squared errors in the
    distances, is never above that of `classical_mds`.
    """
    from scipy.spatial.distance import cdist

    iterations = whole_number("iterations", iterations, 0, floats=True)
    targets = _targets(distances, similarities)
    points, previous = _classical(targets, dimensions), np.inf
    for _ in track(range(iterations), "lowering stress"):
        found = cdist(points, points)
        stress = np.square(found - targets).sum()
        if stress >= (1 - _TOLERANCE) * previous:
            break
        ratios = np.divide(targets, found, out=found, where=found > 0)
        points = (ratios.sum(axis=1)[:, None] * points - ratios @ points) / len(points)
        previous = stress
    return points


def _targets(matrix: Floats, similarities: bool) -> Floats:
    """Check a user's table of distances or similarities, and return the distances to be matched."""
    require_memory(32 * as_points(matrix).size, "MDS", "use fewer points")
    if not similarities:
        return checked_distances(matrix)
    table = checked_symmetric(matrix, "similarities")
    squares = np.add.outer(table.diagonal(), table.diagonal()) - (table + table.T)
    return np.sqrt(squares.clip(0))


def _classical(distances: Floats, dimensions: int) -> Floats:
    """Return each point's coordinates by classical MDS, from distances that are already checked."""
    from scipy.linalg import eigh

    dimensions = whole_number("dimensions", dimensions, 1)
    n, found = len(distances), min(dimensions, len(distances))
    products = np.square(distances) / -2
    products -= products.mean(axis=0)
    products -= products.mean(axis=1)[:, None]
    values, axes = eigh(products, subset_by_index=(n - found, n - 1), overwrite_a=True)
    # An eigenvector's sign is arbitrary: turn each so that its largest entry is positive.
    axes *= np.sign(axes[abs(axes).argmax(axis=0), np.arange(found)])
    points = np.zeros((n, dimensions))
    points[:, :found] = (axes * np.sqrt(values.clip(0)))[:, ::-1]
    return points
