"""Keep the command working under `ulimit -v`, which limits a process's address space.

Some libraries spin or abort, and do not raise, when they cannot get memory. So the command takes
what they will need at its start, and checks for room before each is called. Importing this module
loads none of them.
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
    """Under `ulimit -v`, make the libraries take their buffers now, while there is room.

    Return 1 if the limit leaves room for only one thread, and otherwise None.
    """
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
    """Raise InputError if `ulimit -v` leaves fewer than `size` bytes for the `work`."""
    if address_limit() is not None:
        require_memory(size, work, _REMEDY)


def is_nearly_full() -> bool:
    """Return whether `ulimit -v` leaves so little room that any error may be for want of memory."""
    return address_limit() is not None and free_memory() < _NEARLY_FULL
