"""A bounded cache that threads can share."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock
from typing import Any, TypeVar

from lwfcore.checkpoints import checkpoint
from pages.components.turns import idle

Value = TypeVar("Value")


class Cache:
    """Keeps the `size` values last used of each kind. If thirty students ask for one at once, it is computed once."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, Lock()
        self._kinds: dict[str, OrderedDict[Hashable, tuple[Lock, list[Any]]]] = {}

    def get(self, kind: str, key: Hashable, compute: Callable[[], Value]) -> Value:
        """The value for a key, computed if it isn't held."""
        with self._lock:
            entries = self._kinds.setdefault(kind, OrderedDict())
            lock, computed = entries.setdefault(key, (Lock(), []))
            entries.move_to_end(key)
            while len(entries) > self._size:
                entries.popitem(last=False)
        checkpoint()
        while not computed:
            if lock.acquire(timeout=0.05):
                try:
                    computed[:] = computed or [compute()]
                finally:
                    lock.release()
            else:
                idle()
        value: Value = computed[0]
        return value


SHARED = Cache(24)
"""For all sessions. Only what follows from a scenario or a built-in example goes here, never anything uploaded."""
