"""Ending what a closed tab leaves behind. Streamlit has no timer for that: it evicts only when another tab closes."""

import gc
import logging
import threading
import time
from dataclasses import dataclass
from math import inf
from typing import Any

import psutil
import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx

from pages.components import patches, state
from pages.components.jobs import Job
from pages.components.patches.edits import is_served

GRACE_SECONDS = 10
"""A job outlasts a dropped connection for this long, since the browser may only be reconnecting."""
EARLY_SECONDS = 5
"""A session is closed this long before it expires, after which Streamlit could no longer find it to close it."""
COLLECT_BYTES = 32 * 2**20
"""Garbage is collected when a session closes, or the server grows by this much, as it does with each upload."""
COLLECT_SECONDS = 30
"""That waits for a quiet second, or on a busy server for this long."""


@dataclass
class _Visit:
    context: ScriptRunContext
    kept: dict[str, Any]
    seen: float


_visits: dict[str, _Visit] = {}
_started = threading.Lock()


def watch() -> None:
    """Have this session cleared away once its tab has gone."""
    if (context := get_script_run_ctx()) is not None and is_served():
        _visits[context.session_id] = _Visit(context, state.everything(), time.monotonic())
        if _started.acquire(blocking=False):
            gc.freeze()  # the modules are most of what a collection would look through, and they never go
            gc.set_threshold(2000, 10, 1000)  # which leaves nearly all full collections to `_sweep`
            threading.Thread(target=_sweep, args=(Runtime.instance(),), name="lwfcore-sessions", daemon=True).start()


def _sweep(runtime: Runtime) -> None:
    lifetime, process = st.get_option("server.disconnectedSessionTTL") - EARLY_SECONDS, psutil.Process()
    due_since, held = inf, process.memory_info().rss
    while True:
        before = time.process_time()
        time.sleep(1)
        # Uploads and results are held in cycles, which only a full collection frees. Every page stands still for it.
        waited = time.monotonic() - due_since
        if waited > COLLECT_SECONDS or (waited > 0 and time.process_time() - before < 0.05):
            gc.collect()
            due_since, held = inf, process.memory_info().rss
        if _tend_all(runtime, lifetime) or process.memory_info().rss > held + COLLECT_BYTES:
            due_since = min(due_since, time.monotonic())


def _tend_all(runtime: Runtime, lifetime: float) -> bool:
    """Returns whether any session was closed."""
    closed = False
    for session in list(_visits):
        try:
            closed |= _tend(runtime, session, lifetime)
        except Exception:
            logging.getLogger(__name__).exception("A closed tab's session could not be cleared")
    return closed


def _tend(runtime: Runtime, session: str, lifetime: float) -> bool:
    """Stop a session's jobs or close it, if its tab has been gone long enough. Returns whether it was closed."""
    visit, now = _visits[session], time.monotonic()
    if runtime.is_active_session(session):
        visit.seen = now
    if now - visit.seen > min(GRACE_SECONDS, lifetime):
        for value in list(visit.kept.values()):
            if isinstance(value, Job):
                value.stop()
    if now - visit.seen <= lifetime:
        return False
    del _visits[session]
    visit.kept.clear()
    patches.close_session(visit.context)
    return True
