"""Giving back the memory of replaced uploads and closed sessions.

Uploads and results are held in cycles, which only a full collection frees. Every page stands still for one, so it waits
for a quiet second.
"""

import ctypes
import gc
import sys
import threading
import time
from math import inf

import psutil

GROWTH_BYTES = 32 * 2**20
"""A collection is also due when the server has grown by this much since the last."""
LONGEST_WAIT_SECONDS = 30
"""A server that is never quiet collects all the same after this long."""
QUIET_SECONDS = 0.05
"""A second is quiet if the server spent less than this of it at work."""

_wanted = threading.Event()


def collect_soon() -> None:
    """Say that something large or private has been let go."""
    _wanted.set()


def keep_collecting() -> None:
    """Collect whenever it is due. This never returns, so give it a thread."""
    gc.freeze()  # the modules are most of what a collection would look through, and they never go
    gc.set_threshold(2000, 10, 1000)  # which leaves nearly all full collections to this loop
    process = psutil.Process()
    due_since, held = inf, process.memory_info().rss
    while True:
        before = time.process_time()
        time.sleep(1)
        quiet, waited = time.process_time() - before < QUIET_SECONDS, time.monotonic() - due_since
        if waited > (0 if quiet else LONGEST_WAIT_SECONDS):
            _collect()
            held = process.memory_info().rss
            due_since = inf if quiet else time.monotonic()  # a page that is running may still hold what was let go
        if _wanted.is_set() or process.memory_info().rss > held + GROWTH_BYTES:
            _wanted.clear()
            due_since = min(due_since, time.monotonic())


def _collect() -> None:
    gc.collect()
    # glibc keeps a freed block for itself if anything that is still in use lies above it in the heap.
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
