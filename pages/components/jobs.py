"""Long work that goes on between the runs of a page, on a thread of its own."""

import logging
import threading
from collections.abc import Callable, Hashable, Iterator
from typing import Generic, Protocol, TypeVar

from lwfcore.checkpoints import checkpoint
from lwfcore.errors import LwfError
from pages.components.turns import Lane, Turn


class Progress(Protocol):
    """A snapshot of long work."""

    @property
    def done(self) -> int: ...
    @property
    def total(self) -> int: ...


Snapshot = TypeVar("Snapshot", bound=Progress)


class _Stopped(BaseException):
    """Unwinds a job from a checkpoint, past any handler of ordinary errors."""


class Job(Generic[Snapshot]):
    """Work that yields ever fuller snapshots. It starts at once, and takes its turns in a lane."""

    def __init__(self, key: Hashable, steps: Callable[[], Iterator[Snapshot]], lane: Lane) -> None:
        self.key, self.turn = key, Turn(lane, self._interrupt)
        self.latest: Snapshot | None = None
        self.error: str | None = None
        self.stopped = False
        self.finished = threading.Event()
        threading.Thread(target=self._work, args=(steps,), name="lwfcore-job", daemon=True).start()

    @property
    def active(self) -> bool:
        """Whether it is waiting or running."""
        return not (self.stopped or self.finished.is_set())

    def stop(self) -> None:
        """End the work at its next checkpoint, keeping the latest snapshot."""
        self.stopped = self.stopped or not self.finished.is_set()

    def _interrupt(self) -> None:
        if self.stopped:
            raise _Stopped

    def _work(self, steps: Callable[[], Iterator[Snapshot]]) -> None:
        try:
            with self.turn.taken():
                for snapshot in steps():  # leaving the loop drops the generator, which stops its workers
                    self._interrupt()
                    self.latest = snapshot
                    checkpoint()
        except _Stopped:
            pass
        except LwfError as error:
            self.error = str(error)
        except Exception:
            logging.getLogger(__name__).exception("A job failed")
            self.error = "The work failed unexpectedly; the server's log has the details."
        self.finished.set()
