"""Warnings and notes with a button for each remedy, and the way back from one."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Any, TypeVar

import streamlit as st

from lwfcore.data.checks import check_options
from lwfcore.data.findings import Remedy
from lwfcore.errors import OUT_OF_MEMORY, LwfError, SettingError
from lwfcore.escaping import markdown_text
from pages.components import state
from pages.components.analyst.columns import screened
from pages.components.analyst.settings import analyse
from pages.components.analyst.sources import MOST_BUDGET, SETTINGS, Source, chosen_settings
from pages.components.text import bullets, say

Record = TypeVar("Record")
MOST_BUTTONS = 4
"""A finding with more remedies has the rest in a menu."""
EVERY_ROW = Remedy("Use every row (EM), since dropping those with gaps would lose over a tenth", {"missing": "em"})


def warnings_bar(source: Source, warnings: Sequence[str]) -> None:
    """The remedies in force, with Undo, and the warnings."""
    now = _arguments(source)
    source.applied = [(remedy, before) for remedy, before in source.applied if remedy.merge(now) == now]
    with st.container(key="warnings") if warnings or source.applied else st.empty():
        if source.applied:
            with _row("applied"):
                say(" · ".join(remedy.label for remedy, _ in source.applied) + ".", lead="Applied:")
                st.button("Undo" if len(source.applied) == 1 else "Undo the last", on_click=_undo, args=(source,))
        for number, warning in enumerate(warnings):
            with _row(f"warning-{number}"):
                say(warning, "warning", lead="Warning:")
                _buttons(source, warning, f"warning-{number}")


def notes_list(source: Source, notes: Sequence[str]) -> None:
    """Notes as a list, each with its remedies under it."""
    for offers, group in groupby(enumerate(notes), lambda each: bool(_offered(each[1]))):
        if not offers:
            bullets(note for _, note in group)
            continue
        for number, note in group:
            with _row(f"note-{number}"):
                bullets([note])
                _buttons(source, note, f"note-{number}")


def use_every_row(source: Source) -> None:
    """Take EM where dropping rows loses over a tenth of them, or too many to go on, unless the user has chosen."""
    if source.missing_settled or source.content is None:
        return
    with st.spinner("Reading…"):
        columns, notes = screened(source)
    if not columns or any(getattr(note, "kind", "") == "dropped-rows" for note in notes):
        with suppress(LwfError):
            _apply(source, EVERY_ROW)


def _row(name: str) -> Any:
    return st.container(key=f"finding-{name}", horizontal=True, vertical_alignment="center")


def _offered(note: str) -> list[Remedy]:
    return [remedy for remedy in getattr(note, "remedies", ()) if remedy.arguments.get("budget", 0) <= MOST_BUDGET]


def _buttons(source: Source, note: str, key: str) -> None:
    def pressed(some: Sequence[Remedy], place: str) -> list[Remedy]:
        # The label is in the key, so that a late click can't fall to the remedy that has taken this one's place.
        return [r for i, r in enumerate(some) if st.button(markdown_text(r.label), key=f"{key}-{place}{i}-{r.label}")]

    remedies = _offered(note)
    shown = MOST_BUTTONS - (len(remedies) > MOST_BUTTONS)
    chosen = pressed(remedies[:shown], "row")
    if remedies[shown:]:
        with st.popover("Others"):
            chosen += pressed(remedies[shown:], "menu")
    for remedy in chosen:
        try:
            _apply(source, remedy)
        except (LwfError, MemoryError) as error:
            why = error if isinstance(error, LwfError) else OUT_OF_MEMORY
            st.session_state["problem"] = f"“{remedy.label}” didn't work, so nothing has changed. {why}"
        st.rerun()


def _apply(source: Source, remedy: Remedy) -> None:
    """Learn with the remedy on a copy of the source, and keep it only if that works."""
    before, trial = _arguments(source), replace(source)
    if unknown := remedy.arguments.keys() - before.keys():
        raise SettingError(f"This page has no setting named {min(unknown)}.")
    after = remedy.merge(before)
    _set_table(trial, after)
    analyse(trial, _with(chosen_settings(), after))
    _set(source, after)
    source.missing_settled |= "missing" in remedy.arguments
    source.applied.append((remedy, before))


def _undo(source: Source) -> None:
    """Put back just what the latest remedy set, so that choices made since then stay."""
    if not source.applied:
        return
    (remedy, before), now = source.applied.pop(), _arguments(source)
    for name, value in remedy.arguments.items():
        if isinstance(value, Mapping):
            others = {key: each for key, each in now[name].items() if key not in value}
            now[name] = others | {key: each for key, each in before[name].items() if key in value}
        else:
            now[name] = before[name]
    _set(source, now)


def _arguments(source: Source) -> dict[str, Any]:
    """Every keyword of `load` and `learn`, as it stands."""
    return {**vars(source.options), **source.keywords, "test": source.test, **vars(chosen_settings())}


def _set(source: Source, arguments: Mapping[str, Any]) -> None:
    _set_table(source, arguments)
    state.keep(SETTINGS, _with(chosen_settings(), arguments))


def _set_table(source: Source, arguments: Mapping[str, Any]) -> None:
    source.options, source.screening = _with(source.options, arguments), _with(source.screening, arguments)
    source.screen_with(**{name: arguments[name] for name in check_options()})
    source.test = arguments["test"]


def _with(record: Record, arguments: Mapping[str, Any]) -> Record:
    return type(record)(**{name: arguments[name] for name in vars(record)})
