"""Agreement with part-of-speech tags on two public benchmarks, beside the published figures."""

from pathlib import Path

import numpy as np
from texts import markdown, public_file, write_result

import wordclust

_SEEDS = range(3)
LANGUAGES = {
    "enm": "English",
    "bgm": "Bulgarian",
    "etm": "Estonian",
    "hum": "Hungarian",
    "rom": "Romanian",
    "slm": "Slovene",
    "srm": "Serbian",
}
_PUBLISHED = [
    ["Brown clustering", "0.678", "0.630"],
    ["Clark (2003), with spelling", "0.712", "0.655"],
    ["Blunsom and Cohn (2011), a trigram HMM with spelling", "0.775", "0.697"],
    ["Yatbaz, Sert and Yuret (2012), with 126 million more tokens", "0.802", "0.721"],
]
_METHOD = """# Agreement with part-of-speech tags

Written by `scripts/reproduce tags --data FOLDER`. Each text is clustered whole, with its case kept,
into as many classes as it has tags. Our figures are means of three seeds, and
[`wordclust score`](../docs/reference/clustering.md#measuring-classes) defines them.
Published figures are from the tables of Yatbaz, Sert and Yuret, *Learning Syntactic Categories
Using Paradigmatic Representations of Word Context* (2012). The folder holds `enw.gold.gz` and the
like, from their repository, ai-ku/upos."""


def tags(data: Path | None) -> None:
    journal = _read(data, "enw")
    novels = {language: _read(data, name) for name, language in LANGUAGES.items()}
    settings = {"": {}, " --effort 4": {"effort": 4}, " --spelling 0": {"spelling": 0}}
    ours = [
        [f"`wordclust{flags}`", *_cells(_agreement(journal, **options))]
        for flags, options in settings.items()
    ]
    by_language = {
        language: [_agreement(text)[0], _agreement(text, spelling=0)[0]]
        for language, text in novels.items()
    }
    by_language["mean"] = np.mean(list(by_language.values()), axis=0)
    write_result(
        "tags.md",
        _METHOD,
        f"## The Wall Street Journal\n\n{journal.tokens:,} tokens with 45 tags, from the Penn "
        "Treebank (Marcus, Santorini and Marcinkiewicz 1993).\nNo default was chosen on this text.",
        markdown(["classes", "many-to-one", "V-measure"], ours + _PUBLISHED),
        "## MULTEXT-East\n\nOrwell's *1984* in seven languages, tagged by the MULTEXT-East project "
        "(Erjavec 2004). The figures are\nmany-to-one accuracy. Before 2012, the best published "
        "mean over these languages was 0.665.\nOur defaults were chosen partly on these texts.",
        markdown(
            ["language", "`wordclust`", "`--spelling 0`"],
            [[language, *_cells(figures)] for language, figures in by_language.items()],
        ),
    )


def _read(data: Path | None, name: str) -> wordclust.Corpus:
    return wordclust.read_corpus(public_file(data, f"{name}.gold*"), input_format="conll")


def _agreement(text: wordclust.Corpus, **options: float) -> np.ndarray:
    k = len(np.unique(text.tags))
    runs = (wordclust.cluster_words(text, k, seed=seed, **options) for seed in _SEEDS)
    scores = [wordclust.score_classes(text, classes) for classes in runs]
    return np.mean([(each.many_to_one, each.v_measure) for each in scores], axis=0)


def _cells(figures: np.ndarray) -> list[str]:
    return [f"{figure:.3f}" for figure in figures]
