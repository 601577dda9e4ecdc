"""The summary beside the learned graph: evidence, fit, what to do next, and notes."""

from functools import partial

import streamlit as st

from lwfcore.analysis.evidence import edge_evidence
from lwfcore.drawing.effects import model_of
from lwfcore.drawing.picture import Picture
from lwfcore.graph import Obstacle, Pair, obstacles, pair
from lwfcore.learning.findings import NO_CHAIN_GRAPH
from lwfcore.phrases import count
from pages.components import controls, fits
from pages.components.analyst.edges import edge_table
from pages.components.analyst.graph import drawing, remarked, shown, shows_chain_graph
from pages.components.analyst.plots import pair_plot
from pages.components.analyst.remedies import notes_list
from pages.components.analyst.settings import OURS, PAPERS, Analysis, change_setting
from pages.components.analyst.verdicts import verdicts, verdicts_line
from pages.components.text import say

_NO_CHAIN_GRAPH = "No chain graph has this pattern, as is common on real data."
_ASSUMPTIONS = (
    "Assumed: independent rows, independences that are just those of some chain graph, and {}. "
    "An arrow is causal only if no common cause is missing."
)


def summary(analysis: Analysis) -> Picture:
    """Evidence for a pair, and notes. Returns the picture, with what they speak of marked."""
    result, (_, picture), chain_graph = analysis.result, shown(analysis), shows_chain_graph(analysis)
    chosen = _evidence(analysis)
    verdicts_line(analysis)
    marks = _consistency(analysis) if drawing(analysis) != "held" or result.largest is None else {}
    if chain_graph:
        _fit(analysis)
    elif result.conflicts and drawing(analysis) == "pattern":
        say("At an edge marked !, some tests point one way and some the other; the strongest decided.", "quiet")
    _next_steps(analysis)
    if chain_graph:
        edge_table(analysis)
    notes_list(analysis.source, [note for note in result.notes if note not in (*result.warnings, NO_CHAIN_GRAPH)])
    scored = result.settings.method.scored
    say(_ASSUMPTIONS.format("linear effects" if scored else "a test that suits the data"), "quiet")
    return remarked(picture, marks | ({chosen: "picked"} if chosen else {}))


def _fit(analysis: Analysis) -> None:
    if (model := model_of(analysis.result)) is None:
        say("The graph can't be fitted here, so it has no signs or sizes; lwfcore.fit tries, or says why.", "quiet")
    else:
        fits.verdict(model)


def _next_steps(analysis: Analysis) -> None:
    """Blocks first, since they cut the errors most; then the other learner."""
    result = analysis.result
    if not result.settings.method.scored and result.largest is None:
        say("Block search, which is ours and not the paper's, always gives a chain graph.")
    with controls.bar("next"):
        if not result.settings.knowledge.blocks:
            hint = "On simulated data, knowing the blocks cuts the errors by a third or more."
            view = "table-view", "knowledge"
            st.button(
                "Put your variables in time order", type="primary", help=hint, on_click=controls.show_view, args=view
            )
        if result.settings.algorithm == OURS:
            st.button("Use the paper's stable MPC", on_click=change_setting, args=("algorithm", PAPERS))
        else:
            st.button("Use block search (ours)", on_click=change_setting, args=("algorithm", OURS))


def _evidence(analysis: Analysis) -> Pair | None:
    source, nodes = analysis.source, analysis.result.nodes
    ends = [name if name in nodes else None for name in source.pair]

    def change(which: int, name: str | None) -> None:
        source.pair = (name, ends[1]) if which == 0 else (ends[0], name)

    with controls.bar("pair"):
        for which, label in enumerate(("Click an edge, or pick", "and")):
            options = {"options": nodes, "placeholder": "a variable", "width": 180 if which else 290}
            controls.bound(st.selectbox, label, ends[which], partial(change, which), key=f"end-{which}", **options)
    u, v = ends
    if u is None or v is None or u == v:
        return None
    evidence = source.cache.get("evidence", (analysis.key, u, v), lambda: edge_evidence(analysis.result, u, v))
    found, sentences = verdicts(analysis), [evidence.sentence]
    if found is not None and evidence.adjacent:
        sentences = [found.why(u, v)] if evidence.basis == "knowledge" else [found.why(u, v), *sentences]
    say(" ".join(sentences), "info")
    pair_plot(analysis, u, v, evidence)
    return pair(u, v)


def _consistency(analysis: Analysis) -> dict[Pair, str]:
    """Say whether any chain graph has the pattern. If none does, mark a place where it fails."""
    result = analysis.result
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
    if result.largest is not None:
        say(
            "Data shows a direction only within a complex, such as u → w ← v. A pattern draws other edges as lines.",
            "quiet",
        )
        return {}
    if drawing(analysis) == "held":
        say("Show the pattern to see where it fails.", "warning", lead=_NO_CHAIN_GRAPH)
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
        say(found[place].sentence, "warning", lead=_NO_CHAIN_GRAPH)
    return dict.fromkeys(found[place].pairs, "obstacle")
