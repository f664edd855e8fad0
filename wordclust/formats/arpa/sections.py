"""Split an ARPA file, as it is read, into its header and its sections of n-grams.

A *heading* is a line that begins with a backslash. The lines between two headings come in *pieces*
of whole lines, so that a large section is never in memory at once.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from wordclust.files.decode import NotTextError, decoded, detect_encoding
from wordclust.runtime.machine.limits import MAX_ORDER, MAX_TOKEN_BYTES
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice

_HEADING = re.compile(rb"[ \t]*(\\[^\n]*)")
_BEGINS_HEADING = np.isin(np.arange(256), list(b" \t\\"))
_COUNT = re.compile(rb"ngram\s+(\d{1,18})\s*=\s*(\d{1,18})")
_DATA, _END = b"\\data\\", b"\\end\\"
_BLANK = b" \t\r\n\x1a"  # with the end-of-file mark of DOS
_SHOWN_LETTERS = 40
_LONGEST_LINE = (MAX_ORDER + 1) * MAX_TOKEN_BYTES


class Piece(NamedTuple):
    """A Piece holds some consecutive whole lines of an ARPA file, with no heading among them."""

    text: bytes
    first_line: int  # its line number in the file
    lines: int  # how many there are

    @classmethod
    def of(cls, text: bytes, first_line: int) -> "Piece":
        is_line_end = np.frombuffer(text, np.uint8) == ord("\n")
        return cls(text, first_line, int(np.count_nonzero(is_line_end)))

    def line_at(self, offset: int) -> int:
        """Return the file's line number for a byte offset in this piece."""
        return self.first_line + self.text.count(b"\n", 0, offset)


class _Heading(NamedTuple):
    r"""A _Heading holds a line that begins with a backslash, such as \2-grams:, and its number."""

    text: bytes
    line: int


class Sections:
    """A Sections reads an ARPA file from blocks of bytes, one section at a time.

    Call `header`, then `section` for each order in turn, and last `end`. `name` is what messages
    call the file.
    """

    def __init__(self, blocks: Iterable[bytes], name: str) -> None:
        self.name = name
        self._items = _items(_whole_lines(_plain_bytes(iter(blocks), name), name))
        self._heading = _Heading(b"", 0)  # the latest
        self._is_arpa = False
        self._last_line = 0

    def error(self, line: int, problem: str) -> InputError:
        """Return an InputError that names the file, the line and the problem."""
        return InputError(f"{self.name}, line {line}: {problem}")

    def header(self) -> list[int]:
        """Read the file's header, and return how many n-grams it declares for each order."""
        sizes: list[int] = []
        while not sizes:  # a preface may itself speak of \data\
            is_data = self._heading.text == _DATA
            for piece in self._pieces():
                if is_data:
                    is_data = self._read_sizes(piece, sizes)
        if len(sizes) > MAX_ORDER:
            raise InputError(f"{self.name} has order {len(sizes)}; the limit is {MAX_ORDER}")
        if not sizes[0]:
            raise InputError(f"{self.name} has no words: its header counts no 1-grams")
        return sizes

    def section(self, n: int, size: int) -> Iterator[Piece]:
        """Yield the section of the n-grams of order `n`, in pieces.

        `size` is the header's count of them. If it is 0, the section may lack its heading.
        """
        heading = b"\\%d-grams:" % n
        if size or self._heading.text == heading:
            self._require(heading)
            yield from self._pieces()

    def end(self) -> None:
        r"""Check that \end\ comes next, and give a notice if more than blank lines follow it."""
        self._require(_END)
        if any(isinstance(item, _Heading) or item.text.strip(_BLANK) for item in self._items):
            notice(f"{self.name} goes on after \\end\\ on line {self.line}; the rest is ignored")

    @property
    def line(self) -> int:
        """The line number of the latest heading."""
        return self._heading.line

    def _read_sizes(self, piece: Piece, sizes: list[int]) -> bool:
        """Append to `sizes` the counts in the piece's "ngram N=count" lines.

        Return False if other text comes before the first count, so that this is not the header.
        """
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
        """Raise InputError unless the latest heading is the given one."""
        if self._heading.text != heading:
            found = shown(self._heading.text)
            raise self.error(self.line, f"by the header {heading.decode()} is due, not {found}")

    def _pieces(self) -> Iterator[Piece]:
        """Yield the pieces up to the next heading. Raises InputError if the file ends first."""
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
    """Return the error for a file that is neither a wordclust model nor an ARPA file."""
    return InputError(f"{name} is damaged, or is no wordclust model file and no ARPA file")


def shown(text: bytes) -> str:
    """Return the start of some bytes of the file as quoted text, for an error message."""
    return "'" + " ".join(text.decode(errors="replace").split())[:_SHOWN_LETTERS] + "'"


def _plain_bytes(blocks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Return the file's blocks without a byte-order mark, and with UTF-16 converted to UTF-8.

    The bytes of a code page, such as Latin-1, stay as they are.
    """
    head = next(blocks, b"")
    try:
        encoding, mark = detect_encoding(head, name, None)
    except NotTextError:
        raise no_model(name) from None
    if encoding == "utf-8":
        return chain([head[mark:]], blocks)
    return map(str.encode, decoded(head, blocks, name, None))


def _items(blocks: Iterator[bytes]) -> Iterator[Piece | _Heading]:
    """Yield the headings and the pieces between them, in order, from blocks of whole lines."""
    line = 1
    for text in blocks:
        start = 0
        for heading in _headings(text):
            yield (piece := Piece.of(text[start : heading.start()], line))
            line += piece.lines
            yield _Heading(heading[1].strip(), line)
            start = heading.end()
        yield (piece := Piece.of(text[start:], line))
        line += piece.lines


def _headings(text: bytes) -> Iterator[re.Match[bytes]]:
    """Find the headings among some whole lines.

    Only lines that begin with a backslash, a space or a tab are tried, which is far quicker than a
    search of the whole text.
    """
    letters = np.frombuffer(text, np.uint8)
    starts = np.append(0, np.flatnonzero(letters == ord("\n")) + 1)[:-1]
    starts = starts[_BEGINS_HEADING[letters[starts]]].tolist()
    return filter(None, (_HEADING.match(text, start) for start in starts))


def _whole_lines(blocks: Iterator[bytes], name: str) -> Iterator[bytes]:
    r"""Yield the blocks recut so that each holds whole lines, all of which end with a line feed.

    A last line with no line end is dropped as cut short, unless it is \end\ or follows that.
    Raises InputError for a line that is far too long for an n-gram.
    """
    rest = ending = b""
    for block in blocks:
        if len(rest) > _LONGEST_LINE:
            problem = f"a line of over {_LONGEST_LINE:,} bytes, which begins {shown(rest[:200])}"
            raise InputError(f"{name} is damaged, or is no ARPA file: it has {problem}")
        text = rest + block
        cut = 1 + max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1))
        text, rest = text[:cut], text[cut:]
        ending = text[-200:].rstrip(_BLANK) or ending
        yield text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text
    if rest.strip(_BLANK) == _END or ending.endswith(_END):
        yield rest.strip(_BLANK) + b"\n"
