"""Find how far each branch of a tree can be believed, by the bootstrap (Felsenstein 1985).

A resampling draws as many documents or passages as the text has, with replacement, and the tree is
built again from it. A branch's support is the share of those trees that have a branch with exactly
its words. That shows the error that comes from the sample of text, and not any bias of the method.
"""

from collections.abc import Callable

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.runtime.parallel.threads import thread_map
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.passages import Passages
from wordclust.vectors.resampling import CountsByPassage, Occurrences, Resampling


def branch_support(
    corpus: Corpus,
    ids: Ints,
    linkage: Floats,
    rebuild: Callable[[Resampling], Floats],
    passages: Passages,
    resamplings: int,
    seed: int,
) -> Floats:
    """Return, for each merge of a tree, the share of resampled trees that have the same branch.

    `linkage` is a tree of the words `ids`. `rebuild` takes a resampling of the `passages`, and
    returns the linkage that it gives.
    """
    branches = _branches(linkage, np.ones(len(ids), bool))
    tokens = _tokens_by_passage(corpus, ids, passages)

    def recurring(number: int) -> list[bool]:
        # Each resampling has a seed of its own, so the order of the threads does not matter.
        draws = passages.drawn([seed, number])
        is_present = tokens.resampled(draws).sum(axis=1) > 0
        found = set(_branches(rebuild(Resampling(number, draws)), is_present))
        return [branch in found for branch in branches]

    support = np.mean(thread_map(recurring, range(resamplings), "resampling"), axis=0)
    support[-1] = 1  # every tree has the root
    return support


def _branches(linkage: Floats, is_present: Flags) -> list[int]:
    """Return the set of leaves under each merge, as the bits of a number.

    A word that the resampling lacks gets a bit that no word has, so no branch that holds it can
    match. Otherwise two such words would support each other, by having the same empty counts.
    """
    leaves = len(is_present)
    nodes = [1 << (leaf if present else leaves) for leaf, present in enumerate(is_present.tolist())]
    for left, right in linkage[:, :2].astype(np.int64).tolist():
        nodes.append(nodes[left] | nodes[right])
    return nodes[leaves:]


def _tokens_by_passage(corpus: Corpus, ids: Ints, passages: Passages) -> CountsByPassage:
    """Count the tokens of each of the words `ids` by passage, in a table with one column."""
    stream = corpus.ids
    positions = np.flatnonzero(np.isin(stream, ids))
    tokens = Occurrences(stream[positions], np.zeros_like(positions), positions)
    return CountsByPassage([tokens], (len(corpus.vocabulary), 1), ids, passages)
