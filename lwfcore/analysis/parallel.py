"""One ordered, lazy map: in this process, on local processes, or on a Dask cluster.

Each map has workers of its own. In a pool that the whole process shared, stopping one user's work in a server would
kill another's, and the workers would outlive the data that they were given.
"""

import operator
import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import suppress
from itertools import islice
from time import sleep
from typing import Any, TypeVar

from lwfcore.arguments import check_whole
from lwfcore.checkpoints import checkpoint
from lwfcore.errors import SettingError
from lwfcore.phrases import shorten

MOST_WORKERS = 61
"""The most processes that a pool can have on every system."""
DEFAULT_WORKERS = 8
NICENESS = 10
"""How far the workers' priority lies below their parent's, unless LWFCORE_NICENESS gives another number."""
CONNECT_SECONDS = 5.0
IDLE_SECONDS = 20
"""A worker ends after this long without a task: its parent was killed, or has paused the work and will replace it."""
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA", "NUMEXPR")}
ONE_THREAD["VECLIB_MAXIMUM_THREADS"] = "1"

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Work = Callable[[Any], Any]
_held: list[Work] = []
"""In a local worker, the one function that it was started for."""


def parallel_map(
    work: Callable[[Item], Outcome], items: Sequence[Item], *, workers: int | None = None, dask: str | None = None
) -> Generator[Outcome, None, None]:
    """`map`, with the outcomes in order. Nothing starts before the first is read, and closing stops the rest.

    Args:
        work: A function that cloudpickle can send, such as a notebook's. Each worker gets it once, with its data.
        items: Its arguments.
        workers: How many local processes; 1 works in this process. By default one for each core, up to 8.
        dask: The address of a Dask scheduler, to use instead of local processes.

    >>> list(parallel_map(abs, [-2, 3], workers=1))
    [2, 3]
    """
    if workers is not None:
        check_whole("The number of workers", workers, 1, MOST_WORKERS)
    if dask is not None and not (isinstance(dask, str) and dask.strip()):
        raise SettingError(f"A Dask address looks like tcp://127.0.0.1:8786, not {shorten(repr(dask))}.")
    if dask is not None and workers is not None:
        raise SettingError("A Dask cluster has its own workers; give either its address or a number of workers.")
    return _on_processes(work, items, workers) if dask is None else _on_dask(work, items, dask)


def _on_processes(work: Work, items: Sequence[Any], workers: int | None) -> Generator[Any, None, None]:
    """Processes at low priority, with one BLAS thread each. Data reaches them through pipes, never through a file."""
    from joblib.externals.loky import ProcessPoolExecutor, cpu_count  # slow to import

    processes = min(int(workers or min(cpu_count(), DEFAULT_WORKERS)), len(items))
    if processes <= 1:
        yield from map(work, items)
        return
    niceness = _niceness()
    executor = ProcessPoolExecutor(processes, timeout=IDLE_SECONDS, initializer=_hold, initargs=(work,), env=ONE_THREAD)
    started: deque[Any] = deque()

    def submit(item: Any) -> Any:
        future = executor.submit(_apply_held, item)
        # From here, since a worker spends its first second on imports, before it can run anything of ours.
        for pid in list(executor._processes) if hasattr(os, "setpriority") else ():
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, pid, os.nice(0) + niceness)
        return future

    try:
        yield from _in_order(map(submit, items), started, processes)
    except BrokenExecutor:
        raise SettingError("A worker process died, perhaps for lack of memory; try fewer workers.") from None
    finally:
        while not all(future.running() or future.done() for future in started):
            sleep(0.001)  # loky's manager thread fails if it is stopped with a task that it has yet to hand out
        executor.shutdown(kill_workers=True)


def _niceness() -> int:
    text = os.environ.get("LWFCORE_NICENESS", str(NICENESS))
    if text not in map(str, range(20)):
        raise SettingError(f"LWFCORE_NICENESS must be a whole number from 0 to 19, not {shorten(repr(text))}.")
    return int(text)


def _on_dask(work: Work, items: Sequence[Any], address: str) -> Generator[Any, None, None]:
    """The workers of a Dask cluster. Closing the client drops the tasks that have not started."""
    try:
        import distributed
    except ImportError:
        raise SettingError("Dask is not installed; install lwfcore[dask], or leave the address out.") from None
    where = f"The Dask cluster at {shorten(address, 80)}"
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise SettingError(f"{where} can't be reached; check the address, and that its scheduler runs.") from None
    try:
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        (sent,) = client.scatter([work], hash=False, broadcast=True)
        futures = (client.submit(operator.call, sent, item, pure=False) for item in items)
        yield from _in_order(futures, deque(), sum(client.nthreads().values()))
    except TimeoutError:
        raise SettingError(f"{where} has no workers; start some with `dask worker`.") from None
    except (OSError, CancelledError, distributed.KilledWorker):
        raise SettingError(f"{where} was lost, or a worker died; check the cluster and start again.") from None
    finally:
        client.close()


def _in_order(futures: Iterator[Any], started: deque[Any], workers: int) -> Iterator[Any]:
    """The results of futures that start as they are drawn, two for each worker at a time."""
    started.extend(islice(futures, 2 * workers))
    while started:
        while not started[0].done():
            checkpoint()
            with suppress(TimeoutError):
                started[0].exception(timeout=0.2)
        yield started[0].result()
        started.popleft()
        started.extend(islice(futures, 1))


def _hold(work: Work) -> None:
    _held.append(work)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends its workers


def _apply_held(item: Any) -> Any:
    return _held[0](item)
