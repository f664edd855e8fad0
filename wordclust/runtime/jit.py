"""The decorator behind every compiled loop."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.extending import register_jitable

from wordclust.runtime.address_space import require_address_space
from wordclust.runtime.compiled_cache import fingerprint, remove_stale_files
from wordclust.runtime.progress import inform

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}

_TO_COMPILE = 100e6  # LLVM aborts if it cannot get memory

_sources: dict[Any, Path] = {}  # the file of each of our kernels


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
    """A function that only kernels call. With no entry from Python, it compiles far sooner."""
    return register_jitable(**_OPTIONS, fastmath=False)(function)


def vector_subroutine(function: Function) -> Function:
    """A subroutine that vectorises, and so must never see inf or NaN.

    Its arithmetic keeps its order. Numba optimises a subroutine twice, and the run that compiles
    may use one version where later runs use the other.
    """
    return register_jitable(**_OPTIONS, fastmath={"nnan", "ninf", "nsz"})(function)


def _compile(function: Function, fastmath: bool) -> Function:
    source = Path(function.__code__.co_filename)
    function.__qualname__ += f"_{fingerprint(source)}"  # which Numba names its cache files after
    options = {**_OPTIONS, "fastmath": fastmath, "nogil": True, "no_cfunc_wrapper": True}
    try:
        compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # no folder for the cache is writable
        compiled = numba.njit(**options)(function)
    _sources[compiled] = source
    compiled.compile = partial(_with_room, compiled.compile)
    return compiled


def _with_room(load_or_compile: Callable[[Any], Any], signature: Any) -> Any:
    require_address_space(_TO_COMPILE, "loading the compiled code")
    return load_or_compile(signature)


@cache
def _announce_once() -> None:
    inform("compiling for this machine; later runs start faster")


class _CompileListener(event.Listener):
    """Numba tells it of every compilation in the process. It acts on our kernels' alone."""

    def on_start(self, started: Any) -> None:
        compiled = started.data["dispatcher"]
        if compiled not in _sources:
            return
        _announce_once()
        if cache_folder := compiled.stats.cache_path:
            remove_stale_files(Path(cache_folder), _sources[compiled].parent)

    def on_end(self, ended: Any) -> None:
        """Numba requires this method; there is nothing to do at the end."""


event.register("numba:compile", _CompileListener())
