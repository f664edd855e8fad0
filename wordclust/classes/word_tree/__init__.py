"""Build a tree whose leaves are single words, which is what a dendrogram shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Unpack

import numpy as np

from wordclust.classes.contexts.options import BOOTSTRAP, refuse_for_counts, vectors_for_exploring
from wordclust.classes.hierarchy import Hierarchy
from wordclust.classes.methods import DEFAULT_TREE_METHOD, METHODS, choose_method
from wordclust.classes.methods.method import BuiltTree
from wordclust.classes.methods.options import TreeOptions
from wordclust.classes.word_tree.facts import TreeFacts, caption_of
from wordclust.classes.word_tree.support import branch_support
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.arguments import require_kind, string_list, whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.text.corpus.asked_phrases import with_asked_phrases
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts, require_text
from wordclust.text.corpus.passages import parts_to_resample
from wordclust.text.reading import SWITCHES, Reading

DEFAULT_TOP = 50


@dataclass(frozen=True, eq=False, repr=False)
class WordTree:
    """A WordTree is a binary tree whose leaves are words. `word_tree` makes one.

    words     the leaves
    linkage   the merges, as SciPy's linkage matrix
    measure   what the heights of the merges are
    counts    the number of tokens of each word
    support   for each row of `linkage`, the share of resamplings that have its branch, from 0 to 1;
              None unless the tree was made with `bootstrap`
    facts     the size of the text, the method and its options, which `caption` puts in words
    caption   a few sentences that say how the tree was made
    """

    words: list[str]
    linkage: Floats
    measure: str
    counts: Ints | None = None
    support: Floats | None = None
    facts: TreeFacts | None = None

    def __repr__(self) -> str:
        return f"<WordTree: {len(self.words):,} words by {self.measure}>"

    def _repr_html_(self) -> str:
        from wordclust.views.notebook import tree_html

        return tree_html(self)

    @property
    def caption(self) -> str:
        """A few sentences that say how the tree was made, for the caption of a figure."""
        return caption_of(self.facts, len(self.words), self.measure) if self.facts else ""

    @property
    def hierarchy(self) -> Hierarchy:
        """The tree as a Hierarchy, whose leaves are indices in `words`."""
        return Hierarchy(self.linkage)

    def cut(self, k: int | None = None, *, height: float | None = None) -> list[list[str]]:
        """Cut the tree into clusters, and return the list of words in each.

        k        the number of clusters to leave
        height   instead of `k`: make only the merges before the first that is above this height
        """
        labels = self.hierarchy.cut(k, height=height)
        clusters: list[list[str]] = [[] for _ in range(labels.max() + 1)]
        for word, label in zip(self.words, labels.tolist(), strict=True):
            clusters[label].append(word)
        return clusters


def require_tree(tree: WordTree) -> None:
    """Raise InputError unless the argument is a WordTree."""
    require_kind("the tree", tree, WordTree, "a WordTree, from word_tree")


def word_tree(
    text: CorpusOrCounts,
    words: Sequence[str] | None = None,
    *,
    top: int = DEFAULT_TOP,
    punctuation: bool = True,
    method: str = DEFAULT_TREE_METHOD,
    bootstrap: int | None = None,
    seed: int = 0,
    **options: Unpack[TreeOptions],
) -> WordTree:
    """Return a WordTree in which the words that are used most alike join first.

    text          a Corpus or BigramCounts
    words         the leaves, among which may be phrases of a Corpus; by default,
                  the `top` most frequent words
    punctuation   if false, a leaf needs a letter or a digit
    method        any method that builds a tree
    bootstrap     the number of resamplings of the text from which to find each branch's support
    seed          for the random choices in finding classes and in resampling
    options       those of the method: the keywords of `context_vectors`, `distance`, `split` and
                  `coherence`. Here `vectors` is "classes" by default, or "words" if `weighting`,
                  `svd`, `window` or `contexts` is given

    Raises InputError if the text lacks a word, if there are fewer than two, if the method builds no
    tree or does not take an option, or if `bootstrap` is asked of BigramCounts.
    """
    row, chosen = choose_method(method, options)
    if row.tree is None:
        builders = ", ".join(name for name, other in METHODS.items() if other.tree)
        raise InputError(f"{method} builds no tree of single words; choose from {builders}")
    if "vectors" in chosen:
        chosen["vectors"] = vectors_for_exploring(options)
    seed = whole_number(Option("--seed"), seed, 0, floats=True)
    require_text(text)
    resamplings = checked_resamplings(text, bootstrap)
    if words is not None:
        text, tokens = with_asked_phrases(text, string_list("the words", words))
        words = list(tokens.values())
    ids, vocabulary = _leaf_ids(text, words, top, punctuation), text.vocabulary

    built = BuiltTree(*row.tree(text, ids, seed, **chosen))
    facts = TreeFacts(
        tokens=text.tokens,
        types=int(np.count_nonzero(vocabulary.counts)),
        estimated=text.counts.is_estimated,
        method=method,
        vectors=chosen.get("vectors"),
        description=built.description,
        seed=seed,
        options=_options_set(text.reading, options),
    )
    support = None
    if resamplings:
        if built.resampler is None:
            raise InputError(BOOTSTRAP, f" does not apply to {method}")
        assert isinstance(text, Corpus)
        parts = parts_to_resample(text)
        rebuild = built.resampler(parts)
        support = branch_support(text, ids, built.linkage, rebuild, parts, resamplings, seed)
        facts = replace(facts, resamplings=resamplings, resampled=parts.unit, parts=len(parts.ends))
    leaves = [vocabulary.words[each] for each in ids.tolist()]
    return WordTree(leaves, built.linkage, built.measure, vocabulary.counts[ids], support, facts)


def checked_resamplings(text: CorpusOrCounts, bootstrap: int | None) -> int:
    """Return the number of resamplings that `bootstrap` asks for, if the text allows them."""
    resamplings = 0 if bootstrap is None else whole_number(BOOTSTRAP, bootstrap, 0)
    if not isinstance(text, Corpus):
        refuse_for_counts({"bootstrap": resamplings})
    return resamplings


def _leaf_ids(
    text: CorpusOrCounts, words: Sequence[str] | None, top: int, punctuation: bool
) -> Ints:
    """Return the ids of a tree's leaves: the given `words`, or else the `top` most frequent.

    Without `punctuation`, tokens with no letter or digit are passed over.
    """
    vocabulary = text.vocabulary
    if words is None:
        most = whole_number(Option("--top"), top, 2)
        candidates = vocabulary.most_frequent(len(vocabulary)).tolist()
    else:
        found = vocabulary.find_all(string_list("the words", words), text.reading)
        most, candidates = len(found), list(dict.fromkeys(found))
    if not punctuation:
        candidates = [each for each in candidates if _is_word(vocabulary.words[each])]
    if len(candidates) < 2:
        aside = "" if punctuation else ", punctuation aside"
        raise InputError(f"a tree needs at least two different words{aside}")
    return np.array(candidates[:most])


def _options_set(reading: Reading, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options of reading and of the method that were set, for a tree's caption.

    The options of the vectors are left out, since the caption describes them in a sentence.
    """
    options = {name: getattr(reading, name) for name in (*SWITCHES, "lines", "max_vocab")}
    options["min_count"] = reading.min_count > 1 and reading.min_count
    options["phrases"] = len(reading.spelt_phrases)
    options["vocab"] = reading.vocab is not None
    options |= {name: given.get(name) for name in ("distance", "split", "coherence")}
    return {name: value for name, value in options.items() if value}


def _is_word(token: str) -> bool:
    return any(map(str.isalnum, token))
