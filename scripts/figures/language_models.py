"""The perplexities of results/: on Brown, with the mixed ARPA file, and on the Penn Treebank."""

import json
from pathlib import Path

from curve import write_curve
from texts import RESULTS, SCRATCH, SPLIT, markdown, parts, public_file, write_result
from timing import machine, timed

import wordclust
from wordclust.lm.export.approximate import mixed_listing
from wordclust.views.figures import COLOURS, figure_style, write_figure
from wordclust.views.summaries import perplexity_text
from wordclust.workflows.arpa_files import evaluate_with

_BROWN_ET_AL = ["244", "271", "236"]  # word, class and interpolated trigrams
_BUDGETS = (300_000, 1_100_000, 2_500_000, None, 11_000_000)
_TREEBANK = """# The Penn Treebank

Written by `scripts/reproduce treebank --data FOLDER`, where the folder holds Mikolov's split
(`ptb.train.txt`, `ptb.valid.txt` and `ptb.test.txt`) of the Penn Treebank (Marcus, Santorini and
Marcinkiewicz 1993). Weights are fitted on the dev text. Perplexity is over all {tokens:,}
test tokens, `<unk>` among them. The published figures, except the LSTM's, are from table 4.1 of
Mikolov's thesis (2012)."""
_PUBLISHED_STATIC = [
    ["Kneser-Ney 5-gram", "141.2"],
    ["an ensemble of class models, with that 5-gram", "126.3"],
    ["a small LSTM (TensorFlow's tutorial)", "115.9"],
    ["a recurrent network, with that 5-gram", "105.7"],
]
_PUBLISHED_CACHED = [
    ["Kneser-Ney 5-gram", "125.7"],
    ["an ensemble of class models, with that 5-gram", "115.6"],
    ["a recurrent network, with that 5-gram", "97.5"],
]


def perplexity() -> None:
    train, dev, test = parts("brown")

    def measured(**options: object) -> wordclust.PerplexityTable:
        return wordclust.train_model(train, dev, **options).evaluate(test)

    single = {
        "200 `brown` classes": measured(sizes=[200], method="brown"),
        "200 `exchange` classes": measured(sizes=[200]),
        "100 `group-average` classes": measured(sizes=[100], method="group-average"),
    }
    write_curve(single["200 `brown` classes"], RESULTS / "interpolation.svg")
    rows = [
        [name, *(f"{model.perplexity:.1f}" for model in table.models), f"{table.gain:.1%}"]
        for name, table in single.items()
    ]
    rows.append(["Brown et al. (1992), 1,000 classes", *_BROWN_ET_AL, f"{1 - 236 / 244:.1%}"])
    model, five = (
        wordclust.train_model(train, dev, cache=True),
        measured(sizes=[], order=5, cache=True),
    )
    default = model.evaluate(test)
    write_result(
        "perplexity.md",
        f"# Perplexity\n\n{SPLIT} Weights are fitted on the dev text. Figures are on the test text,"
        " with\nunseen words left out.",
        "## One class trigram beside the word trigram",
        markdown(["classes", "word", "class", "interpolated", "gain"], rows),
        "Brown et al. trained on another, far larger text, so compare only the shape: a model "
        "of their\nclasses is worse than the word model, and the two together beat both.",
        "![Cross-entropy against the weight of 200 brown classes](interpolation.svg)",
        "## The default mixture",
        "This is with `--cache`. Without it, the mixture is the row `static`. The caches start "
        "empty at\neach document. In the benchmark the test text is one file, "
        "so they are never emptied.",
        f"```text\n{perplexity_text(default)}\n```",
        "The class models have order 4, so the fair baseline is the Kneser-Ney word 5-gram: "
        f"{five['static'].perplexity:.1f},\nor {five['interpolated'].perplexity:.1f} with the same "
        "caches of words.",
        *_mixed_arpa(model, test, default),
    )


def _mixed_arpa(
    model: wordclust.LanguageModel, test: wordclust.Corpus, table: wordclust.PerplexityTable
) -> list[str]:
    from matplotlib.figure import Figure

    sizes, figures, rows = [], [], []
    for budget in _BUDGETS:
        listing = mixed_listing(model.symbols, model.mixture, budget)
        sizes.append(sum(len(listed.symbols) for listed in listing) / 1e6)
        figures.append(evaluate_with(model, test, listing)["mixed-arpa"].perplexity)
        rows.append(
            [f"{sizes[-1]:.1f}" + (" (default)" if budget is None else ""), f"{figures[-1]:.1f}"]
        )
    with figure_style():
        figure = Figure(figsize=(6.4, 4), layout="constrained")
        axes = figure.add_subplot()
        axes.plot(sizes, figures, "o-", color=COLOURS[0], linewidth=2, label="the mixed ARPA file")
        for name, label, colour in (("word", "the word trigram", 1), ("static", "the mixture", 2)):
            axes.axhline(table[name].perplexity, color=COLOURS[colour], linestyle="--", label=label)
        axes.set(xlabel="millions of n-grams", ylabel="perplexity (lower is better)", xlim=0)
        axes.grid(axis="y")
        axes.legend(frameon=False, loc="upper right", bbox_to_anchor=(1, 0.92))
        write_figure(figure, RESULTS / "mixed-arpa.svg")
    return [
        "## The mixture in one trigram ARPA file",
        markdown(["millions of n-grams", "perplexity"], rows),
        "![The file's perplexity against its n-grams](mixed-arpa.svg)",
    ]


def treebank(data: Path | None) -> None:
    train, dev, test = (
        public_file(data, f"ptb.{part}.txt*") for part in ("train", "valid", "test")
    )
    ours = []
    for flags in ([], ["--cache"]):
        command = "wordclust", "lm", train, "--dev", dev, "--test", test, "--order", 5, "--json"
        run = timed(*command, *flags, "-o", SCRATCH / "treebank.npz")
        table = json.loads(run.output)
        name = (
            " ".join(["`wordclust lm --order 5", *flags])
            + f"`, trained in {run.seconds:.0f} seconds"
        )
        ours.append([name, f"{table['models'][-1]['perplexity_with_oov']:.1f}"])
    write_result(
        "treebank.md",
        _TREEBANK.format(tokens=table["tokens"]),
        "## Without a cache",
        markdown(["model", "perplexity"], [ours[0], *_PUBLISHED_STATIC]),
        "The networks carry a state from sentence to sentence, which the other models do not.",
        "## With a cache",
        markdown(["model", "perplexity"], [ours[1], *_PUBLISHED_CACHED]),
        f"Machine: {machine()}.",
    )
