"""Read and write files that are compressed with gzip, bzip2, xz or zstd.

A compressed file may hold several streams in a row, and damage in any of them is an error. Python's
own readers of bzip2 and xz would take a damaged later stream, or padding, for the end of the file.
"""

import bz2
import gzip
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module
from itertools import chain
from typing import Any, BinaryIO

_LARGEST_ZSTD_WINDOW = 31  # bits, as `zstd --long` may use


class CorruptError(Exception):
    """This error means that a compressed file is truncated or damaged."""


class _Gunzipper:
    """This class gives zlib's gzip decompressor the interface of those for bzip2, xz and zstd."""

    def __init__(self) -> None:
        self._stream = zlib.decompressobj(wbits=16 + zlib.MAX_WBITS)
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, size: int) -> bytes:
        block = self._stream.decompress(self._stream.unconsumed_tail + data, size)
        self.eof, self.unused_data = self._stream.eof, self._stream.unused_data
        self.needs_input = len(block) < size
        return block


def _zstd() -> Any:
    """Import and return the zstd module, which is a backport before Python 3.14."""
    return import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")


def _zstd_decompressor() -> Any:
    window = _zstd().DecompressionParameter.window_log_max
    return _zstd().ZstdDecompressor(options={window: _LARGEST_ZSTD_WINDOW})


# Compression is recognised by content: pipes have no extension, and downloads often the wrong one.
_DECOMPRESSORS: dict[bytes, Callable[[], Any]] = {
    rb"\x1f\x8b": _Gunzipper,
    rb"BZh[1-9](1AY&SY|\x17rE8P\x90|$)": bz2.BZ2Decompressor,
    rb"\xfd7zXZ": lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ),
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": _zstd_decompressor,
}


def decompressor_for(head: bytes) -> Callable[[], Any] | None:
    """Return a factory of decompressors for a file that begins with `head`; None if it is plain."""
    return next((each for magic, each in _DECOMPRESSORS.items() if re.match(magic, head)), None)


def unpacked(head: bytes, rest: Iterator[bytes], size: int) -> Iterator[bytes]:
    """Yield a file's content in blocks, decompressing it if it is compressed.

    `head` is the file's first block and `rest` the others. Decompressed blocks have at least `size`
    bytes, apart from the last.
    """
    if (make := decompressor_for(head)) is None:
        yield from filter(None, chain([head], rest))
        return
    held = bytearray()
    for piece in _all_streams(make, head, rest, size):
        held += piece
        if len(held) >= size:
            yield bytes(held)
            held.clear()
    if held:
        yield bytes(held)


def packing(stream: BinaryIO, suffix: str) -> AbstractContextManager[Any]:
    """Wrap an output stream in the compressor that a suffix such as ".gz" names, if any."""
    if suffix == ".gz":  # no name or time is stored, so equal content gives equal bytes
        return gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0)
    if suffix == ".zst":
        return _zstd().ZstdFile(
            stream, "wb", options={_zstd().CompressionParameter.checksum_flag: 1}
        )
    packer = {".bz2": bz2.BZ2File, ".xz": lzma.LZMAFile}.get(suffix)
    return packer(stream, "wb") if packer else nullcontext(stream)


def _all_streams(
    make: Callable[[], Any], data: bytes, rest: Iterator[bytes], size: int
) -> Iterator[bytes]:
    """Decompress each stream of a file in turn, and yield pieces of at most `size` bytes.

    `make` creates a decompressor. `data` is the file's first block and `rest` the others.
    """
    damage = (
        OSError,
        zlib.error,
        lzma.LZMAError,
        *([_zstd().ZstdError] if make is _zstd_decompressor else []),
    )
    while data:
        stream = make()
        while not stream.eof:
            if stream.needs_input and not (data := data or next(rest, b"")):
                raise CorruptError
            try:
                piece = stream.decompress(data, size)
            except damage as error:
                if "not enough memory" in str(error):  # zstd has no other way to say so
                    raise MemoryError from None
                raise CorruptError from None
            data = b""
            yield piece
        # Null bytes may pad a stream. Any other byte must begin the next stream.
        unpadded = (block.lstrip(b"\0") for block in chain([stream.unused_data], rest))
        data = next(filter(None, unpadded), b"")
