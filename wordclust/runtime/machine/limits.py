"""Set the limits on what we accept, and refuse work that is too large for the free memory."""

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
    """Raise InputError if `work` needs more than the free memory, rather than be killed midway.

    `size` is the bytes that it needs at once. The message names the `work`, and ends with the
    `remedy`.
    """
    if size > _ALWAYS_FITS and size > (free := free_memory()):
        digits = 1 if size - free > 1e8 else 2  # enough to tell them apart
        raise InputError(
            f"{work} needs about {size / 1e9:,.{digits}f} GB of memory, "
            f"and {free / 1e9:,.{digits}f} GB is free; ",
            *remedy,
        )


def address_limit() -> int | None:
    """Return the limit of `ulimit -v` on this process's address space in bytes, or None."""
    if sys.platform != "linux":
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if limit == resource.RLIM_INFINITY else limit


def free_memory() -> int:
    """Return the free memory in bytes, within the limits of a container and of `ulimit -v`."""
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
    """Yield the files that may hold a memory limit: our own cgroup's, and those of its parents."""
    own = {"": "/", "memory": "/"}  # by controller; version 2 names none
    with suppress(OSError, ValueError):
        for line in _OWN_CGROUPS.read_text("utf-8").splitlines():
            _, controllers, group = line.split(":", 2)
            own |= dict.fromkeys(controllers.split(","), group)
    for controller, name in (("", "memory.max"), ("memory", "memory.limit_in_bytes")):
        below_root = Path(own[controller].lstrip("/"))
        for folder in (below_root, *below_root.parents):
            yield _CGROUPS / controller / folder / name
