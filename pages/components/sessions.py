"""Ending what a closed tab leaves behind. Streamlit has no timer for that: it evicts only when another tab closes."""

import logging
import threading
import time
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx

from pages.components import garbage, patches, state
from pages.components.jobs import Job
from pages.components.patches.edits import is_served

GRACE_SECONDS = 10
"""A job outlasts a dropped connection for this long, since the browser may only be reconnecting."""
EARLY_SECONDS = 5
"""A session is closed this long before it expires, after which Streamlit could no longer find it to close it."""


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
            threading.Thread(target=_sweep, args=(Runtime.instance(),), name="lwfcore-sessions", daemon=True).start()
            threading.Thread(target=garbage.keep_collecting, name="lwfcore-garbage", daemon=True).start()


def _sweep(runtime: Runtime) -> None:
    lifetime = st.get_option("server.disconnectedSessionTTL") - EARLY_SECONDS
    while True:
        time.sleep(1)
        _tend_all(runtime, lifetime)


def _tend_all(runtime: Runtime, lifetime: float) -> None:
    for session in list(_visits):
        try:
            _tend(runtime, session, lifetime)
        except Exception:
            logging.getLogger(__name__).exception("A closed tab's session could not be cleared")


def _tend(runtime: Runtime, session: str, lifetime: float) -> None:
    """Stop a session's jobs or close it, if its tab has been gone long enough."""
    visit, now = _visits[session], time.monotonic()
    if runtime.is_active_session(session):
        visit.seen = now
    if now - visit.seen > min(GRACE_SECONDS, lifetime):
        for value in list(visit.kept.values()):
            if isinstance(value, Job):
                value.stop()
    if now - visit.seen > lifetime:
        del _visits[session]
        visit.kept.clear()
        patches.close_session(visit.context)
        garbage.collect_soon()
