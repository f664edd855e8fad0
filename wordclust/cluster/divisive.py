"""This module clusters top-down by KL divergence (Manning and Schütze 1999, section 14.1.4).

Split the least coherent cluster in two, until there are k. A row has n counts, distributed as p,
and its cluster's summed counts s[c], N in all, are distributed as q. With f(x) = x ln x,

    divergence(cluster) = Σ over rows of n · KL(p ‖ q)
                        = f(N) − Σ f(s[c]) − Σ over rows of (f(n) − Σ f(its counts))

A split starts across the principal axis of the rows' square roots (Boley 1998). Then single rows
change sides while that lowers the two divergences (Slonim, Friedman and Tishby 2002). A row is
always judged as a member of the side that it would join, so q is never 0 where p is not, and needs
no other smoothing. A pass costs O(the cluster's non-zero counts).
"""

import heapq
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.cluster._shared.checks import checked_class_count
from wordclust.cluster._shared.partitions import mean_shares
from wordclust.cluster.kmeans import kmeans
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix, Sparse
from wordclust.runtime.numeric.entropy import sum_xlogx, xlogx
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError, require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import stop_if_cancelled, track
from wordclust.vectors.matrices import as_points, unit_rows
from wordclust.vectors.products import Rows

_POWER_STEPS = 20
_MOST_PASSES = 100
_ROWS_AT_ONCE = 4096
_ROUNDING = 1e-12  # a gain below this share of the cluster's total count is rounding error


class Division(NamedTuple):
    """A Division holds the k clusters that `divisive` found, and the tree of splits above them.

    labels    each row's cluster; the clusters are numbered in the order of their first rows
    linkage   the splits read backwards as merges: SciPy's linkage matrix over the k clusters
    """

    labels: Ints
    linkage: Floats


def divisive(
    counts: Matrix, k: int | None = None, *, split: str = "kl", coherence: str = "kl", seed: int = 0
) -> Division:
    """Cluster rows of counts top-down, by splitting the least coherent cluster until there are k.

    counts      a dense or sparse matrix of counts, with a row for each thing to cluster
    k           the number of clusters; by default, splitting goes on down to single rows
    split       how a cluster is split: "kl" moves rows between the two sides while that lowers the
                KL divergence, and "2-means" runs k-means on the rows' square roots
    coherence   what chooses the next cluster to split, and gives its height in the tree: "kl" is
                its divergence, in bits for each count of the whole matrix, and "group-average" is
                1 − the mean cosine of its rows' square roots
    seed        for the random start in finding each cluster's principal axis

    A height is capped at that of the split before it.
    """
    require_choice("split", split, _SPLITS)
    require_choice("coherence", coherence, ("kl", "group-average"))
    seed = whole_number(Option("--seed"), seed, 0, floats=True)
    table = sparse.csr_array(as_points(counts))
    if table.min() < 0:
        raise InputError("divisive needs counts, but a value is negative; use another method")
    k = table.shape[0] if k is None else k
    k = checked_class_count(k, table.shape[0])
    rng, bit = np.random.default_rng(seed), np.log(2) * (table.sum() or 1)
    members, splits = {0: np.arange(table.shape[0])}, []
    waiting: list[tuple[float, int]] = []  # a heap, the least coherent first

    def enqueue(node: int) -> None:
        if len(members[node]) > 1:
            rows = _compact(table[members[node]])
            height = _divergence(rows) / bit if coherence == "kl" else 1 - _mean_cosine(rows)
            heapq.heappush(waiting, (-max(0.0, height), node))

    enqueue(0)
    for step in track(range(k - 1), "splitting"):
        depth, node = heapq.heappop(waiting)
        ids = members.pop(node)
        sides = _SPLITS[split](_compact(table[ids]), rng)
        splits.append((node, -depth))
        for child, chosen in enumerate((sides == sides[0], sides != sides[0]), 2 * step + 1):
            members[child] = ids[chosen]
            enqueue(child)
    return _division(members, splits)


def _division(members: dict[int, Ints], splits: list[tuple[int, float]]) -> Division:
    """Build the labels and the linkage matrix, by reading the splits backwards as merges.

    `members` has the rows of each leaf node, and `splits` has the (node, height) of each split.
    Split i made the nodes 2i + 1 and 2i + 2.
    """
    k, labels = len(members), np.empty(sum(map(len, members.values())), np.int64)
    numbers, sizes = np.zeros(2 * k - 1), np.ones(2 * k - 1)
    for label, node in enumerate(sorted(members, key=lambda leaf: members[leaf][0])):
        labels[members[node]] = numbers[node] = label
    linkage = np.empty((k - 1, 4))
    for row, (node, height) in enumerate(reversed(splits)):
        left = 2 * (k - 2 - row) + 1
        numbers[node], sizes[node] = k + row, sizes[left] + sizes[left + 1]
        linkage[row] = numbers[left], numbers[left + 1], height, sizes[node]
    linkage[::-1, 2] = np.minimum.accumulate(linkage[::-1, 2])
    return Division(labels, linkage)


def _compact(rows: Sparse) -> Sparse:
    """Return the rows without their empty columns, so that a small cluster costs little."""
    used, columns = np.unique(rows.indices, return_inverse=True)
    shape = (rows.shape[0], max(1, len(used)))
    return sparse.csr_array((rows.data, columns, rows.indptr), shape=shape)


def _divergence(rows: Sparse) -> float:
    """Return a cluster's divergence in nats: Σ over its rows of n · KL(the row ‖ the rows' sum)."""
    totals = rows.sum(axis=1)
    as_one_row = sum_xlogx(totals.sum(keepdims=True)) - sum_xlogx(rows.sum(axis=0))
    return as_one_row - sum_xlogx(totals) + sum_xlogx(rows.data)


def _mean_cosine(rows: Sparse) -> float:
    """Return the mean cosine between the square roots of two different rows, over all pairs."""
    roots, n = unit_rows(rows.sqrt()), rows.shape[0]
    return (np.square(roots.sum(axis=0)).sum() - np.square(roots.data).sum()) / (n * (n - 1))


def _split_by_means(rows: Sparse, rng: np.random.Generator) -> Ints:
    """Split the rows in two by k-means on their square roots, and return each row's side."""
    roots, totals = unit_rows(rows.sqrt()), rows.sum(axis=1)
    weights = totals.clip(_ROUNDING * totals.max() or 1)  # an empty row must weigh something
    centres = mean_shares(_across_principal_axis(roots, weights, rng), weights, 2) @ roots
    return kmeans(roots, 2, weights=weights, start=centres).labels


def _split_by_kl(rows: Sparse, rng: np.random.Generator) -> Ints:
    """Split the rows into two groups of low KL divergence, and return each row's side."""
    totals = rows.sum(axis=1)
    sides = _across_principal_axis(unit_rows(rows.sqrt()), totals, rng)
    sums = np.array([(sides == side) @ rows for side in (0, 1)])
    cells, side_totals, least = Rows.of(rows), sums.sum(axis=1), _ROUNDING * totals.sum()
    for _ in range(_MOST_PASSES):
        moves = 0
        for start in range(0, len(sides), _ROWS_AT_ONCE):
            stop = min(len(sides), start + _ROWS_AT_ONCE)
            moves += _move_rows(cells, totals, sides, sums, side_totals, least, start, stop)
            stop_if_cancelled()
        if not moves:
            break
    return sides


def _across_principal_axis(points: Sparse, weights: Floats, rng: np.random.Generator) -> Ints:
    """Split points at their weighted mean on their principal axis, and return each one's side.

    The axis is found by power iteration. Points that are all alike are split into two halves.
    """
    shares, columns = weights / (weights.sum() or 1), points.T
    projections = rng.normal(size=len(weights))
    for _ in range(_POWER_STEPS):
        projections = points @ (columns @ (shares * projections))
        projections -= shares @ projections
        projections /= abs(projections).max() or 1
    sides = projections > 0
    if sides.all() or not sides.any():
        sides = np.arange(len(sides)) >= len(sides) // 2
    return sides.astype(np.int64)


_SPLITS = {"kl": _split_by_kl, "2-means": _split_by_means}


@kernel
def _move_rows(
    rows: Rows,
    totals: Floats,
    sides: Ints,
    sums: Floats,
    side_totals: Floats,
    least_gain: float,
    start: int,
    stop: int,
) -> int:
    """Move each row from `start` to `stop` that is better on the other side, and count the moves.

    A move must lower the divergence by more than `least_gain`, which moving a side's last row never
    does. `sides`, `sums` (each side's s) and `side_totals` (each side's N) are kept up to date.
    """
    moves = 0
    for row in range(start, stop):
        old, new = sides[row], 1 - sides[row]
        gain = -_rise(side_totals[old], side_totals[new], totals[row])
        for entry in range(rows.starts[row], rows.starts[row + 1]):
            column = rows.columns[entry]
            gain += _rise(sums[old, column], sums[new, column], rows.values[entry])
        if gain > least_gain:
            moves += 1
            sides[row] = new
            side_totals[old] -= totals[row]
            side_totals[new] += totals[row]
            for entry in range(rows.starts[row], rows.starts[row + 1]):
                sums[old, rows.columns[entry]] -= rows.values[entry]
                sums[new, rows.columns[entry]] += rows.values[entry]
    return moves


@subroutine
def _rise(source: float, target: float, moved: float) -> float:
    """Return the rise in Σ x ln x over two counts, when `moved` goes from `source` to `target`."""
    return xlogx(source - moved) + xlogx(target + moved) - xlogx(source) - xlogx(target)
