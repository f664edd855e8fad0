"""Build and print concordances: lines of a corpus around a word, as they were written."""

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
    """A Line holds one occurrence of a word with the text on each side, escaped for display."""

    before: str
    word: str
    after: str

    def __str__(self) -> str:
        return " ".join(filter(None, self))


def lines_of(corpus: Corpus, starts: Ints, length: int, most: int) -> list[Line]:
    """Return concordance lines for at most `most` occurrences of a phrase, sampled evenly.

    The phrase has `length` tokens, and `starts` are its positions in the corpus's stream.
    """
    most = min(most, len(starts))
    lines = []
    for start in starts[(2 * np.arange(most) + 1) * len(starts) // max(2 * most, 1)].tolist():
        stop = start + length
        before = _side(corpus, range(start - 1, start - 1 - _WORDS_A_SIDE, -1))
        after = _side(corpus, range(stop, stop + _WORDS_A_SIDE))
        word = " ".join(_written(corpus, position) for position in range(start, stop))
        lines.append(Line(" ".join(reversed(before)), word, " ".join(after)))
    return lines


def uses_text(phrase: list[str], uses: list[UseInStream], lines: list[list[Line]]) -> str:
    """Return the text that describes each use of a phrase in a terminal, with its example lines.

    A use is a group of occurrences with similar neighbours. `lines` has a list for each use.
    """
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


def _side(corpus: Corpus, positions: range) -> list[str]:
    """Return the words at these positions in turn, until the sentence ends or the line is full."""
    words: list[str] = []
    for position in positions:
        if corpus.stream[position] == BREAK:
            break
        word = _written(corpus, position)
        if words and width(" ".join([*words, word])) > _COLUMNS_A_SIDE:
            break
        words.append(word)
    return words


def _written(corpus: Corpus, position: int) -> str:
    """Return the token at this position of the stream for display, with its original capitals."""
    form = corpus.capitals and corpus.capitals.form_at(position)
    return label(form or corpus.spellings[corpus.stream[position] - 1], _LONGEST_WORD)
