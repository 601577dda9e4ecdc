"""How far each edge of the chain graph can be trusted: its size, and under block search its support."""

import streamlit as st

from lwfcore.drawing.effects import has_support, model_of, quick_to_weigh, weak_arrows
from lwfcore.escaping import spreadsheet_text
from lwfcore.graph import Pair
from lwfcore.phrases import brief_names, count
from pages.components import controls
from pages.components.analyst.settings import Analysis
from pages.components.text import say

_FIGURES = {
    "size": ("size", "%.2f", "The partial correlation of the edge's ends."),
    "without": ("without", "%.1f", "What the score loses without the edge."),
    "turned": ("turned", "%.1f", "What the score loses with the arrow turned."),
    "line": ("as a line", "%.1f", "What the score loses with a line in the arrow's place."),
}


def known_weak(analysis: Analysis) -> list[Pair] | None:
    """The weakly held arrows, or None until they have been worked out."""
    result = analysis.result
    return weak_arrows(result) if has_support(result) and result in analysis.source.weighed else None


def weigh(analysis: Analysis, *, asked: bool = False) -> None:
    """Work out every edge's support, and draw the page again. Called last, so that the graph is on show meanwhile."""
    result, source = analysis.result, analysis.source
    if not has_support(result) or result in source.weighed or not (asked or quick_to_weigh(result)):
        return
    pairs, bar = sorted(result.pattern.pairs), st.progress(0.0) if asked else None
    for done, ends in enumerate(pairs, 1):
        result.support(*ends)
        if bar is not None:
            bar.progress(done / len(pairs))
    source.weighed.add(result)
    st.rerun()


def directions(analysis: Analysis) -> None:
    """Say how many arrows are weakly held, or that this isn't known yet."""
    result, weak = analysis.result, known_weak(analysis)
    arrows = count(len(result.nearest.graph.arrows), "arrow")
    if not result.nearest.graph.arrows:
        say("The data shows no direction for any edge." if result.pattern.pairs else "No edge is worth its price.")
    elif weak:
        lead = f"{len(weak)} of {arrows} {'is' if len(weak) == 1 else 'are'} weakly held"
        say("(hollow heads): a graph with the arrow turned, or made a line, scores nearly as well.", lead=lead)
    elif weak is not None:
        say("Turning one, or making it a line, clearly worsens the score.", lead="No arrow is weakly held.")
    elif quick_to_weigh(result):
        say("Those that are only weakly held will get hollow heads in a moment.", lead=f"Checking {arrows}…")
    else:
        say(f"With {arrows} that takes a while, so any of them may be weakly held.", lead="Directions are unchecked.")
    if weak is None and not quick_to_weigh(result) and st.button("Check every edge"):
        weigh(analysis, asked=True)


def edge_table(analysis: Analysis) -> None:
    """Every edge with all that is known of it, folded away."""
    result, model = analysis.result, model_of(analysis.result)
    frame = result.nearest.graph.to_frame() if model is None else model.to_frame()
    if has_support(result) and result in analysis.source.weighed:
        frame = frame.merge(result.support_frame(), on=["u", "edge", "v"])
    if frame.empty or frame.shape[1] == 3:
        return
    with st.expander("Every edge's size, and what the score loses" if "weak" in frame else "Every edge's size"):
        short, signs = brief_names(result.nodes, 14), {"->": "→", "-": "–"}
        names = [f"{short[u]} {signs[edge]} {short[v]}" for u, edge, v in frame[["u", "edge", "v"]].to_numpy()]
        shown = frame.assign(edge=names).filter(["edge", *_FIGURES, "weak", "coding"])
        columns = {
            name: st.column_config.NumberColumn(label, format=form, help=meaning)
            for name, (label, form, meaning) in _FIGURES.items()
        }
        escaped = frame.assign(**{name: frame[name].map(spreadsheet_text) for name in ("u", "v")})
        escaped["edge"] = frame["edge"].map({"->": "arrow", "-": "line"})  # a spreadsheet reads "->" as a formula
        controls.download_table(lambda: escaped, "edges.csv")
        st.dataframe(
            shown, hide_index=True, column_config=columns, height=min(280, 35 * len(shown) + 38), placeholder=""
        )
