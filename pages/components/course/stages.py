"""The view that each part of a lesson puts beside its words."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import cast

import streamlit as st

from lwfcore.classroom.editing import next_edge
from lwfcore.classroom.examples import published_matrix
from lwfcore.classroom.goals import Attempt
from lwfcore.classroom.lessons import Step
from lwfcore.drawing.picture import draw
from lwfcore.independence import FisherZ
from lwfcore.io.text import parse_edges
from lwfcore.learning import ALGORITHMS
from lwfcore.scenario import Scenario
from pages.components import controls, state
from pages.components.cache import SHARED
from pages.components.course import learners, samples
from pages.components.frame import subject_line
from pages.components.lab.census import counts, gallery, small_census
from pages.components.lab.differences import chosen_of, differences_of
from pages.components.lab.side_by_side import Layers, grid, why
from pages.components.player import play
from pages.components.structure import equivalence_view, separation_board
from pages.components.subject import Subject
from pages.components.widgets import Panel, below, board, ordering


def subject_of(slot: str, step: Step) -> Subject:
    """The step's own plan, so that trying things leaves the user's work on the other pages alone."""
    plan = state.kept(slot, step.scenario)
    if isinstance(plan, Scenario):
        return replace(Subject.of(slot, plan), skeleton_only=step.skeletons)
    data = published_matrix(step.matrix)
    test = partial(FisherZ, data.matrix.to_numpy(), data.n, plan.nodes)
    return Subject(slot, plan, step.matrix, f"{data.credit}, n = {data.n}", test, SHARED, FisherZ.name)


def attempt(slot: str, step: Step) -> Attempt:
    """What the student has set up on the stage."""
    scenario = cast(Scenario, state.kept(slot, step.scenario))
    return Attempt(scenario, tuple(state.kept(f"{slot}-given", step.given)), state.kept(f"{slot}-test", 0))


def reset(slot: str, step: Step) -> None:
    """Put the stage back as it opened."""
    for name, value in ((slot, step.scenario), (f"{slot}-given", step.given), (f"{slot}-test", 0)):
        state.keep(name, value)


def stage(step: Step, subject: Subject) -> None:
    """The step's view, under the controls that it offers."""
    if step.view in ("player", "lockstep", "compare", "census"):
        subject_line(subject)
    if step.controls:
        _controls(step, subject)
    _VIEWS[step.view](step, subject)


def _controls(step: Step, subject: Subject) -> None:
    plan = subject.plan
    with controls.bar("lesson-controls"):
        if "algorithm" in step.controls:
            labels = {name: ALGORITHMS[name].label for name in step.algorithms}
            controls.choice(
                "Algorithm", labels, plan.algorithm, lambda name: subject.change(algorithm=name), key="lesson-algorithm"
            )
        if "rule" in step.controls:
            controls.complex_rule(plan.complex_rule, lambda rule: subject.change(complex_rule=rule), key="lesson-rule")
        for which in (0, 1):
            if f"order {which + 1}" in step.controls:
                with st.container():
                    ordering(subject, which)


def _room(step: Step, less: int = 0) -> str:
    return below((185 if step.controls else 143) + less)


def _graph(step: Step, subject: Subject) -> None:
    plan = cast(Scenario, subject.plan)
    panels = [Panel(draw(plan.graph, plan.positions), "The LWF reading" if step.beside else plan.title)]
    if other := step.beside:
        graph, hidden = parse_edges(other["edges"]), other["hidden"]
        picture = draw(graph, {**plan.positions, **hidden}, node_marks=dict.fromkeys(hidden, "faint"))
        panels.append(Panel(picture, other["title"]))
    board(panels, key="story", height=below(150), columns=len(panels))


def _separation(step: Step, subject: Subject) -> None:
    key, (u, v) = f"{subject.slot}-given", step.ends

    def toggle(node: str) -> None:
        state.keep(key, sorted({node} ^ set(state.kept(key, step.given))))

    scenario, given = cast(Scenario, subject.plan), state.kept(key, step.given)
    separation_board(scenario, [u], [v], given, toggle, key=subject.slot, height=below(200), with_graph=True)


def _equivalence(step: Step, subject: Subject) -> None:
    def turn(u: str, v: str) -> None:
        subject.revise(lambda plan: next_edge(cast(Scenario, plan), u, v))

    scenario, largest = cast(Scenario, subject.plan), step.view == "equivalence"
    equivalence_view(scenario, key=subject.slot, height=below(215), on_edge=turn, with_largest=largest)


def _player(step: Step, subject: Subject) -> None:
    plan = subject.plan
    runs = [(plan.algorithm, which) for which in ((0, 1) if step.view == "lockstep" else (plan.played,))]
    play(subject, runs, key=f"{subject.slot}-player", height=_room(step), start=step.start)


def _compare(step: Step, subject: Subject) -> None:
    algorithms = [subject.plan.algorithm]
    chosen = chosen_of([each for each in differences_of(subject, algorithms) if each.in_skeleton or not step.skeletons])
    grid(subject, algorithms, Layers(step.skeletons), chosen, _room(step, 215))
    why(subject, chosen, "skeleton" if step.skeletons else "pattern", jumps=False)


def _census(step: Step, subject: Subject) -> None:
    found = small_census(subject)
    left, right = st.columns([1, 2], gap="medium")
    with left:
        counts(found, step.algorithms)
    with right:
        gallery(subject, found, subject.plan.algorithm, step.skeletons, _room(step, 35), loads=False)


_VIEWS: dict[str, Callable[[Step, Subject], None]] = {
    "graph": _graph,
    "separation": _separation,
    "pattern": _equivalence,
    "equivalence": _equivalence,
    "player": _player,
    "lockstep": _player,
    "compare": _compare,
    "census": _census,
    "test": samples.one_test_view,
    "errors": samples.errors_view,
    "real": samples.real_data_view,
    "learners": learners.learners_view,
}
