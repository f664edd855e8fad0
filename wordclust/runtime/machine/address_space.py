"""Life under `ulimit -v`, where libraries that cannot get memory spin or abort rather than raise.

So the command takes what they will need at its start, and checks for room before each is called.
This module loads none of them.
"""

import ctypes
import sys
from contextlib import suppress
from importlib import import_module

from wordclust.runtime.machine.limits import address_limit, free_memory, require_memory

_TO_START = 420e6  # NumPy, SciPy, their BLAS and Numba
_FOR_THREADS = 2e9  # each needs a stack, and buffers in BLAS
_NEARLY_FULL = 400e6
_M_ARENA_MAX = -8
_REMEDY = "raise the limit of ulimit -v"


def settle_in() -> int | None:
    """Returns the most threads that the limit allows, if it matters."""
    if (limit := address_limit()) is None:
        return None
    with suppress(OSError, AttributeError):  # glibc would set 64 MB aside for each thread
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    if "numba" not in sys.modules:
        require_memory(_TO_START, "starting", _REMEDY)
    # Each BLAS takes its buffer on first use, and tries for ever if there is no room by then.
    square = import_module("numpy").ones((300, 300))
    import_module("scipy.linalg.blas").dgemm(1, square @ square, square)
    return 1 if limit < _FOR_THREADS else None


def require_address_space(size: float, work: str) -> None:
    if address_limit() is not None:
        require_memory(size, work, _REMEDY)


def is_nearly_full() -> bool:
    """If so, any error may be for want of memory: a library that cannot be loaded, say."""
    return address_limit() is not None and free_memory() < _NEARLY_FULL
