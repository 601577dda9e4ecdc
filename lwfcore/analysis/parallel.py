"""One ordered, lazy map through joblib: in this process, on local processes, or on a Dask cluster."""

from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from typing import TypeVar

from lwfcore.data.checks import check_whole
from lwfcore.errors import SettingError
from lwfcore.phrases import shorten

MOST_WORKERS = 61
"""The most processes that a pool can have on every system."""
DEFAULT_WORKERS = 8

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class _StopError(Exception):
    """Thrown into joblib's generator, which then drops its tasks without the warning that closing it would give."""


def parallel_map(
    work: Callable[[Item], Outcome], items: Sequence[Item], *, workers: int | None = None, dask: str | None = None
) -> Generator[Outcome, None, None]:
    """`map`, with the outcomes in order. Nothing starts before the first is read, and closing stops the rest.

    Args:
        work: A function that can be pickled. It is sent to each worker once, with whatever data it holds.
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
    return _outcomes(work, items, workers, dask)


def _outcomes(
    work: Callable[[Item], Outcome], items: Sequence[Item], workers: int | None, dask: str | None
) -> Generator[Outcome, None, None]:
    from joblib import Parallel, cpu_count, delayed  # slow to import

    from lwfcore.analysis.pools import dask_pool, local_pool

    processes = min(int(workers or min(cpu_count(), DEFAULT_WORKERS)), len(items))
    if dask is None and processes <= 1:
        yield from map(work, items)
        return
    with local_pool(work, processes) if dask is None else dask_pool(work, dask) as pool:
        parallel = Parallel(n_jobs=-1, backend=pool, return_as="generator", batch_size=1, max_nbytes=None)
        outcomes = parallel(delayed(pool.task)(item) for item in items)
        try:
            for outcome in outcomes:  # noqa: UP028 - `yield from` would pass a close on to joblib
                yield outcome
        finally:
            with suppress(_StopError):
                outcomes.throw(_StopError())
