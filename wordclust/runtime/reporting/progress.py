"""Notices and progress bars. Both go through the `wordclust` logger, to standard error."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from wordclust.runtime.reporting.messages import Message, Part

Item = TypeVar("Item")

logger = logging.getLogger("wordclust")
cancellation: ContextVar[threading.Event | None] = ContextVar("cancellation", default=None)

_SLICE_SECONDS = 0.1


def notice(*parts: Part) -> None:
    """Say something that may change how the user reads the result."""
    _log(logging.WARNING, Message(*parts))


def inform(*parts: Part) -> None:
    """Say what is happening. The command line shows this; a Python caller must ask for INFO."""
    _log(logging.INFO, Message(*parts))


@contextmanager
def silenced() -> Iterator[None]:
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)


def message_of(record: logging.LogRecord) -> Message:
    return getattr(record, "parts", None) or Message(record.getMessage())


def _log(level: int, message: Message) -> None:
    """Other people's handlers and filters get plain text."""
    logger.log(level, str(message), extra={"parts": message})


def stop_if_cancelled() -> None:
    """Ctrl-C reaches only the main thread. A worker thread learns of it here."""
    if (cancelled := cancellation.get()) and cancelled.is_set():
        raise CancelledError


@contextmanager
def progress(label: str, total: int | None, unit: str = "") -> Iterator[Callable[[int], None]]:
    """Yield a function that advances a bar. It is also where a cancelled worker stops."""
    shown = (
        logger.isEnabledFor(logging.INFO)
        and threading.current_thread() is threading.main_thread()
        and sys.stderr.isatty()
    )
    if not shown:
        yield lambda _: stop_if_cancelled()
        return
    from tqdm import tqdm

    large = total is None or total > 9999
    with tqdm(desc=label, total=total, unit=unit, unit_scale=large, leave=False, delay=0.5) as bar:
        yield bar.update


def track(items: Collection[Item], label: str) -> Iterator[Item]:
    """Iterate with a progress bar."""
    with progress(label, len(items)) as advance:
        for item in items:
            yield item
            advance(1)


def slices(start: int, stop: int, label: str) -> Iterator[tuple[int, int]]:
    """Cut a range into pieces that each take the caller about a tenth of a second.

    Ctrl-C waits for a running kernel, so long loops are driven from Python in such slices.
    The cuts depend on the clock: the result must not depend on them.
    """
    size = 1
    with progress(label, stop - start) as advance:
        while start < stop:
            end, began = min(stop, start + size), time.perf_counter()
            yield start, end
            advance(end - start)
            quick = time.perf_counter() - began < _SLICE_SECONDS
            start, size = end, size * 2 if quick else max(1, size // 2)
