"""What classes do for a CRF tagger that has little tagged text."""

from pathlib import Path

import numpy as np
import pycrfsuite
from texts import SCRATCH, markdown, parts, public_file, write_result

import wordclust
from wordclust.classes.spelling import signatures

_K, _SENTENCES = 1000, (200, 2000)
_METHOD = """# Classes in a tagger

Written by `scripts/reproduce tagger --data FOLDER`, where the folder holds wcluster's output
for the training text as `wcluster-c1000.paths`. A conditional random field (python-crfsuite)
learns from sentences
drawn at random from lower-cased Brown's training text, and is scored on all of its test text.
The baseline's features are the word and its two neighbours, its shape, and its last one to four
letters. The other rows add `classes.features` of those three words, from 1,000 classes of the
training text. For every tool, wordclust guesses the class of a word that it did not list.
"Unseen" tokens
are those whose word the tagged sentences lack. Figures are per cent of tokens tagged rightly."""


def tagger(data: Path | None) -> None:
    theirs = wordclust.read_classes(public_file(data, "wcluster-c1000.paths"))
    train, _, test = parts("brown")
    ours = wordclust.cluster_words(train, _K)
    tools = {
        "no classes": None,
        "wcluster": theirs,
        "`wordclust --spelling 0`": wordclust.cluster_words(train, _K, spelling=0),
        "`wordclust`": ours,
    }
    kept = "the same tagger, after `--keep` added the test text's words"
    examples, tests = _tagged(train), _tagged(test)
    order = np.random.default_rng(0).permutation(len(examples))
    rows: dict[str, list[float]] = {name: [] for name in [*tools, kept]}
    for size in _SENTENCES:
        chosen = [examples[place] for place in order[:size]]
        seen = {word for words, _ in chosen for word in words}
        for name, classes in tools.items():
            model = _train(chosen, classes)
            rows[name] += _accuracies(model, classes, tests, seen)
        rows[kept] += _accuracies(model, ours.extend(test), tests, seen)
    headings = [f"{size:,} sentences: {part}" for size in _SENTENCES for part in ("all", "unseen")]
    cells = [[name, *(f"{figure:.1f}" for figure in row)] for name, row in rows.items()]
    write_result("tagger.md", _METHOD, markdown(["classes", *headings], cells))


def _tagged(corpus: wordclust.Corpus) -> list[tuple[list[str], list[str]]]:
    tags = map(str, corpus.tags[corpus.stream != 0].tolist())
    return [(words, [next(tags) for _ in words]) for words in corpus]


def _features(words: list[str], classes: wordclust.WordClasses | None) -> list[dict[str, object]]:
    own = [{"word": word, **(classes.features(word) if classes else {})} for word in words]
    padded, rows = [{"word": "<s>"}, *own, {"word": "</s>"}], []
    for place, (shape, _) in enumerate(signatures(words)):
        suffixes = {f"suffix{size}": words[place][-size:] for size in range(1, 5)}
        window = {"before": padded[place], "own": own[place], "after": padded[place + 2]}
        rows.append({"shape": shape, **suffixes, **window})
    return rows


def _train(examples: list, classes: wordclust.WordClasses | None) -> pycrfsuite.Tagger:
    trainer = pycrfsuite.Trainer(params={"c2": 0.1, "max_iterations": 60}, verbose=False)
    for words, tags in examples:
        trainer.append(_features(words, classes), tags)
    trainer.train(str(SCRATCH / "tagger"))
    model = pycrfsuite.Tagger()
    model.open(str(SCRATCH / "tagger"))
    return model


def _accuracies(
    model: pycrfsuite.Tagger, classes: wordclust.WordClasses | None, tests: list, seen: set[str]
) -> list[float]:
    guesses = [tag for words, _ in tests for tag in model.tag(_features(words, classes))]
    is_right = np.equal(guesses, [tag for _, tags in tests for tag in tags])
    is_unseen = np.array([word not in seen for words, _ in tests for word in words])
    return [100 * is_right.mean(), 100 * is_right[is_unseen].mean()]
