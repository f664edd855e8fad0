"""Other people's ARPA files: what classes do for them, and how fast they load and score."""

import json
import re
import shutil
import subprocess
from functools import cache
from itertools import product
from pathlib import Path
from statistics import fmean

from texts import (
    SCRATCH,
    AbsentTextError,
    Split,
    gcide,
    markdown,
    parts,
    public_file,
    split,
    spoken,
    write_result,
)
from timing import timed
from vocabularies import characters, first_lines, four_symbols, phones, subwords

import wordclust

_METHOD = """# Improving an ARPA file

Written by `scripts/reproduce base --data FOLDER`. Figures are perplexities on test text, without
the words that no model knows. Defaults were chosen on dev text. The folder holds `enw.gold.gz`
([tags](tags.md)), and two files of PocketSphinx: `cmudict-en-us.dict`, and its stock model
`en-us.lm.bin` as `sphinx.arpa`. The stock model is measured on Brown without punctuation,
hyphens or numerals. This first table measures the whole mixture."""
_NO_DEV = """## The written file, with no dev text

Each base is `lmplz`'s model of Brown's training text or of its first 500 lines, in the unit named.
For "four kinds of character", each character is a vowel, a consonant, a space or something else.
The subwords are SentencePiece's BPE. The command is `lm --base FILE --mixed-arpa OUT`, and
KenLM's `query` measures both files. A dash means that `lm` said that classes cannot help, and left
the model as it was."""
_SMALL = 500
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
    order = "" if "-o" in flags else "-o 3"
    command = f"lmplz -S 1G --discount_fallback {order} {flags}".split()
    command += ["--text", text, "--arpa", path]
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
        _NO_DEV,
        written_files(data),
        "## Brown's file adapted to news",
        "From the lower-cased Wall Street Journal, sentences 1–4,000 are the text, 20,001–21,000 "
        "dev text\nand 30,001–33,000 test text.",
        markdown(["command", "perplexity"], adapted),
        "## Brown's file at other sizes",
        markdown(["file", "n-grams", "perplexity"], _sizes()),
        *_new_words(),
    )


def written_files(data: Path | None, part: str = "test") -> str:
    """Tabulate KenLM's perplexities on one `part` of the texts, for bases and their new files."""
    units: dict[str, tuple[Split, int]] = {
        "four kinds of character": (four_symbols(), 5),
        "characters, trigram": (characters(), 3),
        "characters": (characters(), 6),
        "phones": (phones(data), 4),
        "300 subwords": (subwords(300), 4),
        "5,000 subwords": (subwords(5000), 3),
        "words": (split("brown"), 3),
    }
    files = {}
    for unit, (texts, order) in units.items():
        name = unit if "gram" in unit else f"{unit}, {order}-gram"
        small = first_lines(texts, _SMALL)
        files[name] = lmplz(texts.train, f"-o {order}"), texts
        files[f"{name}, `--prune 0 2`"] = lmplz(texts.train, f"-o {order} --prune 0 2"), texts
        files[f"{name}, {_SMALL} lines"] = lmplz(small.train, f"-o {order}"), texts
    files["PocketSphinx's stock model"] = public_file(data, "sphinx.arpa*"), spoken()
    rows = []
    for name, (path, texts) in files.items():
        command = ["wordclust", "lm", "--base", path, "--mixed-arpa", SCRATCH / "better.arpa"]
        said = subprocess.run(command, check=True, capture_output=True, text=True).stderr
        before, after = (_by_kenlm(each, getattr(texts, part)) for each in (path, command[-1]))
        changes = [f"{new / old - 1:+z.1%}" for old, new in zip(before, after, strict=True)]
        if "cannot be expected to help" in said and set(changes) == {"+0.0%"}:
            changes = ["–", "–"]
        rows.append([name, f"{ngrams_in(path):,}", f"{before[0]:.2f}", *changes])
    return markdown(["base", "n-grams", "perplexity", "change", "with unseen words"], rows)


def _by_kenlm(arpa: Path, text: Path) -> list[float]:
    """Return the perplexities that KenLM's `query` prints: without unseen words, and with them."""
    with text.open("rb") as stream:
        done = subprocess.run(
            ["query", "-v", "summary", arpa],
            stdin=stream,
            check=True,
            capture_output=True,
            text=True,
        )
    return list(map(float, re.findall(r"OOVs:\s+(\S+)", done.stdout)[1::-1]))


def _sizes() -> list[list[str]]:
    train, dev, test = split("brown")
    theirs = wordclust.load_model(lmplz(train))
    cut = lmplz(train, "--prune 0 1 1")
    improved = wordclust.train_model(dev=wordclust.read_corpus(dev), base=theirs)
    twice = 2 * ngrams_in(lmplz(train))
    files = {
        "`lmplz --prune 0 1 1`": cut,
        "`export --mixed-arpa --max-ngrams`": _exported(theirs, "pruned", ngrams_in(cut)),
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
    for (name, model), roomy in product(models.items(), (False, True)):
        plain = _exported(model, "without")
        budget = max(ngrams_in(plain) + 1_000_000, 5_000_000) if roomy else None
        path = _exported(model.with_words(names), "added", budget)
        without, added = wordclust.load_model(plain), wordclust.load_model(path)
        gains, changes = [], []
        for words in test:
            scores = [*words, "</s>"], added.full_scores(words), without.full_scores(words)
            for word, (after, _, _), (before, _, is_unseen) in zip(*scores, strict=True):
                if word in names:
                    gains.append(after - added.score(word, bos=False, eos=False))
                elif not is_unseen:
                    changes.append(before - after)
        more = f"{ngrams_in(path) - ngrams_in(plain):,}"
        name += f", with `--max-ngrams {budget}`" * roomy
        rows.append([name, more, f"{10 ** fmean(gains):.2f}", f"{10 ** fmean(changes) - 1:+.1%}"])
    return [
        "## New words",
        f"The test text's {len(names)} unseen proper nouns ({len(gains):,} tokens) are added as "
        f"like\n*{' '.join(_LIKES)}*, and exported.\nThe ratio says how much likelier a "
        "new word is in its real contexts than as a unigram,\nas a geometric mean. "
        "At 1, the context does not help.",
        markdown(["added to", "more n-grams", "ratio", "perplexity of the other words"], rows),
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
