"""The pipeline of `run`: hold text out, cluster, measure the language models, build a tree."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from wordclust.classes.build import cluster_words
from wordclust.classes.methods import DEFAULT_METHOD, METHODS
from wordclust.classes.word_classes import WordClasses
from wordclust.classes.word_tree import WordTree, word_tree
from wordclust.lm.perplexity import PerplexityTable
from wordclust.lm.train import train_model
from wordclust.runtime.progress import inform, notice
from wordclust.text.corpus import Corpus
from wordclust.text.split import split_corpus
from wordclust.views.report import TREE_WORDS


class Findings(NamedTuple):
    train: Corpus
    classes: WordClasses
    perplexities: PerplexityTable
    tree: WordTree
    notes: list[str]


def run_pipeline(
    corpus: Corpus,
    k: int | None,
    clustering: dict[str, Any],
    *,
    sizes: Sequence[int] | Literal["auto"] | None,
    order: int,
    class_order: int | None,
) -> Findings:
    """`clustering` has the `method`, the `seed` and the method's options."""
    train, dev, test = split_corpus(corpus)
    notes = [
        f"Classes and models come from {train.tokens:,} tokens ({len(train.words):,} words); "
        f"{dev.tokens:,} more fit the weights, and {test.tokens:,} test the models."
    ]
    inform(notes[-1])
    if "init" in clustering:
        notes.append("If the classes of --init came from this text, the gain is overstated.")
        notice(notes[-1])
    classes = cluster_words(train, k, **clustering)
    if sizes is None:
        # Whoever names a method or a k wants to know what those classes do alone.
        sizes = "auto" if k is None and clustering["method"] == DEFAULT_METHOD else []
    model = train_model(
        train,
        dev,
        classes=classes,
        sizes=sizes,
        order=order,
        class_order=class_order,
        **(clustering if sizes else {}),
    )
    tree_options = clustering if METHODS[clustering["method"]].tree else {}
    tree_options = tree_options | {"top": TREE_WORDS}
    tree = word_tree(train, **tree_options)
    return Findings(train, classes, model.evaluate(test), tree, notes)
