"""Helpers that several test modules share."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "wordclust"]
posix_only = pytest.mark.skipif(
    os.name == "nt", reason="needs what Windows lacks: bash, signals, links, /dev or file modes"
)

# A tiny grammar whose word classes are known, so that a test can ask for them back.
TOY_CLASSES = {
    "determiner": ["the", "a", "every", "that"],
    "adjective": ["old", "quiet", "red", "small", "tired"],
    "noun": ["boat", "harbour", "gull", "sailor", "rope", "lamp", "net", "keeper"],
    "verb": ["sees", "finds", "follows", "mends", "wants", "leaves"],
    "preposition": ["near", "under", "beside"],
    "stop": [".", "!"],
}
# Bigrams cannot tell its verbs from its prepositions: both stand between a noun and a determiner.
TOY_PARTITION = {
    frozenset(TOY_CLASSES["verb"] + TOY_CLASSES["preposition"]),
    *(frozenset(TOY_CLASSES[name]) for name in ("determiner", "adjective", "noun", "stop")),
}


def toy_tagged(sentences=600, seed=0):
    """Sentences of (word, class name) pairs."""
    rng = np.random.default_rng(seed)

    def phrase():
        return ["determiner", *["adjective"] * int(rng.integers(2)), "noun"]

    def word(name):
        weights = 1 / np.arange(1, len(TOY_CLASSES[name]) + 1)
        return str(rng.choice(TOY_CLASSES[name], p=weights / weights.sum()))

    def shape():
        place = ["preposition", *phrase()] if rng.random() < 0.4 else []
        return [*phrase(), "verb", *phrase(), *place, "stop"]

    return [[(word(name), name) for name in shape()] for _ in range(sentences)]


def toy_sentences(sentences=600, seed=0):
    return [[word for word, _ in pairs] for pairs in toy_tagged(sentences, seed)]


def random_sentences(seed, words=25, sentences=60):
    """Zipfian nonsense, with rare words, ties and words that follow themselves."""
    rng = np.random.default_rng(seed)
    weights = 1 / np.arange(1, words + 1)
    return [
        [f"w{i}" for i in rng.choice(words, rng.integers(1, 9), p=weights / weights.sum())]
        for _ in range(sentences)
    ]


TOPICS = [[f"{topic}{number}" for number in range(4)] for topic in ("sea", "law", "art")]


def topical_sentences(seed=0):
    """Runs of sentences on one topic at a time. Every topic's words have the same neighbours."""
    rng = np.random.default_rng(seed)
    return [
        ["the", str(rng.choice(TOPICS[run % 3])), "of", "a", str(rng.choice(TOPICS[run % 3])), "."]
        for run in range(30)
        for _ in range(30)
    ]


def as_text(sentences):
    return "".join(" ".join(words) + "\n" for words in sentences)


def partition(classes):
    """The classes as sets of words, whatever their numbers."""
    return {frozenset(classes.members(label)) for label in range(classes.k)}


def run_process(*arguments, env=None, **options):
    """Run the command as a real process, for tests of pipes, signals and locales."""
    command = [*COMMAND, *map(str, arguments)]
    environment = os.environ | (env or {})
    return subprocess.run(command, capture_output=True, env=environment, timeout=200, **options)
