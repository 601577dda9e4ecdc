"""The findings beside the learned graph: evidence, an outcome, fit, what to do next, and notes."""

from functools import partial

import streamlit as st

from lwfcore.analysis.evidence import edge_evidence
from lwfcore.classroom.examples import published_matrix
from lwfcore.drawing.effects import model_of
from lwfcore.drawing.picture import Picture
from lwfcore.graph import Obstacle, Pair, obstacles, pair
from lwfcore.learning.findings import NO_CHAIN_GRAPH
from lwfcore.phrases import count
from lwfcore.report.edges import Edges
from lwfcore.report.figures import NO_TEST_OF_FIT, TOO_NARROW, assumptions
from pages.components import controls, fits
from pages.components.analyst import steps
from pages.components.analyst.edges import edge_table
from pages.components.analyst.graph import drawing, remarked, shown, shows_chain_graph
from pages.components.analyst.outcome import chosen_outcome, outcome_picture, outcome_view
from pages.components.analyst.plots import pair_plot
from pages.components.analyst.remedies import notes_list
from pages.components.analyst.settings import Analysis
from pages.components.analyst.verdicts import checked_edges, verdicts_line
from pages.components.text import bullets, say

MOST_FINDINGS = 3


def summary(analysis: Analysis) -> Picture:
    """Returns the picture, with what the words speak of marked."""
    source, result, edges = analysis.source, analysis.result, checked_edges(analysis)
    chosen, outcome = _evidence(analysis, edges), chosen_outcome(analysis)
    if edges and outcome:
        outcome_view(analysis, edges, outcome)
    else:
        if source.built_in and not chosen and (story := published_matrix(source.built_in).story):
            say(story)
        verdicts_line(analysis)
        if edges:
            _findings(edges)
    marks = _consistency(analysis)
    if result.settings.knowledge.blocks or outcome:
        steps.onward("Take the report", "export")
    else:
        steps.onward("Put your variables in time order", "knowledge")
    if shows_chain_graph(analysis):
        edge_table(analysis)
        _fit(analysis)
    notes_list(source, [note for note in result.notes if note not in (*result.warnings, NO_CHAIN_GRAPH)])
    say(assumptions(result), "quiet")
    if edges and outcome and drawing(analysis) == "held":
        picture = outcome_picture(analysis, edges, outcome)
    else:
        picture = shown(analysis)[1]
    return remarked(picture, marks | ({chosen: "picked"} if chosen else {}))


def pair_controls(analysis: Analysis) -> None:
    """Pick any two variables, to see why they have an edge or none."""
    source, ends = analysis.source, _ends(analysis)

    def change(which: int, name: str | None) -> None:
        source.pair = (name, ends[1]) if which == 0 else (ends[0], name)
        steps.go("summary")

    for which, label in enumerate(("The evidence on", "and")):
        options = {"options": analysis.result.nodes, "placeholder": "a variable"}
        controls.bound(st.selectbox, label, ends[which], partial(change, which), key=f"end-{which}", **options)


def _ends(analysis: Analysis) -> list[str | None]:
    return [name if name in analysis.result.nodes else None for name in analysis.source.pair]


def _findings(edges: Edges) -> None:
    if steady := [ends for ends in edges.ranked if pair(*ends) in edges.found.firm_edges]:
        say("Click an edge for its evidence.", lead="The largest that held.")
        bullets(edges.association(*ends) for ends in steady[:MOST_FINDINGS])


def _fit(analysis: Analysis) -> None:
    if (model := model_of(analysis.result)) is None:
        say("The graph can't be fitted here, so it has no signs or sizes; lwfcore.fit tries, or says why.", "quiet")
        return
    say(TOO_NARROW, "quiet")
    if analysis.result.test.requested == "nonlinear":
        say(NO_TEST_OF_FIT, "quiet")
    else:
        fits.verdict(model)


def _evidence(analysis: Analysis, edges: Edges | None) -> Pair | None:
    source, (u, v) = analysis.source, _ends(analysis)
    if u is None or v is None or u == v:
        return None
    evidence = source.cache.get("evidence", (analysis.key, u, v), lambda: edge_evidence(analysis.result, u, v))
    sentences = [evidence.sentence]
    if edges is not None and evidence.adjacent:
        is_own = evidence.basis == "knowledge" or analysis.result.settings.method.scored  # it only repeats the size
        sentences = [edges.association(u, v), edges.found.why(u, v), *([] if is_own else sentences)]
    say(" ".join(sentences), "info")
    pair_plot(analysis, u, v, evidence)
    st.button("Close the evidence", on_click=setattr, args=(source, "pair", (None, None)))
    return pair(u, v)


def _consistency(analysis: Analysis) -> dict[Pair, str]:
    """Say whether any chain graph has the pattern. If none does, mark a place where it fails."""
    result = analysis.result
    if drawing(analysis) == "held":
        if result.largest is None:
            say("The tests don't all agree, as is common on real data, so this is the nearest chain graph.", "quiet")
        return {}
    if shows_chain_graph(analysis):
        changed = len(result.nearest.changed)
        nearest = (
            f"This is the nearest chain graph that was found. At {count(changed, 'edge')} (Δ), an arrow is turned, "
            "or has joined or left a complex."
        )
        say(
            nearest if changed else "This chain graph has exactly the learned pattern.",
            "warning" if changed else "quiet",
        )
        return {}
    if result.conflicts:
        say("At an edge marked !, some tests point one way and some the other; the strongest decided.", "quiet")
    if result.largest is not None:
        say(
            "Data shows a direction only within a complex, such as u → w ← v. A pattern draws other edges as lines.",
            "quiet",
        )
        return {}
    found: tuple[Obstacle, ...] = analysis.source.cache.get(
        "obstacles", analysis.key, lambda: obstacles(result.pattern)
    )
    warning, place = st.container(), 0
    if len(found) > 1:
        with controls.bar("obstacles"):
            st.text("Show where it fails:")
            place = controls.kept_choice("Place", {place: str(place + 1) for place in range(len(found))}, "obstacle")
    with warning:
        say(found[place].sentence, "warning", lead="No chain graph has this pattern, as is common on real data.")
    return dict.fromkeys(found[place].pairs, "obstacle")
