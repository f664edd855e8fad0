from itertools import combinations

import numpy as np
import pytest
from scipy import sparse
from scipy.cluster.hierarchy import is_monotonic, is_valid_linkage
from scipy.stats import entropy

from wordclust import InputError
from wordclust.classes.hierarchy import Hierarchy
from wordclust.cluster.divisive import divisive

SPLITS = ["kl", "2-means"]


def sample(seed, rows=18):
    rng = np.random.default_rng(seed)
    counts = rng.poisson(rng.gamma(0.5, 4, (rows, 7)))
    counts[:, 0] += counts.sum(axis=1) == 0
    return counts


def divergence(counts, members):
    """Return the divergence Σ n KL(p ‖ q), in bits for each count of the table."""
    rows = counts[sorted(members)]
    return sum(row.sum() * entropy(row, rows.sum(axis=0), base=2) for row in rows) / counts.sum()


def roots(counts):
    return np.sqrt(counts / counts.sum(axis=1, keepdims=True))


def replay(linkage):
    """Give the clusters before each split, its two sides and its height, from the top down."""
    nodes = [frozenset([leaf]) for leaf in range(len(linkage) + 1)]
    for left, right in linkage[:, :2].astype(int):
        nodes.append(nodes[left] | nodes[right])
    clusters = {nodes[-1]}
    for left, right, height, size in linkage[::-1]:
        one, two = nodes[int(left)], nodes[int(right)]
        assert size == len(one | two)
        yield clusters, one, two, height
        clusters = clusters - {one | two} | {one, two}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("scale", [1, 0.013])
def test_the_least_coherent_cluster_is_split_so_that_no_move_lowers_the_naive_kl(seed, scale):
    counts = sample(seed) * scale
    for clusters, one, two, height in replay(divisive(counts, seed=seed).linkage):
        assert height == pytest.approx(divergence(counts, one | two), abs=1e-12)
        assert height == pytest.approx(max(divergence(counts, c) for c in clusters), abs=1e-12)
        reached = divergence(counts, one) + divergence(counts, two)
        for row in one | two:
            moved = divergence(counts, one ^ {row}) + divergence(counts, two ^ {row})
            assert moved >= reached - 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_two_means_leaves_each_row_nearest_its_own_mean(seed):
    counts = sample(seed)
    points = roots(counts)
    for _, *sides, _ in replay(divisive(counts, split="2-means").linkage):
        rows = [sorted(side) for side in sides]
        means = [np.average(points[r], axis=0, weights=counts[r].sum(axis=1)) for r in rows]
        for side in (0, 1):
            gaps = [np.linalg.norm(points[rows[side]] - mean, axis=1) for mean in means]
            assert (gaps[side] <= gaps[1 - side] + 1e-9).all()


@pytest.mark.parametrize("seed", range(3))
def test_group_average_coherence_splits_the_lowest_mean_cosine(seed):
    counts, ceiling = sample(seed), np.inf
    cosines = roots(counts) @ roots(counts).T

    def spread(members):
        return 1 - np.mean([cosines[pair] for pair in combinations(members, 2)])

    for clusters, one, two, height in replay(divisive(counts, coherence="group-average").linkage):
        assert spread(one | two) == pytest.approx(max(spread(c) for c in clusters if len(c) > 1))
        ceiling = min(ceiling, spread(one | two))
        assert height == pytest.approx(ceiling)


@pytest.mark.parametrize("split", SPLITS)
def test_stopping_at_k_gives_the_top_of_the_whole_tree(split):
    counts = sample(5)
    whole = Hierarchy(divisive(sparse.csr_array(counts), split=split).linkage)
    for k in (1, 2, 7, 18):
        labels, linkage = divisive(counts, k, split=split)
        assert np.array_equal(Hierarchy(linkage).cut(k)[labels], whole.cut(k))


@pytest.mark.parametrize("split", SPLITS)
@pytest.mark.parametrize("coherence", ["kl", "group-average"])
@pytest.mark.parametrize(
    "counts",
    [np.zeros((5, 2)), np.ones((5, 3)), np.eye(5), [[0, 0], [1, 2], [0, 0], [2, 4], [5, 0]]],
)
def test_duplicates_and_zeros_still_divide_fully(split, coherence, counts):
    labels, linkage = divisive(counts, split=split, coherence=coherence)
    assert labels.tolist() == [0, 1, 2, 3, 4]
    assert is_valid_linkage(linkage)
    assert is_monotonic(linkage)


@pytest.mark.parametrize(
    ("counts", "options", "message"),
    [
        ([[1, -1]], {}, "negative"),
        ([[1, np.nan]], {}, "NaN"),
        ([[1, 1]], {"k": 2}, "cannot make 2"),
        ([[1, 1]], {"split": "half"}, "unknown split"),
        ([[1, 1]], {"coherence": "size"}, "unknown coherence"),
    ],
)
def test_bad_input_is_refused(counts, options, message):
    with pytest.raises(InputError, match=message):
        divisive(counts, **options)
