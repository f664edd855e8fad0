"""The decorator behind every compiled loop."""

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.extending import register_jitable

from wordclust.runtime.progress import inform

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}


def kernel(function: Function) -> Function:
    """Compile `function` on first use, and keep the machine code wherever that is possible.

    A kernel releases the interpreter lock and may not allocate: its caller passes every array.
    That spares Numba's reference counting, in running and in compiling.
    """
    return _compile(function, fastmath=False)


def vector_kernel(function: Function) -> Function:
    """A kernel whose arithmetic may be reordered for speed. It must never see inf or NaN."""
    return _compile(function, fastmath=True)


def subroutine(function: Function) -> Function:
    """A function that only kernels call. With no entry from Python, it compiles far sooner.

    Numba notices a change to a kernel's own file only. After editing a subroutine that another
    file uses, delete the `__pycache__` folders.
    """
    return register_jitable(**_OPTIONS, fastmath=False)(function)


def vector_subroutine(function: Function) -> Function:
    """A subroutine with the freedom of a `vector_kernel`."""
    return register_jitable(**_OPTIONS, fastmath=True)(function)


def _compile(function: Function, fastmath: bool) -> Function:
    # Numba unpickles a cached kernel's argument types before it sees that they are out of date,
    # and fails if an upgrade renamed one. So each text of a module gets cache files of its own.
    function.__qualname__ += f"_{_checksum(function.__code__.co_filename):08x}"
    options = {**_OPTIONS, "fastmath": fastmath, "nogil": True, "no_cfunc_wrapper": True}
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
