"""Calls from Python: a sensible value works, others get an InputError, and nothing else changes."""

import subprocess
import sys

import numpy as np
import pytest
from support import toy_sentences

import wordclust
from wordclust.cluster.kmeans import kmeans


@pytest.fixture(scope="module")
def classes(toy):
    return wordclust.cluster_words(toy, 5)


@pytest.mark.parametrize("kind", [np.int64, np.uint8, np.int16])
def test_any_kind_of_integer_works(kind, toy, classes, tmp_path):
    counts = wordclust.read_counts(toy_sentences(), min_count=kind(2), max_vocab=kind(200))
    wordclust.save_counts(counts, tmp_path / "counts.npz")
    assert wordclust.read_counts(tmp_path / "counts.npz").words == toy.words

    found = wordclust.cluster_words(toy, kind(5), effort=kind(2), seed=kind(0))
    wordclust.write_classes(found, tmp_path / "classes.json")
    assert wordclust.read_classes(tmp_path / "classes.json") == classes
    assert found.members(kind(1)) == classes.members(1)
    assert found.cut(kind(3)).k == 3

    model = wordclust.train_model(toy, sizes=[kind(3)], order=kind(2), class_order=kind(3))
    wordclust.save_model(model, tmp_path / "model.npz")
    assert len(wordclust.load_model(tmp_path / "model.npz").predict("_", top=kind(2))) == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda text, classes: wordclust.cluster_words(text, 5.0), "must be an integer"),
        (lambda text, classes: wordclust.cluster_words(text, "5"), "must be an integer"),
        (lambda text, classes: wordclust.cluster_words(text, 5, effort=1.5), "must be an integer"),
        (lambda text, classes: wordclust.cluster_words("a.txt", 5), "read the text first"),
        (lambda text, classes: kmeans(np.eye(4), 2.0), "must be an integer"),
        (lambda text, classes: wordclust.train_model(text, order=2.5), "must be an integer"),
        (lambda text, classes: wordclust.read_corpus(["the cat sat", "a dog"]), "lists of tokens"),
        (lambda text, classes: wordclust.read_corpus("x" * 300), "lists of tokens"),
        (lambda text, classes: wordclust.read_corpus(7), "must be a path"),
        (lambda text, classes: wordclust.score_classes(text, {"a": 0}), "must be WordClasses"),
        (lambda text, classes: wordclust.write_classes(classes, None), "a string or a Path"),
        (lambda text, classes: wordclust.save_counts(text, "x.npz"), "must be BigramCounts"),
        (lambda text, classes: wordclust.word_tree(text, "boat"), "a list of strings"),
        (lambda text, classes: wordclust.write_arpa(classes, "x"), "must be a LanguageModel"),
        (lambda text, classes: classes.members(-1), "no class -1"),
        (lambda text, classes: classes.members(5), "no class 5"),
        (lambda text, classes: classes.cut(2.5), "must be an integer"),
    ],
)
def test_a_wrong_kind_of_value_gets_one_line(call, message, toy, classes):
    with pytest.raises(wordclust.InputError, match=message):
        call(toy, classes)


_STATE_AROUND_CALLS = """
import logging, os, signal, sys, warnings
import numpy as np, scipy.linalg, distributed

def state():
    root, ours = logging.getLogger(), logging.getLogger("wordclust")
    return (
        dict(os.environ), root.level, root.handlers[:], ours.level, ours.handlers[:], np.geterr(),
        signal.getsignal(signal.SIGINT), sys.unraisablehook, warnings.showwarning,
        logging.getLogger("distributed.scheduler").handlers[:],
    )

before = state()
import wordclust
from wordclust.cli import main
wordclust.train_model(wordclust.read_corpus(sys.argv[1]), sizes=[3, 5])
assert main(["cluster", sys.argv[1], "-k", "5", "--scheduler", "local", "--threads", "1"]) == 0
assert state() == before, (before, state())
"""


def test_the_process_is_left_as_it_was(toy_file):
    pytest.importorskip("distributed", reason="needs the distributed extra")
    command = [sys.executable, "-c", _STATE_AROUND_CALLS, toy_file]
    done = subprocess.run(command, capture_output=True, text=True, env={})
    assert done.returncode == 0, done.stderr
