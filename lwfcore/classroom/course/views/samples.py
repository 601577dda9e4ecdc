"""Views of sampled data: one test, its two kinds of error, and the arrows of a real survey."""

from typing import cast

import numpy as np

from lwfcore.classroom.course.dials import State
from lwfcore.classroom.course.lessons import Part
from lwfcore.classroom.course.scenes import Panel, Scene, graph_panel
from lwfcore.classroom.examples import published_matrix
from lwfcore.classroom.sampling import SAMPLES, SURVEYS, arrow_counts, correlation, one_test, repeats
from lwfcore.drawing.picture import draw
from lwfcore.independence import FisherZ, Judgment
from lwfcore.independence.base import Floats
from lwfcore.learning import Result, learn_with, sensitivity
from lwfcore.phrases import against_alpha, braces, count, sentence
from lwfcore.scenario import Plan, Scenario

BINS = np.linspace(-1, 1, 41)
REACH = 3.5
"""A scatter plot spans this many standard deviations each way, or more if a point needs it."""


def one_sample(part: Part, state: State) -> list[Scene]:
    """A pair as observed and as residuals, with the verdict."""
    scenario, test = state.scenario, part.tests[state.test]
    found = one_test(scenario, test)
    p, given = found.answer.p or 0, braces(test.given)
    figures = "p < 0.001" if p < 0.001 else against_alpha(p, found.answer.strength or 0, scenario.alpha)
    verdict, truth = ("independent" if each else "dependent" for each in (found.answer.independent, found.true))
    panels = [_scatter("As observed", found.observed, test), _scatter("Residuals", found.residuals, test)]
    lead, text = f"{figures}, so the test says “{verdict}”.", f"In truth they are {truth}, given {given}."
    return [Scene(panels, lead, text, "" if verdict == truth else "warning")]


def many_samples(part: Part, state: State) -> list[Scene]:
    """Each test's correlation over many samples, with the samples on which it errs."""
    return [Scene([_histogram(state.scenario, test) for test in part.tests])]


def survey(part: Part, state: State) -> list[Scene]:
    """The learned pattern, with how often each arrow comes back."""
    plan, data = cast(Plan, state.plan), published_matrix(part.matrix)
    result, counts = _learned(part, plan), arrow_counts(data, plan.settings())
    labels = {arrow: f"{100 * counts[arrow] // SURVEYS}%" for arrow in result.pattern.arrows}
    picture = draw(result.pattern, plan.positions, dict.fromkeys(labels, "complex"), labels=labels)
    title = f"{sentence(result.settings.method.label)} at α = {plan.alpha:g}"
    return [Scene([graph_panel(title, picture, f"n = {data.n}")], text=part.caption)]


def checks(part: Part, state: State) -> list[Scene]:
    """The learned pattern, and then what of it comes back in every sensitivity check."""
    plan = cast(Plan, state.plan)
    result = _learned(part, plan)
    found, graph = sensitivity(result), result.pattern
    doubts = dict.fromkeys(found.doubtful_edges, "doubtful")
    opened = dict.fromkeys(graph.arrows - found.firm_arrows, "open")
    edges, arrows = count(len(graph.pairs), "edge"), count(len(graph.arrows), "arrow")
    stages = (
        (f"As {result.settings.method.label} learns it", None, f"{edges}, with {arrows}."),
        ("The edges, checked", doubts, f"{len(found.firm_edges)} of the {edges} came back in every check."),
        ("The arrows, checked", opened, f"{len(graph.arrows) - len(opened)} of the {arrows} came back in every check."),
    )
    return [Scene([graph_panel(title, draw(graph, plan.positions, marks))], text=text) for title, marks, text in stages]


def bars(part: Part, _: State) -> list[Scene]:
    """Percentages that were measured elsewhere."""
    return [Scene([{"kind": "bars", "title": part.caption, "note": "", "bars": part.bars}])]


def _learned(part: Part, plan: Plan) -> Result:
    data = published_matrix(part.matrix)
    return learn_with(FisherZ(data.matrix.to_numpy(), data.n, plan.nodes), plan.settings(), plan.order)


def _scatter(title: str, points: Floats, test: Judgment) -> Panel:
    """Both columns are standardised, so the fitted line's slope is their correlation. Points run from -100 to 100."""
    standard, slope = (points - points.mean(axis=0)) / points.std(axis=0), correlation(points)
    placed = np.rint(100 * standard / max(REACH, np.abs(standard).max())).astype(int)
    words = {"title": title, "note": f"correlation {slope:.2f}".replace("-", "−"), "axes": [test.u, test.v]}
    return {"kind": "scatter", **words, "points": placed.tolist(), "slope": round(slope, 3)}


def _histogram(scenario: Scenario, test: Judgment) -> Panel:
    found = repeats(scenario, test)
    error, errors = ("false alarm", "False alarms") if found.true else ("miss", "Misses")
    right, wrong = (np.histogram(found.correlations[each], BINS)[0].tolist() for each in (~found.wrong, found.wrong))
    title, note = f"{errors}: {found.wrong.sum()} of {SAMPLES}", f"{test} is {'true' if found.true else 'false'}"
    return {"kind": "histogram", "title": title, "note": note, "right": right, "wrong": wrong, "error": error}
