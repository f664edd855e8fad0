"""Other people's ARPA files: what classes do for them, and how fast they load and score."""

import json
import shutil
import subprocess
from functools import cache
from pathlib import Path
from statistics import fmean

from texts import (
    SCRATCH,
    AbsentTextError,
    gcide,
    markdown,
    parts,
    public_file,
    split,
    spoken,
    write_result,
)
from timing import timed

import wordclust

_METHOD = """# Improving an ARPA file

Written by `scripts/reproduce base --data FOLDER`. Figures are perplexities on test text, without
the words that no model knows. Defaults were chosen on dev text. The folder holds `enw.gold.gz`
([tags](tags.md)), and `sphinx.arpa`: PocketSphinx's stock model `en-us.lm.bin`, as an ARPA file.
That is measured on Brown without punctuation, hyphens or numerals."""
_LIKES = [
    "john",
    "smith",
    "mary",
    "james",
    "brown",
    "washington",
    "london",
    "george",
    "texas",
    "paul",
]
_NEWS_LINES = {"train": slice(4000), "dev": slice(20_000, 21_000), "test": slice(30_000, 33_000)}


@cache
def lmplz(text: Path, flags: str = "") -> Path:
    if not shutil.which("lmplz"):
        raise AbsentTextError("it needs KenLM's lmplz on the PATH")
    path = SCRATCH / f"{text.stem}{flags.replace(' ', '')}.arpa"
    command = [*f"lmplz -o 3 -S 1G {flags}".split(), "--text", text, "--arpa", path]
    subprocess.run(command, check=True, capture_output=True)
    return path


def base(data: Path | None) -> None:
    brown = split("brown")
    files = {
        "`lmplz -o 3` of Brown": (lmplz(brown.train), brown),
        "the same, `--prune 0 0 1`": (lmplz(brown.train, "--prune 0 0 1"), brown),
        "`lmplz -o 3` of the State of the Union": (lmplz(split("sotu").train), split("sotu")),
        "PocketSphinx's stock model": (public_file(data, "sphinx.arpa*"), spoken()),
    }
    rows = []
    for name, (path, texts) in files.items():
        plain = _perplexities("--base", path, "--test", texts.test)
        fitted = _perplexities("--base", path, "--test", texts.test, "--dev", texts.dev)
        rows.append([name, plain["base"], plain["interpolated"], fitted["interpolated"]])
    train, dev, test = _news(data)
    adapting = train, "--base", lmplz(brown.train), "--dev", dev, "--test", test
    adapted = [
        [f"`{' '.join(['lm TEXT --base FILE', *flags])}`", found["interpolated"]]
        for flags in (["--sizes", "none"], [], ["--cache"])
        for found in [_perplexities(*adapting, *flags)]
    ]
    write_result(
        "base.md",
        _METHOD,
        markdown(["file", "alone", "`lm --base`", "with `--dev`"], rows),
        "## Brown's file adapted to news",
        "From the lower-cased Wall Street Journal, sentences 1–4,000 are the text, 20,001–21,000 "
        "dev text\nand 30,001–33,000 test text.",
        markdown(["command", "perplexity"], adapted),
        "## Brown's file at other sizes",
        markdown(["file", "n-grams", "perplexity"], _sizes()),
        *_new_words(),
    )


def _sizes() -> list[list[str]]:
    train, dev, test = split("brown")
    theirs = wordclust.load_model(lmplz(train))
    cut = lmplz(train, "--prune 0 1 1")
    improved = wordclust.train_model(dev=wordclust.read_corpus(dev), base=theirs)
    twice = 2 * ngrams_in(lmplz(train))
    files = {
        "`lmplz --prune 0 1 1`": cut,
        "pruned by `export --max-ngrams`": _exported(theirs, "pruned", ngrams_in(cut)),
        "improved with no text, at twice its size": _exported(improved, "twice", twice),
    }
    tables = (wordclust.load_model(path).evaluate(test) for path in files.values())
    return [
        [name, f"{ngrams_in(path):,}", f"{table['word'].perplexity:.1f}"]
        for (name, path), table in zip(files.items(), tables, strict=True)
    ]


def _new_words() -> list[str]:
    from nltk.corpus import brown

    train, dev, test = parts("brown")
    proper = {word.lower() for word, tag in brown.tagged_words() if tag.split("-")[0] == "NP"}
    names = dict.fromkeys(sorted(proper.intersection(test.words) - set(train.words)), _LIKES)
    models = {
        "the default mixture": wordclust.train_model(train, dev),
        "`lmplz`'s file": wordclust.load_model(lmplz(split("brown").train)),
    }
    rows = []
    for name, model in models.items():
        without = wordclust.load_model(_exported(model, "without"))
        added = wordclust.load_model(_exported(model.with_words(names), "added"))
        gains, changes = [], []
        for words in test:
            scores = [*words, "</s>"], added.full_scores(words), without.full_scores(words)
            for word, (after, _, _), (before, _, is_unseen) in zip(*scores, strict=True):
                if word in names:
                    gains.append(after - added.score(word, bos=False, eos=False))
                elif not is_unseen:
                    changes.append(before - after)
        rows.append([name, f"{10 ** fmean(gains):.2f}", f"{10 ** fmean(changes) - 1:+.1%}"])
    return [
        "## New words",
        f"The test text's {len(names)} unseen proper nouns ({len(gains):,} tokens) are added as "
        f"like\n*{' '.join(_LIKES)}*, and exported.\nThe ratio is the geometric mean of their "
        "probability where they occur, over their unigram.",
        markdown(["added to", "ratio", "perplexity of the other words"], rows),
    ]


def _exported(model: wordclust.LanguageModel, name: str, max_ngrams: int | None = None) -> Path:
    wordclust.write_arpa(model, SCRATCH / name, mixed=True, max_ngrams=max_ngrams)
    return SCRATCH / name


def ngrams_in(arpa: Path) -> int:
    with arpa.open(encoding="utf-8") as file:
        header = file.read(200).partition("\n\n")[0].splitlines()[1:]
    return sum(int(line.partition("=")[2]) for line in header)


def arpa_files(data: Path | None = None) -> str:
    arpa = lmplz(gcide())
    binary = SCRATCH / "gcide.bin"
    (empty := SCRATCH / "word.txt").write_text("the\n", "utf-8")
    runs = {
        "`wordclust perplexity`, one word": timed("wordclust", "perplexity", arpa, empty),
        "`build_binary`": timed("build_binary", arpa, binary),
        "`wordclust perplexity`, all of gcide": timed("wordclust", "perplexity", arpa, gcide()),
        "`query -v summary`, binary file": timed(
            "sh", "-c", f"exec query -v summary {binary} < {gcide()}"
        ),
    }
    files = {"Brown's": lmplz(split("brown").train), "gcide's": arpa}
    if data is not None:
        files["PocketSphinx's"] = public_file(data, "sphinx.arpa*")
    for name, path in files.items():
        command = "wordclust", "lm", "--base", path, "--dev", spoken().dev, "-o", SCRATCH / "m.npz"
        runs[f"`lm --base --dev`, {name} {ngrams_in(path) / 1e6:.1f} million"] = timed(*command)
    table = wordclust.load_model(arpa).mixture.components[0].table
    held = (table.nodes.nbytes + table.histories.nbytes) / len(table.nodes)
    return (
        f"`lmplz`'s trigram of gcide has {ngrams_in(arpa) / 1e6:.1f} million n-grams, held in "
        f"{held:.0f} bytes each.\n\n"
        + markdown(["command", "seconds", "MB"], [[name, *r.cells()] for name, r in runs.items()])
    )


def _perplexities(*arguments: object) -> dict[str, str]:
    command = ["wordclust", "lm", "--json", *map(str, arguments)]
    table = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return {row["name"]: f"{row['perplexity']:.1f}" for row in table["models"]}


def _news(data: Path | None) -> list[Path]:
    path = public_file(data, "enw.gold*")
    sentences = list(wordclust.read_corpus(path, input_format="conll", lowercase=True))
    for part, lines in _NEWS_LINES.items():
        text = "".join(" ".join(words) + "\n" for words in sentences[lines])
        (SCRATCH / f"news.{part}.txt").write_text(text, "utf-8")
    return [SCRATCH / f"news.{part}.txt" for part in _NEWS_LINES]
