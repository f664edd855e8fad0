"""Connect to a Dask cluster and wait for its work. Dask itself schedules and retries the tasks."""

import asyncio
import importlib.util
import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from typing import Any

from wordclust.runtime.machine.process_state import environment_kept, handlers_kept
from wordclust.runtime.parallel.threads import thread_limit
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Message, Option
from wordclust.runtime.reporting.progress import logger, message_of, notice, progress

_CONNECT_SECONDS = 4
_POLL_SECONDS = 0.05
_STOP_SECONDS = 0.5
_WORKER_SECONDS = 30  # how long a cluster may be without any worker

_held_notices: ContextVar[list[Message] | None] = ContextVar("held_notices", default=None)


@dataclass(frozen=True)
class Noted:
    """A Noted holds a task's result, with the notices that the task gave on its worker.

    No one reads a worker's log, so the notices travel back with the result.
    """

    result: Any
    notices: list[Message]


def noted(function: Callable[..., Any], *arguments: Any) -> Noted:
    """Call the function, and return its result with its notices held back for `gather` to give."""
    logger.addFilter(_passes_unless_held)  # once, however often it is added
    notices: list[Message] = []
    before = _held_notices.set(notices)
    try:
        return Noted(function(*arguments), notices)
    finally:
        _held_notices.reset(before)


def _passes_unless_held(record: logging.LogRecord) -> bool:
    held = _held_notices.get()
    if held is None or record.levelno != logging.WARNING:
        return True
    held.append(message_of(record))
    return False


@contextmanager
def connect(scheduler: str, local_workers: int) -> Iterator[Any]:
    """Yield a Dask client for the scheduler at this address.

    If the address is "local", first start so many `local_workers` on this machine.
    """
    try:
        import distributed
    except ImportError:
        raise InputError(
            Option("--scheduler"), ' needs dask[distributed]; run: pip install "dask[distributed]"'
        ) from None
    with ExitStack() as stack:
        address = scheduler
        if scheduler == "local":
            # Dask sets these up for its workers, and would leave them behind.
            stack.enter_context(environment_kept())
            stack.enter_context(handlers_kept("distributed.nanny", "distributed.scheduler"))
            address = stack.enter_context(_local_cluster(local_workers))
        try:
            client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, AssertionError):
            raise InputError(
                f"no Dask scheduler answers at {scheduler}; start one with `dask scheduler`, "
                "give its address as tcp://HOST:PORT, or use ",
                Option("--scheduler", "local"),
            ) from None
        yield stack.enter_context(client)


@contextmanager
def _local_cluster(workers: int) -> Iterator[Any]:
    from distributed import LocalCluster

    async def stop_workers() -> None:
        """Stop the workers at once, since nobody wants their tasks after Ctrl-C or an error."""
        await asyncio.gather(*(each.close(_STOP_SECONDS) for each in cluster.workers.values()))

    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            memory_limit=0,  # Dask's monitor would only pause our few large tasks
            silence_logs=logging.CRITICAL,
        ) as cluster,
    ):
        try:
            yield cluster
        except BaseException:
            with suppress(TimeoutError):
                cluster.sync(stop_workers)
            raise


def _require_wordclust(client: Any) -> None:
    """Raise InputError if a machine of the cluster lacks wordclust.

    Such a machine cannot even unpack our tasks, and would fail in some obscure way.
    """
    # Any function of ours would need wordclust to be unpacked, so ask through Python's own.
    question = partial(importlib.util.find_spec, "wordclust")
    found = {client.scheduler.address: client.run_on_scheduler(question), **client.run(question)}
    for address, module in found.items():
        if module is None:
            role = "scheduler" if address == client.scheduler.address else "worker"
            raise InputError(
                f"the Dask {role} at {address} has no wordclust; install it there and restart it"
            )


def map_jobs(
    client: Any, function: Callable[[Any, Any], Any], shared: Any, items: list[Any]
) -> Any:
    """Return `function(shared, item)` for each item, from workers that get `shared` once."""
    ready_threads(client)
    # A copy on every worker survives the loss of any but the last.
    (remote,) = client.scatter([shared], broadcast=True, hash=False)
    jobs = [client.submit(_run_job, function, remote, _Whole(item), pure=False) for item in items]
    return gather(client, jobs, "clustering")


def ready_threads(client: Any) -> int:
    """Wait until the cluster can run our tasks, and return its total number of threads."""
    _await_worker(client)
    _require_wordclust(client)
    return sum(client.nthreads().values())


def gather(client: Any, futures: list[Any], label: str) -> list[Any]:
    """Wait for futures whose results are Noted, give their notices, and return the bare results.

    A progress bar shows the `label`. If the cluster fails, this raises InputError.
    """
    from distributed import KilledWorker

    try:
        with progress(label, len(futures)) as advance:
            for future in futures:
                while not future.done():
                    _await_worker(client)
                    time.sleep(_POLL_SECONDS)
                advance(1)
        outcomes: list[Noted] = client.gather(futures)
    except KilledWorker:
        raise InputError(
            "a task killed every worker that tried it; give them more memory"
        ) from None
    except (CancelledError, OSError) as error:
        raise InputError(f"the Dask cluster was lost midway ({type(error).__name__})") from None
    for outcome in outcomes:
        for message in outcome.notices:
            notice(message)
    return [outcome.result for outcome in outcomes]


class _Whole:
    """A _Whole hides a value from Dask, which would search and rebuild the containers in it."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _run_job(function: Callable[[Any, Any], Any], shared: Any, item: _Whole) -> Noted:
    with thread_limit(1):  # Dask already runs a task on each of a worker's threads
        return noted(function, shared, item.value)


def _await_worker(client: Any) -> None:
    deadline = time.monotonic() + _WORKER_SECONDS
    while not client.nthreads():
        if time.monotonic() > deadline:
            raise InputError("the Dask scheduler has no workers; start some with `dask worker`")
        time.sleep(_POLL_SECONDS)
