"""Show a comparison of clustering methods as a text table or as a figure."""

from typing import TYPE_CHECKING, Any

from wordclust.evaluate.compare import Comparison, Trial
from wordclust.files.streams import PathLike
from wordclust.runtime.reporting.messages import Message, Option
from wordclust.views.figures import COLOURS, INK, MUTED, figure_style, write_figure
from wordclust.views.terminal import aligned

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# For each field of a Trial: its column's heading, in two lines, and its format.
_COLUMNS = {
    "method": ("", "method", ""),
    "k": ("", "k", ","),
    "seconds": ("CPU", "seconds", ",.2f"),
    "ami": ("AMI", "(bits)", ".3f"),
    "class_perplexity": ("test:", "class", ",.1f"),
    "interpolated_perplexity": ("test:", "mixed", ",.1f"),
    "dev_perplexity": ("dev:", "mixed", ",.1f"),
    "many_to_one": ("tags:", "M-1", ".3f"),
    "v_measure": ("tags:", "V", ".3f"),
    "distortion": ("", "distortion", ",.7g"),
    "bic": ("", "BIC", ",.0f"),
    "aic": ("", "AIC", ",.0f"),
}
_PANELS = {
    "ami": "mutual information (bits)\nhigher is better, but may be overfitted",
    "dev_perplexity": "interpolated perplexity, dev text\nlower is better",
    "interpolated_perplexity": "interpolated perplexity, test text\nlower is better",
    "many_to_one": "many-to-one agreement with the tags\nhigher is better",
    "distortion": "distortion, as a share of the first\nlower is better",
    "seconds": "CPU seconds\nlower is better",
}
_DASHES = ("o-", "s--", "^:")  # tell apart the methods that share a colour
_RING: dict[str, Any] = {"marker": "o", "markersize": 12, "color": INK, "fillstyle": "none"}
_STAR: dict[str, Any] = {"marker": "*", "markersize": 13, "color": INK, "markeredgewidth": 0}


def comparison_text(comparison: Comparison) -> str:
    """Format a comparison as a table of its trials, with a key and a recommended method and k."""
    shown = {name: _COLUMNS[name] for name in _COLUMNS if _has(comparison.trials, name)}
    rows = [[*(column[line] for column in shown.values()), ""] for line in (0, 1)]
    elbows, recommended = comparison.elbows, comparison.recommended
    has_choice = len(comparison.trials) > len(recommended)
    marks = ["", ""]
    for trial in comparison.trials:
        values = [(getattr(trial, name), column[2]) for name, column in shown.items()]
        rows.append(
            [*("-" if value is None else format(value, form) for value, form in values), ""]
        )
        chosen = {"elbow": elbows[trial.method], "best k": recommended[trial.method]}
        marks.append(", ".join(name for name, k in chosen.items() if k == trial.k and has_choice))
    lines = [f"{a}  {b}".rstrip() for a, b in zip(aligned(rows).splitlines(), marks, strict=True)]
    notes = [
        "",
        "class, mixed: perplexity of the class trigram, alone and interpolated with the word",
        f"trigram. That has {comparison.word_perplexity:,.1f} on the test text by itself.",
        "CPU seconds: finding the classes once the text is read, on one thread.",
    ]
    return "\n".join([*lines, *notes, "", _advice(comparison)])


def _advice(comparison: Comparison) -> str:
    """Return a sentence that recommends the best trial's method and k, as command-line flags."""
    best, ks = comparison.best, {trial.k for trial in comparison.trials}
    choice = Message(Option("--method", best.method), " ", Option("-k", best.k))
    advice = f"Recommended, by perplexity on the dev text: {choice.with_flags}"
    if len(ks) > 1 and best.k == max(ks):
        return advice + "\nThat is the largest k tried, so a larger one may be better still."
    return advice


def write_comparison(comparison: Comparison, path: PathLike) -> None:
    """Draw a comparison as a figure with a panel for each measure, and write it to `path`.

    Each panel plots its measure against k, or by method if there is only one k.
    """
    from matplotlib.figure import Figure

    methods = comparison.by_method
    one_k = len(comparison.trials) == len(methods)
    names = [name for name in _PANELS if _has(comparison.trials, name)]
    if one_k:  # the distortions of different methods cannot be compared
        names = [name for name in names if name != "distortion"]
    columns, height = (len(names) + 1) // 2, 1.1 + 0.22 * len(methods) if one_k else 3.3
    with figure_style():
        figure = Figure(figsize=(3.5 * columns + 1.4, 2 * height), layout="constrained")
        legend: dict[str, Any] = {}
        for panel, name in enumerate(names, 1):
            axes = figure.add_subplot(2, columns, panel)
            axes.set_title(_PANELS[name], loc="left", fontsize="medium")
            axes.grid(axis="y")
            (_draw_dots if one_k else _draw_curves)(axes, comparison, name)
            if name == "interpolated_perplexity":
                rule = axes.axvline if one_k else axes.axhline
                rule(
                    comparison.word_perplexity, color=MUTED, linestyle="dashed", label="word model"
                )
            legend |= {str(line.get_label()): line for line in axes.lines}
        labels = sorted((name for name in legend if name[0] != "_"), key=lambda x: x not in methods)
        figure.legend([legend[x] for x in labels], labels, loc="outside right upper", frameon=False)
        write_figure(figure, path)


def _draw_dots(axes: "Axes", comparison: Comparison, name: str) -> None:
    """Plot the field `name` of the trials as one dot for each method, when there is only one k."""
    values = [getattr(trial, name) for trial in comparison.trials]
    label = f"k = {comparison.trials[0].k:,}"
    axes.plot(values, list(comparison.by_method), "o", color=COLOURS[0], label=label)
    axes.set_ylim(len(values) - 0.5, -0.5)


def _draw_curves(axes: "Axes", comparison: Comparison, name: str) -> None:
    """Plot the field `name` of the trials against k, with a curve for each method.

    The elbows and the recommended trial are marked on the measures that decide them.
    """
    for number, (method, trials) in enumerate(comparison.by_method.items()):
        if not _has(trials, name):
            continue
        unit = (trials[0].distortion or 1) if name == "distortion" else 1
        curve = {trial.k: getattr(trial, name) / unit for trial in trials}
        turn, colour = divmod(number, len(COLOURS))
        line = list(curve), list(curve.values()), _DASHES[turn % len(_DASHES)]
        axes.plot(*line, color=COLOURS[colour], markersize=4, label=method)
        bent = "distortion" if _has(trials, "distortion") else "ami"
        if name == bent and (k := comparison.elbows[method]):
            axes.plot([k], [curve[k]], linestyle="", label="elbow", **_RING)
        if name == "dev_perplexity" and method == (best := comparison.best).method:
            axes.plot(
                [best.k], [curve[best.k]], linestyle="", label="recommended", zorder=3, **_STAR
            )
    axes.set_xlabel("classes (k)")
    axes.locator_params(axis="x", integer=True, nbins=6, steps=[1, 2, 5, 10])


def _has(trials: list[Trial], name: str) -> bool:
    """Return whether any of the trials has a value for the field `name`."""
    return any(getattr(trial, name) is not None for trial in trials)
