"""The one place from which a lecturer hands the course on: as a site, as a SCORM package, or on paper."""

from collections.abc import Callable

import streamlit as st

from lwfcore.classroom.course.lesson_files import built_in
from lwfcore.classroom.course.site import TITLE, USUAL_NUMBERS, Course, scorm_package, site_files, zipped
from lwfcore.classroom.practice import Exercise, numbered, read_numbers
from lwfcore.classroom.practice.worksheet import as_html
from lwfcore.drawing.picture import draw
from lwfcore.drawing.slides import Panel
from lwfcore.phrases import count, listing
from pages.components import controls, state
from pages.components.course import TITLE_KEY, WITH_OWN, own_exercise
from pages.components.frame import PAGES, guarded
from pages.components.text import say
from pages.components.turns import IN_PROCESS, Turn
from pages.components.widgets import below, board

MOST_EXERCISES = 100
"""Each takes about half a second. `lwfcore course` takes more."""
_LESSONS, _NUMBERS = "course-lessons", "course-numbers"


def make_an_exercise() -> None:
    """Come here with an exercise on the shared scenario's graph, and unless others were chosen, with nothing else."""
    state.keep(WITH_OWN, True)
    state.kept(_LESSONS, list[str]())
    state.kept(_NUMBERS, "")
    st.switch_page(PAGES["Lessons"], query_params={"view": "lecturers"})


def show() -> None:
    """What goes into the course, and its downloads."""
    with controls.bar("lecturers"):
        st.subheader("For lecturers: hand the course on", anchor=False)
        if st.button("Back to the course"):
            st.switch_page(PAGES["Lessons"])
    choices, downloads = st.columns(2, gap="large")
    own: list[Exercise] = []
    with choices:
        title = controls.remembered(st.text_input, "Title", "", key=TITLE_KEY, placeholder=TITLE, max_chars=80).strip()
        titles = {key: f"{number}. {each.title}" for number, (key, each) in enumerate(built_in().items(), 1)}
        lists = {"options": titles, "format_func": titles.get, "placeholder": "None", "wrap": True}
        keys = controls.remembered(st.multiselect, "Lessons", list(titles), key=_LESSONS, **lists)
        label = "Numbered exercises: one for each student, such as 1-30"
        numbers = controls.remembered(st.text_input, label, USUAL_NUMBERS, key=_NUMBERS, placeholder="None")
        if controls.remembered(st.checkbox, "An exercise on my own graph, from Build", False, key=WITH_OWN):
            with guarded():
                own.append(own_exercise())
                _preview(own[0])
    with downloads, guarded():
        _downloads([key for key in titles if key in keys], own, read_numbers(numbers, MOST_EXERCISES), title)


def _preview(exercise: Exercise) -> None:
    scenario, questions = exercise.scenario, count(len(exercise.questions), "question")
    panel = Panel(draw(scenario.graph, scenario.positions), exercise.title, questions)
    board([panel], key="own", height=below(420, 180))
    if exercise.left_out:
        say(f"{listing(exercise.left_out, most=12)}.", "quiet", lead="Left out, as this graph can't support them:")
    if st.button("Try it as a student"):
        st.switch_page(PAGES["Lessons"], query_params={"exercise": exercise.name})


def _downloads(keys: list[str], own: list[Exercise], numbers: list[int], title: str) -> None:
    def course() -> Course:
        return Course([built_in()[key] for key in keys], [*own, *map(numbered, numbers)], title or TITLE)

    has_exercises = bool(own or numbers)
    if not keys and not has_exercises:
        say("Choose a lesson or an exercise.", "info")
        return
    with st.container(border=True):
        st.markdown(
            "**A web site.** Unpack it and open `index.html`, or put it on any web host. It needs no server and no "
            "network. Students download their answers, and `lwfcore mark FOLDER` marks the files that they hand in."
        )
        _download("Download the site", lambda: zipped(site_files(course())), "course-site.zip", type="primary")
    with st.container(border=True):
        st.markdown(
            "**For Moodle, Canvas or Blackboard.** Add it as a SCORM package. It resumes where each student left off, "
            "deals each one of the numbered exercises, and reports a score."
        )
        _download("Download the SCORM package", lambda: scorm_package(course()), "course-scorm.zip")
    with st.container(border=True):
        st.markdown("**On paper.** The same exercises, to print. `lwfcore worksheet` writes the numbered ones too.")
        with st.container(horizontal=True):
            usable = {"disabled": not has_exercises}
            _download("Download the worksheet", lambda: as_html(course().exercises), "worksheet.html", **usable)
            _download("Download its key", lambda: as_html(course().exercises, key=True), "key.html", **usable)
    st.caption("A download can take half a minute to make. `lwfcore course` does the same, and takes your own lessons.")


def _download(label: str, content: Callable[[], str | bytes], name: str, **options: object) -> None:
    def in_its_turn() -> str | bytes:
        with Turn(IN_PROCESS, lambda: None).taken():
            return content()

    controls.download(label, in_its_turn, name, "application/zip" if name.endswith(".zip") else "text/html", **options)
