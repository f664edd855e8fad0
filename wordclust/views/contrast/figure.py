"""Draw the largest changes between two texts as a bar chart, with what changed beside each bar."""

from pathlib import Path
from textwrap import wrap

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from wordclust.classes.contrast.texts import TextContrast
from wordclust.files.streams import PathLike
from wordclust.runtime.reporting.progress import notice
from wordclust.views.contrast.wording import KEY, SCALE, counted, headline, what_changed
from wordclust.views.figures import COLOURS, INK, MUTED, figure_style, write_figure
from wordclust.views.fonts import choose_fonts, no_glyph_warnings
from wordclust.views.terminal import label

# Lengths are in points.
_INCH = 72
_FONT_SIZE, _PITCH, _LINE = 9, 16, 12.5
_MARGIN, _GAP, _BARS, _AXIS_ROOM = 14, 14, 170, 40
_LEAST_WIDTH = 560
_LETTER = 5  # the mean width of a letter, for wrapping the notes
_LONGEST_WORD = 24


def write_changes(contrast: TextContrast, names: tuple[str, str], top: int, path: PathLike) -> None:
    """Draw the `top` largest changes between two texts, which have these `names`, to `path`."""
    changes = [each for each in contrast.words if each.differs][:top]
    rows = [["word", "first", "second", "rarer in the second", "commoner in the second"]]
    rows += [
        [label(each.word, _LONGEST_WORD), *(f"{n:,}" for n in each.counts), *what_changed(each)]
        for each in changes
    ]
    texts = zip(("First", "Second"), names, contrast.tokens, strict=True)
    above = [
        f"{which} text: {label(name)}, {counted(tokens, 'token')}" for which, name, tokens in texts
    ]
    shown = f" These are the {len(changes)} largest changes." * (1 < len(changes) == top)
    above += [headline(contrast) + shown, *(label(each, len(each)) for each in contrast.cautions)]
    below = [KEY] * bool(changes) + [contrast.method] * bool(contrast.words)
    with figure_style(), no_glyph_warnings():
        families, problem = choose_fonts([*above, *(cell for row in rows for cell in row)])
        if problem and Path(path).suffix.lower() != ".svg":  # a browser brings its own fonts
            notice(problem)
        font = FontProperties(family=[*families, "sans-serif"], size=_FONT_SIZE)
        write_figure(_figure(rows, [each.size for each in changes], above, below, font), path)


def _figure(
    rows: list[list[str]],
    sizes: list[float],
    above: list[str],
    below: list[str],
    font: FontProperties,
) -> Figure:
    """Lay out a table whose first row is its titles, with a bar for each size, between notes."""
    # 1. Measure. A browser's own font may set the words a tenth wider.
    widths = [
        1.1
        * max(text_to_path.get_text_width_height_descent(cell, font, False)[0] for cell in cells)
        for cells in zip(*rows, strict=True)
    ]
    width = max(_LEAST_WIDTH, 2 * _MARGIN + sum(widths) + _BARS + _GAP * len(widths))
    letters = int((width - 2 * _MARGIN) / _LETTER)
    above, below = (
        [line for each in notes for line in wrap(each, letters)] for notes in (above, below)
    )
    table_top = _MARGIN + _LINE * (len(above) + 1)
    table_end = table_top + (_PITCH * len(rows) + _AXIS_ROOM) * bool(sizes)
    height = table_end + _LINE * len(below) + _MARGIN
    figure = Figure(figsize=(width / _INCH, height / _INCH))

    def put(x: float, y: float, text: str, colour: str, align: str = "left") -> None:
        style = {"fontproperties": font, "color": colour, "ha": align, "va": "center_baseline"}
        figure.text(x / width, 1 - y / height, text, style)

    # 2. Write the notes.
    for start, lines, colour in (_MARGIN, above, INK), (table_end, below, MUTED):
        for number, line in enumerate(lines):
            put(_MARGIN, start + _LINE * (number + 0.5), line, colour)
    if not sizes:
        return figure
    # 3. Write the word and its counts, draw its bar, and then say what changed.
    first_end = _MARGIN + widths[0] + _GAP + widths[1]
    bars = first_end + 2 * _GAP + widths[2]
    rarer = bars + _BARS + _GAP
    columns = [(_MARGIN, "left"), (first_end, "right"), (bars - _GAP, "right"), (rarer, "left")]
    columns.append((rarer + widths[3] + _GAP, "left"))
    for number, row in enumerate(rows):
        for (x, align), cell in zip(columns, row, strict=True):
            put(x, table_top + _PITCH * (number + 0.5), cell, INK if number else MUTED, align)
    tall = _PITCH * len(sizes)
    bottom = 1 - (table_top + _PITCH + tall) / height
    axes = figure.add_axes((bars / width, bottom, _BARS / width, tall / height))
    axes.barh(range(len(sizes)), sizes, height=0.65, color=COLOURS[0])
    axes.set(ylim=(len(sizes) - 0.5, -0.5), yticks=[], xlabel=f"size of the change, {SCALE}")
    axes.locator_params(axis="x", nbins=5)
    axes.grid(axis="x")
    return figure
