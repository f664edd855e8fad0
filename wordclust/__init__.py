"""Word classes from plain text: clustering, dendrograms and class language models.

    corpus = wordclust.read_corpus("brown", lowercase=True)
    classes = wordclust.cluster_words(corpus, k=200)
    classes.members("friday")

The public API is `__all__`, and the algorithms in `wordclust.cluster` and `wordclust.vectors`
that `docs/python.md` lists. Names load on first use, so that the command starts at once.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "runtime.errors": ("InputError",),
    "runtime.workers": ("workers",),
    "text.corpus": ("Corpus", "read_corpus"),
    "text.counts": ("BigramCounts",),
    "text.split": ("split_corpus",),
    "text.tags": ("with_tags",),
    "vectors.context": ("context_vectors",),
    "vectors.similar": ("similar_words",),
    "classes.alignment": ("complete_classes",),
    "classes.build": ("cluster_words", "cluster_words_softly"),
    "classes.word_classes": ("WordClasses",),
    "classes.word_tree": ("WordTree", "word_tree"),
    "lm.model": ("LanguageModel",),
    "lm.table": ("PerplexityTable",),
    "lm.train": ("train_model",),
    "evaluate.compare": ("compare_methods",),
    "evaluate.scores": ("score_classes",),
    "formats.arpa": ("write_arpa",),
    "formats.class_files": ("read_classes", "write_classes"),
    "formats.counts": ("read_counts", "save_counts"),
    "formats.model": ("load_model", "save_model"),
    "views.dendrogram": ("write_dendrogram",),
    "views.report": ("write_report",),
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}

__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'wordclust' has no attribute {name!r}")
    return getattr(import_module(f"wordclust.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
