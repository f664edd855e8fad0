"""Write a tree of words as a picture, as text, or in a format for other programs."""

import io
from pathlib import Path

import numpy as np

from wordclust.classes.word_tree import WordTree, require_tree
from wordclust.files.atomic import open_output, write_text
from wordclust.files.streams import PathLike, require_path
from wordclust.formats import newick
from wordclust.runtime.reporting.arguments import require_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.views.dendrogram.layout import TreeLayout, lay_out
from wordclust.views.dendrogram.text import tree_text
from wordclust.views.figures import figure_style, is_figure_path, write_figure
from wordclust.views.fonts import choose_fonts, no_glyph_warnings

_ROWS_BETWEEN_CLUSTERS = 0.4


def write_dendrogram(
    tree: WordTree,
    path: PathLike,
    *,
    k: int | None = None,
    height: float | None = None,
    cut: bool = True,
) -> None:
    """Write a tree of words to a file, with its counts and support where the format has room.

    tree     the WordTree to write
    path     the file. Its extension chooses the format: `.svg`, `.png`, `.pdf`, `.nwk` (Newick) or
             `.npy` (the linkage matrix). Other kinds of picture are refused; all else gets text
    k        in a picture or text, mark this many clusters; by default, the square root of the
             number of words
    height   mark the clusters that exist at this height instead
    cut      if false, mark no clusters at all

    Raises InputError if the tree or the format allows no such cut, or the file cannot be written.
    """
    require_tree(tree)
    require_path(path)
    check_cut(path, k, height, cut)
    suffix = Path(path).suffix.lower()
    if is_figure_path(path):
        _draw(tree, path, lay_out(tree, k, height, _ROWS_BETWEEN_CLUSTERS, cut=cut))
    elif suffix == ".nwk":
        write_text(path, newick.dump(tree))
    elif suffix == ".npy":
        np.save(content := io.BytesIO(), tree.linkage)  # NumPy cannot write to a pipe itself
        with open_output(path) as stream:
            stream.write(content.getvalue())
    else:
        write_text(path, tree_text(tree, k, height, cut=cut))


def check_cut(path: PathLike, k: int | None, height: float | None, cut: bool) -> None:
    """Raise InputError if `path` is a kind of picture that we cannot draw, or the cut is invalid.

    `k`, `height` and `cut` are as in `write_dendrogram`. They must agree, and suit the format.
    """
    if not cut and (k, height) != (None, None):
        no_cut = Option("--no-cut", in_python="cut=False")
        raise InputError(no_cut, " leaves no use for ", Option("-k"), " or ", Option("--height"))
    if Path(path).suffix.lower() in (".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff", ".eps"):
        raise InputError(f"cannot draw {path}; name a .svg, .png or .pdf file")
    if height is not None:
        require_number(Option("--height"), height)
        if not np.isfinite(height):
            raise InputError(Option("--height"), f" must be a number, not {height}")
    if Path(path).suffix.lower() in (".nwk", ".npy") and (k, height) != (None, None):
        raise InputError(
            f"{path} holds the whole tree and no clusters; leave out ",
            Option("-k"),
            " and ",
            Option("--height"),
        )


def _draw(tree: WordTree, path: PathLike, layout: TreeLayout) -> None:
    """Write the dendrogram as a picture, with a notice if some word may be drawn wrongly."""
    from wordclust.views.dendrogram.figure import tree_figure

    with figure_style(), no_glyph_warnings():
        families, problem = choose_fonts(layout.labels)
        write_figure(tree_figure(layout, tree.measure, families), path)
    if problem and Path(path).suffix.lower() != ".svg":
        notice(f"{problem}, or write .svg, whose words the viewer draws")
