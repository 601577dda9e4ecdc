"""Ways out of the Your data page: the report, other files, Python, and the teaching pages."""

import json
from functools import partial

import streamlit as st

from lwfcore.drawing.picture import Picture
from lwfcore.io.exports import EXPORTS, export
from lwfcore.io.graphs import CONVENTIONS
from lwfcore.phrases import count
from lwfcore.player import MOST_NODES
from lwfcore.report.code import python_lines
from lwfcore.report.document import report
from lwfcore.scenario import Plan, rounded
from pages.components import controls
from pages.components.analyst import saving
from pages.components.analyst.graph import shown, shows_chain_graph
from pages.components.analyst.outcome import chosen_outcome
from pages.components.analyst.settings import Analysis
from pages.components.analyst.sources import chosen_settings
from pages.components.analyst.verdicts import verdicts
from pages.components.cache import Cache
from pages.components.frame import PAGES
from pages.components.subject import TABLE, Subject, use_table
from pages.components.text import say


def export_view(analysis: Analysis) -> Picture:
    """The report and the analysis; one press away, every other format; and the Python that repeats the run."""
    (graph, picture), chain_graph = shown(analysis), shows_chain_graph(analysis)
    result, found, outcome = analysis.result, verdicts(analysis), chosen_outcome(analysis)
    about = f"a section on {outcome}" if outcome else "a section on an outcome if you choose one"
    say(
        f"It has the graph, the findings in sentences, {about}, every edge with its interval, the warnings, and a "
        "paragraph on methods. It prints, and its tables paste into Word.",
        lead="One file to hand in.",
    )
    with controls.bar("report"):
        page = partial(report, result, found, outcome)
        controls.download("Download the report", page, "report.html", "text/html", type="primary")
        saving.save_button(analysis.source)
        with st.popover("Other formats"), st.container(horizontal=True, gap="xsmall"):
            for key, kind in EXPORTS.items():
                content, hint = partial(export, key, graph, picture), CONVENTIONS.get(kind.convention or "")
                controls.download(kind.label, content, f"graph{kind.suffix}", kind.mime, help=hint)
            whole = partial(result.to_dict, chain_graph=chain_graph)
            controls.download("Whole result, JSON", lambda: json.dumps(whole()), "result.json", "application/json")
            if graph.arrows:
                say("The pictures are as on show. The others have every arrow as learned, the open ones too.", "quiet")
    st.caption("The same run in Python")
    st.code(python_lines(result, chain_graph=chain_graph), language="python", wrap_lines=True)
    return picture


def teaching_link(analysis: Analysis, label: str, title: str) -> None:
    """Take the table to Step through or Order dependence."""
    too_large = len(analysis.result.nodes) > MOST_NODES
    if st.button(
        label, disabled=too_large, help=f"That page takes up to {MOST_NODES} variables." if too_large else None
    ):
        use_table(_as_subject(analysis))
        st.switch_page(PAGES[title])


def _as_subject(analysis: Analysis) -> Subject:
    result, settings = analysis.result, chosen_settings()
    plan = Plan(
        analysis.source.name,
        result.nodes,
        rounded(result.nodes, analysis.positions),
        (result.order, result.order[::-1]),
        alpha=settings.alpha,
        algorithm=settings.algorithm,
        complex_rule=settings.complex_rule,
        max_depth=settings.max_depth,
        penalty=settings.penalty,
        fdr=settings.fdr,
    )
    about = f"your table: {count(len(result.nodes), 'variable')}, n = {result.n:,}"
    about += ", without your knowledge" if result.settings.knowledge else ""
    return Subject(TABLE, plan, analysis.source.key, about, lambda: result.test, Cache(4), result.test.name)
