import numpy as np
import pytest
from scipy.cluster import hierarchy as peer

from wordclust import InputError
from wordclust.classes.hierarchy import Hierarchy, hierarchy_of, shared_prefix


def groups(labels):
    return {frozenset(np.flatnonzero(labels == label)) for label in set(labels)}


@pytest.fixture(params=range(4))
def linkage(request):
    points = np.random.default_rng(request.param).random((30, 3))
    return peer.linkage(points, ("single", "average")[request.param % 2])


def test_order_and_cuts_are_scipys(linkage):
    tree = Hierarchy(linkage)
    assert tree.leaf_order() == peer.leaves_list(linkage).tolist()
    for k in range(1, 30):
        assert groups(tree.cut(k)) == groups(peer.cut_tree(linkage, k)[:, 0])
        assert (np.diff(tree.cut(k)[tree.leaf_order()]) >= 0).all()
    for height in (0, *linkage[:, 2], *linkage[:, 2] - 1e-9, 99):
        assert groups(tree.cut(height=height)) == groups(peer.fcluster(linkage, height, "distance"))


def test_the_top_of_a_tree_cuts_as_the_tree_does(linkage):
    tree = Hierarchy(linkage)
    top = tree.top(9)
    assert peer.is_valid_linkage(top.linkage)
    assert np.array_equal(top.linkage[:, 2], linkage[-8:, 2])
    for k in range(1, 10):
        assert np.array_equal(top.cut(k)[tree.cut(9)], tree.cut(k))


def test_a_path_leads_from_the_root_to_its_leaf(linkage):
    for leaf, path in enumerate(Hierarchy(linkage).paths()):
        node = peer.to_tree(linkage)
        for bit in path:
            node = node.right if bit == "1" else node.left
        assert node.id == leaf


def test_a_very_deep_tree():
    n = 5000
    tree = hierarchy_of([(0, 1), *((n + i, i + 2) for i in range(n - 2))], np.arange(n - 1.0))
    assert tree.leaf_order() == list(range(n))
    assert tree.paths()[1] == "0" * (n - 2) + "1"
    assert np.bincount(tree.cut(3)).tolist() == [n - 2, 1, 1]
    assert np.array_equal(tree.top(n).linkage, tree.linkage)


def test_a_lone_leaf():
    tree = hierarchy_of([], [])
    assert (tree.paths(), tree.cut(1).tolist(), tree.cut(height=0).tolist()) == (["0"], [0], [0])


def test_a_cut_stops_at_the_first_merge_above_its_height():
    tree = hierarchy_of([(0, 1), (2, 3), (4, 5)], [1, 3, 2])
    assert tree.cut(height=2.5).tolist() == [0, 0, 1, 2]


@pytest.mark.parametrize(
    "options", [{}, {"k": 0}, {"k": 3}, {"k": 1, "height": 1.0}, {"height": float("nan")}]
)
def test_impossible_cuts_are_refused(options):
    with pytest.raises(InputError, match="cut"):
        hierarchy_of([(0, 1)], [1]).cut(**options)


def test_shared_prefix():
    others = ["0100", "1", "01", "01101"]
    assert [shared_prefix("0110", other) for other in others] == ["01", "", "01", "0110"]
