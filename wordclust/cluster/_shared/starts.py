"""This module chooses the k centres from which k-means and k-medians start, in one of four ways.

kmeans++   draws each centre by its squared distance from the centres so far, keeping the best of a
           few draws (Arthur and Vassilvitskii 2007)
random     draws k points
farthest   takes the point with the largest sum of squared distances to the centres so far
tree       takes the means of k clusters of a tree over a sample (Buckshot: Cutting et al. 1992)
"""

import numpy as np

from wordclust.cluster._shared.centre_costs import squared_distances_to
from wordclust.cluster._shared.checks import stored_like
from wordclust.cluster._shared.partitions import mean_shares, weighted_sample
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints, Matrix
from wordclust.runtime.reporting.errors import InputError, require_choice
from wordclust.runtime.reporting.messages import Message, Option
from wordclust.runtime.reporting.progress import track

STARTS = ("kmeans++", "random", "farthest", "tree")
_SAMPLE = 2000


def starting_centres(
    points: Matrix, weights: Floats, k: int, start: str | Matrix, rng: np.random.Generator
) -> Matrix:
    """Return k first centres, one a row. `start` is one of STARTS, or the centres themselves."""
    if not isinstance(start, str):
        centres = stored_like(points, start)
        if centres.shape[0] != k:
            raise InputError(f"the start has {centres.shape[0]:,} centres, but k is {k:,}")
        return centres
    require_choice("start", start, STARTS)
    if start == "tree":
        return _tree_means(points, weights, k, rng)
    if start == "random":
        return points[weighted_sample(weights, k, rng)]
    choose = _plus_plus if start == "kmeans++" else _farthest
    return points[choose(points, weights, k, rng)]


def _plus_plus(points: Matrix, weights: Floats, k: int, rng: np.random.Generator) -> Ints:
    """Return the indices of the k points that k-means++ chooses as first centres."""
    distances = squared_distances_to(points)
    draws = 4 + int(2 * np.log(k))  # twice the usual number: on words, about 2% less distortion
    chosen = weighted_sample(weights, 1, rng).tolist()
    least = distances(points[chosen])[0]
    for _ in track(range(1, k), "choosing centres"):
        bounds = np.cumsum(weights * least)
        drawn = np.searchsorted(bounds, rng.random(draws) * bounds[-1])
        outcomes = distances(points[drawn])
        np.minimum(outcomes, least, out=outcomes)
        best = (outcomes @ weights).argmin()
        chosen.append(drawn[best])
        least = outcomes[best]
    return np.array(chosen)


def _farthest(points: Matrix, weights: Floats, k: int, rng: np.random.Generator) -> Ints:
    """Return the indices of k points, each with the most squared distance to those before it."""
    distances, sums = squared_distances_to(points), np.zeros(len(weights))
    chosen = weighted_sample(weights, 1, rng).tolist()
    for _ in track(range(1, k), "choosing centres"):
        latest = distances(points[chosen[-1:]])[0]
        sums += latest
        sums[latest <= latest[chosen[-1]]] = -np.inf  # never that point again, nor a copy of it
        chosen.append(sums.argmax())
    return np.array(chosen)


def _tree_means(points: Matrix, weights: Floats, k: int, rng: np.random.Generator) -> Matrix:
    """Return the means of the k clusters that Ward's method finds in a sample of the points."""
    chosen = weighted_sample(weights, max(_SAMPLE, 4 * k), rng)
    sample = points[chosen]
    remedy = Message("lower ", Option("-k"), ", or use ", Option("--start", "kmeans++"))
    require_memory(32 * len(chosen) ** 2, "the tree start", remedy)
    labels = _ward(squared_distances_to(sample)(sample), weights[chosen], k)
    return mean_shares(labels, weights[chosen], k) @ sample


def _ward(squares: Floats, weights: Floats, k: int) -> Ints:
    """Return each point's cluster among the k that weighted Ward clustering leaves (Ward 1963).

    `squares` has the squared distances between the points. Each step merges the two clusters that
    add the least distortion. SciPy's Ward takes no weights, and would merge the heaviest points as
    readily as the lightest.
    """
    costs = squares / np.add.outer(1 / weights, 1 / weights)
    np.fill_diagonal(costs, np.inf)
    sizes, labels = weights.copy(), np.arange(len(weights))
    partners, rows = costs.argmin(axis=1), labels.copy()
    for _ in track(range(len(weights) - k), "choosing centres"):
        a = rows[costs[rows, partners[rows]].argmin()]
        b = partners[a]
        merged = (sizes + sizes[a]) * costs[a] + (sizes + sizes[b]) * costs[b] - sizes * costs[a, b]
        sizes[a] += sizes[b]
        costs[a] = costs[:, a] = merged / (sizes + sizes[a])  # Lance and Williams's update
        costs[:, b], labels[labels == b], rows = np.inf, a, rows[rows != b]
        stale = rows[(partners[rows] == a) | (partners[rows] == b)]  # no other can prefer the union
        partners[stale] = costs[stale].argmin(axis=1)
    return np.unique(labels, return_inverse=True)[1]
