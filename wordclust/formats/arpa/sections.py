"""An ARPA file as it streams by: its header, and then each section in pieces of whole lines."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from wordclust.files.decode import NotTextError, decoded, detect_encoding
from wordclust.runtime.machine.limits import MAX_ORDER
from wordclust.runtime.reporting.errors import InputError

_HEADING = re.compile(rb"[ \t]*(\\[^\n]*)")
_BEGINS_HEADING = np.isin(np.arange(256), list(b" \t\\"))
_COUNT = re.compile(rb"ngram\s+(\d{1,18})\s*=\s*(\d{1,18})")
_DATA, _END = b"\\data\\", b"\\end\\"
_BLANK = b" \t\r\n\x1a"  # with the end-of-file mark of DOS
_SHOWN_LETTERS = 40


class Piece(NamedTuple):
    text: bytes  # whole lines
    first_line: int
    lines: int

    @classmethod
    def of(cls, text: bytes, first_line: int) -> "Piece":
        is_line_end = np.frombuffer(text, np.uint8) == ord("\n")
        return cls(text, first_line, int(np.count_nonzero(is_line_end)))

    def line_at(self, place: int) -> int:
        return self.first_line + self.text.count(b"\n", 0, place)


class _Heading(NamedTuple):
    text: bytes
    line: int


class Sections:
    """Call `header`, then `section` for each order in turn, and last `end`."""

    def __init__(self, blocks: Iterable[bytes], name: str) -> None:
        self.name = name
        self._items = _items(_plain_bytes(iter(blocks), name))
        self._heading = _Heading(b"", 0)  # the latest
        self._is_arpa = False
        self._last_line = 0

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")

    def header(self) -> list[int]:
        """How many n-grams each order has."""
        sizes: list[int] = []
        while not sizes:  # a preface may itself speak of \data\
            is_data = self._heading.text == _DATA
            for piece in self._pieces():
                if is_data:
                    is_data = self._read_sizes(piece, sizes)
        if len(sizes) > MAX_ORDER:
            raise InputError(f"{self.name} has order {len(sizes)}; the highest read is {MAX_ORDER}")
        if not sizes[0]:
            raise InputError(f"{self.name} has no words: its header counts no 1-grams")
        return sizes

    def section(self, n: int, size: int) -> Iterator[Piece]:
        """An empty section may lack its heading."""
        heading = b"\\%d-grams:" % n
        if size or self._heading.text == heading:
            self._require(heading)
            yield from self._pieces()

    def end(self) -> None:
        """Only blank lines may follow: a second model after the first would be lost."""
        self._require(_END)
        for item in self._items:
            if isinstance(item, _Heading) or item.text.strip(_BLANK):
                raise self.error(self.line, "the file goes on after \\end\\")

    @property
    def line(self) -> int:
        """That of the latest heading."""
        return self._heading.line

    def _read_sizes(self, piece: Piece, sizes: list[int]) -> bool:
        """Add those of its lines. Return False if this turns out to be no header."""
        for line, text in enumerate(piece.text.split(b"\n"), piece.first_line):
            count = _COUNT.fullmatch(text.strip())
            if count and int(count[1]) == len(sizes) + 1:
                sizes.append(int(count[2]))
                self._is_arpa = True
            elif text.strip() and not sizes:
                return False
            elif text.strip():
                raise self.error(line, f"expected ngram {len(sizes) + 1}=, not {shown(text)}")
        return True

    def _require(self, heading: bytes) -> None:
        if self._heading.text != heading:
            found = shown(self._heading.text)
            raise self.error(self.line, f"by the header {heading.decode()} is due, not {found}")

    def _pieces(self) -> Iterator[Piece]:
        """Up to the next heading."""
        for item in self._items:
            if isinstance(item, _Heading):
                self._heading = item
                return
            self._last_line = item.first_line + item.lines - 1
            yield item
        if not self._is_arpa:
            raise no_model(self.name)
        problem = f"it stops after line {self._last_line}, before \\end\\"
        raise InputError(f"{self.name} is cut short: {problem}")


def no_model(name: str) -> InputError:
    return InputError(f"{name} is damaged, or is no wordclust model file and no ARPA file")


def shown(text: bytes) -> str:
    return "'" + " ".join(text.decode(errors="replace").split())[:_SHOWN_LETTERS] + "'"


def _plain_bytes(blocks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """With no byte-order mark, and UTF-16 as UTF-8. A code page's bytes stay as they are."""
    head = next(blocks, b"")
    try:
        encoding, mark = detect_encoding(head, name, None)
    except NotTextError:
        raise no_model(name) from None
    if encoding == "utf-8":
        return chain([head[mark:]], blocks)
    return map(str.encode, decoded(head, blocks, name, None))


def _items(blocks: Iterator[bytes]) -> Iterator[Piece | _Heading]:
    """The headings, and the pieces between them."""
    line = 1
    for text in _whole_lines(blocks):
        start = 0
        for heading in _headings(text):
            yield (piece := Piece.of(text[start : heading.start()], line))
            line += piece.lines
            yield _Heading(heading[1].strip(), line)
            start = heading.end()
        yield (piece := Piece.of(text[start:], line))
        line += piece.lines


def _headings(text: bytes) -> Iterator[re.Match[bytes]]:
    """Only the lines that begin as one may are looked at, which is far quicker than a search."""
    letters = np.frombuffer(text, np.uint8)
    starts = np.flatnonzero(np.roll(letters, 1) == ord("\n"))
    starts = starts[_BEGINS_HEADING[letters[starts]]].tolist()
    return filter(None, (_HEADING.match(text, start) for start in starts))


def _whole_lines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """With every line end as \\n. A last line that has none is cut short, unless it is the end."""
    rest = b""
    for block in blocks:
        text = rest + block
        cut = 1 + max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1))
        text, rest = text[:cut], text[cut:]
        yield text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text
    if rest.strip(_BLANK) == _END:
        yield _END + b"\n"
