"""From a table to a report, in four steps that can each be skipped."""

from contextlib import suppress

import streamlit as st

from lwfcore.data.findings import warnings_among
from lwfcore.errors import LwfError
from lwfcore.phrases import count
from pages.components import controls, progress
from pages.components.analyst import saving, sources, steps
from pages.components.analyst.columns import columns_view, screened
from pages.components.analyst.exporting import export_view, teaching_link
from pages.components.analyst.graph import drawing_controls, graph_board, shown
from pages.components.analyst.knowledge import knowledge_view
from pages.components.analyst.outcome import outcome_control
from pages.components.analyst.reference import reference_view
from pages.components.analyst.remedies import use_every_row, warnings_bar
from pages.components.analyst.rivals import compare_view
from pages.components.analyst.settings import FORMATS, Analysis, analyse, file_questions, settings_menu, table_controls
from pages.components.analyst.stability import stability_view
from pages.components.analyst.summary import pair_controls, summary
from pages.components.analyst.verdicts import JOB, check, collect, verdicts
from pages.components.frame import guarded, page
from pages.components.text import line, say

PICTURED = {"summary": summary, "stability": stability_view, "reference": reference_view, "export": export_view}
WIDTHS = [1.13, 1]


def describe(analysis: Analysis) -> str:
    result, method = analysis.result, analysis.result.settings.method
    size = f"{count(len(result.nodes), 'variable')}, n = {result.n:,}"
    if not method.scored:
        size += f", {result.test.name}"
    note = f"a built-in example; upload {FORMATS}" if analysis.source.built_in else ""
    warned = count(len(result.warnings), "warning") if result.warnings else ""
    fdr = controls.fdr_words(result.settings.fdr, [result.settings.algorithm])
    edges = count(len(result.pattern.pairs), "edge")
    parts = size, fdr, edges, "partial" * result.partial, warned, note, method.summary or f"By {method.label}."
    return " ".join(f"· {part}" for part in parts if part)


def graph_bar(analysis: Analysis) -> None:
    outcome_control(analysis)
    st.space("stretch")
    teaching_link(analysis, "OPC beside SPC", "Order dependence")
    with controls.menu("More"):
        drawing_controls(analysis)
        pair_controls(analysis)
        steps.detail_buttons()
        teaching_link(analysis, "Step through it", "Step through")


def show(analysis: Analysis, view: str) -> None:
    left, right = st.columns(WIDTHS, gap="small")
    with left, controls.bar("graph"):
        graph_bar(analysis)
    if view == "compare":
        with right:
            steps.way_back(view)
        compare_view(analysis)
        return
    picture = None
    with right, st.container(key="pane-work"), guarded():
        steps.way_back(view)
        if view == "columns":
            columns_view(analysis.source)
        elif view == "knowledge":
            knowledge_view(analysis.source, analysis.result.nodes)
        else:
            picture = PICTURED[view](analysis)
    with left, guarded():
        graph_board(analysis, picture or shown(analysis)[1])


with page("Your data"):
    source, heading = sources.current(), st.empty()
    with heading:
        line("", lead=source.name)
    # The controls are drawn before the file is read, so they are there to mend whatever goes wrong.
    with controls.bar("table"):
        table_controls(source)
        settings_menu(source)
        st.space("stretch")
        view = steps.chooser()
    saving.notices(source)
    analysis = None
    if file_questions(source):
        use_every_row(source)
        try:
            analysis = analyse(source, sources.chosen_settings())
        except LwfError as error:
            say(str(error), "error")
    saving.keep_in_browser(source)
    if analysis is None:
        progress.forget(JOB)
        warnings_bar(source, warnings_among(screened(source)[1]))
        with suppress(LwfError), st.container(key="work"), st.container(key="pane-work"):
            columns_view(source, has_graph=False)
    else:
        collect(analysis)
        with heading:
            line(describe(analysis), lead=source.name)
        unchecked = warnings_among(found.notes) if (found := verdicts(analysis)) and not analysis.result.partial else ()
        warnings_bar(source, [*analysis.result.warnings, *unchecked])
        with st.container(key="work"):
            show(analysis, view)
        check(analysis)
