"""The lessons' views of sampled data: one test, its two kinds of error, and a real survey."""

from functools import partial
from typing import cast

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from lwfcore.classroom.examples import published_matrix
from lwfcore.classroom.lessons import Step
from lwfcore.classroom.sampling import SAMPLES, SURVEYS, Repeats, arrow_counts, correlation, one_test, repeats
from lwfcore.drawing.picture import draw
from lwfcore.independence.base import Floats
from lwfcore.phrases import against_alpha, listing
from lwfcore.scenario import Scenario
from pages.components import charts, controls
from pages.components.subject import Subject
from pages.components.text import Tone, line, say
from pages.components.widgets import Panel, below, board

SIZES = (10, 20, 30, 40, 60, 80, 100, 150, 200, 400)
ALPHAS = (0.001, 0.005, 0.01, 0.05, 0.1, 0.2)
_WRONG, _RIGHT = charts.COLOURS[:2]


def one_test_view(step: Step, subject: Subject) -> None:
    """A pair as observed and as residuals, with the verdict."""
    labels = {place: str(test) for place, test in enumerate(step.tests)}
    test = step.tests[controls.kept_choice("Test", labels, f"{subject.slot}-test")]
    scenario = _sliders(subject)
    found = subject.cache.get("one test", (scenario, test), partial(one_test, scenario, test))
    given = listing(test.given)
    answer = found.answer
    figures = "p < 0.001" if (p := answer.p or 0) < 0.001 else against_alpha(p, answer.strength or 0, scenario.alpha)
    verdict, truth = ("independent" if each else "dependent" for each in (answer.independent, found.true))
    tone: Tone = "good" if verdict == truth else "warning"
    say(f"In truth they are {truth}, given {given}.", tone, lead=f"{figures}, so the test says “{verdict}”.")
    plots = ("As observed", found.observed, ""), (f"Residuals, given {given}", found.residuals, " residual")
    for column, (title, points, suffix) in zip(st.columns(2), plots, strict=True):
        with column:
            say(f"correlation {correlation(points):.2f}".replace("-", "−"), lead=f"{title}:")
            plot = partial(_scatter, points, test.u + suffix, test.v + suffix)
            figure = subject.cache.get("scatter", (subject.key, test, suffix), plot)
            charts.show(figure, f"min({below(320)}, 80vw)", key=f"scatter{suffix.strip()}")


def errors_view(step: Step, subject: Subject) -> None:
    """Each test's correlation over many samples, with the samples on which it errs."""
    scenario = _sliders(subject)
    outcomes = [repeats(scenario, test) for test in step.tests]
    for column, found in zip(st.columns(2), outcomes, strict=True):
        with column:
            lead = "False alarms:" if found.true else "Misses:"
            say(f"{found.wrong.sum()} of {SAMPLES} samples", "info", lead=lead)
    for column, test, found in zip(st.columns(2), step.tests, outcomes, strict=True):
        error = "false alarm" if found.true else "miss"
        with column:
            say(f"is {'true' if found.true else 'false'}.", lead=str(test))
            figure = subject.cache.get("histogram", (scenario, test), partial(_histogram, found, error))
            charts.show(figure, f"min({below(340)}, 80vw)", key=error)


def real_data_view(step: Step, subject: Subject) -> None:
    """The learned pattern, with how often each arrow comes back."""
    plan = subject.plan
    line(f"· {subject.description}", lead=plan.title)
    _alpha(subject)
    result, settings = subject.result(plan.algorithm, plan.order), plan.settings()
    counts = subject.cache.get("arrows", settings, lambda: arrow_counts(published_matrix(step.matrix), settings))
    labels = {arrow: f"{100 * counts[arrow] // SURVEYS}%" for arrow in result.pattern.arrows}
    picture = draw(result.pattern, plan.positions, dict.fromkeys(labels, "complex"), labels=labels)
    note = "Class is the family's social class; parents is their ambition for the boy."
    board([Panel(picture, f"Stable MPC at α = {plan.alpha:g}", note)], key="real", height=below(225), stacked=True)


def _sliders(subject: Subject) -> Scenario:
    scenario, (left, right) = cast(Scenario, subject.plan), st.columns(2, gap="large")
    with left:
        controls.bound(st.select_slider, "n, rows", scenario.n, lambda n: subject.change(n=n), key="n", options=SIZES)
    with right:
        _alpha(subject)
    return scenario


def _alpha(subject: Subject) -> None:
    alpha = subject.plan.alpha
    controls.bound(st.select_slider, "α", alpha, lambda new: subject.change(alpha=new), key="level", options=ALPHAS)


def _scatter(points: Floats, x: str, y: str) -> go.Figure:
    ends = np.array([points[:, 0].min(), points[:, 0].max()])
    dots = go.Scatter(x=points[:, 0], y=points[:, 1], mode="markers", marker={"color": _RIGHT, "opacity": 0.7})
    slope = go.Scatter(
        x=ends, y=np.polyval(np.polyfit(points[:, 0], points[:, 1], 1), ends), mode="lines", line={"color": _WRONG}
    )
    return _axes(go.Figure([dots, slope]).update_layout(showlegend=False), x, y)


def _histogram(found: Repeats, error: str) -> go.Figure:
    figure, bins = go.Figure(), {"start": -1, "end": 1, "size": 0.04}
    for name, chosen, colour in (("right", ~found.wrong, _RIGHT), (error, found.wrong, _WRONG)):
        look = {"color": colour, "pattern_shape": "/" * (name == error)}
        figure.add_histogram(x=found.correlations[chosen], xbins=bins, name=name, marker=look)
    figure.update_layout(barmode="stack", legend={"orientation": "h", "y": 1.12}, showlegend=True)
    return _axes(figure, "correlation of the residuals", "samples", [-0.9, 0.9])


def _axes(figure: go.Figure, x: str, y: str, span: list[float] | None = None) -> go.Figure:
    figure.update_xaxes(title=x, range=span, fixedrange=True).update_yaxes(title=y, fixedrange=True)
    return charts.styled(figure, 5, hovermode=False)
