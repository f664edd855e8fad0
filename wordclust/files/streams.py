"""Open a file, a pipe or standard input as bytes, unpacking it if it is compressed."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from wordclust.runtime.arguments import require_kind
from wordclust.runtime.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

BLOCK_BYTES = 1 << 18
STDIN = "-"
PACKED_SUFFIXES = (".gz", ".bz2", ".xz")

# Recognised by content: pipes have no extension, and downloads often have the wrong one.
_PACKERS: tuple[tuple[bytes, Any], ...] = (
    (rb"\x1f\x8b", gzip),
    (rb"BZh[1-9](1AY&SY|\x17rE8P\x90|$)", bz2),
    (rb"\xfd7zXZ", lzma),
)


def require_path(path: PathLike) -> None:
    require_kind("the path", path, str | os.PathLike, "a string or a Path")


def display_name(path: PathLike) -> str:
    return "standard input" if path == STDIN else os.fspath(path)


def content_suffix(path: PathLike) -> str:
    """The extension that says what a file holds: `.tsv` for both `a.tsv` and `a.TSV.gz`."""
    name = Path(os.fspath(path).lower())
    return (Path(name.stem) if name.suffix in PACKED_SUFFIXES else name).suffix


def packer_of(head: bytes) -> Any:
    """The module that unpacks a file that begins with `head`, or None."""
    return next((module for magic, module in _PACKERS if re.match(magic, head)), None)


def read_blocks(path: PathLike) -> Iterator[bytes]:
    """The file's content in blocks of BLOCK_BYTES. It never seeks, so pipes work."""
    with _explained(path), ExitStack() as stack:
        if path == STDIN and sys.stdin is None:
            raise InputError("cannot read standard input: it is closed")
        raw = sys.stdin.buffer if path == STDIN else stack.enter_context(Path(path).open("rb"))
        head = raw.read(16)
        stream = io.BufferedReader(_Rewound(head, raw))
        if packer := packer_of(head):
            stream = stack.enter_context(packer.open(stream))
        while block := stream.read(BLOCK_BYTES):
            yield block


def read_range(path: PathLike, start: int, stop: int) -> Iterator[bytes]:
    """Part of a plain file, in blocks."""
    with _explained(path), Path(path).open("rb") as stream:
        stream.seek(start)
        for position in range(start, stop, BLOCK_BYTES):
            yield stream.read(min(BLOCK_BYTES, stop - position))


@contextmanager
def _explained(path: PathLike) -> Iterator[None]:
    name = display_name(path)
    try:
        yield
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        if reason := getattr(error, "strerror", None):
            raise InputError(f"cannot read {name}: {reason.lower()}") from None
        raise InputError(f"{name} is a truncated or corrupt archive; fetch it again") from None


class _Rewound(io.RawIOBase):
    """A stream with the bytes that we peeked at put back."""

    def __init__(self, head: bytes, rest: Any) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._head.readinto(buffer) or self._rest.readinto(buffer)
