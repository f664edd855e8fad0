"""Format the evidence for a tree, in the same way for every view: word counts and support.

A merge's support is the share of the bootstrap resamplings of the text whose trees have it too.
"""

from typing import NamedTuple

from wordclust.classes.word_tree import WordTree

FEWEST_TOKENS = 20  # results/trees.md shows how often a word with fewer is misplaced
RARE_MARK = "†"
RARE_NOTE = f"{RARE_MARK} fewer than {FEWEST_TOKENS} tokens: too few to place the word reliably"
_ESTIMATED_NOTE = "An ARPA file has no counts: the weights are only a rough guide to frequency"

# Each level of support is represented by the lowest percentage that reaches it.
STRONG = 90
MODERATE = 50
WEAK = 0
SUPPORT_LEVELS = {
    STRONG: f"{STRONG}% or more",
    MODERATE: f"{MODERATE}–{STRONG - 1}%",
    WEAK: f"under {MODERATE}%",
}


class Evidence(NamedTuple):
    """An Evidence holds the word counts, support figures and notes to print with a dendrogram.

    A list is empty if the tree has no such figures.
    """

    heading: str  # the heading of the column of counts
    counts: list[str]  # for each leaf
    is_rare: list[bool]  # for each leaf
    percents: list[int]  # the support of each merge but the root, whose support is always full
    support_title: str
    notes: list[str]


def evidence_of(tree: WordTree) -> Evidence:
    """Return the tree's counts and support as they are shown, with the notes that explain them."""
    counts = [] if tree.counts is None else tree.counts.tolist()
    is_estimated = tree.facts is not None and tree.facts.estimated
    is_rare = [count < FEWEST_TOKENS and not is_estimated for count in counts]
    support = [] if tree.support is None else tree.support[:-1].tolist()
    title = "support"
    if tree.facts and tree.facts.resamplings:
        title += f" in {tree.facts.resampling_phrase}"
    return Evidence(
        heading="weight" if is_estimated else "tokens",
        counts=[f"{count:,}" for count in counts],
        is_rare=is_rare,
        percents=[int(100 * share + 1e-9) for share in support],  # never rounded up to a level
        support_title=title,
        notes=[RARE_NOTE] * any(is_rare) + [_ESTIMATED_NOTE] * is_estimated,
    )


def level_of(percent: int) -> int:
    """Return the level, STRONG, MODERATE or WEAK, of a support of this percentage."""
    return next(level for level in SUPPORT_LEVELS if percent >= level)
