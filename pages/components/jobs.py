"""Heavy work, queued outside the sessions' own threads so that it can't starve the rest of a class."""

import logging
import threading
import time
import weakref
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from typing import Any, Generic, Protocol, TypeVar

from lwfcore.errors import LwfError


class Progress(Protocol):
    """A snapshot of long work."""

    @property
    def done(self) -> int: ...
    @property
    def total(self) -> int: ...


Snapshot = TypeVar("Snapshot", bound=Progress)


class Job(Generic[Snapshot]):
    """Work that yields ever fuller snapshots. Only its session holds it, so it ends when the session does."""

    def __init__(self, key: Hashable, start: Callable[[], Iterator[Snapshot]]) -> None:
        self.key, self._start = key, start
        self._steps: Iterator[Snapshot] | None = None
        self.latest: Snapshot | None = None
        self.error: str | None = None
        self.stopped = False
        self.finished = threading.Event()

    @property
    def active(self) -> bool:
        """Whether it is waiting or running."""
        return not (self.stopped or self.finished.is_set())

    def stop(self) -> None:
        """End the work after the present step, keeping the latest snapshot."""
        self.stopped = self.stopped or not self.finished.is_set()

    def step(self) -> None:
        """Advance by one snapshot."""
        try:
            if not self.stopped:
                self._steps = self._steps or self._start()
                if (snapshot := next(self._steps, None)) is not None:
                    self.latest = self.latest if self.stopped else snapshot
                    return
        except LwfError as error:
            self.error = str(error)
        except Exception:
            logging.getLogger(__name__).exception("A job failed")
            self.error = "The work failed unexpectedly; the server's log has the details."
        self._steps = None  # dropping a generator closes it, which stops its workers
        self.finished.set()


class Lane:
    """One thread, which gives the first `slots` jobs in its queue a step each in turn."""

    def __init__(self, slots: int) -> None:
        self._slots, self._lock = slots, threading.Lock()
        self._queue: deque[weakref.ref[Job[Any]]] = deque()
        self._working = False

    def submit(self, job: Job[Any]) -> None:
        """Put a job at the end of the queue."""
        with self._lock:
            self._queue.append(weakref.ref(job))
            if not self._working:
                self._working = True
                threading.Thread(target=self._work, name="lwfcore-jobs", daemon=True).start()

    def ahead_of(self, job: Job[Any]) -> int:
        """How many jobs must end before this one starts."""
        with self._lock:
            waiting = [other for ref in self._queue if (other := ref()) is not None and other.active]
        return max(0, waiting.index(job) + 1 - self._slots) if job in waiting else 0

    def _work(self) -> None:
        while turn := self._next_turn():
            for ref in turn:
                if (job := ref()) is not None:
                    job.step()
                del job
                time.sleep(0.001)  # lets go of the interpreter, for the sessions

    def _next_turn(self) -> list[weakref.ref[Job[Any]]]:
        with self._lock:
            self._queue = deque(ref for ref in self._queue if (job := ref()) is not None and not job.finished.is_set())
            self._working = bool(self._queue)
            return list(self._queue)[: self._slots]


IN_PROCESS = Lane(slots=4)
"""For the census, sweeps and searches, which share one memory of answers and so run inside the server."""
ON_WORKERS = Lane(slots=1)
"""For studies and bootstraps, each of which keeps every core busy with low-priority processes."""
