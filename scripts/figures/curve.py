"""The plot of cross-entropy against the weight of the class models."""

from wordclust.files.streams import PathLike
from wordclust.lm.perplexity import INTERPOLATED, PerplexityTable
from wordclust.views.figures import COLOURS, figure_style, write_figure


def write_curve(table: PerplexityTable, path: PathLike) -> None:
    """Draw the table's curve for one fixed weight, and the level that the fitted weights reach."""
    from matplotlib.figure import Figure

    weights, entropies = zip(*table.curve, strict=True)
    best, lowest = min(table.curve, key=lambda point: point[1])
    fitted = table[INTERPOLATED].cross_entropy
    with figure_style():
        figure = Figure(figsize=(6.4, 4), layout="constrained")
        axes = figure.add_subplot()
        name = f"one fixed weight (lowest: {lowest:.3f} at {best:g})"
        axes.plot(weights, entropies, color=COLOURS[0], linewidth=2, label=name)
        axes.plot(best, lowest, "o", color=COLOURS[0], clip_on=False)
        name = f"weights fitted on dev text ({fitted:.3f})"
        axes.axhline(fitted, color=COLOURS[1], linestyle="--", linewidth=1.2, label=name)
        models = "class model" if len(table.weights) == 2 else "class models together"
        axes.set(xlim=(0, 1), xlabel=f"weight of the {models} (0 is the word model alone)")
        axes.set(ylabel="cross-entropy on the test text (bits a token)")
        axes.grid(axis="y")
        axes.legend(frameon=False)
        write_figure(figure, path)
