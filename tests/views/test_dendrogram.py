import logging
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from Bio import Phylo
from matplotlib import ft2font
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from scipy.cluster import hierarchy

from wordclust import InputError, WordTree, write_dendrogram
from wordclust.views import fonts
from wordclust.views.dendrogram.figure import tree_figure
from wordclust.views.dendrogram.layout import lay_out
from wordclust.views.dendrogram.text import tree_text
from wordclust.views.figures import figure_style

MARKUP = ["$$", "$x^2$", "</script>", "<b>", "&amp;", r"\$", "_a", "a&b"]
SCRIPTS = ["الإنسان", "अधिकार", "権利", "すべて"]


def tree_of(words, seed=0):
    points = np.random.default_rng(seed).random((len(words), 3))
    return WordTree(list(words), hierarchy.linkage(points, "average"), "mean distance")


def chain(size):
    merges = [(size + i - 1 if i else 0, i + 1, i + 1, i + 2) for i in range(size - 1)]
    return WordTree([f"w{i}" for i in range(size)], np.array(merges, float), "steps")


def svg_texts(path):
    return [each.text for each in ElementTree.parse(path).iterfind(".//{*}text")]


@pytest.mark.parametrize("size", [10, 500])
def test_labels_are_in_order_inside_the_picture_and_never_overlap(size):
    tree = tree_of(["Ågjy", "W" * 30, "ẪǺ", *(f"word{i}" for i in range(size - 3))])
    with figure_style():
        figure = tree_figure(lay_out(tree, None, None, 0.4), tree.measure, ["DejaVu Sans"])
        renderer = FigureCanvasAgg(figure).get_renderer()
        boxes = {text.get_text(): text.get_window_extent(renderer) for text in figure.axes[0].texts}
    downwards = [boxes[tree.words[leaf]] for leaf in hierarchy.leaves_list(tree.linkage)]
    assert all(upper.y0 >= lower.y1 for upper, lower in pairwise(downwards))
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for box in downwards)


@pytest.mark.parametrize("seed", range(5))
def test_the_marked_clusters_are_scipys(seed):
    tree = tree_of(list("abcdefghijklmnop"), seed)
    for cut, rule in [((5, None), (5, "maxclust")), ((None, 0.5), (0.5, "distance"))]:
        layout, expected = lay_out(tree, *cut, gap=0), hierarchy.fcluster(tree.linkage, *rule)
        assert len(set(zip(layout.clusters, expected, strict=False))) == expected.max()
        assert len(set(layout.clusters[:16])) == expected.max()
        assert (hierarchy.fcluster(tree.linkage, layout.cut, "distance") == expected).all()


def test_neighbouring_clusters_differ_in_colour():
    tree = tree_of([f"w{i}" for i in range(40)])
    bands = tree_figure(lay_out(tree, 15, None, 0.4), "", ["DejaVu Sans"]).axes[0].patches
    colours = [to_hex(band.get_facecolor()) for band in sorted(bands, key=lambda b: b.get_y())]
    assert len(colours) == 15
    assert all(one != other for one, other in pairwise(colours))


def test_the_picture_labels_its_cut(tmp_path):
    write_dendrogram(tree := tree_of(list("abcdef")), tmp_path / "t.svg", k=3)
    between_merges = tree.linkage[-3:-1, 2].mean()
    assert f"cut at {between_merges:.3g}: 3 clusters" in svg_texts(tmp_path / "t.svg")


def test_words_stay_literal_text_in_svg(tmp_path):
    write_dendrogram(tree_of([*MARKUP, *SCRIPTS, "a\0\x1b\uffff", "x" * 9999]), tmp_path / "t.svg")
    shown = {*MARKUP, *SCRIPTS, r"a\x00\x1b\uffff", "x" * 47 + "…", "mean distance"}
    assert shown <= set(svg_texts(tmp_path / "t.svg"))


@pytest.mark.parametrize(("name", "start"), [("svg", b"<?xml"), ("PNG", b"\x89"), ("pdf", b"%PDF")])
def test_pictures_ignore_the_clock_and_the_users_settings(tmp_path, monkeypatch, name, start):
    first, second = tmp_path / f"1.{name}", tmp_path / f"2.{name}"
    write_dendrogram(tree_of(MARKUP), first)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30, "savefig.bbox": "tight"}):
        before = dict(matplotlib.rcParams.copy())
        write_dendrogram(tree_of(MARKUP), second)
        assert dict(matplotlib.rcParams.copy()) == before
    assert first.read_bytes() == second.read_bytes()
    assert first.read_bytes().startswith(start)


@pytest.mark.filterwarnings("error")
def test_other_scripts_fall_back_to_fonts_that_have_them(tmp_path, caplog):
    if not {"Noto Sans Devanagari", "Noto Sans CJK JP"} <= set(fonts._other_families()):
        pytest.skip("needs the Noto fonts")
    if not hasattr(ft2font, "__libraqm_version__"):
        pytest.skip("needs Matplotlib 3.11 to shape text")
    assert fonts.choose_fonts(SCRIPTS)[0][1:] == ["Noto Sans CJK JP", "Noto Sans Devanagari"]
    for name in ("t.png", "t.pdf"):
        write_dendrogram(tree_of(SCRIPTS), tmp_path / name)
    assert not [record for record in caplog.records if record.levelno >= logging.WARNING]


@pytest.mark.filterwarnings("error")
def test_missing_letters_get_one_notice(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(fonts, "_other_families", list)
    write_dendrogram(tree_of(["a", "権利", "すべて"]), tmp_path / "t.png")
    [message] = caplog.messages
    assert "no installed font can draw '権利'" in message


def test_a_matplotlib_that_cannot_shape_is_noticed(monkeypatch):
    monkeypatch.delattr(ft2font, "__libraqm_version__", raising=False)
    assert "cannot join or order" in fonts.choose_fonts(["a", "حقوق"])[1]
    assert fonts.choose_fonts(["a", "é"])[1] is None


def test_text_is_drawn_to_scale():
    tree = WordTree(["a", "b", "c\x1b"], np.array([[0, 1, 1, 2], [3, 2, 4, 3]], float), "bits")
    assert tree_text(tree, k=2).splitlines() == [
        "┌" + "─" * 41 + "┬" + "─" * 15 + " a",
        "│" + " " * 41 + "└" + "─" * 15 + " b",
        "│",
        "└" + "─" * 57 + r" c\x1b",
        "",
        "┬─────────────┬─────────────┬─────────────┬─────────────┬",
        "4             3             2             1             0",
        "bits (cut at 2.5: 2 clusters)",
    ]


def test_a_deep_tree_needs_no_recursion(tmp_path):
    tree = chain(1100)
    for name in ("t.txt", "t.svg"):
        write_dendrogram(tree, tmp_path / name)
    assert set(tree.words) <= set((tmp_path / "t.txt").read_text("utf-8").split())
    assert set(tree.words) <= set(svg_texts(tmp_path / "t.svg"))


def test_words_that_are_all_alike_can_be_drawn(tmp_path):
    tree = WordTree(["a", "b"], np.array([[0, 1, 0, 2]], float), "distance")
    write_dendrogram(tree, tmp_path / "t.svg")
    assert {"a", "b"} <= set(svg_texts(tmp_path / "t.svg"))
    assert tree_text(tree).splitlines()[:2] == [" " * 56 + "┌─ a", " " * 56 + "└─ b"]


def test_other_programs_read_the_tree(tmp_path):
    tree = tree_of(["a", "b,c", "(", "d"])
    write_dendrogram(tree, tmp_path / "t.npy")
    write_dendrogram(tree, tmp_path / "t.nwk")
    assert np.array_equal(np.load(tmp_path / "t.npy"), tree.linkage)
    distance = Phylo.read(tmp_path / "t.nwk", "newick").distance("a", "b,c")
    assert distance == pytest.approx(2 * hierarchy.cophenet(tree.linkage)[0])


@pytest.mark.parametrize(
    ("name", "cut", "message"),
    [
        ("t.svg", {"k": 9}, "cannot cut"),
        ("t.txt", {"height": float("nan")}, "must be a number"),
        ("t.png", {"k": 2, "height": 1}, "either"),
        ("t.nwk", {"k": 2}, "whole tree"),
        ("t.svg", {"k": 2, "cut": False}, "cut=False leaves no use"),
    ],
)
def test_a_bad_cut_is_refused_and_leaves_no_file(tmp_path, name, cut, message):
    with pytest.raises(InputError, match=message):
        write_dendrogram(chain(4), tmp_path / name, **cut)
    assert not list(tmp_path.iterdir())


SUPPORTED = WordTree(
    ["a", "(b)", "c", "d", "95"],
    np.array([[0, 1, 1, 2], [2, 3, 2, 2], [5, 6, 3, 4], [7, 4, 4, 5]], float),
    "bits",
    counts=np.array([1200, 19, 20, 35, 50]),
    support=np.array([0.9, 0.899, 0.29, 1]),
)


def test_text_shows_counts_marks_and_support_and_explains_them():
    lines = tree_text(SUPPORTED, cut=False).splitlines()
    assert [line.lstrip(" │┌└─") for line in lines[:9]] == [
        *("a    1,200", "● 90", "(b)     19  †", "· 29", "c       20", "○ 89", "d       35"),
        *("", "95      50"),
    ]
    assert lines[1].index("●") == 42
    assert lines[-4:] == [
        "bits",
        "after each word: its tokens",
        "support:  ● 90% or more   ○ 50–89%   · under 50%",
        "† fewer than 20 tokens: too few to place the word reliably",
    ]


def test_a_picture_shows_support_without_colour_and_can_have_no_cut(tmp_path):
    axes = tree_figure(lay_out(SUPPORTED, None, None, 0.4, cut=False), "", ["DejaVu Sans"]).axes[0]
    branches = axes.collections[0]
    assert len({to_hex(colour) for colour in branches.get_colors()}) == 1
    strong, moderate, weak = branches.get_linewidths()[:3]
    assert strong > 2 * moderate > 2 * weak
    assert [bool(dashes) for _, dashes in branches.get_linestyles()[:3]] == [False, False, True]
    assert not axes.patches
    write_dendrogram(SUPPORTED, tmp_path / "t.svg", cut=False)
    shown = svg_texts(tmp_path / "t.svg")
    assert {"1,200", "90", "89", "29", "tokens", "90% or more"} <= set(shown)
    assert (shown.count("†"), any("cluster" in text for text in shown)) == (1, False)


@pytest.mark.parametrize("seed", range(3))
def test_no_count_or_support_overlaps_other_text(seed):
    rng, tree = (
        np.random.default_rng(seed),
        tree_of([f"Wörd{i}" * (1 + i % 3) for i in range(30)], seed),
    )
    tree.linkage[:5, 2] = 0
    tree = replace(tree, counts=10 ** rng.integers(9, size=30), support=rng.random(29).round())
    with figure_style():
        figure = tree_figure(lay_out(tree, None, None, 0.4), tree.measure, ["DejaVu Sans"])
        renderer = FigureCanvasAgg(figure).get_renderer()
        texts = [*figure.axes[0].texts, *figure.texts, *figure.legends, figure.axes[0].xaxis.label]
        figure.draw(renderer)
        boxes = [text.get_window_extent(renderer) for text in texts]
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for box in boxes)


def test_tree_viewers_read_the_support(tmp_path):
    write_dendrogram(SUPPORTED, tmp_path / "t.nwk")
    tree = Phylo.read(tmp_path / "t.nwk", "newick")
    assert [leaf.name for leaf in tree.get_terminals()] == SUPPORTED.words
    pairs = [("a", "(b)"), ("c", "d"), ("a", "d"), ("a", "95")]
    leaf = {each.name: each for each in tree.get_terminals()}
    found = [tree.common_ancestor(leaf[one], leaf[other]).confidence for one, other in pairs]
    assert found == [90, 89.9, 29, None]
