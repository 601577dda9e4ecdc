"""Places in long work where the program that hosts it may pause it or end it. By default they do nothing."""

from collections.abc import Callable
from contextvars import ContextVar

HOST: ContextVar[Callable[[], None] | None] = ContextVar("host", default=None)
"""What this thread calls at each checkpoint. It may wait, or raise to abandon the work."""


def checkpoint() -> None:
    """Give the host its say. Call it only where an exception leaves nothing half changed, and no lock is held."""
    if host := HOST.get():
        host()
