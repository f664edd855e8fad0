"""This module does group-average clustering (Manning and Schütze 1999, section 14.1.2).

Merge the two clusters whose union has the highest mean cosine over all its pairs of points.
(SciPy's `average` counts only the pairs across the two.) With s the sum of a cluster's unit
vectors, n its size, and w the sum of the cosines of its own pairs,

    similarity(a, b) = (w[a] + w[b] + s[a]·s[b]) / (n(n − 1) / 2),   n = n[a] + n[b]

Sums add, so a merge updates each dot product in constant time. A merge can bring its cluster
nearer to a third, which rules out a nearest-neighbour chain. Instead each cluster remembers its
*partner*: the most similar of the clusters that were made before it. No merge changes those
similarities, so a cluster looks for a new partner only if it comes up as the best of all and its
partner is gone. Time is about n², and memory 4n² bytes.
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.agglomeration import Agglomeration
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import progress, slices
from wordclust.vectors.matrices import as_points, unit_rows
from wordclust.vectors.products import dot_products

_ROWS_AT_ONCE = 512


class _Clusters(NamedTuple):
    """_Clusters holds the sums and the best partner of every cluster that is still unmerged.

    A slot is an index into these arrays. Each point starts in a slot of its own, and a merged
    cluster keeps the slot of one of its two parts.
    """

    dots: Floats  # s[a]·s[b] for the slots a > b, at a(a − 1)/2 + b
    within: Floats  # w, the sum of the cosines of the cluster's own pairs
    sizes: Floats  # n, the cluster's number of points
    nodes: Ints  # the cluster's number, in order of age; −1 for an empty slot
    live: Ints  # begins with the slots in use, in order
    best: Floats  # the similarity to the partner
    partners: Ints  # the partner's slot
    partner_nodes: Ints  # the partner's node, which tells whether it is still in that slot
    fetched: Floats  # scratch space for one slot's dot products, in the order of `live`


def group_average(points: Matrix) -> Agglomeration:
    """Build a tree over points by merging the two clusters whose union has the highest mean cosine.

    points   a dense or sparse matrix with one point a row; a row of zeros has cosine 0 with all

    The height of a merge is 1 − the mean cosine over all the pairs of points in the new cluster.
    """
    # Frequent words come first and merge first, so they get the high slots, which are the faster.
    vectors = unit_rows(as_points(points)[::-1])
    n = vectors.shape[0]
    top = Option("--top", in_python="top, if they are words")
    require_memory(4 * n * n, f"group-average on {n:,} points", "use fewer (", top, ")")
    slots = np.arange(n)
    dots, best, partners = _cosines(vectors)
    clusters = _Clusters(
        dots=dots,
        within=np.zeros(n),
        sizes=np.ones(n),
        nodes=slots,
        live=slots.astype(np.uint32),
        best=best,
        partners=partners,
        partner_nodes=partners.copy(),
        fetched=np.zeros(n),
    )
    linkage = np.empty((n - 1, 4))
    for start, stop in slices(0, n - 1, "merging"):
        _merge_best(clusters, linkage, start, stop)
    pairs = linkage[:, :2]
    pairs[:] = np.sort(np.where(pairs < n, n - 1 - pairs, pairs))
    # Heights never fall, except by rounding.
    linkage[:, 2] = np.maximum.accumulate(linkage[:, 2].clip(0))
    return Agglomeration(linkage)


def _cosines(vectors: Matrix) -> tuple[Floats, Floats, Ints]:
    """Return the cosines of all pairs of unit vectors, and each vector's best cosine and partner.

    The cosines are packed as `_Clusters.dots` is. A partner is the most similar earlier vector.
    """
    n = vectors.shape[0]
    dots, best, partners = np.empty(n * (n - 1) // 2), np.full(n, -np.inf), np.zeros(n, np.int64)
    with progress("comparing vectors", n) as advance:

        def fill(start: int) -> None:
            stop = min(n, start + _ROWS_AT_ONCE)
            for row, line in enumerate(dot_products(vectors[start:stop], vectors[:stop]), start):
                if row > 0:
                    dots[row * (row - 1) // 2 :][:row] = line[:row]
                    partners[row] = line[:row].argmax()
                    best[row] = line[partners[row]]
            advance(stop - start)

        thread_map(fill, range(0, n, _ROWS_AT_ONCE))
    return dots, best, partners


@kernel
def _merge_best(clusters: _Clusters, linkage: Floats, start: int, stop: int) -> None:
    """Make the merges from `start` to `stop`, and write their rows of the linkage."""
    n, nodes = len(clusters.nodes), clusters.nodes
    for step in range(start, stop):
        live = clusters.live[: n - step]
        a = _most_similar(clusters, live)
        b = clusters.partners[a]
        linkage[step, 0], linkage[step, 1] = nodes[b], nodes[a]
        linkage[step, 2] = 1 - clusters.best[a]
        linkage[step, 3] = clusters.sizes[a] + clusters.sizes[b]
        # The higher slot has more of its dot products side by side in memory.
        kept, gone = max(a, b), min(a, b)
        _absorb(clusters, live, kept, gone)
        nodes[kept], nodes[gone] = n + step, -1
        _choose_partner(clusters, live[:-1], kept)


@subroutine
def _most_similar(clusters: _Clusters, live: Ints) -> int:
    """Return the slot of the younger cluster in the most similar pair; the other is its partner.

    If a cluster's partner is gone, its `best` is only an upper bound, so it chooses anew.
    """
    best = clusters.best
    while True:
        top, highest = 0, -np.inf
        for slot in live:
            if best[slot] > highest:
                top, highest = slot, best[slot]
        if clusters.nodes[clusters.partners[top]] == clusters.partner_nodes[top]:
            return top
        # For a single point, only those in earlier slots are older.
        rivals = live[: _count_below(live, top) + 1] if clusters.sizes[top] == 1 else live
        _fetch(clusters, rivals, top)
        _choose_partner(clusters, rivals, top)


@subroutine
def _absorb(clusters: _Clusters, live: Ints, kept: int, gone: int) -> None:
    """Merge the cluster in slot `gone` into the one in slot `kept`, and drop `gone` from `live`.

    This leaves the merged cluster's dot products in `clusters.fetched`.
    """
    dots, fetched = clusters.dots, clusters.fetched
    clusters.within[kept] += clusters.within[gone] + dots[_cell(kept, gone)]
    clusters.sizes[kept] += clusters.sizes[gone]
    for index in range(_count_below(live, gone), len(live) - 1):
        live[index] = live[index + 1]
    live = live[:-1]
    _fetch(clusters, live, gone)
    own = _count_below(live, kept)
    for index in range(own):
        cell = _cell(kept, live[index])
        dots[cell] = fetched[index] = dots[cell] + fetched[index]
    for index in range(own + 1, len(live)):
        cell = _cell(live[index], kept)
        dots[cell] = fetched[index] = dots[cell] + fetched[index]


@subroutine
def _fetch(clusters: _Clusters, live: Ints, slot: int) -> None:
    """Copy a slot's dot products with the `live` slots into `clusters.fetched`.

    The loops do nothing else, so that their cache misses overlap.
    """
    dots, fetched = clusters.dots, clusters.fetched
    for index in range(_count_below(live, slot)):
        fetched[index] = dots[_cell(slot, live[index])]
    for index in range(_count_below(live, slot + 1), len(live)):
        fetched[index] = dots[_cell(live[index], slot)]


@subroutine
def _choose_partner(clusters: _Clusters, live: Ints, slot: int) -> None:
    """Record a slot's partner: the most similar of the older clusters among `live`.

    The slot's dot products with those must be in `clusters.fetched`.
    """
    nodes, sizes, within = clusters.nodes, clusters.sizes, clusters.within
    partner, highest = slot, -2.0  # below any cosine
    for index in range(len(live)):
        other = live[index]
        n = sizes[slot] + sizes[other]
        total = within[slot] + within[other] + clusters.fetched[index]
        pairs = n * (n - 1) / 2
        if total > highest * pairs and nodes[other] < nodes[slot]:
            partner, highest = other, total / pairs
    clusters.best[slot] = highest
    clusters.partners[slot], clusters.partner_nodes[slot] = partner, nodes[partner]


@subroutine
def _count_below(live: Ints, slot: int) -> int:
    """Count the live slots below `slot`, which gives its index in `live` if it is there."""
    low, high = 0, len(live)
    while low < high:
        middle = (low + high) // 2
        if live[middle] < slot:
            low = middle + 1
        else:
            high = middle
    return low


@subroutine
def _cell(high: int, low: int) -> np.uint64:
    """Return the index in `_Clusters.dots` of the pair of slots `high` > `low`."""
    return np.uint64((high * (high - 1) >> 1) + low)
