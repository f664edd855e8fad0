import threading
import time
from concurrent.futures import CancelledError

import pytest

import wordclust
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.parallel.threads import serial_stream, thread_map
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import slices, stop_if_cancelled


def test_results_keep_their_order_and_nested_maps_do_not_deadlock():
    with wordclust.workers(threads=2):
        found = thread_map(lambda n: sum(thread_map(abs, range(n))), range(20), "sums")
    assert found == [n * (n - 1) // 2 for n in range(20)]


def test_an_interruption_stops_the_other_threads():
    started, stopped = threading.Event(), threading.Event()

    def work(interrupted):
        if interrupted:
            started.wait(10)
            raise KeyboardInterrupt
        started.set()
        try:
            for _ in range(1000):
                stop_if_cancelled()
                time.sleep(0.01)
        except CancelledError:
            stopped.set()

    with wordclust.workers(threads=2), pytest.raises(KeyboardInterrupt):
        thread_map(work, [True, False])
    assert stopped.wait(5)


def test_slices_cover_their_range_once():
    assert [n for start, stop in slices(3, 500, "") for n in range(start, stop)] == [*range(3, 500)]


def test_work_beyond_the_memory_is_refused_with_its_size():
    with pytest.raises(wordclust.InputError, match=r"this needs about 1,000,000\.0 GB.*; lower k"):
        require_memory(1e15, "this", "lower ", Option("-k"))


def test_a_stage_takes_its_items_in_order_on_one_other_thread():
    seen = []

    def note(item):
        time.sleep(0.001 * (item % 3))
        seen.append((item, threading.get_ident()))
        return -item

    with wordclust.workers(threads=4):
        assert list(serial_stream(note, range(20))) == [-item for item in range(20)]
    items, threads = zip(*seen, strict=True)
    assert items == tuple(range(20))
    assert len({*threads, threading.get_ident()}) == 2
