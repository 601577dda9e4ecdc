"""Keeping the work: the analysis as a file, and in the browser's tab across a reload."""

from contextlib import suppress
from dataclasses import replace
from typing import Any
from uuid import uuid4

import streamlit as st

from lwfcore.arguments import changed_fields
from lwfcore.data import Screening
from lwfcore.errors import LwfError
from lwfcore.graph import Knowledge
from lwfcore.io.analyses import Choices, checksum
from pages.components import controls, state
from pages.components.analyst import sources
from pages.components.analyst.sources import LEAST_BUDGET, MOST_BUDGET, SETTINGS, Source, chosen_settings
from pages.components.text import say
from pages.components.widgets import Event, mount

_WAITING = "analysis-waiting"
"""The choices whose table has yet to be uploaded."""
_RESTORED = "analysis-restored"
"""The table that has just had its choices put back, what didn't fit, and how things were before."""


def choices_of(source: Source) -> Choices:
    """All that has been chosen about a table."""
    columns: tuple[str, ...] = ()
    with suppress(LwfError):
        columns = tuple(source.table().frame.columns)
    screening = changed_fields(source.screening) | source.check_options
    settings = replace(chosen_settings(), knowledge=source.knowledge)
    table = source.name, _checksum(source), columns
    return Choices(*table, source.options, source.test, screening, settings, source.order, source.outcome)


def save_button(source: Source) -> None:
    """Download the analysis."""
    text, hint = choices_of(source).to_json(), "Every choice, and none of the data. Open it again with the table."
    controls.download("Save analysis", lambda: text, "analysis.json", "application/json", help=hint)


def open_control() -> None:
    """Open a saved analysis."""

    def take() -> None:
        if (file := st.session_state["analysis-file"]) is not None:
            _await_table(Choices.from_json(file.getvalue()))
            controls.close_menus()

    st.file_uploader("A saved analysis", key="analysis-file", on_change=state.attempt, args=(take,), max_upload_size=5)


def take_upload(key: str) -> None:
    """Show the file that an uploader holds, with the choices that were waiting for it."""
    sources.take_upload(key)
    if (choices := state.kept(_WAITING, None)) is not None and _is_for(choices, sources.current()):
        state.attempt(_restore, sources.current(), choices)


def notices(source: Source) -> None:
    """Say which table to upload again, or what came of putting the choices back."""
    waiting, restored = state.kept(_WAITING, None), state.kept(_RESTORED, None)
    if waiting is None and (restored is None or restored[0] is not source):
        st.empty()
        return
    with controls.bar("analysis"):
        if waiting is not None:
            say(
                "Its data was never kept, but your choices will come back.",
                "info",
                lead=f"Upload {waiting.table} again.",
            )
            if source.content is not None:
                st.button("Use them on this table", on_click=state.attempt, args=(_restore, source, waiting))
            st.button("Forget them", on_click=state.keep, args=(_WAITING, None))
        else:
            say(" ".join(restored[1]), "warning" if restored[1] else "good", lead="Your choices are back.")
            st.button("Dismiss", on_click=state.keep, args=(_RESTORED, None))
            st.button("Go without them", on_click=_undo)


def keep_in_browser(source: Source) -> None:
    """Have the tab hold the choices, and take back any that it held for an earlier session."""

    def take(event: Event) -> None:
        _await_table(Choices.from_json(event["text"]))
        state.keep(_RESTORED, None)  # an example is back at once, which needs no word

    waiting = state.kept(_WAITING, None)
    choices = waiting if waiting and source.content is None else choices_of(source)  # newer work comes first
    data = {"session": state.kept("session-id", uuid4().hex), "text": choices.to_json()}
    with st.container(key="unseen-keeper"):
        mount("keeper", data, key="keeper", handle=take)


def _checksum(source: Source) -> str:
    return source.cache.get("checksum", None, lambda: "" if source.content is None else checksum(source.content))


def _is_for(choices: Choices, source: Source) -> bool:
    if source.content is None or not choices.sha256:
        return source.content is None and not choices.sha256 and source.name == choices.table
    return _checksum(source) == choices.sha256 or source.name == choices.table


def _await_table(choices: Choices) -> None:
    """Put the choices on their table if the session has it, and otherwise wait for it."""
    if (source := next((each for each in sources.sources().values() if _is_for(choices, each)), None)) is None:
        state.keep(_WAITING, choices)
    else:
        _restore(source, choices)


def _restore(source: Source, choices: Choices) -> None:
    misfits: list[str] = []
    if source.content is not None and _checksum(source) != choices.sha256:
        choices, _, misfits = choices.fitted_to(source.content, source.name)
    budget = min(max(choices.settings.budget, LEAST_BUDGET), MOST_BUDGET)
    if budget != choices.settings.budget:
        misfits.append(f"This page can't take its budget, so that is now {budget:g} seconds.")
    own: dict[str, Any] = {"order": choices.order, "knowledge": choices.settings.knowledge, "outcome": choices.outcome}
    fresh = Source(source.name, source.content, source.built_in, choices.reading, choices.test, **own)
    fresh.screen_with(**{"missing": Screening.missing, **choices.screening})
    state.keep(_RESTORED, (fresh, misfits, source, chosen_settings()))
    state.keep(_WAITING, None)
    state.keep(SETTINGS, replace(choices.settings, knowledge=Knowledge(), budget=budget))
    _show(fresh)


def _undo() -> None:
    if restored := state.kept(_RESTORED, None):
        _, _, before, settings = restored
        state.keep(_RESTORED, None)
        state.keep(SETTINGS, settings)
        _show(before)


def _show(source: Source) -> None:
    sources.sources()[source.name] = source
    state.keep("source-name", source.name)
