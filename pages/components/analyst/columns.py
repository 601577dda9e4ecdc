"""What screening made of each column, and the user's say in it."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from lwfcore.data import Column, Screening, screen
from lwfcore.data.cells.text import label_of
from lwfcore.data.checks import check_options
from lwfcore.data.options import Option
from lwfcore.errors import LwfError
from lwfcore.io.text import format_names, parse_names
from lwfcore.phrases import sentence
from pages.components import controls, state
from pages.components.analyst import steps
from pages.components.analyst.sources import Source
from pages.components.widgets import Event, mount

_USES = {
    "auto": "as detected",
    "numeric": "as numbers",
    "ordinal": "as ordinal",
    "categorical": "as categories",
    "ignore": "leave it out",
}
_REPEATS = {"mean": "One mean a subject", "centre": "Take each subject's mean out"}
PREVIEW_ROWS = 50
MOST_ANSWERS = 30


def columns_view(source: Source, *, has_graph: bool = True) -> None:
    """The report, a way to overrule it, and the first rows. It works even when the table can't be learned from."""
    table, columns = source.table(), {column.name: column for column in screened(source)[0]}
    names = list(columns or table.frame.columns)
    with controls.bar("overrule"):
        key = f"overruled-{source.name}"
        name = state.kept(key, names[0])
        name = name if name in names else names[0]
        controls.bound(
            st.selectbox, "Use", name, partial(state.keep, key), key="overrule-name", options=names, width=200
        )
        column = columns.get(name, Column(name, "numeric"))
        uses = [use for use in _USES if not (table.is_matrix and use in ("ordinal", "categorical"))]
        options = {"options": uses, "format_func": _USES.get, "label_visibility": "collapsed", "width": 145}
        use = "ordinal" if name in source.screening.levels else source.screening.columns.get(name, "auto")
        controls.bound(st.selectbox, "How", use, partial(_overrule, source, column), key="overrule-use", **options)
        if not table.is_matrix:
            with st.popover("Codes"):
                _codes(source, "Values that mean missing in this column", name)
                _codes(source, "Values that mean missing in every column", "*")
            with st.popover("Rows"):
                _rows(source, names)
        if not columns and (source.screening != Screening() or source.check_options):
            st.button("Clear my choices", on_click=_clear, args=(source,))  # one may name a column that has gone
    if (use == "ordinal" or _kind(column) == "ordinal") and (answers := _answers(source, column)):
        _order(source, name, answers)
    if has_graph:
        steps.onward("Say what came first", "knowledge")
    report = pd.DataFrame(
        [(c.name, _kind(c), "yes" if c.used else f"no: {c.reason}", c.missing) for c in columns.values()],
        columns=["Column", "Type", "Used", "Missing"],
    )
    if len(report):
        st.dataframe(report, hide_index=True, height=_height(len(report), 250))
    st.dataframe(table.frame.head(PREVIEW_ROWS), hide_index=not table.is_matrix, height=_height(len(table.frame), 180))


def screened(source: Source) -> tuple[tuple[Column, ...], tuple[str, ...]]:
    """The report on the columns, and the notes, as far as reading and screening get."""
    try:
        table = source.table()
    except LwfError:
        return (), ()
    if table.is_matrix:
        used = {name: source.screening.columns.get(name) != "ignore" for name in table.frame.columns}
        return tuple(Column(name, "numeric", use, "" if use else "your choice") for name, use in used.items()), ()
    try:
        dataset = source.prepared().dataset
    except LwfError:  # perhaps only the test doesn't suit the columns
        try:
            dataset = source.cache.get("screened", source.key, lambda: screen(table.frame, **source.keywords))
        except LwfError:
            dataset = None
    return (dataset.columns, (*table.notes, *dataset.notes)) if dataset else ((), table.notes)


def _clear(source: Source) -> None:
    source.clear_choices()
    source.screening = Screening()


def _height(rows: int, most: int) -> int:
    return min(most, 33 * rows + 36)


def _kind(column: Column) -> str:
    return "ordinal" if column.ordinal else column.kind


def _set(source: Source, field: str, name: str, value: object) -> None:
    """Set one column's entry in a field of `Screening`, or with None take it out."""
    others = {other: each for other, each in getattr(source.screening, field).items() if other != name}
    source.screen_with(**{field: others if value is None else others | {name: value}})


def _overrule(source: Source, column: Column, use: str) -> None:
    """Words have no order of their own, so marking them ordinal gives them one to start from."""
    words = use == "ordinal" and column.kind == "categorical"
    _set(source, "levels", column.name, (_answers(source, column) or None) if words else None)
    _set(source, "columns", column.name, None if use == "auto" else use)


def _answers(source: Source, column: Column) -> list[str]:
    """The column's answers in their present order, unless they are too many to put in order."""
    answers = source.screening.levels.get(column.name) or column.labels
    if not answers and column.name in (frame := source.table().frame):
        values = frame[column.name].dropna().unique()
        answers = sorted(values, key=lambda value: (isinstance(value, str), value))[: MOST_ANSWERS + 1]
    return list(map(label_of, answers)) if len(answers) <= MOST_ANSWERS else []


def _order(source: Source, name: str, answers: list[str]) -> None:
    def reorder(event: Event) -> None:
        _set(source, "levels", name, list(event["order"] if "order" in event else parse_names(event["text"])))

    data = {
        "label": "Drag the answers into order, lowest first",
        "order": answers,
        "text": format_names(answers),
        "answers": True,
    }
    mount("ordering", data, key="answers", handle=reorder)


def _codes(source: Source, label: str, name: str) -> None:
    def change(text: str) -> None:
        codes = [] if text.strip() == "none" else list(parse_names(text)) or None
        _set(source, "missing_codes", name, codes)

    codes = source.screening.missing_codes.get(name)
    text = "" if codes is None else format_names(map(label_of, codes)) or "none"
    options: dict[str, Any] = {"key": f"codes-{name == '*'}", "placeholder": "detect; or 99, -9; or none"}
    controls.bound(st.text_input, label, text, change, **options)


def _rows(source: Source, names: list[str]) -> None:
    def change(field: str, value: object) -> None:
        source.screen_with(**{field: value})
        if source.screening.subject is None:
            source.screen_with(repeats=Screening.repeats)

    def turn(transpose: bool) -> None:  # the columns are then others, so the choices about them start afresh
        source.clear_choices()
        source.screen_with(transpose=transpose)

    now = source.screening
    options: dict[str, Any] = {"options": ["", *names], "format_func": lambda name: name or "(none)"}
    for field, label in (
        ("weights", "Weights: how many rows each stands for"),
        ("subject", "Subject: whose row it is"),
    ):
        choose = partial(lambda field, name: change(field, name or None), field)
        controls.bound(st.selectbox, label, getattr(now, field) or "", choose, key=f"rows-{field}", **options)
    if now.subject is not None:
        controls.choice("Repeated measures", _REPEATS, now.repeats, partial(change, "repeats"), key="rows-repeats")
    controls.bound(st.checkbox, "The variables are in rows", now.transpose, turn, key="rows-transpose")
    for option in check_options().values():
        _check_option(source, option, list(dict.fromkeys([*source.table().frame.columns, *names])))


def _check_option(source: Source, option: Option, names: list[str]) -> None:
    def change(value: object) -> None:
        source.screen_with(**{option.name: value or option.default})

    value, key = source.keywords[option.name], f"rows-{option.name}"
    label = f"{sentence(option.name.replace('_', ' '))}: {option.help}"
    names = list(dict.fromkeys([*names, *option.columns(value)]))
    if option.takes == "switch":
        controls.bound(st.checkbox, label, value, change, key=key)
    elif option.takes == "columns":
        controls.bound(st.multiselect, label, value, change, key=key, options=names, placeholder="(none)", wrap=True)
    else:
        options: dict[str, Any] = {"options": ["", *names], "format_func": lambda name: name or "(none)"}
        controls.bound(st.selectbox, label, value or "", change, key=key, **options)
