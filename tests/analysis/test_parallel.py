import itertools
import multiprocessing
import os
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import pytest

from lwfcore import random_chain_graph, sample_gaussian
from lwfcore.analysis import parallel
from lwfcore.analysis.bootstrap import bootstrap
from lwfcore.analysis.parallel import parallel_map
from lwfcore.analysis.study import Design, run_study
from lwfcore.data import screen
from lwfcore.errors import DataError, SettingError
from lwfcore.learning import Settings
from tests.paths import ROOT

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def results(**where):
    dataset = screen(sample_gaussian(random_chain_graph(8, 3), 100))
    *_, stability = bootstrap(dataset, Settings(), resamples=6, **where)
    *_, study = run_study(Design(p=10, sizes=(50, 200), repetitions=3), **where)
    return stability, study.to_frame().drop(columns="seconds").to_dict()


@pytest.fixture
def distributed():
    return import_module("distributed") if os.environ.get("CI") else pytest.importorskip("distributed")


@pytest.fixture
def cluster(distributed):
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}  # or its status page would take port 8787
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as running:
        yield running


def test_one_worker_is_lazy_and_in_process():
    seen = []
    outcomes = parallel_map(seen.append, range(5), workers=1)
    assert seen == []
    next(outcomes)
    outcomes.close()
    assert seen == [0]
    assert list(parallel_map(abs, [], workers=2)) == []


@pytest.mark.slow
def test_workers_change_no_result():
    assert results(workers=2) == results(workers=1)


@pytest.mark.slow
def test_workers_are_polite_and_stopping_one_map_spares_another(capfd, monkeypatch):
    monkeypatch.delenv("LWFCORE_NICENESS")

    def describe(item):
        time.sleep(0.02 * (item % 2 == 0))
        return item, os.getpid(), os.environ["OPENBLAS_NUM_THREADS"], os.nice(0) if hasattr(os, "nice") else 19

    before = set(multiprocessing.active_children())
    endless, other = (
        parallel_map(time.sleep, [0, 3600, 3600, 3600], workers=2),
        parallel_map(describe, range(8), workers=2),
    )
    with ThreadPoolExecutor(2) as threads:
        _, first = threads.map(next, [endless, other])
    endless.close()
    items, pids, blas, niceness = zip(first, *other, strict=True)
    assert items == tuple(range(8))
    assert os.getpid() not in pids
    assert set(blas) == {"1"}
    assert min(niceness) >= parallel.NICENESS
    assert set(multiprocessing.active_children()) <= before
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_a_function_from_a_notebook_reaches_the_workers():
    code = (
        "from lwfcore.analysis.parallel import parallel_map\n"
        "offset = 10\n"
        "def shifted(item): return item + offset\n"
        "print(list(parallel_map(shifted, range(3), workers=2)))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[10, 11, 12]\n", "")


@pytest.mark.slow
def test_more_items_than_are_handed_out_at_once(
    cluster,
):
    for where in ({"workers": 2}, {"dask": cluster.scheduler_address}):
        assert list(parallel_map(lambda item: -item, range(10), **where)) == [-item for item in range(10)]


@pytest.mark.slow
def test_errors_in_workers():
    def refuse(item):
        raise DataError("No.")

    with pytest.raises(DataError, match="No"):
        list(parallel_map(refuse, range(4), workers=2))
    with pytest.raises(SettingError, match="worker process died"):
        list(parallel_map(lambda item: os._exit(1), range(4), workers=2))


@pytest.mark.parametrize(
    "options",
    [{"workers": 0}, {"workers": 1.5}, {"workers": 10**6}, {"dask": ""}, {"dask": 3}, {"dask": "x", "workers": 2}],
)
def test_bad_options(options):
    with pytest.raises(SettingError):
        parallel_map(abs, [1], **options)


@pytest.mark.slow
def test_dask_changes_no_result(cluster):
    assert results(dask=cluster.scheduler_address) == results(workers=1)


def test_closing_drops_the_tasks_on_dask(cluster, capfd):
    outcomes = parallel_map(time.sleep, [0] + [0.05] * 10_000, dask=cluster.scheduler_address)
    next(outcomes)
    outcomes.close()
    assert list(parallel_map(abs, [-1, -2], dask=cluster.scheduler_address)) == [1, 2]
    assert not [
        key
        for key in list(cluster.scheduler.tasks)
        if "apply" in str(key) and cluster.scheduler.tasks[key].state == "queued"
    ]
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_a_cluster_without_workers(cluster, monkeypatch):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.5)
    cluster.scale(0)
    cluster.sync(cluster._correct_state)
    with pytest.raises(SettingError, match="no workers"):
        list(parallel_map(abs, [1], dask=cluster.scheduler_address))


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{}", "nonsense://127.0.0.1:{}", "tcp://127.0.0.1:x{}"])
def test_a_cluster_that_cannot_be_reached(distributed, address, monkeypatch):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(SettingError, match="can't be reached"):
            list(parallel_map(abs, [1], dask=address.format(deaf.getsockname()[1])))


def test_dask_is_not_installed(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(SettingError, match="not installed"):
        list(parallel_map(abs, [1], dask="unused"))


@pytest.mark.slow
def test_stopping_with_many_tasks_left_breaks_no_thread(monkeypatch):
    failures = []
    monkeypatch.setattr(threading, "excepthook", failures.append)
    for taken in (1, 7):
        outcomes = parallel_map(time.sleep, [0.01] * 200, workers=2)
        assert list(itertools.islice(outcomes, taken)) == [None] * taken
        outcomes.close()
    assert failures == []


def test_a_priority_that_is_no_niceness_is_refused(monkeypatch):
    monkeypatch.setenv("LWFCORE_NICENESS", "low")
    with pytest.raises(SettingError, match="LWFCORE_NICENESS must be a whole number from 0 to 19, not 'low'"):
        next(parallel_map(abs, [1, 2], workers=2))
