"""Aligned text for a terminal."""

import re
from collections.abc import Sequence

from wcwidth import wcswidth

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
# Overrides of the writing direction, which would spill over a line, and what XML forbids.
_UNSHOWABLE = re.compile(r"[\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(word: str) -> str:
    """A word that cannot command the terminal: control characters become escapes."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], word)


def width(text: str) -> int:
    """Columns on screen: none for a combining mark, and two for a wide character."""
    return wcswidth(printable(text))


def aligned(rows: Sequence[Sequence[str]], left: int = 1) -> str:
    """Columns, of which the first `left` are flush left and the others flush right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    lines = []
    for row in cells:
        gaps = [" " * (room - width(cell)) for cell, room in zip(row, widths, strict=True)]
        padded = [cell + gaps[i] if i < left else gaps[i] + cell for i, cell in enumerate(row)]
        lines.append("  ".join(padded).rstrip())
    return "\n".join(lines)


def label(word: str, longest: int = 48) -> str:
    """A word fit to be shown anywhere: printable, legal in XML, and cut short if very long."""
    word = word if len(word) <= longest else word[: longest - 1] + "…"
    return _UNSHOWABLE.sub(lambda found: ascii(found[0])[1:-1], printable(word))
