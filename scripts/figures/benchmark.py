"""Time wordclust beside its peers, and write results/benchmark.md.

Name sections to run only those; the file keeps the others. All of it takes about 40 minutes,
and 5 GB of scratch space.
"""

import argparse
import compileall
import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import clusterers as tools
import numpy as np
from bases import arpa_files
from embeddings import embeddings
from sample_text import write_sample_text
from scoring import scoring
from texts import (
    RESULTS,
    SCRATCH,
    AbsentTextError,
    book,
    gcide,
    markdown,
    parts,
    split,
)
from timing import machine, other_version, timed

import wordclust

PEERS = ("wcluster", "mkcls", "clustercat", "lmplz", "query")
METHOD = """# Benchmark

Written by `scripts/benchmark`, on {machine}.
Times are wall-clock seconds of the whole process, and MB is its peak memory. A *first run* has
nothing compiled. A run under 12 seconds is the median of three. The machine's speed differed by
more than two times between some tables, so compare times only within one table.

The texts are lower-cased, one sentence a line. Of every ten documents of Brown and of the State of
the Union addresses (sotu), the ninth is dev text and the tenth test text. gcide is the dictionary
of Debian's `dict-gcide`, one paragraph a line.

[`wordclust score`](../docs/reference/clustering.md#measuring-classes) defines the measures.
Perplexity is that of a class bigram on the test text.
"""

# What a SciPy user would write. Our counts and vectors are its input, as they are ours.
_FASTCLUSTER = """
import sys, fastcluster, wordclust
from scipy.spatial.distance import squareform
vectors = wordclust.context_vectors(wordclust.read_counts(sys.argv[1]))[:10_000]
distances = squareform(1 - (vectors @ vectors.T).toarray(), checks=False)
fastcluster.linkage(distances.clip(0), "average", preserve_input=False)
"""


def language_models() -> str:
    train, dev, test = split("brown")
    arpa, rows = SCRATCH / "model.arpa", []
    for flags in ("", "--cache", "--sizes 200 --method brown"):
        run = timed(
            "wordclust", "lm", train, "--dev", dev, "--test", test, "--json", *flags.split()
        )
        perplexity = json.loads(run.output)["models"][-1]["perplexity"]
        label = f"Brown: `wordclust lm --dev --test {flags}".rstrip() + "`"
        rows.append([label, *run.cells(), f"{perplexity:.1f}"])
    for name, text in (("Brown", train), ("gcide", gcide())):
        run = timed("wordclust", "lm", text, "--arpa", arpa)
        rows.append([f"{name}: `wordclust lm --arpa`", *run.cells(), ""])
        if shutil.which("lmplz"):
            run = timed("lmplz", "-o", 3, "-S", "1G", "--text", text, "--arpa", arpa)
            rows.append([f"{name}: `lmplz -o 3 -S 1G`", *run.cells(), ""])
    return markdown(["command", "seconds", "MB", "interpolated perplexity"], rows)


def start_up() -> str:
    page = RESULTS.parent / "corpora/harbour.txt"
    commands = {
        "`cluster -k 5`, a page of prose": ("cluster", page, "-k", 5),
        "`run --tokenize`, a book": ("run", book(), "--tokenize", "-o", SCRATCH / "out"),
        "`compile`": ("compile",),
    }
    rows = [
        [
            name,
            *(timed("wordclust", *words, is_first_run=each).cells()[0] for each in (True, False)),
        ]
        for name, words in commands.items()
    ]
    return markdown(["command", "first run: seconds", "later"], rows)


def counting() -> str:
    count, classes = ("wordclust", "count", gcide()), SCRATCH / "gcide.paths"
    wordclust.write_classes(wordclust.cluster_words(wordclust.read_counts(gcide())), classes)
    runs = {"`phrases`": timed("wordclust", "phrases", gcide(), "-o", "phrases.tsv")}
    for flags in "", "--phrases phrases.tsv", "--tokenize", "--tokenize --threads 1":
        runs[f"`count {flags}".rstrip() + "`"] = timed(*count, *flags.split())
    runs["`apply`"] = timed("wordclust", "apply", classes, gcide(), "-o", os.devnull)
    return markdown(["command", "seconds", "MB"], [[name, *r.cells()] for name, r in runs.items()])


def scale() -> str:
    text, rows = SCRATCH / "sample.txt", []
    for tokens in 300_000_000, 1_000_000_000:
        write_sample_text(text, tokens)
        counted = timed("wordclust", "count", text, "--json")
        sizes = json.loads(counted.output)
        runs = {
            "count": counted,
            "cluster -k 100": timed("wordclust", "cluster", text, "-k", 100, "-o", "classes"),
        }
        for name, run in runs.items():
            for_each = f"{1e6 * run.megabytes / sizes['bigrams']:.0f}"
            rows.append(
                [f"`{name}`", f"{tokens:,}", f"{sizes['bigrams']:,}", *run.cells(), for_each]
            )
    text.unlink()
    method = (
        "The texts are made up, from a million words with Zipf's frequencies, so that their\n"
        "bigrams keep growing as real text's do."
    )
    headings = ["command", "tokens", "different bigrams", "seconds", "MB", "bytes a bigram"]
    return f"{method}\n\n{markdown(headings, rows)}"


def group_average() -> str:
    train = split("brown").train
    ours = "wordclust", "dendrogram", train, "--top", 10_000, "-o", SCRATCH / "tree.npy"
    runs = {
        "`wordclust dendrogram`": timed(*ours),
        "`wordclust dendrogram --vectors words`": timed(*ours, "--vectors", "words"),
        "that tree's vectors, by SciPy's sparse product and fastcluster": timed(
            sys.executable, "-c", _FASTCLUSTER, train
        ),
    }
    return markdown(["tool", "seconds", "MB"], [[name, *r.cells()] for name, r in runs.items()])


def exploring() -> str:
    commands = (
        "dendrogram --top 100 --vectors words",
        "dendrogram --top 100",
        "dendrogram --top 100 --bootstrap 100",
        "dendrogram --top 100 --bootstrap 100 --threads 1",
        "similar --like red,blue,green",
        "similar --like red,blue,green --vectors classes,passages",
    )
    rows = []
    for command in commands:
        name, *flags = command.split()
        rows.append(
            [f"`{command}`", *timed("wordclust", name, split("brown").train, *flags).cells()]
        )
    return markdown(["command", "seconds", "MB"], rows)


def contrasting() -> str:
    first, second = SCRATCH / "first.txt", SCRATCH / "second.txt"
    rows = []
    write_sample_text(sample := SCRATCH / "sample.txt", 20_000_000)
    texts = (gcide(), 1e6, []), (gcide(), 1e6, ["--threads", 1]), (sample, 1e7, [])
    for text, tokens, flags in texts:
        lines = text.read_text("utf-8").splitlines(keepends=True)
        totals = np.cumsum([line.count(" ") + 1 for line in lines])
        middle, end = np.searchsorted(totals, [tokens, 2 * tokens])
        first.write_text("".join(lines[:middle]), "utf-8")
        second.write_text("".join(lines[middle:end]), "utf-8")
        run = timed("wordclust", "contrast", first, "--against", second, *flags)
        rows.append([f"{tokens:,.0f}" + ", one thread" * bool(flags), *run.cells()])
    table = markdown(["tokens in each text", "seconds", "MB"], rows)
    return f"The shorter texts are parts of gcide, and the longer ones are made up.\n\n{table}"


def k_means() -> str:
    from sklearn.cluster import KMeans

    from wordclust.cluster.kmeans import kmeans

    corpus = parts("brown")[0]
    vectors, weights = wordclust.context_vectors(corpus), corpus.vocabulary.counts.astype(float)
    kmeans(vectors[:500], 5, weights=weights[:500])  # loads the compiled code
    fits = {
        "wordclust": lambda seed: kmeans(vectors, 100, weights=weights, seed=seed).distortion,
        "scikit-learn": lambda seed: (
            KMeans(100, n_init=1, random_state=seed).fit(vectors, sample_weight=weights).inertia_
        ),
    }
    rows = []
    for name, fit in fits.items():
        began = time.perf_counter()
        distortion = np.mean([fit(seed) for seed in range(3)])
        rows.append([name, f"{(time.perf_counter() - began) / 3:.2f}", f"{distortion:,.0f}"])
    method = "The fit alone, on the same sparse vectors weighted by frequency: the mean of 3 seeds."
    return f"{method}\n\n{markdown(['tool', 'seconds', 'distortion'], rows)}"


def _clusterers(corpus: str, k: int, *others: str) -> Callable[[], str]:
    return partial(tools.clusterer_table, corpus, k, [tools.OURS, *others, tools.CLUSTERCAT])


SECTIONS: dict[str, tuple[str, Callable[[], str]]] = {
    "brown-100": (
        "Brown, 100 classes",
        _clusterers(
            "brown",
            100,
            tools.FIRST_RUN,
            tools.GREEDY,
            tools.THOROUGH,
            tools.NO_SPELLING,
            tools.BROWN,
            tools.WCLUSTER,
            tools.MKCLS,
        ),
    ),
    "brown-1000": (
        "Brown, 1,000 classes",
        _clusterers("brown", 1000, tools.ONE_THREAD, tools.BROWN, tools.WCLUSTER),
    ),
    "sotu-100": ("sotu, 100 classes", _clusterers("sotu", 100, tools.WCLUSTER, tools.MKCLS)),
    "gcide-100": ("gcide, 100 classes", _clusterers("gcide", 100, tools.BROWN)),
    "gcide-1000": ("gcide, 1,000 classes", _clusterers("gcide", 1000, tools.BROWN)),
    "embeddings": ("word2vec and fastText, then k-means", embeddings),
    "start-up": ("Start-up and the first run", start_up),
    "scale": ("Up to a billion tokens", scale),
    "lm": ("Language models", language_models),
    "scoring": ("Scoring with Brown's model", scoring),
    "arpa": ("ARPA files", arpa_files),
    "counting": ("Reading gcide", counting),
    "exploring": ("Trees with support, and similar words, on Brown", exploring),
    "contrast": ("Contrasting two texts", contrasting),
    "group-average": ("A tree of Brown's top 10,000 words", group_average),
    "kmeans": ("k-means on all of Brown's words, k = 100", k_means),
}


def main() -> None:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="holds sphinx.arpa")
    parser.add_argument(
        "--against", type=Path, metavar="FOLDER", help="another checkout, whose times are printed"
    )
    args = parser.parse_args()
    other_version.extend([args.against.resolve()] if args.against else [])
    SECTIONS["arpa"] = SECTIONS["arpa"][0], partial(arpa_files, args.data)
    chosen = args.sections or list(SECTIONS)
    if unknown := set(chosen) - set(SECTIONS):
        parser.error(f"there is no section {unknown.pop()}")
    if missing := ", ".join(peer for peer in PEERS if not shutil.which(peer)):
        print(f"Not found on the PATH: {missing}")
    for checkout in RESULTS.parent, *other_version:  # as pip does when it installs a package
        compileall.compile_dir(checkout / "wordclust", quiet=1)
    subprocess.run(["wordclust", "compile"], check=True)
    path = RESULTS / "benchmark.md"
    method = METHOD.format(machine=machine())
    # The page names one machine, so another's sections are not kept.
    old = path.read_text("utf-8") if path.exists() else ""
    old = old if machine() in old.partition("\n## ")[0] else ""
    bodies = dict(re.findall(r"^## ([^\n]*)\n\n(.*?)\n(?=\n## |\Z)", old, re.DOTALL | re.MULTILINE))
    for title, measure in map(SECTIONS.__getitem__, chosen):
        try:
            bodies[title] = measure()
        except (wordclust.InputError, AbsentTextError) as error:
            print(f"Skipped {title}: {error}")
            continue
        print(f"\n## {title}\n\n{bodies[title]}\n", flush=True)
        titles = [title for title, _ in SECTIONS.values() if title in bodies]
        path.write_text(method + "".join(f"\n## {t}\n\n{bodies[t]}\n" for t in titles), "utf-8")


if __name__ == "__main__":
    main()
