"""The speed of a saved model: whole process beside KenLM's `query`, and call by call."""

import shutil
import time
from collections.abc import Callable
from pathlib import Path

from texts import SCRATCH, markdown, parts, split
from timing import timed

import wordclust

_SENTENCES = 2000


def scoring() -> str:
    train = split("brown").train
    saved, arpa, binary = (SCRATCH / name for name in ("m.npz", "w.arpa", "w.bin"))
    cached = SCRATCH / "cached.npz"
    wordclust.save_model(wordclust.train_model(*parts("brown")[:2], cache=True), cached)
    model = wordclust.train_model(*parts("brown")[:2])
    wordclust.save_model(model, saved)
    runs = {
        "`wordclust perplexity`": timed("wordclust", "perplexity", saved, train),
        "`wordclust perplexity --per-line`": timed(
            "wordclust", "perplexity", saved, train, "--per-line"
        ),
    }
    runs["`wordclust perplexity`, with caches"] = timed("wordclust", "perplexity", cached, train)
    runs["`wordclust export --mixed-arpa`"] = timed(
        "wordclust", "export", saved, "--mixed-arpa", arpa
    )
    if shutil.which("query") and shutil.which("build_binary"):
        wordclust.write_arpa(model, arpa)
        timed("build_binary", arpa, binary)
        command = f"exec query -v summary {binary} < {train}"
        runs["`query -v summary`, the word trigram alone"] = timed("sh", "-c", command)
    whole = markdown(["command", "seconds", "MB"], [[name, *r.cells()] for name, r in runs.items()])
    return (
        f"Scoring the training text with the default mixture of {len(model.weights)} models.\n\n"
        f"{whole}\n\nFrom Python, once the compiled code is loaded; means over the test text.\n\n"
        f"{markdown(['call', 'milliseconds'], _calls(saved))}"
    )


def _calls(saved: Path) -> list[list[str]]:
    model, sentences = wordclust.load_model(saved), list(parts("brown")[2])[:_SENTENCES]
    steps = []
    for words in sentences:
        state = model.start()
        for word in words:
            steps.append((state, word))
            state = model.step(state, word)[1]
    calls = {
        "`load_model`": (wordclust.load_model, [(saved,)] * 3),
        "`score`, a sentence": (model.score, [(" ".join(words),) for words in sentences]),
        "`step`": (model.step, steps),
        "`next_words`, the best ten": (model.next_words, [(words[:5],) for words in sentences]),
    }
    return [[name, f"{_mean_seconds(*call) * 1000:.3g}"] for name, call in calls.items()]


def _mean_seconds(function: Callable[..., object], arguments: list[tuple]) -> float:
    function(*arguments[0])
    began = time.perf_counter()
    for each in arguments:
        function(*each)
    return (time.perf_counter() - began) / len(arguments)
