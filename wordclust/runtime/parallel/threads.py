"""Run work in parallel on this process's threads."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from itertools import chain, islice
from typing import TypeVar

from wordclust.runtime.reporting.progress import cancellation, stop_if_cancelled, track

Item = TypeVar("Item")
Result = TypeVar("Result")

_AHEAD_A_THREAD = 2
_WORTH_A_THREAD = 3  # items; a short text is one or two

_threads: ContextVar[int | None] = ContextVar("threads", default=None)


@contextmanager
def thread_limit(threads: int) -> Iterator[None]:
    """Use at most so many threads within the block."""
    previous = _threads.set(threads)
    try:
        yield
    finally:
        _threads.reset(previous)


def thread_count() -> int:
    """Return the number of threads to use: the limit in force, or else all the cores."""
    if hasattr(os, "sched_getaffinity"):
        return _threads.get() or len(os.sched_getaffinity(0))
    return _threads.get() or os.cpu_count() or 1


def thread_map(
    function: Callable[[Item], Result], items: Iterable[Item], label: str | None = None
) -> list[Result]:
    """Call `function` on each item, on several threads, and return the results in order.

    With a `label`, a progress bar is shown. If `function` itself calls this, that inner work stays
    on its thread.
    """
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


def thread_stream(function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """Yield `function` of each item in order, while several threads work a few items ahead."""
    return _stream(function, items, _pool(thread_count(), os.getpid()))


def serial_stream(
    function: Callable[[Item], Result], items: Iterable[Item], ahead: int | None = None
) -> Iterator[Result]:
    """Yield `function` of each item in order, while one other thread works a few items ahead.

    It makes a stage of a pipeline. The items are taken strictly in turn, so the function may keep a
    state. `ahead` limits how many items may wait, for items that are large.
    """
    with ThreadPoolExecutor(1, thread_name_prefix="wordclust") as stage:
        yield from _stream(function, items, stage, ahead)


def _stream(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    pool: ThreadPoolExecutor,
    ahead: int | None = None,
) -> Iterator[Result]:
    """Yield the results in order from the `pool`, or from this thread if there are few items."""
    items = iter(items)
    first = list(islice(items, 0 if thread_count() == 1 else _WORTH_A_THREAD))
    if len(first) < _WORTH_A_THREAD:
        yield from map(function, chain(first, items))
        return

    def call(item: Item) -> Result:
        _threads.set(1)
        return function(item)

    waiting: deque[Future[Result]] = deque()
    try:
        # Each of the first items is dropped once it is taken, since it may be large.
        for item in chain((first.pop(0) for _ in range(len(first))), items):
            waiting.append(pool.submit(call, item))
            if len(waiting) > (ahead or _AHEAD_A_THREAD * thread_count()):
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        for abandoned in waiting:
            abandoned.cancel()


@cache
def _pool(threads: int, process: int) -> ThreadPoolExecutor:
    """Return a shared pool of threads. Each `process` has its own, since a fork loses threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="wordclust")
