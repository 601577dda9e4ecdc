"""The course on the Lessons page. The browser runs it from a pack, and asks only for other exercises and pages."""

from dataclasses import replace
from typing import Any

import streamlit as st

from lwfcore.classroom.course.dials import dials_of, state_at
from lwfcore.classroom.course.exercise_pack import exercise_pack
from lwfcore.classroom.course.lesson_files import built_in
from lwfcore.classroom.course.pack import lesson_screens, offers, outline
from lwfcore.classroom.practice import MOST_NODES, Exercise, numbered, on_own_graph
from lwfcore.errors import LwfError
from lwfcore.scenario import Scenario
from pages.components import controls, sharing, state
from pages.components.cache import SHARED
from pages.components.frame import PAGES
from pages.components.widgets import Event, mount

WITH_OWN = "course-own"
"""The session's key for whether the course has an exercise on the shared scenario's graph."""
TITLE_KEY = "course-title"
_SCREENS: dict[str, list[dict[str, Any]]] = {}
"""The lessons that have been computed so far, for every session."""


def show() -> None:
    """The course. On a server that has just started, the lesson that was asked for comes before the others."""
    if target := state.everything().pop("course-leaving", None):
        st.switch_page(PAGES[target])
    lessons, asked = built_in(), st.query_params.get("lesson", "")
    if "exercise" not in st.query_params:
        _compute(asked if asked in lessons else next(iter(lessons)))
    own, screens = _own_exercises(), dict(_SCREENS)
    pack = outline(list(lessons.values())) | {"screens": screens, "offered": offers(own), "anyNumber": True}
    exercises = [_packed(each) for each in (*own, numbered(_number()))]
    mount("course", {"pack": pack, "exercises": exercises}, key="course", handle=_handle)
    if waiting := [key for key in lessons if key not in screens]:
        _compute(waiting[0])
        st.rerun()


def own_exercise() -> Exercise:
    """The exercise on the shared scenario's graph, under the title that the lecturer gave."""
    scenario = state.scenario()
    scenario = replace(scenario, title=state.kept(TITLE_KEY, "").strip() or scenario.title)
    return SHARED.get("own exercise", scenario, lambda: on_own_graph(scenario))


def forward_exercises() -> None:
    """Released links to an exercise on Step through lead here."""
    if "exercise" in st.query_params:
        state.attempt(sharing.whole_number, "exercise", st.query_params["exercise"])
        asked = {name: st.query_params.pop(name) for name in ("exercise", "question") if name in st.query_params}
        if "problem" not in st.session_state:
            st.switch_page(PAGES["Lessons"], query_params=asked)


def _compute(key: str) -> None:
    _SCREENS[key] = SHARED.get("lesson", key, lambda: lesson_screens(built_in()[key]))


def _packed(exercise: Exercise) -> dict[str, Any]:
    return SHARED.get("exercise", exercise, lambda: exercise_pack(exercise))


def _number() -> int:
    """The exercise that the browser last asked for, or that the address names."""
    asked = st.query_params.get("exercise", "1")
    return state.kept("exercise", int(asked) if asked.isascii() and asked.isdigit() and len(asked) < 11 else 1)


def _own_exercises() -> list[Exercise]:
    if st.query_params.get("exercise", "").startswith("own-"):
        state.keep(WITH_OWN, True)
    if not state.kept(WITH_OWN, False) or len(state.scenario().nodes) > MOST_NODES:
        return []
    try:
        return [own_exercise()]
    except LwfError:  # the browser says that the exercise isn't here
        return []


def _handle(event: Event) -> None:
    if "load" in event:
        state.keep("exercise", sharing.whole_number("exercise", event["load"]))
    elif "build" in event:
        state.set_scenario(_scenario_at(event["build"]))
        state.keep("course-leaving", "Build")  # a callback can't change the page
    else:
        controls.link("view", "lecturers")


def _scenario_at(place: Event) -> Scenario:
    """What the student has on screen."""
    if place.get("exercise", "").startswith("own-"):
        return state.scenario()
    if "exercise" in place:
        return numbered(sharing.whole_number("exercise", place["exercise"])).scenario
    (part,) = (part for part in built_in()[place["lesson"]].parts if part.id == place["part"])
    return state_at(part, dials_of(part), place["state"]).scenario
