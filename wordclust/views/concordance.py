"""Lines of a corpus around a word, as they were written."""

from typing import NamedTuple

import numpy as np

from wordclust.classes.uses import UseInStream
from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.numbering import BREAK
from wordclust.text.reading import MARKERS
from wordclust.views.terminal import label, width

_WORDS_A_SIDE = 9
_COLUMNS_A_SIDE = 34
_LONGEST_WORD = 30
_BOUNDARIES = dict(zip(MARKERS, ("(sentence start)", "(sentence end)"), strict=True))
_CAUTION = "A use is a pattern of neighbours, not a sense."


class Line(NamedTuple):
    """Part of one sentence. Its words are fit to be shown anywhere."""

    before: str
    word: str
    after: str

    def __str__(self) -> str:
        return " ".join(filter(None, self))


def lines_of(corpus: Corpus, starts: Ints, length: int, most: int) -> list[Line]:
    """Around an even sample of the phrases of `length` tokens at these places of the stream."""
    most = min(most, len(starts))
    lines = []
    for start in starts[(2 * np.arange(most) + 1) * len(starts) // max(2 * most, 1)].tolist():
        stop = start + length
        before = _side(corpus, range(start - 1, start - 1 - _WORDS_A_SIDE, -1))
        after = _side(corpus, range(stop, stop + _WORDS_A_SIDE))
        word = " ".join(_written(corpus, place) for place in range(start, stop))
        lines.append(Line(" ".join(reversed(before)), word, " ".join(after)))
    return lines


def uses_text(phrase: list[str], uses: list[UseInStream], lines: list[list[Line]]) -> str:
    """For a terminal: each use, and its lines with the word in one column."""
    count = sum(len(use.starts) for use in uses)
    tokens = "1 token" if count == 1 else f"{count:,} tokens"
    found = "one use (any under a sixth is not shown)" if len(uses) == 1 else f"{len(uses)} uses"
    paragraphs = [f"{label(' '.join(phrase))}: {tokens}, {found}\n{_CAUTION}"]
    for use, own in zip(uses, lines, strict=True):
        rows = [
            f"{' ' * (2 + _COLUMNS_A_SIDE - width(before))}{before}  {word}  {after}".rstrip()
            for before, word, after in own
        ]
        paragraphs.append("\n".join([_heading(use), *rows]))
    return "\n\n".join(paragraphs)


def _heading(use: UseInStream) -> str:
    """Return a use's share, its typical neighbours on each side, and words that are used alike."""
    lists = {"follows:": use.left, "precedes:": use.right, "used like:": use.like}
    lines = [
        f"{title:<11}{'  '.join(_BOUNDARIES.get(word) or label(word) for word in words)}"
        for title, words in lists.items()
        if words
    ]
    return f"{use.share:<6.0%}" + "\n      ".join(lines or ["no neighbour is typical"])


def _side(corpus: Corpus, places: range) -> list[str]:
    """The words at these places in turn, while they fit and the sentence lasts."""
    words: list[str] = []
    for place in places:
        if corpus.stream[place] == BREAK:
            break
        word = _written(corpus, place)
        if words and width(" ".join([*words, word])) > _COLUMNS_A_SIDE:
            break
        words.append(word)
    return words


def _written(corpus: Corpus, place: int) -> str:
    form = corpus.capitals and corpus.capitals.form_at(place)
    return label(form or corpus.spellings[corpus.stream[place] - 1], _LONGEST_WORD)
