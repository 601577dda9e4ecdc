"""A session's jobs on the page: starting, progress, stopping, and results that fill in."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any

import streamlit as st

from pages.components import sharing, state
from pages.components.controls import bar
from pages.components.frame import working
from pages.components.jobs import Job, Snapshot
from pages.components.text import say
from pages.components.turns import IN_PROCESS, Lane

QUICK_SECONDS = 0.8
"""A page waits this long for a new job, so that quick ones never show a progress bar."""
SLOW_SECONDS = 4
"""Between redraws of a study. Its plots cost the server as much as ten ordinary clicks."""


def job_of(name: str, key: Hashable = None) -> Job[Any] | None:
    """The session's job of this name. With a key, a job that was for other inputs is stopped and forgotten."""
    job: Job[Any] | None = state.kept(f"job-{name}", None)
    if job is not None and key is not None and job.key != key:
        job.stop()
        state.keep(f"job-{name}", job := None)
    return job


def start(name: str, key: Hashable, steps: Callable[[], Iterator[Snapshot]], lane: Lane = IN_PROCESS) -> Job[Snapshot]:
    """Start a job in place of the session's last of this name. `steps` runs on another thread, without the session."""
    if (old := job_of(name)) is not None:
        old.stop()
    kept = state.everything()  # first, since a run can be cut short at any use of the session, and orphan the job
    kept[f"job-{name}"] = job = Job(key, steps, lane)
    job.finished.wait(QUICK_SECONDS if lane is IN_PROCESS else 0)
    return job


def ensure(name: str, key: Hashable, steps: Callable[[], Iterator[Snapshot]]) -> Job[Snapshot]:
    """The job for these inputs, started now if it hasn't been."""
    return job_of(name, key) or start(name, key, steps)


def watch(
    name: str, job: Job[Snapshot], unit: str, show: Callable[[Snapshot], object], *, offers_files: bool = False
) -> None:
    """Show a job's latest snapshot, and while it runs, its progress and a button to stop it.

    With `offers_files`, `show` may put downloads under Save and share.
    """
    was_active = job.active

    @st.fragment(run_every=(1 if job.turn.lane.in_process else SLOW_SECONDS) if was_active else None)
    def refresh() -> None:
        if st.session_state.pop("redraw", False) or (was_active and not job.active):
            st.rerun()
        latest = job.latest
        if offers_files:
            sharing.shelf().empty()
        with working(), st.container(key=f"job-{name}"):
            with st.container() if job.active or job.stopped or job.error else st.empty():
                _status(name, job, latest, unit)
            if latest is not None:
                show(latest)

    refresh()


def redraw_when_done(name: str, job: Job[Snapshot]) -> None:
    """Draw the page again once a job has ended, and show nothing meanwhile."""

    @st.fragment(run_every=1)
    def look() -> None:
        if not job.active:
            st.rerun()

    with st.container(key=f"awaiting-{name}"):
        look()


def forget(name: str) -> None:
    """Stop the session's job of this name, and let go of its data."""
    if (job := job_of(name)) is not None:
        job.stop()
        state.keep(f"job-{name}", None)


def redraw_page() -> None:
    """From a callback inside `watch`, have the whole page drawn again, not just the job's part."""
    st.session_state["redraw"] = True


def _status(name: str, job: Job[Snapshot], latest: Snapshot | None, unit: str) -> None:
    counted = f"{latest.done:,} of {latest.total:,} {unit}" if latest else "Starting"
    if job.error:
        say(job.error, "error")
    elif job.active:
        ahead = 0 if job.turn.lane.in_process else job.turn.ahead
        with bar(f"{name}-progress"):
            st.text(f"Taking turns: {ahead} ahead" if ahead else counted, width=220)
            st.progress(latest.done / max(1, latest.total) if latest else 0.0)
            st.button("Stop", key=f"{name}-stop", on_click=job.stop)
    elif job.stopped:
        with bar(f"{name}-progress"):
            st.text(f"Stopped after {counted}." if latest else "Stopped.")
            if job.turn.lane.in_process:
                st.button("Start again", key=f"{name}-again", on_click=state.keep, args=(f"job-{name}", None))
