"""Compile kernels before they are called, on two cores."""

from collections.abc import Iterator
from contextlib import contextmanager

from wordclust.runtime.compiling.jit import announce_compiling, has_lasting_cache
from wordclust.runtime.parallel.threads import thread_count, thread_limit
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import progress, silenced, track
from wordclust.warm_up.jobs import ALL, WarmUp
from wordclust.warm_up.two_processes import Job, shared_jobs


@contextmanager
def compiling_meanwhile(*warm_ups: WarmUp) -> Iterator[None]:
    """Compile the kernels of these warm-ups in a second process while the block runs.

    When the block ends, this process helps with the warm-ups that are left, and waits for all.
    """
    jobs = [_alone(each) for each in warm_ups if not each.is_done]
    if not jobs or thread_count() == 1:
        yield
        return
    with shared_jobs(jobs) as own_jobs:
        yield
        announce_compiling()
        for job in own_jobs:
            job()


def compile_all() -> None:
    """Compile every kernel and keep its code on disk, for the command `compile`."""
    jobs = [_alone(each) for each in ALL if not each.is_done]
    if not has_lasting_cache():  # which is known once kernels have been looked for
        raise InputError("no folder can keep the compiled code; name one in NUMBA_CACHE_DIR")
    with shared_jobs(jobs) as own_jobs, progress("compiling", len(jobs)) as advance:
        counted = 0  # the jobs before this one are done, or are the other process's
        for job in own_jobs:
            job()
            position = jobs.index(job) + 1
            advance(position - counted)
            counted = position
    for each in track(ALL, "checking"):  # the other process would not have said if one had failed
        _alone(each)()


def _alone(warm_up: WarmUp) -> Job:
    """Return a job that runs the warm-up on one thread, with no notices about its made-up text.

    Only on the main thread can Ctrl-C stop the compiler.
    """

    def job() -> None:
        with thread_limit(1), silenced():
            warm_up.perform()

    return job
