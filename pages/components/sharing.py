"""The scenario in the page's address and in files, and the menu that opens, saves and shares it."""

from typing import Any

import streamlit as st

from lwfcore.classroom.examples import EXAMPLES, about, example
from lwfcore.errors import FormatError
from lwfcore.io import scenarios
from pages.components import controls, state, subject
from pages.components.cache import SHARED
from pages.components.text import say
from pages.components.widgets import mount


def follow_address() -> None:
    """Open the scenario that the address brings, if it isn't one that we wrote. Then write the present one there."""
    parameters = st.query_params
    if "example" in parameters:
        state.attempt(lambda: state.set_scenario(example(parameters.pop("example"))))
    elif "s" in parameters and parameters["s"] != state.kept("link", ""):
        state.attempt(lambda: state.set_scenario(scenarios.from_link(parameters["s"])))
    state.keep("link", link := _link())
    controls.link("s", link)


def sample_warning(page: str) -> None:
    """On the pages that show the scenario, say if its sample is not the one that its link or file was made with."""
    learning = page in ("Step through", "Order dependence") and subject.current().truth is not None
    shown = learning or page in ("Home", "Build")
    words = state.scenario().warning if shown else ""
    with st.container() if words else st.empty():
        if words:
            say(words, "warning")


def whole_number(name: str, text: str) -> int:
    """A number from the address."""
    if not (text.isascii() and text.isdigit() and len(text) < 11):
        raise FormatError(f"This link is damaged: its '{name}' should be a whole number.")
    return int(text)


def menu() -> None:
    """Examples, the link, and saving and opening a file."""
    scenario = state.scenario()
    with controls.menu("Examples"):
        for key, title in EXAMPLES.items():
            label = f"**{title}**: {about(key)}"
            st.button(label, key=f"example-{key}", type="tertiary", on_click=_open_example, args=(key,))
        if subject.offered_table() is not None:
            controls.remembered(st.toggle, "Learn from my table, not the scenario", False, key="use-table")
    with st.popover("Save and share"):
        st.session_state["shelf"] = st.container(key="shelf")
        if state.kept("link", ""):
            st.caption("This link opens the page with the same scenario and step. It never carries uploaded data.")
            mount("share", {}, key="share")
        else:
            say("This scenario is too large for a link; save it as a file instead.", "warning")
        controls.download("Save the scenario", lambda: scenarios.to_json(scenario), "scenario.json", "application/json")
        st.file_uploader("Open a saved scenario", key="scenario-file", on_change=_open_file, max_upload_size=2)


def shelf() -> Any:
    """The top of Save and share, where a page puts the files that it offers.

    A part that is redrawn alone can add to it only if it also wrote there, at least `empty()`, with the whole page.
    """
    return st.session_state["shelf"]


def _link() -> str:
    def make() -> str:
        try:
            return scenarios.to_link(state.scenario())
        except FormatError:
            return ""

    return SHARED.get("link", state.scenario(), make)


def _open_example(key: str) -> None:
    state.set_scenario(example(key))
    controls.close_menus()


def _open_file() -> None:
    if (file := st.session_state["scenario-file"]) is not None:
        state.attempt(lambda: state.set_scenario(scenarios.from_json(file.getvalue())))
