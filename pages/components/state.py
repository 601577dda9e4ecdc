"""What a browser session holds: the one scenario that all pages share, and the choices that outlive a page."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from lwfcore.classroom.examples import example
from lwfcore.errors import LwfError
from lwfcore.scenario import Scenario

Value = TypeVar("Value")
UNDO_STEPS = 100
SCENARIO = "scenario"
"""The session's key for the shared scenario."""


def everything() -> dict[str, Any]:
    """All the values that the session keeps."""
    values: dict[str, Any] = st.session_state.setdefault("kept", {})
    return values


def kept(name: str, default: Value) -> Value:
    """A value that stays when the page changes, which a widget's own state doesn't."""
    value: Value = everything().setdefault(name, default)
    return value


def keep(name: str, value: object) -> None:
    """Set such a value."""
    everything()[name] = value


def scenario() -> Scenario:
    """The shared scenario."""
    return kept(SCENARIO, example("example-1"))


def set_scenario(new: Scenario) -> None:
    """Replace the shared scenario, in a way that Undo can take back, and make it the one that pages learn from."""
    if new != scenario():
        keep("history", [*history(), scenario()][-UNDO_STEPS:])
    keep(SCENARIO, new)
    keep("use-table", False)


def history() -> list[Scenario]:
    """The scenarios that Undo goes back through, the latest last."""
    return kept("history", list[Scenario]())


def undo() -> None:
    """Go back one scenario."""
    if history():
        keep(SCENARIO, history().pop())


def attempt(action: Callable[..., object], *arguments: Any) -> None:
    """Do something in a callback. If the input is bad, nothing changes, and the page shows why."""
    try:
        action(*arguments)
    except LwfError as error:
        st.session_state["problem"] = str(error)
