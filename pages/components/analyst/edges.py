"""Tables of the graph's edges."""

import pandas as pd
import streamlit as st

from lwfcore.escaping import spreadsheet_text
from lwfcore.graph import pair
from lwfcore.learning import Sensitivity
from lwfcore.phrases import brief_names
from pages.components import controls
from pages.components.analyst.settings import Analysis
from pages.components.analyst.verdicts import checked_edges
from pages.components.text import say


def edge_table(analysis: Analysis) -> None:
    """Every edge's size, interval and verdicts, folded away."""
    if (edges := checked_edges(analysis)) is None or (model := edges.model) is None or not edges.ranked:
        return

    def in_full() -> pd.DataFrame:
        frame = model.to_frame(intervals=True)
        ends = list(zip(frame["u"], frame["v"], strict=True))
        frame["firm"] = [pair(*each) in edges.found.firm_edges for each in ends]
        frame["direction"] = [edges.found.direction(*each) for each in ends]
        return for_a_spreadsheet(frame)

    table = analysis.source.cache.get("edge table", edges, edges.table)
    with st.expander("Every edge's size"):
        controls.download_table(in_full, "edges.csv")
        rows = pd.DataFrame(table.rows, columns=table.head)
        st.dataframe(rows, hide_index=True, height=min(280, 35 * len(rows) + 38))
        say(table.note, "quiet")


def edge_names(frame: pd.DataFrame, found: Sensitivity) -> list[str]:
    """Each row's edge as the opening picture draws it, with an arrow only where that is held or assumed."""
    short, headed = brief_names(found.graph.nodes, 14), found.firm_arrows | found.assumed_arrows
    ends = zip(frame["u"], frame["v"], strict=True)
    return [f"{short[u]} {'→' if (u, v) in headed else '–'} {short[v]}" for u, v in ends]


def for_a_spreadsheet(frame: pd.DataFrame) -> pd.DataFrame:
    """A table of edges in which nothing reads as a formula, as '->' would."""
    names = {name: frame[name].map(spreadsheet_text) for name in ("u", "v")}
    return frame.assign(**names, edge=frame["edge"].map({"->": "arrow", "-": "line"}))
