"""The decorator behind every compiled loop."""

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event

from wordclust.runtime.progress import inform

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use, and keep the machine code wherever that is possible.

    A kernel releases the interpreter lock and may not allocate: its caller passes every array.
    That spares Numba's reference counting, and halves the time to compile.

    Numba notices a change to a kernel's own file only. After editing a kernel that another file
    calls, delete the `__pycache__` folders.
    """
    return _compile(function, fastmath=False)


def vector_kernel(function: Function) -> Function:
    """A kernel whose sums may be reordered into SIMD lanes. It must never see inf or NaN."""
    return _compile(function, fastmath=True)


def _compile(function: Function, fastmath: bool) -> Function:
    options: dict[str, Any] = {
        "nogil": True,
        "error_model": "numpy",
        "fastmath": fastmath,
        "no_cfunc_wrapper": True,
        "_nrt": False,
    }
    # Numba unpickles a cached kernel's argument types before it sees that they are out of date,
    # and fails if an upgrade renamed one. So each text of a module gets cache files of its own.
    function.__qualname__ += f"_{_checksum(function.__code__.co_filename):08x}"
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # no folder for the cache is writable
        return numba.njit(**options)(function)


@cache
def _checksum(path: str) -> int:
    return zlib.crc32(Path(path).read_bytes()) if Path(path).is_file() else 0


@cache
def _announce_once() -> None:
    inform("compiling for this machine; later runs start faster")


class _CompileListener(event.Listener):
    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"].py_func.__module__.startswith("wordclust."):
            _announce_once()

    def on_end(self, ended: Any) -> None:
        """Numba requires this method; there is nothing to say at the end."""


event.register("numba:compile", _CompileListener())
