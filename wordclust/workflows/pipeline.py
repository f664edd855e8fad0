"""Do the work of `run`: hold text out, cluster, measure the language models, and build a tree."""

from collections.abc import Sequence
from functools import partial
from typing import Any, Literal, NamedTuple

from wordclust.classes.build import cluster_words
from wordclust.classes.methods import DEFAULT_METHOD, METHODS
from wordclust.classes.word_classes import WordClasses
from wordclust.classes.word_tree import WordTree
from wordclust.lm.perplexity import PerplexityTable
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Message, Option
from wordclust.runtime.reporting.progress import inform, notice
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.held_out import split_corpus
from wordclust.training import train_model
from wordclust.views.report import default_tree


class Findings(NamedTuple):
    """Findings hold what `run` writes: classes, perplexities, a tree and the report's notes."""

    classes: WordClasses  # these and the tree are of the whole text
    perplexities: PerplexityTable
    with_own_classes: PerplexityTable  # of the word model mixed with these classes and no others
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
    vectors: str,
    bootstrap: int | None,
) -> Findings:
    """Cluster a corpus, measure what the classes do for a language model, and build a tree.

    `clustering` has the `method`, the `seed` and the method's options. `vectors` and `bootstrap`
    are for the tree of words, which is built by the same method if that can build one.
    """
    train, dev, test = split_corpus(corpus)
    notes = [
        "The classes cover the whole text. To measure them, classes and models were also made from "
        f"{train.tokens:,} tokens; {dev.tokens:,} more fit the weights, "
        f"and {test.tokens:,} test them."
    ]
    inform(notes[-1])
    if "init" in clustering:
        caveat = Message(
            "If the classes of ", Option("--init"), " came from this text, the gain is overstated."
        )
        notes.append(caveat.with_flags)
        notice(caveat)
    measured = cluster_words(train, k, **clustering)
    if sizes is None:
        # Whoever names a method or a k wants to know what those classes do alone.
        sizes = "auto" if k is None and clustering["method"] == DEFAULT_METHOD else []
    train_with = partial(
        train_model, train, dev, classes=measured, order=order, class_order=class_order
    )
    with_own_classes = train_with(sizes=[]).evaluate(test)
    perplexities = (
        train_with(sizes=sizes, **clustering).evaluate(test) if sizes else with_own_classes
    )
    classes = cluster_words(corpus, k, **clustering)
    method = METHODS[clustering["method"]]
    tree_options = clustering if method.tree else {"seed": clustering["seed"]}
    if not method.tree or "vectors" in method.defaults:
        tree_options = tree_options | {"vectors": vectors}
    if (tree := default_tree(corpus, bootstrap, **tree_options)) is None:
        raise InputError("a tree needs at least two different words")
    return Findings(classes, perplexities, with_own_classes, tree, notes)
