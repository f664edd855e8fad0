"""Escape words for safe display, and align text in columns for a terminal."""

import re
from collections.abc import Sequence

from wcwidth import wcswidth

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
# These override the writing direction for the rest of the line, or are forbidden in XML.
_UNSHOWABLE = re.compile(r"[\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(word: str) -> str:
    """Return the word with its control characters escaped, so that a terminal cannot obey them."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], word)


def width(text: str) -> int:
    """Return the text's width in terminal columns: 0 for a combining mark, 2 for a wide letter."""
    return wcswidth(printable(text))


def aligned(rows: Sequence[Sequence[str]], left: int = 1) -> str:
    """Return the rows as a text table, with the first `left` columns flush left, the rest right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    lines = []
    for row in cells:
        gaps = [" " * (room - width(cell)) for cell, room in zip(row, widths, strict=True)]
        padded = [cell + gaps[i] if i < left else gaps[i] + cell for i, cell in enumerate(row)]
        lines.append("  ".join(padded).rstrip())
    return "\n".join(lines)


def label(word: str, longest: int = 48) -> str:
    """Return a word for display: at most `longest` characters of it, with unsafe ones escaped.

    The result is safe both in a terminal and in XML.
    """
    word = word if len(word) <= longest else word[: longest - 1] + "…"
    return _UNSHOWABLE.sub(lambda found: ascii(found[0])[1:-1], printable(word))
