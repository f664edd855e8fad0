"""Time wordclust beside its peers, and write results/benchmark.md.

Name sections to run only those; the file keeps the others. All of it takes about 20 minutes.
"""

import argparse
import json
import os
import re
import shutil
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import clusterers as tools
import numpy as np
from bases import arpa_files
from scoring import scoring
from texts import RESULTS, SCRATCH, AbsentTextError, gcide, markdown, parts, split, ten_vocabularies
from timing import machine, timed

import wordclust

PEERS = ("wcluster", "mkcls", "clustercat", "lmplz", "query")
METHOD = """# Benchmark

Written by `scripts/benchmark`. Times are wall-clock seconds of the whole process, after the first
compile, and MB is its peak memory. A run under 12 seconds is the median of three. Times vary by up
to a half from run to run, so compare them only within one table.

The texts are lower-cased, one sentence a line. Of every ten documents of Brown and of the State of
the Union addresses (sotu), the ninth is dev text and the tenth test text. gcide is the dictionary
of Debian's `dict-gcide`, one paragraph a line.

The measures of classes are those of
[`wordclust score`](../docs/reference/clustering.md#measuring-classes).
Perplexity, on the test text, is better when lower. Many-to-one is the agreement with Brown's tags,
and "rare words" the same for words seen once or twice. AMI is mutual information in the training
text, which rewards overfitting.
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
    run = timed("wordclust", "run", "brown", "--lowercase", "-o", SCRATCH / "out", "--json")
    perplexity = json.loads(run.output)["models"][-1]["perplexity"]
    rows.append(["`wordclust run brown --lowercase`", *run.cells(), f"{perplexity:.1f}"])
    for name, text in (("Brown", train), ("gcide", gcide())):
        run = timed("wordclust", "lm", text, "--arpa", arpa)
        rows.append([f"{name}: `wordclust lm --arpa`", *run.cells(), ""])
        if shutil.which("lmplz"):
            run = timed("lmplz", "-o", 3, "-S", "1G", "--text", text, "--arpa", arpa)
            rows.append([f"{name}: `lmplz -o 3 -S 1G`", *run.cells(), ""])
    return markdown(["command", "seconds", "MB", "interpolated perplexity"], rows)


def counting() -> str:
    count, classes = ("wordclust", "count", "-o", SCRATCH / "counts.npz"), SCRATCH / "gcide.paths"
    wordclust.write_classes(wordclust.cluster_words(wordclust.read_counts(gcide())), classes)
    tiny = RESULTS.parent / "corpora/harbour.txt"
    runs = {
        "gcide: `wordclust count`": timed(*count, gcide()),
        "gcide: `wordclust count --tokenize`": timed(*count, gcide(), "--tokenize"),
        "gcide: `wordclust apply`": timed("wordclust", "apply", classes, gcide(), "-o", os.devnull),
        "a page of prose: `wordclust cluster -k 5`": timed("wordclust", "cluster", tiny, "-k", 5),
        "`wordclust --help`": timed("wordclust", "--help"),
    }
    return markdown(["command", "seconds", "MB"], [[name, *r.cells()] for name, r in runs.items()])


def scale() -> str:
    rows = []
    for name, text in (("gcide", gcide()), ("ten copies", ten_vocabularies())):
        counted = timed("wordclust", "count", text, "--json")
        clustered = timed("wordclust", "cluster", text, "-o", SCRATCH / "classes")
        sizes = [f"{size:,}" for size in json.loads(counted.output).values()]
        rows.append([name, *sizes, *counted.cells(), *clustered.cells()])
    method = (
        "Memory follows the different words and bigrams, which plain copies would not add "
        "to. So in\neach of ten copies of gcide, all but the 5,000 commonest words begin with the "
        "copy's letter.\n`cluster` goes from the text to 100 classes."
    )
    headings = [
        "text",
        "tokens",
        "words",
        "bigrams",
        "`count`: seconds",
        "MB",
        "`cluster`: seconds",
        "MB",
    ]
    return f"{method}\n\n{markdown(headings, rows)}"


def group_average() -> str:
    train, tree = split("brown").train, SCRATCH / "tree.npy"
    runs = {
        "`wordclust dendrogram`": timed(
            "wordclust", "dendrogram", train, "--top", 10_000, "-o", tree
        ),
        "SciPy's sparse product, then fastcluster": timed(
            sys.executable, "-c", _FASTCLUSTER, train
        ),
    }
    return markdown(["tool", "seconds", "MB"], [[name, *r.cells()] for name, r in runs.items()])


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
    "scale": ("Two million words", scale),
    "lm": ("Language models", language_models),
    "scoring": ("Scoring with Brown's model", scoring),
    "arpa": ("ARPA files", arpa_files),
    "counting": ("Counting and start-up", counting),
    "group-average": ("A tree of Brown's top 10,000 words", group_average),
    "kmeans": ("k-means on all of Brown's words, k = 100", k_means),
}


def main() -> None:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="holds sphinx.arpa")
    args = parser.parse_args()
    SECTIONS["arpa"] = SECTIONS["arpa"][0], partial(arpa_files, args.data)
    chosen = args.sections or list(SECTIONS)
    if unknown := set(chosen) - set(SECTIONS):
        parser.error(f"there is no section {unknown.pop()}")
    missing = ", ".join(peer for peer in PEERS if not shutil.which(peer))
    absent = f" Not found on the PATH: {missing}." if missing else ""
    print(f"Machine: {machine()}.{absent}")
    _compile()
    path = RESULTS / "benchmark.md"
    old = path.read_text("utf-8") if path.exists() else ""
    bodies = dict(re.findall(r"^## ([^\n]*)\n\n(.*?)\n(?=\n## |\Z)", old, re.DOTALL | re.MULTILINE))
    for title, measure in map(SECTIONS.__getitem__, chosen):
        try:
            bodies[title] = f"{measure()}\n\nMachine: {machine()}.{absent}"
        except (wordclust.InputError, AbsentTextError) as error:
            print(f"Skipped {title}: {error}")
            continue
        print(f"\n## {title}\n\n{bodies[title]}\n", flush=True)
        titles = [title for title, _ in SECTIONS.values() if title in bodies]
        path.write_text(METHOD + "".join(f"\n## {t}\n\n{bodies[t]}\n" for t in titles), "utf-8")


def _compile() -> None:
    corpus = wordclust.read_corpus(RESULTS.parent / "corpora/harbour.txt", tokenize=True)
    wordclust.word_tree(corpus)
    model = wordclust.train_model(corpus, cache=True)
    wordclust.write_arpa(model, SCRATCH / "model.arpa", mixed=True)
    wordclust.cluster_words(corpus, 5)


if __name__ == "__main__":
    main()
