"""The workers behind `parallel_map`, as a joblib backend.

Each map has workers of its own. joblib's usual pool is shared by the whole process, so stopping one user's work in a
server would kill another's, and its workers would outlive the data that they were given.
"""

import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from joblib import ParallelBackendBase
from joblib.externals.loky import ProcessPoolExecutor

from lwfcore.errors import SettingError
from lwfcore.phrases import shorten

NICENESS = 10
CONNECT_SECONDS = 5.0
IDLE_SECONDS = 60
"""A worker whose parent was killed ends after this long."""
ONE_THREAD = dict.fromkeys(ParallelBackendBase.MAX_NUM_THREADS_VARS, "1")

Work = Callable[[Any], Any]
_held: list[Work] = []
"""In a local worker, the one function that it was started for."""


class Pool(ParallelBackendBase):
    """Hands joblib's batches to `send`, which returns a future. Whoever opened the pool also ends its work."""

    supports_retrieve_callback = True

    def __init__(self, send: Callable[[Callable[[], Any]], Any], size: int, task: Work) -> None:
        super().__init__(nesting_level=0)
        self.send, self.size, self.task = send, size, task

    def effective_n_jobs(self, n_jobs: int) -> int:
        return max(2, self.size)  # told of one worker, joblib would do the work itself

    def submit(self, func: Callable[[], Any], callback: Callable[[Any], None] | None = None) -> Any:
        future = self.send(func)
        future.add_done_callback(callback)
        return future

    def retrieve_result_callback(self, future: Any) -> Any:
        return future.result()


@contextmanager
def local_pool(work: Work, processes: int) -> Iterator[Pool]:
    """Processes at low priority, with one BLAS thread each. Data reaches them through pipes, never through a file."""
    executor = ProcessPoolExecutor(processes, timeout=IDLE_SECONDS, initializer=_hold, initargs=(work,), env=ONE_THREAD)
    try:
        yield Pool(executor.submit, processes, _apply_held)
    except BrokenExecutor:
        raise SettingError("A worker process died, perhaps for lack of memory; try fewer workers.") from None
    finally:
        executor.shutdown(kill_workers=True)


@contextmanager
def dask_pool(work: Work, address: str) -> Iterator[Pool]:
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
        size = sum(client.nthreads().values())
        yield Pool(lambda batch: client.submit(_apply_to_batch, sent, _items(batch), pure=False), size, work)
    except TimeoutError:
        raise SettingError(f"{where} has no workers; start some with `dask worker`.") from None
    except (OSError, CancelledError, distributed.KilledWorker):
        raise SettingError(f"{where} was lost, or a worker died; check the cluster and start again.") from None
    finally:
        client.close()


def _hold(work: Work) -> None:
    _held.append(work)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends its workers
    if hasattr(os, "nice"):
        with suppress(OSError):
            os.nice(NICENESS)


def _apply_held(item: Any) -> Any:
    return _held[0](item)


def _items(batch: Any) -> list[Any]:
    return [item for _, (item,), _ in batch.items]


def _apply_to_batch(work: Work, items: list[Any]) -> list[Any]:
    return [work(item) for item in items]
