"""Provide the decorators that turn our inner loops into machine code, by Numba.

A *kernel* is such a compiled function that Python calls. A *subroutine* is one that only kernels
call.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from pickle import UnpicklingError
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.core.runtime.nrt import rtsys
from numba.extending import register_jitable

from wordclust.runtime.compiling.compiled_cache import copy_missing, fingerprint, remove_stale_files
from wordclust.runtime.machine.address_space import require_address_space
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import inform

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}

_TO_COMPILE = 100e6  # LLVM aborts if it cannot get memory

_config: Any = numba.config  # its settings appear only as it runs
_sources: dict[Any, Path] = {}  # the file of each of our kernels
being_compiled: set[Any] = set()


def kernel(function: Function) -> Function:
    """Make a function a kernel: it is compiled on first use, and its machine code is kept on disk.

    A kernel releases the interpreter lock and may not allocate: its caller passes every array. That
    spares Numba's reference counting, in running and in compiling.
    """
    return _compile(function, fastmath=False)


def vector_kernel(function: Function) -> Function:
    """Make a kernel whose arithmetic may be reordered for speed. It must never see inf or NaN."""
    return _compile(function, fastmath=True)


def subroutine(function: Function) -> Function:
    """Let kernels call this function. It compiles far sooner than a kernel of its own would."""
    return register_jitable(**_OPTIONS, fastmath=False)(function)


def vector_subroutine(function: Function) -> Function:
    """Make a subroutine whose loops can use vector instructions. It must never see inf or NaN.

    Its arithmetic keeps its order. Numba optimises a subroutine twice, and the run that compiles
    may use one version where later runs use the other, so reordering would change results. It is
    inlined, since passing its arrays would take as long as one of its short loops.
    """
    return register_jitable(**_OPTIONS, fastmath={"nnan", "ninf", "nsz"}, forceinline=True)(
        function
    )


def _compile(function: Function, fastmath: bool) -> Function:
    if _config.DISABLE_JIT:
        raise InputError("wordclust's inner loops must be compiled; unset NUMBA_DISABLE_JIT")
    source = Path(function.__code__.co_filename)
    function.__qualname__ += f"_{fingerprint(source)}"  # which Numba names its cache files after
    options = {**_OPTIONS, "fastmath": fastmath, "nogil": True, "no_cfunc_wrapper": True}
    compiled = _cached(function, options) or numba.njit(**options)(function)
    _sources[compiled] = source
    _make_forgiving(compiled._cache)
    compiled.compile = partial(_prepared, compiled, compiled.compile)
    return compiled


def _cached(function: Function, options: dict[str, Any]) -> Any:
    """Return the function compiled with a cache on disk, or None if no folder can be written in.

    Numba wants a folder that it can write in, even to read from, so a temporary one is the last
    resort.
    """
    with suppress(RuntimeError):
        return numba.njit(cache=True, **options)(function)
    asked = _config.CACHE_DIR
    try:
        _config.CACHE_DIR = _temporary_cache().name
        return numba.njit(cache=True, **options)(function)
    except (RuntimeError, OSError):
        return None
    finally:
        _config.CACHE_DIR = asked


def _make_forgiving(stored: Any) -> None:
    """Make a kernel's cache compile afresh if its files are damaged or cannot be written."""
    save = stored.save_overload

    def load_if_sound(signature: Any, context: Any) -> Any:
        # Numba's `load_overload` would first prepare its whole compiler, which takes 0.2 seconds
        # and 30 MB. Machine code that is ready needs only Numba's run-time library.
        rtsys.initialize(context)
        try:
            return stored._load_overload(signature, context)
        except MemoryError:
            raise
        except Exception:  # Damaged files can raise nearly anything.
            with suppress(OSError):
                stored.flush()
            return None

    def save_if_possible(*arguments: Any) -> None:
        with suppress(OSError, EOFError, UnpicklingError):
            save(*arguments)

    stored.load_overload, stored.save_overload = load_if_sound, save_if_possible


@cache
def _temporary_cache() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="wordclust-", ignore_cleanup_errors=True)


def has_lasting_cache() -> bool:
    """Return whether the machine code goes to a folder that outlives this process."""
    return not _temporary_cache.cache_info().misses


def _prepared(compiled: Any, load_or_compile: Callable[[Any], Any], signature: Any) -> Any:
    require_address_space(_TO_COMPILE, "loading the compiled code")
    _fetch_from_read_only_cache(compiled)
    return load_or_compile(signature)


def _fetch_from_read_only_cache(compiled: Any) -> None:
    """Copy a kernel's code from a cache that cannot be written in to the cache that Numba uses."""
    first_choice = Path(_config.CACHE_DIR or _sources[compiled].parent / "__pycache__")
    used = compiled.stats.cache_path
    if used and not Path(used).is_relative_to(first_choice):
        copy_missing(first_choice.rglob(f"{_file_stem(compiled)}.nb[ic]"), Path(used))


def _file_stem(compiled: Any) -> str:
    return f"{_sources[compiled].stem}.{compiled.py_func.__qualname__}-*"


def is_stored(compiled: Any) -> bool:
    """Return whether a kernel's machine code is already on disk, or has nowhere to be kept."""
    _fetch_from_read_only_cache(compiled)
    folder = compiled.stats.cache_path
    return not folder or any(Path(folder).glob(f"{_file_stem(compiled)}.nbc"))


def compiled_kernels() -> list[Any]:
    """Return the kernels that this process has loaded or compiled."""
    return [compiled for compiled in _sources if compiled.signatures]


@cache
def announce_compiling() -> None:
    """Tell the user, once, that compiling is why this run is slow."""
    inform("compiling for this machine; later runs start faster")


class _CompileListener(event.Listener):
    """This listener announces that one of our kernels is compiling, and deletes its old code.

    Numba tells it of every compilation in the process, and it ignores other people's.
    """

    def on_start(self, started: Any) -> None:
        compiled = started.data["dispatcher"]
        if compiled not in _sources:
            return
        being_compiled.add(compiled)
        announce_compiling()
        if cache_folder := compiled.stats.cache_path:
            remove_stale_files(Path(cache_folder), _sources[compiled].parent)

    def on_end(self, ended: Any) -> None:
        being_compiled.discard(ended.data["dispatcher"])


event.register("numba:compile", _CompileListener())
