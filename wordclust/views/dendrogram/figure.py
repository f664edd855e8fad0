"""A dendrogram as a Matplotlib figure, which grows with its words so that no two overlap."""

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle
from matplotlib.textpath import text_to_path

from wordclust.views.dendrogram.layout import ABOVE_CUT, TreeLayout
from wordclust.views.figures import COLOURS, MUTED

# Lengths are in points.
_INCH = 72
_FONT_SIZE, _LEAST_PITCH = 10, 13.5
_TREE_WIDTH, _MARGIN, _AXIS_ROOM, _PADDING = 380, 14, 42, 7
_ROWS_FOR_TWO_AXES = 30
_ROWS_ABOVE = 1.6  # room for the label of the cut


def tree_figure(layout: TreeLayout, measure: str, families: list[str]) -> Figure:
    """The root is on the left, and the words are upright on the right, in a band a cluster."""
    font = FontProperties(family=[*families, "sans-serif"], size=_FONT_SIZE)
    sizes = [text_to_path.get_text_width_height_descent(s, font, False) for s in layout.labels]
    # A tenth more, since hinting or a browser's own font may set the words wider.
    band = 1.1 * max(width for width, _, _ in sizes) + 2 * _PADDING
    ascent = max(height - descent for _, height, descent in sizes)
    pitch = max(_LEAST_PITCH, ascent + max(descent for _, _, descent in sizes) + 2)
    two_axes = layout.last_row > _ROWS_FOR_TWO_AXES
    tall = pitch * (layout.last_row + 1 + _ROWS_ABOVE)
    width = 2 * _MARGIN + _TREE_WIDTH + band
    height = tall + _AXIS_ROOM + (_AXIS_ROOM if two_axes else _MARGIN)

    figure = Figure(figsize=(width / _INCH, height / _INCH))
    axes = figure.add_axes(
        (_MARGIN / width, _AXIS_ROOM / height, _TREE_WIDTH / width, tall / height)
    )
    axes.set(
        xlim=(1.02 * layout.top, min(layout.heights)), ylim=(layout.last_row + 1, -_ROWS_ABOVE)
    )
    _draw_axis(axes, measure, two_axes)
    _draw_branches(axes, layout)
    _draw_cut(axes, layout)
    _draw_bands(axes, layout, band / _TREE_WIDTH)
    beside, baseline = 1 + _PADDING / _TREE_WIDTH, 0.3 * _FONT_SIZE / pitch
    for word, row in zip(layout.labels, layout.rows, strict=False):
        axes.text(beside, row + baseline, word, font=font, transform=axes.get_yaxis_transform())
    return figure


def _draw_axis(axes: Axes, measure: str, on_top_too: bool) -> None:
    axes.set(xlabel=measure, yticks=[])
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x")
    axes.locator_params(axis="x", nbins=6)
    if on_top_too:
        axes.spines["top"].set_visible(True)
        axes.tick_params(top=True, labeltop=True)
        axes.set_title(measure, fontsize="medium", y=1, pad=24)


def _draw_branches(axes: Axes, layout: TreeLayout) -> None:
    x, y = layout.heights, layout.rows
    lines, colours = [], []
    for child, parent in layout.branches():
        corner = (x[parent], y[child])
        lines += [[(x[parent], y[parent]), corner], [corner, (x[child], y[child])]]
        colours += [_colour(layout.clusters[parent]), _colour(layout.clusters[child])]
    branches = LineCollection(lines, colors=colours, linewidths=1.2, capstyle="round")
    axes.add_collection(branches, autolim=False)


def _draw_cut(axes: Axes, layout: TreeLayout) -> None:
    """A dashed line, if one height parts the clusters, with its label on the roomier side."""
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
    members: dict[int, list[float]] = {}
    for leaf in range(len(layout.labels)):
        members.setdefault(layout.clusters[leaf], []).append(layout.rows[leaf])
    for cluster, rows in members.items():
        band = Rectangle((1, min(rows) - 0.55), width, len(rows) + 0.1, clip_on=False)
        band.set(facecolor=_colour(cluster), alpha=0.16, transform=axes.get_yaxis_transform())
        axes.add_artist(band)


def _colour(cluster: int) -> str:
    return MUTED if cluster == ABOVE_CUT else COLOURS[cluster % len(COLOURS)]
