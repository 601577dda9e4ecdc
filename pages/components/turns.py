"""Sharing one server among a class: whatever has had the least time goes first, so long work can't starve short."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import log2

from lwfcore.checkpoints import HOST

POLL_SECONDS = 0.02


class Lane:
    """Pieces of work, each on its own thread, which wait for each other at their checkpoints.

    Args:
        quantum: Work drops a rank after this many seconds, and again each time that its total has about doubled.
            Within a rank, the first to arrive goes first.
        in_process: Whether the work is done by this process. Its first quantum then never waits, and nor does
            anything while the process is idle, as it is when the work ahead is blocked on a lock that a waiter holds.
    """

    def __init__(self, quantum: float, *, in_process: bool) -> None:
        self.quantum, self.in_process = quantum, in_process
        self.turns: set[Turn] = set()


class Turn:
    """One piece of work's place in a lane. `interrupt` is called at its checkpoints, and may raise to end it."""

    def __init__(self, lane: Lane, interrupt: Callable[[], None]) -> None:
        self.lane, self._interrupt = lane, interrupt
        self._arrived = self._checked = time.monotonic()
        self._used = 0.0
        self._waiting = False

    @contextmanager
    def taken(self) -> Iterator[None]:
        """Stand in the lane while this thread does the work."""
        if HOST.get():  # a fragment within its page, which already has a turn
            yield
            return
        self.lane.turns.add(self)
        token = HOST.set(self._checkpoint)
        try:
            if not self.lane.in_process:
                self._wait()
            yield
        finally:
            HOST.reset(token)
            self.lane.turns.discard(self)

    @property
    def ahead(self) -> int:
        """How many others go before it."""
        now = time.monotonic()
        mine = self._rank(now)
        return sum(other._rank(now) < mine for other in self.lane.turns.copy())

    def _rank(self, now: float) -> tuple[int, float]:
        used = self._used + (0 if self._waiting else max(0, now - self._checked))
        return int(log2(1 + used / self.lane.quantum)), self._arrived

    def _checkpoint(self) -> None:
        if (now := time.monotonic()) - self._checked > POLL_SECONDS / 4:
            self._used, self._checked = self._used + now - self._checked, now
            self._interrupt()
            if not (self.lane.in_process and self._used < self.lane.quantum):
                self._wait()

    def _wait(self) -> None:
        self._waiting = True
        while self.ahead:
            before = time.process_time()
            time.sleep(POLL_SECONDS)
            self._interrupt()
            if self.lane.in_process and time.process_time() - before < POLL_SECONDS / 5:
                break
        self._checked, self._waiting = time.monotonic(), False


IN_PROCESS = Lane(0.2, in_process=True)
"""For every run of a page, which is where an upload is learned from, and for censuses, sweeps and searches."""
ON_WORKERS = Lane(8, in_process=False)
"""For studies and bootstraps, each of which keeps every core busy with low-priority processes."""
