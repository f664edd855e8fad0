"""Read and write archives, the container of our count files and model files.

An archive is a NumPy .npz file that holds a JSON header and named arrays, and never a pickle.
"""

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
    """This error reports an undamaged wordclust file of another kind or of a newer version."""


def write_archive(
    path: PathLike,
    kind: str,
    version: int,
    header: dict[str, Any],
    arrays: Mapping[str, Any],
    packed: bool = True,
) -> None:
    """Write a JSON header and named arrays as a .npz file, compressed if `packed`.

    `kind`, such as "model", and `version` go into the header. No timestamp is stored, so the same
    content always gives the same bytes.
    """
    text = json.dumps({"format": f"wordclust-{kind}", "version": version, **header})
    members = {"header": np.frombuffer(text.encode(), np.uint8), **arrays}
    method = zipfile.ZIP_DEFLATED if packed else zipfile.ZIP_STORED
    with open_output(path) as stream:
        # With `seek` hidden from it, zipfile writes the same bytes to a file as to a pipe.
        forwards: Any = SimpleNamespace(write=stream.write, flush=stream.flush)
        with zipfile.ZipFile(forwards, "w", method, compresslevel=1) as archive:
            for name, array in members.items():
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    np.lib.format.write_array(member, array, allow_pickle=False)


class Members:
    """This class reads an open archive's arrays by name. Several threads can use it at once."""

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
    """Open the archive whose bytes are `blocks`, and yield its header and its arrays.

    It must be of this `kind`, and no newer than `version`. An error within the caller's `with`
    block is reported as damage to the file called `name`.
    """
    content = b"".join(blocks)
    with damage_in(name, kind):
        require(content.startswith(ZIP_MAGIC))
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            header = json.loads(Members(archive)["header"].tobytes())
            check_version(header, name, kind, version)
            yield header, Members(archive)


@contextmanager
def damage_in(name: str, kind: str) -> Iterator[None]:
    """Turn errors raised while parsing the file `name` into an InputError that names the file.

    An InputError keeps its message. The others are reported as damage to a file of this `kind`.
    """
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
    """Raise an error unless a file's header is of this `kind` and no newer than `newest`."""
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
    """Return whether a path names a wordclust archive, such as a count file, rather than text.

    A pipe can be read only once, so it is judged by its name alone.
    """
    if content_suffix(path) == ".npz":
        return True
    try:
        with Path(path).open("rb") if Path(path).is_file() else io.BytesIO() as stream:
            return stream.read(40)[30:] == b"header.npy"
    except OSError:
        return False  # reading it as text will say why


def require(condition: object) -> None:
    """Raise ValueError unless `condition` holds. `damage_in` reports that as a damaged file."""
    if not condition:
        raise ValueError


def whole_numbers(array: Any, length: int | None = None, below: int = 1 << 62) -> Ints:
    """Check an array from a file as `checked_numbers` does, and return it as int64."""
    return checked_numbers(array, length, below).astype(np.int64)


def checked_numbers(array: Any, length: int | None = None, below: int = 1 << 62) -> Ints:
    """Return the array unchanged, after checking that it is a vector of integers in [0, `below`).

    If `length` is given, the vector must have that length. A failed check raises ValueError.
    """
    require(array.ndim == 1 and array.dtype.kind in "iu" and length in (None, len(array)))
    require(array.min(initial=0) >= 0 and int(array.max(initial=0)) < max(below, 1))
    return array


def pack_words(words: list[str]) -> Ints:
    """Return the words as an array of UTF-8 bytes, one word a line, to store in an archive."""
    return np.frombuffer("\n".join(words).encode(), np.uint8)


def unpack_words(array: Any) -> list[str]:
    """Return the checked list of words from an array that `pack_words` made."""
    return unique_words(array.tobytes().decode().split("\n"))


def unique_words(words: Any) -> list[str]:
    """Return a list of words from a file unchanged, after checking that it is a valid vocabulary.

    Raises ValueError if there are no words, or if a word is empty, is repeated, holds white space
    or cannot be written as UTF-8.
    """
    text = " ".join(words).encode().decode()
    require(words and words == text.split() and len(set(words)) == len(words))
    return words
