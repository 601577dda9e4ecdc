import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from lwfcore import learn, random_chain_graph, sample_gaussian
from lwfcore.analysis.parallel import parallel_map
from lwfcore.checkpoints import cached_property, checkpoint
from lwfcore.errors import SettingError
from pages.components.cache import Cache
from pages.components.jobs import Job
from pages.components.turns import Lane, Turn
from tests.driving import until


def endless(started, closed):
    try:
        for step in count():
            yield step
            started.set()
    finally:
        closed.set()


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("in_process", [False, True])
def test_a_short_job_gets_past_many_long_ones_and_a_stopped_one_keeps_what_it_had(in_process):
    lane, events = Lane(0.05, in_process=in_process), [(threading.Event(), threading.Event()) for _ in range(6)]
    long = [Job(1, lambda pair=pair: endless(*pair), lane) for pair in events]
    assert all(started.wait(30) for started, _ in events)
    short = Job(2, lambda: iter("ab"), lane)
    assert short.finished.wait(30)
    assert (short.stopped, short.latest, all(job.active for job in long)) == (False, "b", True)
    for job in long:
        job.stop()
    assert all(closed.wait(30) for _, closed in events)
    assert all(job.stopped and job.latest >= 0 for job in long)


def test_jobs_on_workers_run_one_at_a_time():
    lane, started = Lane(1000, in_process=False), threading.Event()
    first = Job(1, lambda: endless(started, threading.Event()), lane)
    assert started.wait(30)
    second = Job(2, lambda: iter("ab"), lane)
    assert not second.finished.wait(0.2)
    assert (first.turn.ahead, second.turn.ahead, second.latest) == (0, 1, None)
    first.stop()
    assert second.finished.wait(30)


@pytest.mark.slow
def test_a_job_stops_in_the_middle_of_a_worker_s_task():
    job = Job(1, lambda: parallel_map(time.sleep, [0, 600, 600], workers=2), Lane(1, in_process=False))
    assert not job.finished.wait(1)
    job.stop()
    assert job.finished.wait(60)


@pytest.mark.parametrize("algorithm", ["stable-mpc", "lcd", "block-search"])
def test_learning_can_be_abandoned_half_way(algorithm):
    def leave():
        raise KeyboardInterrupt

    data = sample_gaussian(random_chain_graph(150, 3, seed=1), 500, seed=1)
    with pytest.raises(KeyboardInterrupt), Turn(Lane(1, in_process=True), leave).taken():
        learn(data, algorithm=algorithm)


def test_work_that_waits_for_its_turn_while_holding_a_lock_does_not_hang_the_work_ahead():
    lane, lock, held = Lane(0.01, in_process=True), threading.Lock(), threading.Event()

    def holder():
        with lock:
            for step in range(100):
                time.sleep(0.003)
                checkpoint()
                if step == 50:
                    held.set()
        yield 1

    def blocked():
        with lock:
            yield 2

    first = Job(1, holder, lane)
    assert held.wait(30)
    second = Job(2, blocked, lane)
    assert second.finished.wait(30)
    assert first.finished.wait(30)
    assert (first.latest, second.latest) == (1, 2)


def work_for(seconds):
    end = time.thread_time() + seconds
    while time.thread_time() < end:
        checkpoint()


@pytest.mark.slow
def test_a_quick_page_that_was_held_up_still_goes_before_longer_work():
    lane, started, go = Lane(0.02, in_process=True), threading.Event(), threading.Event()

    def longer():
        work_for(0.1)
        started.set()
        yield go.wait(60)

    with Turn(lane, lambda: None).taken():
        job = Job(1, longer, lane)
        assert started.wait(30)
        time.sleep(0.5)
        assert job.turn.ahead == 0  # while the page does nothing, it holds nobody up
        assert until(lambda: work_for(0.005) or job.turn.ahead == 1, 30)
    go.set()


@pytest.mark.slow
def test_waiting_for_another_s_result_takes_no_turn_from_it_and_can_be_stopped():
    lane, cache, begun, go = Lane(0.001, in_process=True), Cache(1), threading.Event(), threading.Event()

    def compute():
        work_for(0.1)
        begun.set()
        return go.wait(60)

    def ask():
        work_for(0.01)
        yield cache.get("kind", "key", compute)

    maker = Job(1, ask, lane)
    assert begun.wait(30)
    waiters = [Job(2, ask, lane) for _ in range(10)]
    assert until(lambda: maker.turn.ahead == 0, 30)
    waiters[0].stop()
    assert waiters[0].finished.wait(30)
    go.set()
    assert all(job.finished.wait(30) and job.latest for job in (maker, *waiters[1:]))


def test_work_that_is_paused_inside_a_property_keeps_nobody_from_theirs():
    inside, go = threading.Event(), threading.Event()

    class Result:
        @cached_property
        def graph(self):
            return inside.is_set() or (inside.set(), go.wait(60))

    with ThreadPoolExecutor(2) as pool:
        pool.submit(lambda: Result().graph)
        assert inside.wait(30)
        try:
            assert pool.submit(lambda: Result().graph).result(10) is True
        finally:
            go.set()


def test_bad_input_ends_a_job_with_its_message():
    def refuse():
        raise SettingError("No.")

    job = Job(1, refuse, Lane(1, in_process=True))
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
