"""The checks in detail: what became of each edge under each change."""

import streamlit as st

from lwfcore.drawing.picture import Picture
from lwfcore.learning import Sensitivity
from lwfcore.learning.checking.changes import HALVES, Change
from lwfcore.phrases import sentence
from pages.components import controls
from pages.components.analyst.edges import edge_names, for_a_spreadsheet
from pages.components.analyst.graph import shown
from pages.components.analyst.settings import Analysis
from pages.components.analyst.verdicts import verdicts, verdicts_line
from pages.components.text import bullets, say


def stability_view(analysis: Analysis) -> Picture:
    """A row for each edge and a column for each check, beside the picture that they decided."""
    verdicts_line(analysis)
    if (found := verdicts(analysis)) is not None and found.graph.pairs:
        _table(found)
        say("The graph was learned again under each of these changes. What holds comes back:")
        bullets(f"{sentence(check.change.name)}: {_condition(check.change)}." for check in found.checks)
        bullets(note for note in found.notes if not note.warns)
    return shown(analysis)[1]


def _condition(change: Change) -> str:
    if change == HALVES:
        return f"in at least {change.needed} of {change.runs} {change.when}"
    return change.when if change.judges_edges else f"{change.when}; this is asked only of directions"


def _table(found: Sensitivity) -> None:
    frame = found.to_frame()
    table = frame.assign(edge=edge_names(frame, found)).drop(columns=["u", "v", "firm"]).replace("untested", "")
    st.dataframe(table, hide_index=True, height=min(280, 33 * len(table) + 36))
    controls.download_table(lambda: for_a_spreadsheet(frame), "checks.csv")
