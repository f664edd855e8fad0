"""Keep Numba's cache of machine code true to the source.

Numba checks only a kernel's own file, yet it compiles in the subroutines and constants of others.
It also unpickles a cached kernel's argument types before it sees that they are out of date. So the
name of each cache file carries a fingerprint of the kernel's module and of all that this imports.
"""

import os
import re
import shutil
import zlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[2]

# Imports within a function cannot reach a kernel, and ruff forbids relative ones.
_IMPORT = re.compile(rb"^(?:from|import) wordclust\b([\w.]*)", re.MULTILINE)
_CACHE_FILE = re.compile(r"(?P<module>\w+)\.\w+_(?P<fingerprint>[0-9a-f]{8})-\d+\.py.*\.nb[ic]")


@cache
def fingerprint(module: Path) -> str:
    """Return a checksum, in hexadecimal, of a module's source and of all ours that it imports."""
    seen, waiting = {module}, [module]
    while waiting:
        for name in _IMPORT.findall(_source(waiting.pop())):
            new = _files_of(name.decode()) - seen
            seen |= new
            waiting += new
    checksum = 0
    for path in sorted(seen):
        checksum = zlib.crc32(_source(path), checksum)
    return f"{checksum:08x}"


def remove_stale_files(cache_folder: Path, source_folder: Path) -> None:
    """Delete the machine code of older source, from this cache and from within the package.

    pip leaves these files behind, even those of a module that has gone.
    """
    folders = {folder: folder.parent for folder in PACKAGE.rglob("__pycache__")}
    for folder, sources in (folders | {cache_folder: source_folder}).items():
        for path in folder.glob("*.nb[ic]"):
            named = _CACHE_FILE.fullmatch(path.name)
            if named and named["fingerprint"] != fingerprint(sources / f"{named['module']}.py"):
                with suppress(OSError):  # read-only, or another process was quicker
                    path.unlink()


def copy_missing(files: Iterable[Path], folder: Path) -> None:
    """Copy into the folder those of the files that it lacks.

    Each appears whole or not at all, since another process may be reading.
    """
    for file in files:
        if not (folder / file.name).exists():
            with suppress(OSError):
                draft = shutil.copyfile(file, folder / f"{file.name}.{os.getpid()}.tmp")
                draft.replace(folder / file.name)


@cache
def _files_of(dotted: str) -> frozenset[Path]:
    """Return the source file of a module of ours, or all the source files of a package."""
    path = PACKAGE.joinpath(*dotted.split("."))
    return frozenset(path.rglob("*.py") if path.is_dir() else [path.with_suffix(".py")])


@cache
def _source(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""
