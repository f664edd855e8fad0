"""Read a file, a pipe or standard input as bytes, decompressing it if it is compressed."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TypeAlias

from wordclust.files.compression import CorruptError, unpacked
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

BLOCK_BYTES = 1 << 18
STDIN = "-"
PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".zst")


def require_path(path: PathLike) -> None:
    """Raise an error unless the argument is a string or a path object."""
    require_kind("the path", path, str | os.PathLike, "a string or a Path")


def display_name(path: PathLike) -> str:
    """Return the name of an input for messages: its path, or "standard input" for `-`."""
    return "standard input" if path == STDIN else os.fspath(path)


def content_suffix(path: PathLike) -> str:
    """Return the extension that says what a file holds: `.tsv` for both `a.tsv` and `a.TSV.gz`."""
    name = Path(os.fspath(path).lower())
    return (Path(name.stem) if name.suffix in PACKED_SUFFIXES else name).suffix


def read_blocks(path: PathLike) -> Iterator[bytes]:
    """Yield a file's content, decompressed, in blocks of about BLOCK_BYTES. Pipes work too."""
    with _explained(path), ExitStack() as stack:
        if path == STDIN and sys.stdin is None:
            raise InputError("cannot read standard input: it is closed")
        raw = sys.stdin.buffer if path == STDIN else stack.enter_context(Path(path).open("rb"))
        blocks = iter(lambda: raw.read(BLOCK_BYTES), b"")
        yield from unpacked(next(blocks, b""), blocks, BLOCK_BYTES)


def read_range(path: PathLike, start: int, stop: int) -> Iterator[bytes]:
    """Yield the raw bytes of a file from the offset `start` up to `stop`, in blocks."""
    with _explained(path), Path(path).open("rb") as stream:
        stream.seek(start)
        for position in range(start, stop, BLOCK_BYTES):
            yield stream.read(min(BLOCK_BYTES, stop - position))


@contextmanager
def _explained(path: PathLike) -> Iterator[None]:
    """Turn a failure to read or decompress `path` into an InputError that names the file."""
    name = display_name(path)
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {name}: {str(error.strerror or error).lower()}") from None
    except CorruptError:
        raise InputError(f"{name} is a truncated or corrupt archive; fetch it again") from None
