"""Share jobs with a copy of this process, for work that threads cannot share.

Numba compiles under one lock, so a second core is of use only to a second process.
"""

import logging
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import takewhile
from typing import NoReturn

from wordclust.runtime.machine.limits import free_memory
from wordclust.runtime.parallel.threads import thread_count

Job = Callable[[], object]

_ROOM_FOR_A_COPY = 1e9


@contextmanager
def shared_jobs(jobs: Sequence[Job]) -> Iterator[Iterator[Job]]:
    """Fork a process that starts on the jobs, and yield an iterator of those that it leaves to us.

    The iterator ends when the other process has ended. That process prints nothing, even if a job
    fails, so only what its jobs leave on disk comes back. Leaving the block stops it.
    """
    queue, entrance = os.pipe()  # a byte for each job, which only one reader can get
    os.write(entrance, bytes(range(len(jobs))))
    os.close(entrance)
    waiting = (jobs[number] for (number,) in iter(lambda: os.read(queue, 1), b""))
    copies = _forked(waiting)

    def own_jobs() -> Iterator[Job]:
        yield from waiting
        _wait_for(copies)

    try:
        yield own_jobs()
    finally:
        for copy in copies:
            os.kill(copy, signal.SIGKILL)
        _wait_for(copies)
        os.close(queue)


def _forked(jobs: Iterator[Job]) -> list[int]:
    """Fork a process to do the jobs, and return a list of its id, or an empty list if we cannot.

    A fork is safe only while this process has a single thread.
    """
    is_safe = sys.platform == "linux" and threading.active_count() == 1
    if is_safe and thread_count() > 1 and free_memory() > _ROOM_FOR_A_COPY:
        parent = os.getpid()
        with suppress(OSError):
            return [os.fork() or _work_and_end(jobs, parent)]
    return []


def _work_and_end(jobs: Iterator[Job], parent: int) -> NoReturn:
    try:
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in range(3):  # whoever reads the parent's output must not wait for us
            os.dup2(nowhere, stream)
        logging.disable()
        for job in takewhile(lambda _: os.getppid() == parent, jobs):
            job()
    finally:
        os._exit(0)  # whatever the parent was to do on its way out is not ours to do


def _wait_for(copies: list[int]) -> None:
    while copies:
        with suppress(ChildProcessError):  # our caller may have asked not to hear of children
            os.waitpid(copies[-1], 0)
        copies.pop()
