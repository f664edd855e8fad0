"""Compile kernels before they are called, on two cores."""

from collections.abc import Iterator
from contextlib import contextmanager

from wordclust.runtime.compiling.jit import announce_compiling, has_lasting_cache
from wordclust.runtime.parallel.threads import thread_count, thread_limit
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import progress, silenced, track
from wordclust.warm_up.jobs import ALL, Rehearsal
from wordclust.warm_up.two_processes import Job, shared_jobs


@contextmanager
def compiling_meanwhile(*rehearsals: Rehearsal) -> Iterator[None]:
    """Another core starts on these while the block runs. After it, this one joins in."""
    jobs = [_alone(each) for each in rehearsals if not each.is_done]
    if not jobs or thread_count() == 1:
        yield
        return
    with shared_jobs(jobs) as own_jobs:
        yield
        announce_compiling()
        for job in own_jobs:
            job()


def compile_all() -> None:
    jobs = [_alone(each) for each in ALL if not each.is_done]
    if not has_lasting_cache():  # which is known once kernels have been looked for
        raise InputError("no folder can keep the compiled code; name one in NUMBA_CACHE_DIR")
    with shared_jobs(jobs) as own_jobs, progress("compiling", len(jobs)) as advance:
        reached = 0  # the jobs before this one are done, or are the other process's
        for job in own_jobs:
            job()
            place = jobs.index(job) + 1
            advance(place - reached)
            reached = place
    for each in track(ALL, "checking"):  # the other process would not have said if one had failed
        _alone(each)()


def _alone(rehearsal: Rehearsal) -> Job:
    """On the main thread, where Ctrl-C reaches it, and with no notice about its made-up text."""

    def job() -> None:
        with thread_limit(1), silenced():
            rehearsal.perform()

    return job
