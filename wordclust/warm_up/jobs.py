"""Define the warm-ups: small jobs that between them call every kernel, and so compile it.

Each shares as few kernels as it can with the others, so that two processes can take one each.
"""

from collections.abc import Callable, Mapping
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

import wordclust
from wordclust.classes.contexts.options import CLASSES, kinds_in, vectors_for_exploring
from wordclust.runtime.compiling.jit import is_stored

_WORDS = 12
_CLASSES = 3


class WarmUp(NamedTuple):
    """A WarmUp is a small job on made-up text, whose only purpose is to compile some kernels."""

    perform: Callable[[], object]
    last_kernel: str  # the last that the job calls: once that is on disk, so are the others

    @property
    def is_done(self) -> bool:
        """Return whether this job's kernels are already compiled and on disk."""
        return is_stored(resolve_name(f"wordclust.{self.last_kernel}"))


def _text() -> "wordclust.Corpus":
    numbers = np.random.default_rng(0).integers(_WORDS, size=(100, 6))
    return wordclust.read_corpus([[f"w{each}" for each in row] for row in numbers.tolist()])


def _classes(text: "wordclust.Corpus") -> "wordclust.WordClasses":
    return wordclust.WordClasses(text.words, np.arange(_WORDS) % _CLASSES)


def _merging() -> None:
    from wordclust.cluster.brown import brown

    brown(np.ones((_WORDS, _WORDS), np.int64), _CLASSES)


def _exchanging() -> None:
    from wordclust.cluster.exchange import exchange

    exchange(np.eye(_WORDS, dtype=np.int64), _CLASSES, start=np.arange(_WORDS) % _CLASSES, effort=0)


def _scoring(cache: bool = False) -> "wordclust.LanguageModel":
    text = _text()
    return wordclust.train_model(text, text, classes=_classes(text), cache=cache)


def _drawing_a_tree() -> None:
    wordclust.word_tree(_text(), vectors="words")


def _predicting() -> None:
    _scoring(cache=True).adapted([["w0", "w1", "w0", "w1"]]).next_words(["w0", "w1"])


def _using_arpa_files() -> None:
    with TemporaryDirectory() as folder:
        path = Path(folder, "model.arpa")
        wordclust.write_arpa(_scoring(), path, mixed=True, max_ngrams=10 * _WORDS)
        model = wordclust.load_model(path)
    model.score("w0 w1")
    model.next_words(["w0"])


def _other_methods() -> None:
    text = _text()
    for method in ("kmeans", "kmedoids"):
        wordclust.cluster_words(text, _CLASSES, method=method)
    wordclust.word_tree(text, method="divisive", vectors="words")


def _ordering_a_tree() -> None:
    from wordclust.cluster.brown import BrownWindow

    BrownWindow(_text().counts.matrix, 2).replay([[0, 1]])


def _tokenizing() -> None:
    wordclust.tokenize("A long text. " * 1000)


def _joining_phrases() -> None:
    wordclust.read_corpus([["w0", "w1"]], phrases=["w0 w1"])


MERGING = WarmUp(_merging, "cluster.brown.merges:take_steps")
EXCHANGING = WarmUp(_exchanging, "cluster.exchange.moves:commit")
SCORING = WarmUp(_scoring, "lm.mixture.weights:mix")
DRAWING_A_TREE = WarmUp(_drawing_a_tree, "cluster.group_average:_merge_best")
# The longest come first, and so do those that others build on.
ALL = (
    MERGING,
    EXCHANGING,
    SCORING,
    DRAWING_A_TREE,
    WarmUp(_other_methods, "cluster.divisive:_move_rows"),
    WarmUp(_ordering_a_tree, "cluster.brown.merges:merge_pair"),
    WarmUp(_using_arpa_files, "lm.components.backoff_model:_add_next"),
    WarmUp(_predicting, "lm.cache.class_cache:_add_changes"),
    WarmUp(_tokenizing, "text.tokenize.pieces:_copy"),
    WarmUp(_joining_phrases, "text.phrases:_close_gaps"),
)


def of_method(method: str) -> tuple[WarmUp, ...]:
    """Return the warm-ups for the slowest kernels that clustering by this method will need."""
    return {"exchange": (MERGING, EXCHANGING), "brown": (MERGING,)}.get(method, ())


def of_vectors(options: Mapping[str, Any]) -> tuple[WarmUp, ...]:
    """Return the warm-ups that a tree or a list of similar words needs, given its options."""
    return of_method("exchange") if CLASSES in kinds_in(vectors_for_exploring(options)) else ()


def of_tree(method: str, options: Mapping[str, Any]) -> tuple[WarmUp, ...]:
    """Return the warm-ups that a tree of words by this method needs, given its options."""
    if method == "brown":
        return of_method(method)
    return of_vectors(options) + ((DRAWING_A_TREE,) if method == "group-average" else ())
