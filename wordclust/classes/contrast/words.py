"""Contrast two words of one text, or the two sides of each branch of a tree of words."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wordclust.classes.contexts.neighbour_classes import neighbour_classes
from wordclust.classes.contrast.chance import DEALS, Tokens, dealt_tokens, evidence_of
from wordclust.classes.contrast.detail import (
    DEFAULT_EXAMPLES,
    Contrast,
    Quotable,
    Verdict,
    contrast_of,
)
from wordclust.classes.contrast.neighbours import Neighbours, Table
from wordclust.classes.contrast.surroundings import Surroundings, impartial_classes
from wordclust.classes.word_tree import WordTree
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.parallel.threads import thread_stream
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts
from wordclust.text.corpus.passages import parts_to_resample
from wordclust.text.corpus.quoting import evenly, phrase_of, starts_of

_MOST_TOKENS = 2500  # of each side are tested, which is enough to show any difference that matters
_NO_TEXT = "Whether the difference is more than chance needs the text itself, not its counts."


def contrast_words(
    corpus: Corpus, a: str, b: str, *, examples: int = DEFAULT_EXAMPLES, seed: int = 0
) -> Contrast:
    """Return a Contrast of two words: the neighbours that they share, and those that they do not.

    corpus     the Corpus in which they are used
    a, b       the two words. Either may be a phrase of several words
    examples   how many lines of context to quote for each word, of each kind
    seed       for the random choices in finding classes and in dealing the text

    Raises InputError if the corpus lacks one of them, or if they are the same.
    """
    phrases = phrase_of(corpus, a), phrase_of(corpus, b)
    examples = whole_number(Option("--examples"), examples, 0)
    seed = whole_number(Option("--seed"), seed, 0, floats=True)
    first_name, second_name = map(" ".join, phrases)
    if first_name == second_name:
        raise InputError(f"{first_name!r} is named twice; name two different words")
    ids = corpus.vocabulary.ids
    twins = [ids[name] for name in (first_name, second_name) if name in ids]
    surroundings = Surroundings(corpus, *impartial_classes(corpus, seed, twins=twins))
    judge = _Judge(corpus, surroundings, seed)
    first, second = (
        Quotable(corpus, judge.ids, starts_of(corpus, each), len(each)) for each in phrases
    )
    pair = (Neighbours.at(*first[1:4]), Neighbours.at(*second[1:4]))
    table = Table(pair, surroundings.finest, corpus.words)
    verdict = judge.verdict(first, second)
    return contrast_of((first_name, second_name), table, verdict, (first, second), examples)


def branch_contrasts(
    text: CorpusOrCounts, tree: WordTree, examples: int, seed: int
) -> Iterator[Contrast | None]:
    """Yield a Contrast of the two sides of each merge of a tree, for a page that may be shared.

    They go by the classes that trees do, and have no names. A merge gives None if the text lacks
    all the words of one side.
    """
    surroundings = Surroundings(text, neighbour_classes(text, seed))
    judge = _Judge(text, surroundings, seed) if isinstance(text, Corpus) else None

    def contrast(branch: _Branch) -> Contrast | None:
        if len(branch.sides) < 2:
            return None
        table = Table((branch.sides[0], branch.sides[1]), surroundings.finest, text.words)
        if judge is None:
            return contrast_of(("", ""), table, Verdict(None, None, [_NO_TEXT]), None, 0)
        first, second = (
            Quotable(judge.corpus, judge.ids, evenly(each, _MOST_TOKENS), 1, hides_folders=True)
            for each in branch.positions
        )
        return contrast_of(("", ""), table, judge.verdict(first, second), (first, second), examples)

    return thread_stream(contrast, _branches(text, tree, judge.ids if judge else None))


class _Branch(NamedTuple):
    """A _Branch describes those sides of one merge that have a word of the text."""

    sides: list[Neighbours]
    positions: list[Ints]  # of each side's tokens; the list is empty if the text is only counts


def _branches(text: CorpusOrCounts, tree: WordTree, ids: Ints | None) -> Iterator[_Branch]:
    """Yield a _Branch for each merge of the tree. `ids` are those of the text if it is a Corpus."""
    # 1. Find the neighbours and the positions of the leaves that the text has.
    known = text.vocabulary.ids
    leaves = {at: known[word] for at, word in enumerate(tree.words) if word in known}
    leaves = {at: word for at, word in leaves.items() if text.vocabulary.counts[word]}
    words = np.array(list(leaves.values()), int)
    neighbours = dict(zip(leaves, Neighbours.of_each(text, words), strict=True))
    starts = {} if ids is None else dict(zip(leaves, positions_of(ids, words), strict=True))
    # 2. Each merge takes over the tokens of its two sides.
    for node, children in enumerate(tree.hierarchy.children, len(tree.words)):
        sides = [neighbours.pop(child) for child in children if child in neighbours]
        positions = [starts.pop(child) for child in children if child in starts]
        if sides:
            neighbours[node] = sides[0].plus(sides[1]) if len(sides) == 2 else sides[0]
        if positions:
            starts[node] = np.sort(np.concatenate(positions), kind="stable")
        yield _Branch(sides, positions)


def positions_of(ids: Ints, words: Ints) -> list[Ints]:
    """Return the positions of each of the `words` in a text that is given as `ids`."""
    ranks = np.full(int(max(ids.max(), words.max(initial=0))) + 1, len(words))
    ranks[words] = np.arange(len(words))
    ranks = ranks.astype(np.min_scalar_type(len(words)))[ids]  # narrow numbers sort far faster
    positions = np.flatnonzero(ranks < len(words))
    ranks = ranks[positions]
    ends = np.bincount(ranks, minlength=len(words)).cumsum()
    return [*np.split(positions[np.argsort(ranks, kind="stable")], ends)[:-1]]


class _Judge:
    """A _Judge tests whether two sets of a corpus's tokens have different neighbours."""

    def __init__(self, corpus: Corpus, surroundings: Surroundings, seed: int) -> None:
        self.corpus = corpus
        self.ids = corpus.ids
        self._surroundings = surroundings
        self._parts = parts_to_resample(corpus)
        self._seed = seed

    def verdict(self, first: Quotable, second: Quotable) -> Verdict:
        starts = [evenly(each.starts, _MOST_TOKENS) for each in (first, second)]
        cells = np.hstack(
            [
                self._surroundings.cells(self.ids, own, each.length)
                for own, each in zip(starts, (first, second), strict=True)
            ]
        )
        units = np.arange(np.size(cells, axis=1))
        first_parts, second_parts = map(self._parts.numbers_at, starts)
        sides = dealt_tokens(first_parts, second_parts, self._seed)
        evidence = evidence_of(
            Tokens(np.zeros_like(units), cells, units), sides, self._surroundings
        )
        size = evidence.sizes(np.array([list(map(len, starts))]))[0]
        note = (
            f"Chance is judged by dealing their tokens to two groups at random, {DEALS} times, "
            f"with each one's tokens in the same {self._parts.unit[:-1]} kept together."
        )
        if max(map(len, starts)) == _MOST_TOKENS:
            note += f" That uses {_MOST_TOKENS:,} tokens of each at most, and may miss a nuance."
        return Verdict(float(size), float(evidence.p_values()[0]), [note])
