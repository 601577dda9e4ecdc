"""One variable's own part of the graph."""

from dataclasses import replace
from functools import partial

import streamlit as st

from lwfcore.drawing.picture import Picture
from lwfcore.learning.checking.outcome import Outcome
from lwfcore.report import outcomes
from lwfcore.report.edges import Edges
from pages.components import controls, state
from pages.components.analyst.settings import Analysis
from pages.components.analyst.sources import Source
from pages.components.text import say, table


def chosen_outcome(analysis: Analysis) -> str | None:
    """The outcome, unless it has been left out since."""
    return analysis.source.outcome if analysis.source.outcome in analysis.result.nodes else None


def outcome_control(analysis: Analysis) -> None:
    """Choose one, or none."""

    def choose(name: str) -> None:
        analysis.source.outcome, analysis.source.pair = name or None, (None, None)

    names = ["", *analysis.result.nodes]
    options = {"options": names, "format_func": lambda name: name or "(none)", "width": 290}
    controls.bound(st.selectbox, "Outcome", chosen_outcome(analysis) or "", choose, key="outcome", **options)


def outcome_view(analysis: Analysis, edges: Edges, name: str) -> None:
    """What is linked to it and how, and its regression."""
    source, outcome = analysis.source, Outcome.of(edges.found, name)
    for lead, names in outcomes.groups(edges, outcome):
        say(names, lead=lead)
    regression = source.cache.get("regression", (edges, name), lambda: outcomes.regression_table(edges, outcome))
    if regression is not None:
        if regression.rows:
            table(regression.head, regression.rows)
        say(regression.note, "quiet")
    say(outcomes.caution(edges, outcome), "quiet")
    if name not in source.knowledge.block_of:
        st.button("It comes last in time", on_click=state.attempt, args=(partial(_put_last, source, edges), name))


def outcome_picture(analysis: Analysis, edges: Edges, name: str) -> Picture:
    """Its part of the graph."""
    draw = partial(outcomes.outcome_picture, edges, Outcome.of(edges.found, name))
    return analysis.source.cache.get("outcome picture", (edges, name), draw)


def _put_last(source: Source, edges: Edges, name: str) -> None:
    """With no blocks yet, the others make one, within which the data may still find arrows."""
    known = source.knowledge
    if known.blocks:
        source.knowledge = replace(known, blocks=(*known.blocks, (name,)))
    else:
        others = tuple(node for node in edges.result.nodes if node != name)
        source.knowledge = replace(known, blocks=(others, (name,)), arrows_within_blocks=True)
