import gc
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count

from lwfcore.errors import SettingError
from pages.components.cache import Cache
from pages.components.jobs import Job, Lane


def endless(started, closed):
    try:
        for step in count():
            yield step
            started.set()
    finally:
        closed.set()


def test_a_job_waits_its_turn_and_a_stopped_one_keeps_what_it_had():
    lane, started, closed = Lane(slots=1), threading.Event(), threading.Event()
    first, second = Job(1, lambda: endless(started, closed)), Job(2, lambda: iter("ab"))
    lane.submit(first)
    lane.submit(second)
    assert started.wait(30)
    assert (lane.ahead_of(first), lane.ahead_of(second), second.latest) == (0, 1, None)
    first.stop()
    assert second.finished.wait(30)
    assert closed.is_set()
    assert (first.stopped, first.latest >= 0, second.stopped, second.latest) == (True, True, False, "b")


def test_a_short_job_gets_past_a_long_one_and_an_abandoned_one_ends():
    lane, started, closed = Lane(slots=2), threading.Event(), threading.Event()
    long, short = Job(1, lambda: endless(started, closed)), Job(2, lambda: iter("ab"))
    lane.submit(long)
    lane.submit(short)
    assert short.finished.wait(30)
    assert long.active
    del long
    gc.collect()
    assert closed.wait(30)


def test_bad_input_ends_a_job_with_its_message():
    def refuse():
        raise SettingError("No.")

    Lane(slots=1).submit(job := Job(1, refuse))
    assert job.finished.wait(30)
    assert job.error == "No."


def test_the_cache_is_bounded_and_computes_once_for_many():
    cache, computed = Cache(2), []

    def get(key):
        return cache.get("kind", key, lambda: computed.append(key) or key)

    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(get, "a" * 30)) == {"a"}
    assert list(map(get, "bacab")) == list("bacab")
    assert computed == list("abcb")
