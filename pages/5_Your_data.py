"""From a table to a graph, how far to trust it, and ways to take it elsewhere."""

from contextlib import suppress

import streamlit as st

from lwfcore.errors import LwfError
from lwfcore.phrases import count
from pages.components import controls
from pages.components.analyst import sources
from pages.components.analyst.columns import columns_view
from pages.components.analyst.exporting import export_view, teaching_links
from pages.components.analyst.graph import graph_bar, graph_board, shown, summary
from pages.components.analyst.knowledge import knowledge_view
from pages.components.analyst.settings import Analysis, analyse, file_questions, settings_bar
from pages.components.analyst.trust import reference_view, stability_view
from pages.components.frame import guarded, page
from pages.components.text import line, say
from pages.components.widgets import below

VIEWS = {name.lower(): name for name in ("Summary", "Columns", "Knowledge", "Stability", "Reference", "Export")}
PICTURED = {"summary": summary, "stability": stability_view, "reference": reference_view, "export": export_view}


def show(analysis: Analysis, above: int) -> None:
    result, source, picture = analysis.result, analysis.source, None
    size = f"{count(len(result.nodes), 'variable')}, n = {result.n:,}, {result.test.name}"
    note = " · a built-in example; an upload lasts until the page is reloaded" if source.built_in else ""
    with heading:
        line(
            f"· {size} · {count(len(result.pattern.pairs), 'edge')}" + " · partial" * result.partial + note,
            lead=source.name,
        )
    left, right = st.columns([1.2, 1], gap="medium")
    with right:
        view = controls.view("View", VIEWS, key="table-view")
        with st.container(key=f"pane-{above}"), guarded():
            if view == "columns":
                columns_view(source)
            elif view == "knowledge":
                knowledge_view(source, result.nodes)
            else:
                picture = PICTURED[view](analysis)
    with left, guarded():
        with controls.bar("graph"):
            graph_bar(analysis)
            st.space("stretch")
            teaching_links(analysis)
        graph_board(analysis, picture or shown(analysis)[1], below(above))


with page("Your data"):
    source, heading = sources.current(), st.empty()
    with heading:
        line("", lead=source.name)
    settings = settings_bar(source)
    asked, answered = file_questions(source)
    if answered:
        try:
            analysis = analyse(source, settings)
        except LwfError as error:
            say(str(error), "error")
            with suppress(LwfError):
                columns_view(source)
        else:
            show(analysis, 230 if asked else 185)
    else:
        columns_view(source)
