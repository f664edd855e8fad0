"""Our clusterers beside wcluster, mkcls and clustercat: time, memory and quality."""

import json
import shutil
from pathlib import Path

from texts import RESULTS, SCRATCH, gcide, markdown, parts, split
from timing import machine, timed

import wordclust

_OUTPUT = SCRATCH / "classes"
_COMMANDS = {
    "wordclust": "wordclust cluster {text} -k {k} -o {out}",
    "wordclust, first run": "wordclust cluster {text} -k {k} -o {out}",
    "wordclust --effort 0": "wordclust cluster {text} -k {k} -o {out} --effort 0",
    "wordclust --effort 4": "wordclust cluster {text} -k {k} -o {out} --effort 4",
    "wordclust --spelling 0": "wordclust cluster {text} -k {k} -o {out} --spelling 0",
    "wordclust --threads 1": "wordclust cluster {text} -k {k} -o {out} --threads 1",
    "wordclust --method brown": "wordclust cluster {text} -k {k} -o {out} --method brown",
    "wcluster --threads 2": "wcluster --text {text} --c {k} --threads 2 --paths {out}",
    "mkcls -n2": "mkcls -c{k} -n2 -p{text} -V{out} opt",
    "clustercat --threads 2 --min-count 1": (
        "clustercat --in {text} --classes {k} --threads 2 --min-count 1 --out {out}"
    ),
}
OURS, FIRST_RUN, GREEDY, THOROUGH, NO_SPELLING, ONE_THREAD, BROWN, WCLUSTER, MKCLS, CLUSTERCAT = (
    _COMMANDS
)

# A run of over half an hour is timed once, and its row is kept here. Delete it to time it again.
_SLOW_RUNS = RESULTS / "slow-runs.json"
_SLOW = {("brown", 1000, WCLUSTER)}


def clusterer_table(corpus: str, k: int, tools: list[str]) -> str:
    text = gcide() if corpus == "gcide" else split(corpus).train
    train, _, test = (
        (wordclust.read_counts(text), None, None) if corpus == "gcide" else parts(corpus)
    )
    kept = json.loads(_SLOW_RUNS.read_text("utf-8")) if _SLOW_RUNS.exists() else {}
    rows = []
    for tool in tools:
        key = f"{corpus}, k = {k}, {tool}"
        if key in kept:
            rows.append({"tool": f"`{tool}` (once, on {kept[key].pop('on')})", **kept[key]})
        elif shutil.which(_COMMANDS[tool].split()[0]):
            words = [word.format(text=text, k=k, out=_OUTPUT) for word in _COMMANDS[tool].split()]
            seconds, megabytes = timed(*words, is_first_run=tool == FIRST_RUN).cells()
            cells = {"seconds": seconds, "MB": megabytes, **quality(_OUTPUT, train, test)}
            rows.append({"tool": "its first run" if tool == FIRST_RUN else f"`{tool}`", **cells})
            if (corpus, k, tool) in _SLOW:
                slow = {key: cells | {"on": machine().split(",")[0]}}
                _SLOW_RUNS.write_text(json.dumps(kept | slow, indent=2) + "\n", "utf-8")
    size = f"{train.tokens:,} tokens and {len(train.words):,} words."
    return f"{size}\n\n{markdown(list(rows[0]), [list(row.values()) for row in rows])}"


def quality(path: Path, train: wordclust.Corpus, test: wordclust.Corpus | None) -> dict[str, str]:
    scores = wordclust.score_classes(train, wordclust.read_classes(path), test=test)
    cells = {
        "perplexity": (scores.perplexity, 1),
        "many-to-one": (scores.many_to_one, 3),
        "rare words": (scores.rare_many_to_one, 3),
        "AMI": (scores.ami, 3),
    }
    return {
        name: f"{value:.{digits}f}" for name, (value, digits) in cells.items() if value is not None
    }
