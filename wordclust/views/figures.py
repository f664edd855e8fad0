"""Save Matplotlib figures with the same bytes every time, leaving global settings unchanged."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wordclust.files.atomic import open_output
from wordclust.files.streams import PathLike
from wordclust.runtime.reporting.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers, without the faint yellow.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
INK, MUTED, FAINT = "#1f2328", "#6a717a", "#e4e6e9"

# For each format, the metadata to leave out so that the bytes do not depend on the time.
_METADATA: dict[str, dict[str, None]] = {
    ".svg": {"Date": None},
    ".png": {},
    ".pdf": {"CreationDate": None},
}
_STYLE: dict[str, Any] = {
    "svg.fonttype": "none",  # words stay text, which a browser shapes and a reader can search
    "svg.hashsalt": "wordclust",
    "text.parse_math": False,
    "text.color": INK,
    "font.size": 9,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": FAINT,
    "grid.linewidth": 0.6,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
}
_BEST_DPI, _LEAST_DPI, _MOST_PIXELS = 192, 60, 32_000  # viewers refuse a longer side


def is_figure_path(path: PathLike) -> bool:
    """Return whether the path ends in .svg, .png or .pdf."""
    return Path(path).suffix.lower() in _METADATA


def check_figure_path(path: PathLike) -> None:
    """Raise InputError unless the path ends in .svg, .png or .pdf."""
    if not is_figure_path(path):
        raise InputError(f"cannot draw to {path}; end its name with .svg, .png or .pdf")


def figure_style() -> AbstractContextManager[None]:
    """Return a context manager in which Matplotlib uses our style instead of the user's."""
    from matplotlib import style

    return style.context(["default", _STYLE])


def write_figure(figure: "Figure", path: PathLike) -> None:
    """Write a figure to a file as SVG, PNG or PDF, according to the path's extension."""
    check_figure_path(path)
    suffix = Path(path).suffix.lower()
    dpi = min(_BEST_DPI, int(_MOST_PIXELS / max(figure.get_size_inches())))
    if suffix == ".png" and dpi < _LEAST_DPI:
        raise InputError(f"the picture is too large to be legible in {path}; write .svg instead")
    with figure_style(), open_output(path) as stream:
        figure.savefig(stream, format=suffix[1:], dpi=max(dpi, 1), metadata=_METADATA[suffix])
