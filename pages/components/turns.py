"""Sharing one server among a class: whatever has had the least time goes first, so long work can't starve short."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import log2

from lwfcore.checkpoints import HOST

SLICE_SECONDS = 0.004
"""Work looks for others that go before it this often, if its checkpoints allow."""
POLL_SECONDS = 0.01
"""Waiting work looks again after this long for each that is ahead of it."""
STALLED_SECONDS = 0.15
"""Work in this process that shows no progress for this long holds nobody up: it may need what a waiter is making."""
_INTERRUPT: ContextVar[Callable[[], None]] = ContextVar("interrupt", default=lambda: None)


class Lane:
    """Pieces of work, each on its own thread, which wait for each other at their checkpoints.

    Args:
        quantum: Work drops a rank after this many seconds, and again each time that its total has about doubled.
            Within a rank, the first to arrive goes first.
        in_process: Whether the work is done by this process. Its first quantum then never waits, and it is charged
            processor time, so that a quick page stays a quick page on a busy server.
    """

    def __init__(self, quantum: float, *, in_process: bool) -> None:
        self.quantum, self.in_process = quantum, in_process
        self.clock = time.thread_time if in_process else time.monotonic
        self.turns: set[Turn] = set()


class Turn:
    """One piece of work's place in a lane. `interrupt` is called at its checkpoints, and may raise to end it."""

    def __init__(self, lane: Lane, interrupt: Callable[[], None]) -> None:
        self.lane, self._interrupt = lane, interrupt
        self._arrived = self._checked = self._progressed = time.monotonic()
        self._rank, self._used, self._charged = 0, 0.0, 0.0
        self._waiting = False

    @contextmanager
    def taken(self) -> Iterator[None]:
        """Stand in the lane while this thread does the work."""
        if HOST.get():  # a fragment within its page, which already has a turn
            yield
            return
        self._charged = self.lane.clock()
        self.lane.turns.add(self)
        host, interrupt = HOST.set(self._checkpoint), _INTERRUPT.set(self._interrupt)
        try:
            self._wait()
            yield
        finally:
            HOST.reset(host)
            _INTERRUPT.reset(interrupt)
            self.lane.turns.discard(self)

    @property
    def ahead(self) -> int:
        """How many others go before it."""
        mine, lately = (self._rank, self._arrived), time.monotonic() - STALLED_SECONDS
        return sum(
            (other._rank, other._arrived) < mine
            for other in self.lane.turns.copy()
            if other._waiting or other._progressed > lately or not self.lane.in_process
        )

    def _checkpoint(self) -> None:
        if (now := time.monotonic()) - self._checked < SLICE_SECONDS:
            return
        self._checked = now
        if (spent := self.lane.clock() - self._charged) > SLICE_SECONDS / 2:
            self._used, self._charged, self._progressed = self._used + spent, self._charged + spent, now
            self._rank = int(log2(1 + self._used / self.lane.quantum))
        self._interrupt()
        self._wait()

    def _wait(self) -> None:
        if self.lane.in_process and not self._rank:
            return
        while ahead := self.ahead:
            self._waiting = True
            time.sleep(POLL_SECONDS * min(ahead, 10))
            self._interrupt()
        if self._waiting:
            self._checked = self._progressed = time.monotonic()
            self._charged, self._waiting = self.lane.clock(), False


def idle() -> None:
    """The checkpoint for work that is waiting for another's result. It may end the work, but claims no turn."""
    _INTERRUPT.get()()


IN_PROCESS = Lane(0.08, in_process=True)
"""For every run of a page, which is where an upload is learned from, and for checks, censuses and searches."""
ON_WORKERS = Lane(8, in_process=False)
"""For studies, each of which keeps every core busy with low-priority processes."""
