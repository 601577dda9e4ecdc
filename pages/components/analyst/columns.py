"""What screening made of each column, and the user's say in it."""

from functools import partial

import pandas as pd
import streamlit as st

from lwfcore.data import Column, screen
from lwfcore.errors import LwfError
from pages.components import controls, state
from pages.components.analyst.sources import Source

_USES = {"auto": "as detected", "numeric": "as numbers", "categorical": "as categories", "ignore": "leave it out"}
PREVIEW_ROWS = 50


def columns_view(source: Source) -> None:
    """The report, a way to overrule it, and the first rows. It works even when the table can't be learned from."""
    table = source.table()
    names = list(table.frame.columns)
    with controls.bar("overrule"):
        key = f"overruled-{source.name}"
        name = state.kept(key, names[0])
        name = name if name in names else names[0]
        controls.bound(
            st.selectbox, "Use", name, partial(state.keep, key), key="overrule-name", options=names, width=240
        )
        uses = {use: label for use, label in _USES.items() if not (table.is_matrix and use == "categorical")}
        options = {"options": list(uses), "format_func": uses.get, "label_visibility": "collapsed", "width": 160}
        use = source.columns.get(name, "auto")
        controls.bound(st.selectbox, "How", use, partial(_overrule, source, name), key="overrule-use", **options)
    report = pd.DataFrame(
        [(c.name, c.kind, "yes" if c.used else f"no: {c.reason}", c.missing) for c in _columns(source)],
        columns=["Column", "Type", "Used", "Missing"],
    )
    if len(report):
        st.dataframe(report, hide_index=True, height=_height(len(report), 250))
    st.dataframe(table.frame.head(PREVIEW_ROWS), hide_index=not table.is_matrix, height=_height(len(table.frame), 180))


def _height(rows: int, most: int) -> int:
    return min(most, 33 * rows + 36)


def _columns(source: Source) -> tuple[Column, ...]:
    table = source.table()
    if table.is_matrix:
        used = {name: source.columns.get(name) != "ignore" for name in table.frame.columns}
        return tuple(Column(name, "numeric", use, "" if use else "your choice") for name, use in used.items())
    try:
        dataset = source.prepared().dataset
    except LwfError:  # perhaps only the test doesn't suit the columns
        try:
            dataset = screen(table.frame, columns=source.columns, missing=source.missing)
        except LwfError:
            return ()
    return dataset.columns if dataset else ()


def _overrule(source: Source, name: str, use: str) -> None:
    others = {other: chosen for other, chosen in source.columns.items() if other != name}
    source.columns = others if use == "auto" else others | {name: use}
