"""Show concordances: lines of a corpus around a word, each with its place in the source."""

from typing import Any

import numpy as np

from wordclust.classes.uses import UseInStream
from wordclust.formats.spreadsheets import csv_text, guarded, guarded_name, guarded_text
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.origins import Place
from wordclust.text.corpus.quoting import Line, quoted
from wordclust.text.reading import MARKERS
from wordclust.views.terminal import label, width

_COLUMNS_A_SIDE = 34
_WORDS_A_CELL = 25  # on each side, in a spreadsheet
_LONGEST_WORD, _LONGEST_PLACE = 30, 200
_BOUNDARIES = dict(zip(MARKERS, ("(sentence start)", "(sentence end)"), strict=True))
_CAUTION = "A use is a pattern of neighbours, not a sense."


def neighbour_label(word: str, longest: int = _LONGEST_WORD) -> str:
    """Return a neighbour for display, with a phrase for the start or the end of a sentence."""
    return _BOUNDARIES.get(word) or label(word, longest)


def fitted(line: Line) -> Line:
    """Return the line with its words escaped for display, and with each side cut to fit."""
    before, word, after = (
        [label(each, _LONGEST_WORD) for each in part.split()] for part in line[:3]
    )
    sides = _nearest(before[::-1])[::-1], word, _nearest(after)
    return Line._make([*map(" ".join, sides), line.place])


def _nearest(words: list[str]) -> list[str]:
    """Return as many of the first words as fit on one side of a line, and at least one."""
    while len(words) > 1 and width(" ".join(words)) > _COLUMNS_A_SIDE:
        words = words[:-1]
    return words


def concordance_rows(lines: list[Line]) -> list[str]:
    """Return the lines for a terminal, with the word in one column and the place in the last."""
    rows = []
    for before, word, after, place in map(fitted, lines):
        left, right = (" " * (2 + _COLUMNS_A_SIDE - width(side)) for side in (before, after))
        rows.append(f"{left}{before}  {word}  {after}{right}{label(str(place), _LONGEST_PLACE)}")
    return rows


def page_line(line: Line) -> list[str]:
    """Return a line for the report's page: its three parts, and its place."""
    return [*fitted(line)[:3], label(str(line.place), _LONGEST_PLACE)]


def line_data(line: Line) -> dict[str, Any]:
    """Return a line as a dictionary for JSON, with the fields of its Place among its own."""
    return {"before": line.before, "word": line.word, "after": line.after, **line.place._asdict()}


def uses_csv(corpus: Corpus, length: int, uses: list[UseInStream]) -> str:
    """Return a table of every occurrence of a phrase of `length` tokens, in the text's order.

    Each row has the number of its use, from 1 for the commonest.
    """
    starts = np.concatenate([use.starts for use in uses])
    numbers = np.repeat(np.arange(1, len(uses) + 1), [len(use.starts) for use in uses])
    order = np.argsort(starts)
    lines = quoted(corpus, starts[order], length, _WORDS_A_CELL)
    rows: list[list[object]] = [["use", "before", "word", "after", *Place._fields]]
    for use, (before, word, after, place) in zip(numbers[order].tolist(), lines, strict=True):
        texts = guarded_text(before), guarded(word), guarded_text(after)
        rows.append([use, *texts, guarded_name(place.source), *place[1:]])
    return csv_text(rows)


def uses_text(phrase: list[str], uses: list[UseInStream], lines: list[list[Line]]) -> str:
    """Return the text that describes each use of a phrase in a terminal, with its example lines.

    A use is a group of occurrences with similar neighbours. `lines` has a list for each use.
    """
    count = sum(len(use.starts) for use in uses)
    tokens = "1 token" if count == 1 else f"{count:,} tokens"
    found = "one use (any under a sixth is not shown)" if len(uses) == 1 else f"{len(uses)} uses"
    paragraphs = [f"{label(' '.join(phrase))}: {tokens}, {found}\n{_CAUTION}"]
    for use, own in zip(uses, lines, strict=True):
        paragraphs.append("\n".join([_heading(use), *concordance_rows(own)]))
    return "\n\n".join(paragraphs)


def _heading(use: UseInStream) -> str:
    """Return a use's share, its typical neighbours on each side, and words that are used alike."""
    lists = {"follows:": use.left, "precedes:": use.right, "used like:": use.like}
    lines = [
        f"{title:<11}{'  '.join(map(neighbour_label, words))}"
        for title, words in lists.items()
        if words
    ]
    return f"{use.share:<6.0%}" + "\n      ".join(lines or ["no neighbour is typical"])
