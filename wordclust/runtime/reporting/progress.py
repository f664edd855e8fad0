"""Give notices and show progress bars. Both follow the `wordclust` logger, to standard error."""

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
    """Warn the user of something that may change how they read the result."""
    _log(logging.WARNING, Message(*parts))


def inform(*parts: Part) -> None:
    """Tell the user what is happening. In Python this shows only at the log level INFO."""
    _log(logging.INFO, Message(*parts))


@contextmanager
def silenced() -> Iterator[None]:
    """Hide notices and progress bars within the block."""
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)


def message_of(record: logging.LogRecord) -> Message:
    """Return the Message behind a log record, so that its options can be shown as flags."""
    return getattr(record, "parts", None) or Message(record.getMessage())


def _log(level: int, message: Message) -> None:
    """Log plain text for other people's handlers, with the Message attached for our own."""
    logger.log(level, str(message), extra={"parts": message})


def stop_if_cancelled() -> None:
    """Raise CancelledError in a worker thread whose work has been called off.

    Ctrl-C interrupts only the main thread, so the other threads have to ask.
    """
    if (cancelled := cancellation.get()) and cancelled.is_set():
        raise CancelledError


@contextmanager
def progress(label: str, total: int | None, unit: str = "") -> Iterator[Callable[[int], None]]:
    """Show a progress bar during the block, and yield a function that advances it by some steps.

    `total` is the number of steps, if it is known. On a worker thread no bar is shown, and the
    function stops the thread if its work has been called off.
    """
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
    """Yield the items in turn, while a progress bar with this label counts them."""
    with progress(label, len(items)) as advance:
        for item in items:
            yield item
            advance(1)


def slices(start: int, stop: int, label: str) -> Iterator[tuple[int, int]]:
    """Yield the (start, end) of pieces of a range that each take the caller about 0.1 seconds.

    Ctrl-C waits for a running kernel, so long loops are driven from Python in such slices. The cuts
    depend on the clock, so the result must not depend on them.
    """
    size = 1
    with progress(label, stop - start) as advance:
        while start < stop:
            end, began = min(stop, start + size), time.perf_counter()
            yield start, end
            advance(end - start)
            quick = time.perf_counter() - began < _SLICE_SECONDS
            start, size = end, size * 2 if quick else max(1, size // 2)
