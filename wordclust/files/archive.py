"""The container of our binary formats: a NumPy .npz with a JSON header, and never a pickle."""

import io
import json
import lzma
import threading
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tokenize import TokenError
from types import SimpleNamespace
from typing import Any

import numpy as np

from wordclust.files.atomic import open_output
from wordclust.files.streams import PathLike, content_suffix
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.errors import InputError

ZIP_MAGIC = b"PK\x03\x04"
_PARSING = threading.Lock()  # NumPy's parser of an array's header is not safe on several threads
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError, TokenError),
    *(ValueError, LookupError, TypeError, AttributeError, SyntaxError, lzma.LZMAError),
)


class OtherFormatError(InputError):
    """A sound file of ours, but of another kind or a newer version. The message names the file."""


def write_archive(
    path: PathLike,
    kind: str,
    version: int,
    header: dict[str, Any],
    arrays: Mapping[str, Any],
    packed: bool = True,
) -> None:
    """The same content always gives the same bytes: no member carries the time."""
    text = json.dumps({"format": f"wordclust-{kind}", "version": version, **header})
    members = {"header": np.frombuffer(text.encode(), np.uint8), **arrays}
    method = zipfile.ZIP_DEFLATED if packed else zipfile.ZIP_STORED
    with open_output(path) as stream:
        # Shown no `seek`, zipfile writes to a file exactly what it writes to a pipe.
        forwards: Any = SimpleNamespace(write=stream.write, flush=stream.flush)
        with zipfile.ZipFile(forwards, "w", method, compresslevel=1) as archive:
            for name, array in members.items():
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    np.lib.format.write_array(member, array, allow_pickle=False)


class Members:
    """An archive's arrays by name. Several threads can unpack them at once."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def __getitem__(self, name: str) -> Any:
        content = io.BytesIO(self._archive.read(f"{name}.npy"))
        with _PARSING:
            return np.lib.format.read_array(content, allow_pickle=False)


@contextmanager
def open_archive(
    blocks: Iterable[bytes], name: str, kind: str, version: int
) -> Iterator[tuple[Any, Members]]:
    """Yield the header and the arrays. Whatever the block finds amiss in them is called damage."""
    content = b"".join(blocks)
    with damage_in(name, kind):
        require(content.startswith(ZIP_MAGIC))
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            header = json.loads(Members(archive)["header"].tobytes())
            check_version(header, name, kind, version)
            yield header, Members(archive)


@contextmanager
def damage_in(name: str, kind: str) -> Iterator[None]:
    """Report whatever goes wrong while taking a file apart as damage to that file."""
    try:
        yield
    except OtherFormatError:
        raise
    except InputError as error:
        raise InputError(f"{name}: ", error.message) from None
    except _DAMAGE:
        raise InputError(
            f"{name} is damaged, or is no wordclust {kind} file; make it again"
        ) from None


def check_version(header: Any, name: str, kind: str, newest: int) -> None:
    found = header["format"]
    require(found.startswith("wordclust-") and found.isprintable())
    if found != f"wordclust-{kind}":
        raise OtherFormatError(f"{name} is a {found} file, where a wordclust-{kind} file is needed")
    require(type(header["version"]) is int and header["version"] >= 1)
    if header["version"] > newest:
        raise OtherFormatError(
            f"{name} has format version {header['version']}, and this wordclust reads up to "
            f"{newest}; upgrade wordclust"
        )


def is_archive(path: PathLike) -> bool:
    """Whether a corpus argument is a count file. For a pipe, the name must decide."""
    if content_suffix(path) == ".npz":
        return True
    try:
        with Path(path).open("rb") if Path(path).is_file() else io.BytesIO() as stream:
            return stream.read(40)[30:] == b"header.npy"
    except OSError:
        return False  # reading it as text will say why


def require(condition: object) -> None:
    """Within `damage_in`, declare the file damaged unless `condition` holds."""
    if not condition:
        raise ValueError


def whole_numbers(array: Any, length: int | None = None, below: int = 1 << 62) -> Ints:
    """A checked row of numbers from 0 up to `below`, as int64."""
    return checked_numbers(array, length, below).astype(np.int64)


def checked_numbers(array: Any, length: int | None = None, below: int = 1 << 62) -> Ints:
    """The same, in the type that they came in."""
    require(array.ndim == 1 and array.dtype.kind in "iu" and length in (None, len(array)))
    require(array.min(initial=0) >= 0 and int(array.max(initial=0)) < max(below, 1))
    return array


def pack_words(words: list[str]) -> Ints:
    return np.frombuffer("\n".join(words).encode(), np.uint8)


def unpack_words(array: Any) -> list[str]:
    return unique_words(array.tobytes().decode().split("\n"))


def unique_words(words: Any) -> list[str]:
    """A checked list of words: none empty, none repeated, and none that could not be written."""
    text = " ".join(words).encode().decode()
    require(words and words == text.split() and len(set(words)) == len(words))
    return words
