"""Places in long work where the program that hosts it may pause it or end it. By default they do nothing."""

import functools
from collections.abc import Callable
from contextlib import nullcontext
from contextvars import ContextVar
from typing import Any, TypeVar

Value = TypeVar("Value")

HOST: ContextVar[Callable[[], None] | None] = ContextVar("host", default=None)
"""What this thread calls at each checkpoint. It may wait, or raise to abandon the work."""


def checkpoint() -> None:
    """Give the host its say. Call it only where an exception leaves nothing half changed, and no lock is held."""
    if host := HOST.get():
        host()


class cached_property(functools.cached_property[Value]):  # noqa: TID251
    """Without the lock that all instances share on Python 3.11, which paused work would keep from everyone else."""

    def __init__(self, func: Callable[[Any], Value]) -> None:
        super().__init__(func)
        self.lock = nullcontext()
