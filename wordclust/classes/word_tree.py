"""A tree whose leaves are single words: what a dendrogram shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from wordclust.classes.hierarchy import Hierarchy
from wordclust.classes.methods import DEFAULT_TREE_METHOD, METHODS, choose_method
from wordclust.classes.methods.options import TreeOptions
from wordclust.runtime.arguments import require_kind, string_list, whole_number
from wordclust.runtime.arrays import Floats
from wordclust.runtime.errors import InputError
from wordclust.runtime.messages import Option
from wordclust.text.corpus.corpus import Counted, require_text

DEFAULT_TOP = 50


@dataclass(frozen=True, eq=False, repr=False)
class WordTree:
    """`words` and their SciPy `linkage`. `measure` says what the heights are."""

    words: list[str]
    linkage: Floats
    measure: str

    def __repr__(self) -> str:
        return f"<WordTree: {len(self.words):,} words by {self.measure}>"

    def _repr_html_(self) -> str:
        from wordclust.views.notebook import tree_html

        return tree_html(self)

    @property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self.linkage)

    def cut(self, k: int | None = None, *, height: float | None = None) -> list[list[str]]:
        """The clusters of words, where k are left or before the first merge above `height`."""
        labels = self.hierarchy.cut(k, height=height)
        clusters: list[list[str]] = [[] for _ in range(labels.max() + 1)]
        for word, label in zip(self.words, labels.tolist(), strict=True):
            clusters[label].append(word)
        return clusters


def require_tree(tree: WordTree) -> None:
    require_kind("the tree", tree, WordTree, "a WordTree, from word_tree")


def word_tree(
    text: Counted,
    words: Sequence[str] | None = None,
    *,
    top: int = DEFAULT_TOP,
    punctuation: bool = True,
    method: str = DEFAULT_TREE_METHOD,
    seed: int = 0,
    **options: Unpack[TreeOptions],
) -> WordTree:
    """The WordTree of the named `words`, or else of the `top` most frequent ones.

    `text` is a Corpus or BigramCounts. Without `punctuation`, a word needs a letter or a digit.
    The `options` are those of the `method`: the keywords of `context_vectors`, `distance`, `split`
    and `coherence`. Raises InputError if the text lacks a word, if there are fewer than two, or if
    the method builds no tree or does not take an option.
    """
    row, chosen = choose_method(method, options)
    if row.tree is None:
        builders = ", ".join(name for name, other in METHODS.items() if other.tree)
        raise InputError(f"{method} builds no tree of single words; choose from {builders}")
    seed = whole_number(Option("--seed"), seed, 0, floats=True)
    require_text(text)
    vocabulary = text.vocabulary
    if words is None:
        most = whole_number(Option("--top"), top, 2)
        candidates = vocabulary.most_frequent(len(vocabulary)).tolist()
    else:
        found = vocabulary.find_all(string_list("the words", words), text.reading)
        most, candidates = len(found), list(dict.fromkeys(found))
    if not punctuation:
        candidates = [place for place in candidates if _is_word(vocabulary.words[place])]
    ids = np.array(candidates[:most])
    if len(ids) < 2:
        aside = "" if punctuation else ", punctuation aside"
        raise InputError(f"a tree needs at least two different words{aside}")
    linkage, measure = row.tree(text, ids, seed, **chosen)
    return WordTree([vocabulary.words[place] for place in ids.tolist()], linkage, measure)


def _is_word(token: str) -> bool:
    return any(map(str.isalnum, token))
