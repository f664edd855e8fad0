"""This module computes the cost of each point at each centre, which is the inner loop of k-means.

A cost is the squared Euclidean distance or the cosine distance. For a point x and a centre c, both
have the form |x|² + offset(c) + scale · x·c, so the work is one matrix product. Sparse centres stay
sparse. They are stored by feature, and only the features that many of them share are spread into
dense rows, so neither time nor memory grows with k × features.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from wordclust.runtime.compiling.jit import vector_kernel
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.progress import stop_if_cancelled
from wordclust.vectors.matrices import squared_lengths
from wordclust.vectors.products import Rows

Costs = Callable[[Matrix], Floats]  # (m, features) points -> (m, k) costs

_BLOCK_CELLS = 1 << 18
# If more than this share of the centres have a feature, SIMD on a dense row beats scattered sums.
_DENSE_SHARE = 1 / 12


def squared_distances_to(centres: Matrix) -> Costs:
    """Return a function that gives the squared distance |x − c|² from each point to each centre.

    The points must be sparse if the centres are, and dense otherwise.
    """
    if sparse.issparse(centres):
        # Unlike SciPy's own squaring, this leaves a product's columns unsorted, which is quicker.
        squares = sparse.csr_array(
            (centres.data**2, centres.indices, centres.indptr), centres.shape
        )
        return _sparse_costs(-2 * centres, squares @ np.ones(centres.shape[1]))
    origin = centres.mean(axis=0)  # far from the origin, |x|² − 2x·c would cancel to noise
    centres = centres - origin
    costs = _dense_costs(-2 * centres, squared_lengths(centres))
    return lambda points: costs(points - origin)


def cosine_distances_to(centres: Matrix) -> Costs:
    """Return a function that gives the cosine distance 1 − x·c from each point to each centre.

    Both must have length 1. A point of zeros has no direction, and costs 0 at every centre.
    """
    costs = _sparse_costs if sparse.issparse(centres) else _dense_costs
    return costs(-centres, np.zeros(centres.shape[0]))


def nearest(points: Matrix, costs: Costs, k: int) -> tuple[Ints, Floats]:
    """Return the index of each point's cheapest centre, and the point's cost at that centre.

    `costs` gives the costs at all k centres. It is called on blocks of points that fit the cache.
    """
    size = max(16, _BLOCK_CELLS // k)

    def search(first: int) -> tuple[Ints, Floats]:
        stop_if_cancelled()
        block = costs(points[first : first + size])
        labels = block.argmin(axis=1)
        return labels, block[np.arange(len(block)), labels]

    labels, least = zip(*thread_map(search, range(0, points.shape[0], size)), strict=True)
    return np.concatenate(labels), np.concatenate(least)


def _dense_costs(scaled: Floats, offsets: Floats) -> Costs:
    """Return the cost function |x|² + offsets[j] + x·scaled[j], for dense points x."""

    def costs(points: Floats) -> Floats:
        table = points @ scaled.T
        table += offsets
        table += squared_lengths(points)[:, None]
        return np.maximum(table, 0, out=table)

    return costs


def _sparse_costs(scaled: Sparse, offsets: Floats) -> Costs:
    """Return the cost function |x|² + offsets[j] + x·scaled[j], for sparse points x."""
    by_feature = scaled.T.tocsr()
    shared = np.diff(by_feature.indptr) > _DENSE_SHARE * len(offsets)
    slots = np.where(shared, np.cumsum(shared) - 1, -1).astype(np.int32)
    rows, dense = Rows.of(by_feature), by_feature[shared].toarray()

    def costs(points: Sparse) -> Floats:
        table = np.empty((points.shape[0], len(offsets)))
        _fill_costs(Rows.of(points), rows, slots, dense, offsets, table)
        return table

    return costs


@vector_kernel
def _fill_costs(
    points: Rows, features: Rows, slots: Ints, dense: Floats, offsets: Floats, table: Floats
) -> None:
    """Fill `table` with the cost of each sparse point at each centre.

    table[i] = |x_i|² + offsets + Σ_f x_if · features[f], where row f of `features` has the scaled
    centres' values for feature f. If slots[f] is not −1, `dense[slots[f]]` is that row made dense.
    """
    k = len(offsets)
    for point in range(len(table)):
        row, length = table[point], 0.0
        for centre in range(k):
            row[centre] = offsets[centre]
        for cell in range(points.starts[point], points.starts[point + 1]):
            feature, value = points.columns[cell], points.values[cell]
            length += value * value
            if slots[feature] >= 0:
                spread = dense[slots[feature]]
                for centre in range(k):
                    row[centre] += value * spread[centre]
            else:
                for entry in range(features.starts[feature], features.starts[feature + 1]):
                    row[features.columns[entry]] += value * features.values[entry]
        for centre in range(k):
            row[centre] = max(row[centre] + length, 0.0)
