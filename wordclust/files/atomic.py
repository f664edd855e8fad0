"""Write output files atomically (whole or not at all), and never over an input."""

import errno
import os
import re
import secrets
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from wordclust.files.compression import packing
from wordclust.files.streams import STDIN, PathLike, require_path
from wordclust.runtime.reporting.errors import InputError

STDOUT = "-"

_DESCRIPTORS = {STDOUT: 1, "/dev/stdout": 1, "/dev/stderr": 2}


def write_text(path: PathLike, text: str) -> None:
    """Write text to a file atomically, as UTF-8 with LF line ends.

    Undecodable bytes that were read as surrogate escapes are written as the original bytes.
    """
    write_pieces(path, [text])


def write_pieces(path: PathLike, pieces: Iterable[str]) -> None:
    """Write strings to one file as they are produced, in the same way as `write_text`."""
    with open_output(path) as stream:
        for piece in pieces:
            stream.write(piece.encode("utf-8", "surrogateescape"))


@contextmanager
def open_output(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a binary stream whose bytes appear at `path` only if the block ends without error.

    A name that ends in .gz, .bz2, .xz or .zst gets that compression. Standard output, pipes and
    devices cannot be replaced, so they are written directly.
    """
    require_path(path)
    with (
        _explained(path),
        _direct(path) if is_stream(path) else _replacing(path) as stream,
        packing(stream, Path(path).suffix.lower()) as packed,
    ):
        yield packed


def is_stream(path: PathLike) -> bool:
    """Return whether `path` names a descriptor, a pipe or a device, which cannot be replaced."""
    special = Path(path).exists() and not (Path(path).is_file() or Path(path).is_dir())
    return special or _descriptor(path) is not None


def is_stdout(path: PathLike | None) -> bool:
    """Return whether `path` names standard output, or the file that it is redirected to."""
    if path is None:
        return False
    return _descriptor(path) == 1 or _identity(path, 1) == (_identity(STDOUT, 1) or False)


def check_outputs(outputs: Iterable[PathLike], inputs: Iterable[PathLike]) -> None:
    """Raise InputError if an output cannot be written, is also an input, or is named twice.

    Commands call this first, so that such a mistake shows before the long work.
    """
    read = {identity: path for path in inputs if (identity := _identity(path, 0))}
    planned: set[str] = set()
    for path in outputs:
        if (identity := _identity(path, 1)) in read:
            name = "standard output" if path == STDOUT else path
            raise InputError(f"{name} is also an input, which is never overwritten; name another")
        with _explained(path):
            _check_writable(path)
        if not is_stream(path):
            if (real := _as_the_disk_spells(path)) in planned:
                raise InputError(f"{path} is named for two outputs; give each its own file")
            planned.add(real)


@contextmanager
def output_folder(path: PathLike) -> Iterator[Path]:
    """Create a folder for outputs and yield its path. Remove it again if it is new and empty."""
    if is_stream(path):
        raise InputError(f"cannot write a folder of files to {path}; name a folder")
    new = [folder for folder in (Path(path), *Path(path).parents) if not folder.exists()]
    with _explained(path):
        Path(path).mkdir(parents=True, exist_ok=True)
    try:
        yield Path(path)
    finally:
        with suppress(OSError):
            for folder in new:
                folder.rmdir()


def _as_the_disk_spells(path: PathLike) -> str:
    """Return an output's full path, in lower case if its folder ignores case, as macOS's do.

    This creates a temporary file there, so it raises InputError if the folder cannot be written in.
    """
    with _explained(path), _draft_of(path) as (draft, target):
        draft.touch(exist_ok=False)
        ignores_case = draft.with_name(draft.name.upper()).exists()
    return str(target).casefold() if ignores_case else str(target)


def _check_writable(path: PathLike) -> None:
    if (descriptor := _descriptor(path)) is not None:
        if path != STDOUT:  # a command that prints nothing may run with it closed
            os.fstat(descriptor)
    elif Path(path).exists() and not os.access(path, os.W_OK):
        raise InputError(f"cannot write {path}: it is read-only")


def _direct(path: PathLike) -> BinaryIO:
    """Open a descriptor, a pipe or a device for writing, with no temporary file."""
    if (descriptor := _descriptor(path)) is None:
        return Path(path).open("wb")
    if sys.stdout is not None:
        sys.stdout.flush()
    return os.fdopen(descriptor, "wb", closefd=False)


@contextmanager
def _replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a stream to a temporary file, which replaces `path` if the block succeeds."""
    with _draft_of(path) as (draft, target):
        with draft.open("xb") as stream:
            with suppress(OSError):  # a new file, or a disk that keeps no permissions
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        try:
            draft.replace(target)
        except PermissionError:  # On Windows, a spreadsheet locks the file that it has open.
            spare = draft.rename(target.with_name(f"new-{secrets.token_hex(2)}-{target.name}"))
            raise InputError(
                f"cannot replace {path}, which another program may have open; the result is in "
                f"{spare}"
            ) from None


@contextmanager
def _draft_of(path: PathLike) -> Iterator[tuple[Path, Path]]:
    """Yield a path for a temporary file beside the target, and the target: `path`, resolved.

    The temporary file is deleted afterwards, if it is still there.
    """
    target = Path(os.path.realpath(path))
    if target.is_dir() or os.fspath(path).endswith(os.sep):
        raise InputError(f"cannot write {path}: it is a folder; name a file")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: its folder does not exist")
    draft = target.with_name(f".wordclust-{secrets.token_hex(6)}.tmp")
    try:
        yield draft, target
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _explained(path: PathLike) -> Iterator[None]:
    """Turn an OSError, other than a broken pipe, into an InputError about writing `path`."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        if sys.platform == "win32" and error.errno == errno.EINVAL and is_stream(path):
            raise BrokenPipeError from None  # which is how Windows reports a closed pipe
        name = "standard output" if path == STDOUT else path
        raise InputError(f"cannot write {name}: {(error.strerror or str(error)).lower()}") from None


def _descriptor(path: PathLike) -> int | None:
    """Return the file descriptor that a path such as `-` or /dev/fd/3 names, or else None."""
    numbered = re.fullmatch(r"/(?:dev|proc/self)/fd/(\d+)", os.fspath(path))
    return int(numbered[1]) if numbered else _DESCRIPTORS.get(os.fspath(path))


def _identity(path: PathLike, standard: int) -> tuple[int, int] | None:
    """Return a regular file's device and inode, which all its names share, or else None.

    The path `-` stands for the descriptor `standard`: 0 for an input and 1 for an output.
    """
    try:
        status = os.fstat(standard) if path == STDIN else Path(path).stat()
    except OSError:
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
