"""Choose where parallel work runs: on this process's threads, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from wordclust.runtime.parallel.threads import thread_count, thread_limit, thread_map
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import require_at_least
from wordclust.runtime.reporting.messages import Option

Item = TypeVar("Item")
Result = TypeVar("Result")

_client: ContextVar[Any] = ContextVar("client", default=None)


@contextmanager
def workers(*, threads: int | None = None, scheduler: str | None = None) -> Iterator[None]:
    """Say where wordclust's work runs within a `with` block. Neither argument changes any result.

    threads     the number of threads to use; by default, one for each core
    scheduler   the address of a Dask scheduler, or "local" to start Dask workers on this machine.
                Those import the main script, so it needs `if __name__ == "__main__":`

    Raises InputError if the scheduler does not answer, or one of its machines lacks wordclust.
    """
    with ExitStack() as stack:
        if threads is not None:
            require_at_least(Option("--threads"), threads, 1)
            stack.enter_context(thread_limit(threads))
        if scheduler is not None:
            require_kind(Option("--scheduler"), scheduler, str, "an address")
            from wordclust.runtime.parallel.dask_client import connect

            client = stack.enter_context(connect(scheduler, thread_count()))
            stack.callback(_client.reset, _client.set(client))
        yield


def dask_client() -> Any:
    """Return the Dask client of the enclosing `workers` block, or None if there is none."""
    return _client.get()


def job_map(
    function: Callable[[Any, Item], Result], shared: Any, items: list[Item]
) -> list[Result]:
    """Return `function(shared, item)` for each item, from a Dask cluster or else from threads.

    The items should be long, independent jobs, such as whole clusterings.
    """
    if (client := dask_client()) is None:
        return thread_map(lambda item: function(shared, item), items, "clustering")
    from wordclust.runtime.parallel.dask_client import map_jobs

    return map_jobs(client, function, shared, items)
