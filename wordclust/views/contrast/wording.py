"""Put a contrast's findings into the words that its text, its picture and the report share."""

from wordclust.classes.contrast.detail import Contrast
from wordclust.classes.contrast.neighbours import NeighbourClass
from wordclust.classes.contrast.texts import FEWEST_TOKENS, TextContrast, WordChange
from wordclust.views.concordance import neighbour_label

SCALE = "where 0 is none and 1 is total"
KEY = (
    "_ is the word. The percentages say how often it has such a neighbour, in the first text → the "
    "second.\nThey count a whole class of neighbours, and … stands for its other words."
)

_WORDS_A_CHANGE = 3
_MINOR = 0.15  # a neighbour is not named if it is so much rarer than the commonest of its class
_LONGEST_WORD = 16


def verdict_sentences(contrast: Contrast) -> list[str]:
    """Return sentences on how far the neighbours overlap, and whether they differ beyond chance."""
    left, right = contrast.overlap.values()
    overlap = (
        f"The classes of their neighbours overlap by {left:.0%} on the left and {right:.0%} on "
        "the right."
    )
    if contrast.p_value is None:
        return [overlap]
    p_value = f"p = {contrast.p_value:.2g}" if contrast.p_value > 0.005 else "p ≤ 0.005"
    if not contrast.differs:
        return [overlap, f"They differ no more than chance could make them ({p_value})."]
    size = f"The size of the difference is {contrast.size:.2f}, {SCALE}."
    return [overlap, f"They differ by more than chance ({p_value}).", size]


def headline(contrast: TextContrast) -> str:
    """Return a sentence that says how many words differ, of those that were judged."""
    if not contrast.words:
        return "No word could be judged."
    shared = counted(len(contrast.words), "word")
    judged = f"The texts have {shared} that each uses at least {FEWEST_TOKENS} times."
    if not (differing := sum(each.differs for each in contrast.words)):
        return f"{judged} No word's use differs by more than chance."
    verb = "is" if differing == 1 else "are"
    return f"{judged} Of those, {differing:,} {verb} used differently by more than chance."


def counted(number: int, noun: str) -> str:
    """Return a phrase such as "1 token" or "2,500 tokens"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def what_changed(change: WordChange) -> list[str]:
    """Return a phrase on the neighbours that mark the first text, and one for the second.

    A phrase is such as "_ of/for 61% → 1%", and is empty for a word that does not differ.
    """
    return [
        "" if each is None else _pattern(each, which, change.counts)
        for which, each in enumerate(change.typical)
    ]


def _pattern(neighbours: NeighbourClass, which: int, tokens: tuple[int, int]) -> str:
    counts = neighbours.words[which]
    named = [word for word, count in counts.items() if count >= _MINOR * max(counts.values())]
    named = named[:_WORDS_A_CHANGE]
    words = "/".join(neighbour_label(word, _LONGEST_WORD) for word in named)
    for count, own in zip(neighbours.counts, neighbours.words, strict=True):
        if sum(own.get(word, 0) for word in named) < count:
            words += "/…"  # or a reader would cite the class's share as that of the named words
            break
    first, second = (count / total for count, total in zip(neighbours.counts, tokens, strict=True))
    pattern = f"{words} _" if neighbours.side == "left" else f"_ {words}"
    return f"{pattern}  {first:.0%} → {second:.0%}"
