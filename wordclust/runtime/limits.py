"""Limits on what we accept, and the check that refuses work too large for the machine."""

from contextlib import suppress
from pathlib import Path

from wordclust.runtime.errors import InputError

MAX_TOKEN_BYTES = 1_000_000
MAX_ORDER = 6  # as in KenLM's default build, so that every ARPA file of ours loads there

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_ALWAYS_FITS = 64 << 20


def require_memory(size: float, work: str, remedy: str) -> None:
    """Refuse `work` that needs `size` bytes at once, rather than be killed midway."""
    if size > _ALWAYS_FITS and size > (free := _free_memory()):
        raise InputError(
            f"{work} needs about {size / 1e9:,.1f} GB of memory, "
            f"and {free / 1e9:,.1f} GB is free; {remedy}"
        )


def _free_memory() -> int:
    import psutil

    process = psutil.Process()
    used = process.memory_info()
    room = [psutil.virtual_memory().available]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # no container, or its limit is "max"
            room.append(int(Path(path).read_text("ascii")) - used.rss)
    if hasattr(process, "rlimit") and (ulimit := process.rlimit(psutil.RLIMIT_AS)[0]) >= 0:
        room.append(ulimit - used.vms)
    return max(0, min(room))
