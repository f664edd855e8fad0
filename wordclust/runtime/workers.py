"""Where parallel work runs: on this process's threads, or on a Dask cluster."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

from wordclust.runtime.errors import require_at_least
from wordclust.runtime.progress import cancellation, stop_if_cancelled, track

Item = TypeVar("Item")
Result = TypeVar("Result")

_threads: ContextVar[int | None] = ContextVar("threads", default=None)
_client: ContextVar[Any] = ContextVar("client", default=None)


@contextmanager
def workers(*, threads: int | None = None, scheduler: str | None = None) -> Iterator[None]:
    """Within this block, use so many `threads` (default: all cores) and this Dask `scheduler`.

    `scheduler` is an address, or "local" to start workers on this machine. Those import the main
    script, so it needs `if __name__ == "__main__":`. Neither argument changes any result.
    """
    with ExitStack() as stack:
        if threads is not None:
            require_at_least("--threads", threads, 1)
            stack.callback(_threads.reset, _threads.set(threads))
        if scheduler is not None:
            from wordclust.runtime.dask_client import connect

            client = stack.enter_context(connect(scheduler, thread_count()))
            stack.callback(_client.reset, _client.set(client))
        yield


def thread_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return _threads.get() or len(os.sched_getaffinity(0))
    return _threads.get() or os.cpu_count() or 1


def dask_client() -> Any:
    """The client of the enclosing `workers` block, or None."""
    return _client.get()


def thread_map(
    function: Callable[[Item], Result], items: Iterable[Item], label: str | None = None
) -> list[Result]:
    """`map` on threads, in order, with a bar if labelled. Nested calls stay on their thread."""
    items = list(items)
    cancelled = threading.Event()

    def call(item: Item) -> Result:
        _threads.set(1)
        cancellation.set(cancelled)
        stop_if_cancelled()
        return function(item)

    try:
        if thread_count() == 1 or len(items) < 2:
            results: Iterator[Result] = map(function, items)
        else:
            results = _pool(thread_count(), os.getpid()).map(call, items)
        return list(results) if label is None else [next(results) for _ in track(items, label)]
    finally:
        cancelled.set()  # after Ctrl-C or an error, the other threads stop at their next tick


def job_map(
    function: Callable[[Any, Item], Result], shared: Any, items: list[Item]
) -> list[Result]:
    """Call `function(shared, item)` for long, independent jobs: on Dask if there is a cluster."""
    if (client := dask_client()) is None:
        return thread_map(lambda item: function(shared, item), items, "clustering")
    from wordclust.runtime.dask_client import map_jobs

    return map_jobs(client, function, shared, items)


@cache
def _pool(threads: int, process: int) -> ThreadPoolExecutor:
    """One pool for each `process`, because threads do not survive a fork."""
    return ThreadPoolExecutor(threads, thread_name_prefix="wordclust")
