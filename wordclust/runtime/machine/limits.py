"""Limits on what we accept, and the check that refuses work too large for the machine."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Part

MAX_TOKEN_BYTES = 1_000_000
MAX_ORDER = 6  # as in KenLM's default build, so that every ARPA file of ours loads there

_CGROUPS, _OWN_CGROUPS = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
_ALWAYS_FITS = 64 << 20


def require_memory(size: float, work: str, *remedy: Part) -> None:
    """Refuse `work` that needs `size` bytes at once, rather than be killed midway."""
    if size > _ALWAYS_FITS and size > (free := free_memory()):
        digits = 1 if size - free > 1e8 else 2  # enough to tell them apart
        raise InputError(
            f"{work} needs about {size / 1e9:,.{digits}f} GB of memory, "
            f"and {free / 1e9:,.{digits}f} GB is free; ",
            *remedy,
        )


def address_limit() -> int | None:
    """That of `ulimit -v`, in bytes."""
    if sys.platform != "linux":
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if limit == resource.RLIM_INFINITY else limit


def free_memory() -> int:
    import psutil

    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available]
    for path in _cgroup_limits():
        with suppress(OSError, ValueError):  # no such file, or its limit is "max"
            room.append(int(path.read_text("ascii")) - used.rss)
    if (limit := address_limit()) is not None:
        room.append(limit - used.vms)
    return max(0, min(room))


def _cgroup_limits() -> Iterator[Path]:
    """The files that may limit us: a batch job's own cgroup, and each above it up to the root."""
    own = {"": "/", "memory": "/"}  # by controller; version 2 names none
    with suppress(OSError, ValueError):
        for line in _OWN_CGROUPS.read_text("utf-8").splitlines():
            _, controllers, group = line.split(":", 2)
            own |= dict.fromkeys(controllers.split(","), group)
    for controller, name in (("", "memory.max"), ("memory", "memory.limit_in_bytes")):
        below_root = Path(own[controller].lstrip("/"))
        for folder in (below_root, *below_root.parents):
            yield _CGROUPS / controller / folder / name
