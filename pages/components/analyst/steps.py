"""The four steps of Your data, and the closer looks that lie behind the third. Each is a `view` in the address."""

import streamlit as st

from pages.components import controls, state

STEPS = {"columns": "1 Columns", "knowledge": "2 Time order", "summary": "3 Graph", "export": "4 Report"}
DETAILS = {
    "stability": "What each check showed",
    "compare": "Beside another learner",
    "reference": "Against a reference graph",
}
_KEY = "table-view"


def chooser() -> str:
    """The row of steps. Returns the view, which is the graph until another is chosen."""
    if (asked := st.query_params.get("view")) in (*STEPS, *DETAILS):
        state.keep(_KEY, asked)
    view = state.kept(_KEY, "summary")
    controls.link("view", view)
    controls.choice("Step", STEPS, view if view in STEPS else "summary", go, key=_KEY)
    return view


def go(view: str) -> None:
    """Show a view, from a callback."""
    controls.show_view(_KEY, view)


def onward(label: str, view: str) -> None:
    """The button that leads on from a step."""
    st.button(label, type="primary", on_click=go, args=(view,))


def detail_buttons() -> None:
    """The ways to the closer looks, from a menu."""

    def leave_menu(view: str) -> None:
        go(view)
        controls.close_menus()

    for view, label in DETAILS.items():
        st.button(label, on_click=leave_menu, args=(view,))


def way_back(view: str) -> None:
    """From a closer look."""
    if view in DETAILS:
        st.button("Back to the findings", on_click=go, args=("summary",))
