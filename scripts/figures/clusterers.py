"""Our clusterers beside wcluster, mkcls and clustercat: time, memory and quality."""

import json
import shutil
from pathlib import Path

import numpy as np
from texts import RESULTS, SCRATCH, gcide, markdown, parts, split
from timing import timed

import wordclust
from wordclust.classes.alignment import class_bigrams

_OUTPUT = SCRATCH / "classes"
_COMMANDS = {
    "wordclust": "wordclust cluster {text} -k {k} -o {out}",
    "wordclust --effort 0": "wordclust cluster {text} -k {k} -o {out} --effort 0",
    "wordclust --effort 5": "wordclust cluster {text} -k {k} -o {out} --effort 5",
    "wordclust --threads 1": "wordclust cluster {text} -k {k} -o {out} --threads 1",
    "wordclust --method brown": "wordclust cluster {text} -k {k} -o {out} --method brown",
    "wcluster --threads 2": "wcluster --text {text} --c {k} --threads 2 --paths {out}",
    "mkcls -n2": "mkcls -c{k} -n2 -p{text} -V{out} opt",
    "clustercat --threads 2 --min-count 1": (
        "clustercat --in {text} --classes {k} --threads 2 --min-count 1 --out {out}"
    ),
}
OURS, GREEDY, THOROUGH, ONE_THREAD, BROWN, WCLUSTER, MKCLS, CLUSTERCAT = _COMMANDS

# A run of over half an hour is timed once, and its row is kept here. Delete it to time it again.
_SLOW_RUNS = RESULTS / "slow-runs.json"
_SLOW = {("brown", 1000, WCLUSTER)}
_DISCOUNT = 0.75


def clusterer_table(corpus: str, k: int, tools: list[str]) -> str:
    text = gcide() if corpus == "gcide" else split(corpus).train
    train, *held_out = [wordclust.read_counts(text)] if corpus == "gcide" else parts(corpus)
    kept = json.loads(_SLOW_RUNS.read_text("utf-8")) if _SLOW_RUNS.exists() else {}
    rows = []
    for tool in tools:
        key = f"{corpus}, k = {k}, {tool}"
        if key in kept:
            rows.append([f"`{tool}` (timed once)", *kept[key]])
        elif shutil.which(tool.split()[0]):
            words = [word.format(text=text, k=k, out=_OUTPUT) for word in _COMMANDS[tool].split()]
            cells = timed(*words).cells() + quality(_OUTPUT, train, held_out[-1:])
            rows.append([f"`{tool}`", *cells])
            if (corpus, k, tool) in _SLOW:
                _SLOW_RUNS.write_text(json.dumps(kept | {key: cells}, indent=2) + "\n", "utf-8")
    headings = ["tool", "seconds", "MB", "AMI", "perplexity", "many-to-one"][: len(rows[0])]
    size = f"{train.tokens:,} tokens and {len(train.words):,} words."
    return f"{size}\n\n{markdown(headings, rows)}"


def quality(path: Path, train: wordclust.Corpus, tests: list[wordclust.Corpus]) -> list[str]:
    classes = wordclust.read_classes(path)
    scores = wordclust.score_classes(train, classes)
    cells = [f"{scores.ami:.3f}"]
    cells += [f"{_bigram_perplexity(train, test, classes):.1f}" for test in tests]
    return cells + ([] if scores.many_to_one is None else [f"{scores.many_to_one:.3f}"])


def _bigram_perplexity(
    train: wordclust.Corpus, test: wordclust.Corpus, classes: wordclust.WordClasses
) -> float:
    """A plain class bigram with absolute discounting: simple, so that it favours no tool."""
    labels, k = classes.labels_of(train.words), classes.k
    pairs = class_bigrams(train, labels, k).toarray()
    sizes = pairs.sum(axis=0)
    direct = (pairs - _DISCOUNT).clip(0) / pairs.sum(axis=1, keepdims=True).clip(1)
    transitions = direct + np.outer(1 - direct.sum(axis=1), sizes / sizes.sum())
    # Test words by training id, where the boundary is −2 and an unseen word −1.
    ids = np.array([-2, *(train.vocabulary.ids.get(w, -1) for w in test.spellings)])[test.stream]
    stream = np.append(np.where(labels < 0, k, labels), [k + 1, k])[ids]
    counts = np.append(train.vocabulary.counts, [sizes[-1], 0])[ids[1:]]
    before, after = stream[:-1][counts > 0], stream[1:][counts > 0]
    likelihoods = transitions[before, after] * counts[counts > 0] / sizes[after]
    return float(np.exp(-np.log(likelihoods).mean()))
