"""Phrases and semantic classes, which complete Brown's paper, beside their peers."""

import time
from collections import Counter
from collections.abc import Callable, Mapping
from importlib.util import find_spec
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
from texts import (
    SCRATCH,
    AbsentTextError,
    markdown,
    parts,
    public_file,
    referee,
    split,
    write_result,
)
from timing import machine

import wordclust

_SEEDS = range(3)
_TOPICS, _PASSAGE, _LEADERS = 50, 300, 10
_METHOD = """# Phrases and meaning

Written by `scripts/reproduce paper --data FOLDER`, from Brown's [training text](benchmark.md) and
the Wall Street Journal of [the tags](tags.md). Times are on {machine}.
The settings were chosen on other text: the State of the Union addresses and gcide, and for phrases
also Brown's dev and test text and Universal Dependencies."""
_PHRASES = """## Phrases

The figures are the share of the first 100 and the first 1,000 phrases that WordNet (Princeton)
lists, or that the corpus mostly tags as a name. Many good phrases are neither, so these are lower
bounds. The seconds include reading the file. gensim has its default settings. Our method was
revised after it had been tried on the Journal, so that row is not a blind test."""
_SEMANTIC = f"""## Semantic classes

*Coherence* says how often a class's {_LEADERS} commonest words share a passage of {_PASSAGE}
tokens in the dev and test text, as the mean of their normalised pointwise mutual information. It
counts only *content words*, which are those seen ten times or more, without the 150 commonest.
There are {_TOPICS} classes.
scikit-learn's models see the content words, and a word joins the topic that has most of
its weight. Leaving words without a topic raises coherence, so the table shows how many have one."""
_MEANING = """## Meaning in `exchange`

These are 500 classes. [The benchmark](benchmark.md#word2vec-and-fasttext-then-k-means) defines the
measures, and has them for word2vec and fastText. The figures are means of three seeds."""


def paper(data: Path | None) -> None:
    if not (find_spec("gensim") and Path("/usr/share/wordnet").exists()):
        raise AbsentTextError("it needs gensim, and Debian's wordnet-base")
    journal = public_file(data, "enw.gold*")
    journal = wordclust.read_corpus(journal, input_format="conll", lowercase=True)
    brown = split("brown").train, _brown_tags()
    write_result(
        "phrases-and-meaning.md",
        _METHOD.format(machine=machine()),
        _PHRASES,
        _phrases({"Brown": brown, "the Journal": _journal_files(journal, data)}),
        "With the first 5,000 phrases joined, these are among 500 classes of Brown:",
        _classes_of_phrases(),
        _SEMANTIC,
        _semantic(),
        _MEANING,
        _meaning(*brown),
    )


def _timed(job: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    began = time.perf_counter()
    return job(*arguments, **options), time.perf_counter() - began


def _brown_tags() -> Path:
    from nltk.corpus import brown

    documents = [name for place, name in enumerate(brown.fileids()) if place % 10 < 8]
    lines = (
        " ".join(tag.removeprefix("FW-") for _, tag in sentence) + "\n"
        for sentence in brown.tagged_sents(documents)
    )
    (path := SCRATCH / "brown.tags").write_text("".join(lines), "utf-8")
    return path


def _journal_files(journal: wordclust.Corpus, data: Path | None) -> list[Path]:
    tags = wordclust.read_corpus(
        public_file(data, "enw.gold*"), input_format="conll", word_column=2, tag_column=1
    )
    paths = [SCRATCH / "journal.txt", SCRATCH / "journal.tags"]
    for path, corpus in zip(paths, (journal, tags), strict=True):
        path.write_text("".join(" ".join(words) + "\n" for words in corpus), "utf-8")
    return paths


def _phrases(texts: Mapping[str, Any]) -> str:
    from gensim.models.phrases import Phrases

    def ours(path: Path) -> list[str]:
        return [each.text for each in wordclust.find_phrases(wordclust.read_corpus(path))]

    def theirs(path: Path) -> list[str]:
        lines = map(str.split, path.read_text("utf-8").splitlines())
        scores = Phrases(lines, delimiter=" ").export_phrases()
        return sorted(scores, key=scores.get, reverse=True)[:1000]

    rows = []
    for name, (text, tags) in texts.items():
        for tool, find in ("`wordclust phrases`", ours), ("gensim's `Phrases`", theirs):
            found, seconds = _timed(find, text)
            right = referee("score_phrases").judge(text, tags, [tuple(p.split()) for p in found])
            shares = [f"{fmean(right[:100]):.2f}", f"{fmean(right):.3f}"]
            rows.append([f"{tool}, on {name}", *shares, f"{seconds:.1f}"])
    return markdown(["tool and text", "first 100", "first 1,000", "seconds"], rows)


def _classes_of_phrases() -> str:
    phrases = wordclust.find_phrases(parts("brown")[0], top=5000)
    classes = wordclust.cluster_words(
        wordclust.read_corpus(split("brown").train, phrases=phrases), 500
    )
    shown = "new_york", "in_spite_of", "according_to"
    rows = (f"{word:<14}{' '.join(classes.members(word)[:8])}" for word in shown)
    return "```text\n" + "\n".join(rows) + "\n```"


def _semantic() -> str:
    from sklearn.decomposition import NMF, LatentDirichletAllocation
    from sklearn.feature_extraction.text import CountVectorizer, TfidfTransformer

    train, *others = (path.read_text("utf-8").split() for path in split("brown"))
    held_out = [word for text in others for word in text]
    words = [word for word, n in Counter(train).most_common()[150:] if n >= 10 and word.isalpha()]
    passages = [train[start : start + _PASSAGE] for start in range(0, len(train), _PASSAGE)]
    counts = CountVectorizer(analyzer=list, vocabulary=words).transform(passages)

    def ours(seed: int) -> list[int]:
        classes = wordclust.cluster_words(parts("brown")[0], _TOPICS, method="semantic", seed=seed)
        return [-1 if classes[word] == classes["the"] else classes[word] for word in words]

    def lda(seed: int) -> list[int]:
        model = LatentDirichletAllocation(_TOPICS, random_state=seed)
        return model.fit(counts).components_.argmax(axis=0)

    def nmf(seed: int) -> list[int]:
        model = NMF(_TOPICS, random_state=seed)
        return model.fit(TfidfTransformer().fit_transform(counts)).components_.argmax(axis=0)

    def leaders(labels: list[int]) -> list[list[str]]:
        own = np.array(labels)
        return [[words[at] for at in np.flatnonzero(own == c)[:_LEADERS]] for c in np.unique(own)]

    rows, coherence = [], referee("score_topics").coherence
    for name, fit in ("`--method semantic`", ours), ("LDA", lda), ("NMF", nmf):
        labels, seconds = zip(*(_timed(fit, seed) for seed in _SEEDS), strict=True)
        figure = fmean(coherence(leaders(own), held_out) for own in labels)
        placed = np.mean(np.array(labels) >= 0)
        rows.append([name, f"{figure:.3f}", f"{placed:.0%}", f"{fmean(seconds):.1f}"])
    table = markdown(["method", "coherence", "content words with a topic", "seconds"], rows)
    samples = "\n".join(" ".join(own[:8]) for own in leaders(ours(0))[1::6])
    return f"{table}\n\nThese are every sixth of our classes:\n\n```text\n{samples}\n```"


def _meaning(text: Path, tags: Path) -> str:
    judge, (train, _, test) = referee("score_meaning"), parts("brown")
    nouns = judge.noun_categories(*(path.read_text("utf-8").split() for path in (text, tags)))
    rows = []
    for weight in 0, 1:
        figures = []
        for seed in _SEEDS:
            classes, seconds = _timed(
                wordclust.cluster_words, train, 500, meaning=weight, seed=seed
            )
            scores = wordclust.score_classes(train, classes, test=test)
            meanings = judge.score(*nouns, dict(classes)).values()
            figures.append([seconds, scores.perplexity, scores.rare_many_to_one, *meanings])
        means = np.mean(figures, axis=0)
        cells = [f"{each:.1f}" for each in means[:2]] + [f"{each:.3f}" for each in means[2:]]
        rows.append([f"`--meaning {weight}`", *cells])
    measures = ["perplexity", "rare words", "meaning: rarer nouns", "meaning: commoner"]
    return markdown(["option", "seconds", *measures], rows)
