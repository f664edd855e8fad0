"""Draw a dendrogram as a Matplotlib figure, which grows with its words so that no two overlap."""

from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.textpath import text_to_path
from matplotlib.transforms import offset_copy

from wordclust.views.dendrogram.evidence import (
    MODERATE,
    RARE_MARK,
    STRONG,
    SUPPORT_LEVELS,
    WEAK,
    Evidence,
    level_of,
)
from wordclust.views.dendrogram.layout import ABOVE_CUT, TreeLayout
from wordclust.views.figures import COLOURS, INK, MUTED

# Lengths are in points.
_INCH = 72
_FONT_SIZE, _COUNT_SIZE, _SUPPORT_SIZE, _KEY_SIZE = 10, 8, 7, 8
_LEAST_PITCH = 13.5
_TREE_WIDTH, _MARGIN, _AXIS_ROOM, _PADDING = 380, 14, 42, 7
_SUPPORT_ROOM, _MARK_ROOM, _KEY_LINE = 20, 8, 13
_ROWS_FOR_TWO_AXES = 30
_ROWS_ABOVE = 1.6  # room for the label of the cut


class _Stroke(NamedTuple):
    """A _Stroke is a branch's line style. Width and dashes show support, even printed in grey."""

    width: float
    dashes: Any = "solid"
    dot: str | None = None  # the fill style of a dot at the merge


_PLAIN, _TWIG = _Stroke(1.2), _Stroke(0.6)  # a twig leads to a leaf, in a tree with support
_BY_SUPPORT = {
    STRONG: _Stroke(2.4, dot="full"),
    MODERATE: _Stroke(1.1, dot="none"),
    WEAK: _Stroke(0.9, dashes=(0, (0.6, 2.4))),
}


def tree_figure(layout: TreeLayout, measure: str, families: list[str]) -> Figure:
    """Return the dendrogram as a figure: root on the left, words on the right, and a key below.

    `measure` is the title of the axis of heights, and `families` are the fonts for the words.
    """
    evidence = layout.evidence
    font = FontProperties(family=[*families, "sans-serif"], size=_FONT_SIZE)
    sizes = [text_to_path.get_text_width_height_descent(s, font, False) for s in layout.labels]
    # Allow a tenth more width, since hinting or a browser's own font may set the words wider.
    band = 1.1 * max(width for width, _, _ in sizes) + 2 * _PADDING + _counts_width(evidence)
    ascent = max(height - descent for _, height, descent in sizes)
    pitch = max(_LEAST_PITCH, ascent + max(descent for _, _, descent in sizes) + 2)
    two_axes = layout.last_row > _ROWS_FOR_TWO_AXES
    tall = pitch * (layout.last_row + 1 + _ROWS_ABOVE)
    below = _AXIS_ROOM + _KEY_LINE * (len(evidence.notes) + 2.5 * bool(evidence.percents))
    width = 2 * _MARGIN + _TREE_WIDTH + band
    height = tall + below + (_AXIS_ROOM if two_axes else _MARGIN)

    figure = Figure(figsize=(width / _INCH, height / _INCH))
    axes = figure.add_axes((_MARGIN / width, below / height, _TREE_WIDTH / width, tall / height))
    # The lowest merge needs room for its support between itself and the words.
    lowest = min(layout.heights[len(layout.labels) :])
    end = min(0, lowest - layout.top * bool(evidence.percents) * 1.1 * _SUPPORT_ROOM / _TREE_WIDTH)
    axes.set(xlim=(1.02 * layout.top, end), ylim=(layout.last_row + 1, -_ROWS_ABOVE))
    _draw_axis(axes, measure, two_axes)
    _draw_branches(axes, layout, end)
    _draw_support(figure, axes, layout)
    if layout.is_cut:
        _draw_cut(axes, layout)
        _draw_bands(axes, layout, band / _TREE_WIDTH)
    _draw_leaves(axes, layout, font, band, baseline=0.3 * _FONT_SIZE / pitch)
    _draw_key(figure, evidence)
    return figure


def _counts_width(evidence: Evidence) -> float:
    """Return the width in points of the column of counts, or 0 if there are no counts."""
    if not evidence.counts:
        return 0
    font = FontProperties(size=_COUNT_SIZE)
    longest = max(evidence.counts, key=len), evidence.heading
    width = max(text_to_path.get_text_width_height_descent(s, font, False)[0] for s in longest)
    return _PADDING + width + _MARK_ROOM * any(evidence.is_rare)


def _draw_axis(axes: Axes, measure: str, on_top_too: bool) -> None:
    axes.set(xlabel=measure, yticks=[])
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x")
    axes.locator_params(axis="x", nbins=6)
    if on_top_too:
        axes.spines["top"].set_visible(True)
        axes.tick_params(top=True, labeltop=True)
        axes.set_title(measure, fontsize="medium", y=1, pad=24)


def _draw_branches(axes: Axes, layout: TreeLayout, end: float) -> None:
    """Draw each merge's vertical line, and the horizontal line from each node to its parent.

    The lines of the leaves run to the height `end`.
    """
    leaves, percents = len(layout.labels), layout.percents
    x, y = [end] * leaves + layout.heights[leaves:], layout.rows
    lines = [
        (node, [(x[node], y[left]), (x[node], y[right])])
        for node, (left, right) in enumerate(layout.children, leaves)
    ]
    lines += [
        (node, [(x[above], y[node]), (x[node], y[node])]) for node, above in layout.branches()
    ]
    others = _TWIG if percents else _PLAIN
    strokes = [
        _BY_SUPPORT[level_of(percents[node])] if node in percents else others for node, _ in lines
    ]
    branches = LineCollection(
        [ends for _, ends in lines],
        colors=[_colour(layout, node) for node, _ in lines],
        linewidths=[stroke.width for stroke in strokes],
        linestyles=[stroke.dashes for stroke in strokes],
        capstyle="round",
    )
    # A faint line under the dots keeps a short, weak branch from vanishing.
    dotted = [
        ends for (_, ends), each in zip(lines, strokes, strict=True) if each.dashes != "solid"
    ]
    axes.add_collection(branches, autolim=False)
    axes.add_collection(LineCollection(dotted, colors=MUTED, linewidths=0.2), autolim=False)


def _draw_support(figure: Figure, axes: Axes, layout: TreeLayout) -> None:
    """Write each merge's support beside it, with a dot if it is moderate or strong."""
    beside = offset_copy(axes.transData, figure, x=4.5, y=-2.5, units="points")
    for node, percent in layout.percents.items():
        x, y, level = layout.heights[node], layout.rows[node], level_of(percent)
        style: dict[str, Any] = {
            "color": MUTED if level == WEAK else INK,
            "fontsize": _SUPPORT_SIZE,
        }
        style["bbox"] = {"facecolor": "white", "linewidth": 0, "pad": 0.4}  # over the cut's line
        weight = "bold" if level == STRONG else "normal"
        axes.text(x, y, str(percent), transform=beside, fontweight=weight, **style)
        if dot := _BY_SUPPORT[level].dot:
            axes.add_artist(Line2D([x], [y], zorder=3, **_dot_style(dot, _colour(layout, node))))


def _dot_style(fill: str, colour: str) -> dict[str, Any]:
    face = colour if fill == "full" else "white"
    return {"marker": "o", "markersize": 5, "markerfacecolor": face, "color": colour}


def _draw_leaves(
    axes: Axes, layout: TreeLayout, font: FontProperties, band: float, baseline: float
) -> None:
    """Write each word, its count and any mark of rarity, in a column `band` points wide."""
    evidence = layout.evidence

    def write(points: float, row: float, text: str, **style: Any) -> None:
        across = axes.get_yaxis_transform()
        axes.text(1 + points / _TREE_WIDTH, row + baseline, text, transform=across, **style)

    for word, row in zip(layout.labels, layout.rows, strict=False):
        write(_PADDING, row, word, font=font)
    if not evidence.counts:
        return
    edge = band - _PADDING - _MARK_ROOM * any(evidence.is_rare)
    write(edge, -1.2, evidence.heading, ha="right", color=MUTED, fontsize=_COUNT_SIZE)
    for count, is_rare, row in zip(evidence.counts, evidence.is_rare, layout.rows, strict=False):
        write(edge, row, count, ha="right", fontsize=_COUNT_SIZE)
        if is_rare:
            write(edge + 3, row, RARE_MARK, fontweight="bold")


def _draw_key(figure: Figure, evidence: Evidence) -> None:
    """Draw the key below the axis, which explains the styles of support and the marks."""
    in_points = offset_copy(figure.transFigure, figure, x=_MARGIN, y=6, units="points")
    line = _KEY_LINE / (figure.get_figheight() * _INCH)
    for number, note in enumerate(reversed(evidence.notes)):
        figure.text(0, number * line, note, transform=in_points, fontsize=_KEY_SIZE)
    if not evidence.percents:
        return
    samples = [
        Line2D([], [], linewidth=stroke.width, linestyle=stroke.dashes, dash_capstyle="round")
        for stroke in _BY_SUPPORT.values()
    ]
    for sample, stroke in zip(samples, _BY_SUPPORT.values(), strict=True):
        sample.set(**_dot_style(stroke.dot, INK) if stroke.dot else {"color": INK})
    figure.legend(
        samples,
        list(SUPPORT_LEVELS.values()),
        title=evidence.support_title,
        loc="lower left",
        bbox_to_anchor=(0, len(evidence.notes) * line),
        bbox_transform=in_points,
        ncols=len(samples),
        alignment="left",
        frameon=False,
        borderpad=0,
        borderaxespad=0,
        handlelength=3,
        fontsize=_KEY_SIZE,
        title_fontsize=_KEY_SIZE,
    )


def _draw_cut(axes: Axes, layout: TreeLayout) -> None:
    """Label the cut with its number of clusters, and draw a dashed line if it has one height."""
    height = layout.top if layout.cut is None else layout.cut
    if layout.cut is not None:
        axes.axvline(layout.cut, color=MUTED, linewidth=0.7, linestyle=(0, (4, 4)), zorder=1)
    side, offset = ("left", 4) if height > layout.top / 2 else ("right", -4)
    axes.annotate(
        layout.cut_label,
        (height, -_ROWS_ABOVE),
        xytext=(offset, -3),
        textcoords="offset points",
        ha=side,
        va="top",
        color=MUTED,
        fontsize="small",
    )


def _draw_bands(axes: Axes, layout: TreeLayout, width: float) -> None:
    """Draw a band of each cluster's colour behind its words. `width` is relative to the axes."""
    members: dict[int, list[int]] = {}
    for leaf in range(len(layout.labels)):
        members.setdefault(layout.clusters[leaf], []).append(leaf)
    for leaves in members.values():
        top = min(layout.rows[leaf] for leaf in leaves)
        band = Rectangle((1, top - 0.55), width, len(leaves) + 0.1, clip_on=False)
        colour = _colour(layout, leaves[0])
        band.set(facecolor=colour, alpha=0.16, transform=axes.get_yaxis_transform())
        axes.add_artist(band)


def _colour(layout: TreeLayout, node: int) -> str:
    """Return the colour of a node's cluster: grey above the cut, and dark if there is no cut."""
    if not layout.is_cut:
        return INK
    cluster = layout.clusters[node]
    return MUTED if cluster == ABOVE_CUT else COLOURS[cluster % len(COLOURS)]
