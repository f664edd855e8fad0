"""Contrast the two sides of each branch of the dendrogram, for the report's page."""

from typing import Any

from wordclust.classes.contrast.detail import Contrast
from wordclust.classes.contrast.neighbours import NeighbourClass
from wordclust.classes.contrast.words import branch_contrasts
from wordclust.classes.word_tree import WordTree
from wordclust.runtime.reporting.progress import track
from wordclust.text.corpus.corpus import CorpusOrCounts
from wordclust.views.concordance import neighbour_label, page_line
from wordclust.views.contrast.wording import verdict_sentences

_MOST_LINES = 1600  # in all the branches together, to keep the page small
_LINES_A_KIND = 3
_LISTS_OF_LINES = 4  # a branch has shared lines and typical ones, for each side
_WORDS_A_CLASS = 3


def branches_data(
    text: CorpusOrCounts, tree: WordTree, examples: int, seed: int
) -> list[dict[str, Any] | None]:
    """Return what the page shows for each merge of the tree, with up to `examples` lines a kind."""
    merges = len(tree.linkage)
    examples = min(examples, _LINES_A_KIND, max(1, _MOST_LINES // (_LISTS_OF_LINES * merges)))
    contrasts = branch_contrasts(text, tree, examples, seed)
    found = zip(track(range(merges), "contrasting branches"), contrasts, strict=True)
    return [_branch(contrast) if contrast else None for _, contrast in found]


def _branch(contrast: Contrast) -> dict[str, Any]:
    lines = *contrast.shared_lines, *contrast.typical_lines
    return {
        "counts": contrast.counts,
        "verdict": " ".join(verdict_sentences(contrast)),
        "notes": " ".join(contrast.notes),
        "classes": [list(map(_row, each)) for each in (contrast.shared, *contrast.typical)],
        "lines": [list(map(page_line, each)) for each in lines],
    }


def _row(neighbours: NeighbourClass) -> list[Any]:
    """Return a class of neighbours as its side, its two counts, and its two lists of words."""
    words = [
        [[neighbour_label(word), count] for word, count in own.items()][:_WORDS_A_CLASS]
        for own in neighbours.words
    ]
    return [neighbours.side, neighbours.counts, words]
