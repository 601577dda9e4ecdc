"""The checks on the graph, which run behind the page, and what they have shown."""

from functools import partial

import streamlit as st

from lwfcore.learning import Sensitivity
from lwfcore.learning.checking import sensitivity_steps
from lwfcore.report.edges import Edges
from lwfcore.report.figures import track_record
from pages.components import progress
from pages.components.analyst.settings import Analysis
from pages.components.text import say

JOB = "checks"


def verdicts(analysis: Analysis) -> Sensitivity | None:
    """What the checks showed, or None while they run."""
    return analysis.source.checked.get(analysis.result)


def checked_edges(analysis: Analysis) -> Edges | None:
    """What can be said of the edges, or None while the checks run."""
    if (found := verdicts(analysis)) is None:
        return None
    return analysis.source.cache.get("edges", found, lambda: Edges(analysis.result, found))


def collect(analysis: Analysis) -> bool:
    """Keep the verdicts of checks that have ended, and say if there were any. Called before the graph is drawn."""
    job = progress.job_of(JOB, analysis.result)
    if job is None or job.latest is None or job.latest.found is None:
        return False
    analysis.source.checked[analysis.result] = job.latest.found
    return True


def check(analysis: Analysis) -> None:
    """Start the checks, and draw the page again when they end. Called last, so that the graph is on show meanwhile."""
    if verdicts(analysis) is not None:
        progress.forget(JOB)
        return
    job = progress.ensure(JOB, analysis.result, partial(sensitivity_steps, analysis.result))
    if job.error:
        say(job.error, "error", lead="The checks failed.")
    elif collect(analysis):
        st.rerun()
    elif job.stopped:  # as it is when the tab has been away
        progress.forget(JOB)
        st.rerun()
    else:
        progress.redraw_when_done(JOB, job)


def verdicts_line(analysis: Analysis) -> None:
    """How many edges and directions held, and how far a held direction can be trusted."""
    if (found := verdicts(analysis)) is None:
        say("Each direction that holds will get an arrowhead.", lead="Checking the graph…")
        return
    if found.partial:
        return
    counted, _, directions = found.summary.partition(". ")
    say(directions, lead=f"{counted}." if directions else counted)
    if found.firm_arrows:
        say(track_record(analysis.result.settings.algorithm), "quiet")
