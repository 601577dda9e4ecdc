"""Tables of the graph's edges."""

import pandas as pd
import streamlit as st

from lwfcore.drawing.effects import model_of
from lwfcore.escaping import spreadsheet_text
from lwfcore.learning import Sensitivity
from lwfcore.phrases import brief_names
from pages.components import controls
from pages.components.analyst.settings import Analysis
from pages.components.analyst.verdicts import verdicts


def edge_table(analysis: Analysis) -> None:
    """Every edge's size and verdicts, folded away."""
    model, found = model_of(analysis.result), verdicts(analysis)
    if model is None or found is None or not found.graph.pairs:
        return
    frame = model.to_frame()
    ends = list(zip(frame["u"], frame["v"], strict=True))
    frame["firm"] = [tuple(sorted(each)) in found.firm_edges for each in ends]
    frame["direction"] = [found.direction(*each) for each in ends]
    with st.expander("Every edge's size"):
        table = frame.assign(edge=edge_names(frame, found)).filter(["edge", "size", "firm", "direction", "coding"])
        columns = {
            "size": st.column_config.NumberColumn(format="%.2f", help="The partial correlation of the edge's ends."),
            "firm": st.column_config.CheckboxColumn("held", help="Whether the edge held in every check."),
        }
        controls.download_table(lambda: for_a_spreadsheet(frame), "edges.csv")
        st.dataframe(table, hide_index=True, column_config=columns, height=min(280, 35 * len(table) + 38))


def edge_names(frame: pd.DataFrame, found: Sensitivity) -> list[str]:
    """Each row's edge as the opening picture draws it, with an arrow only where that is held or assumed."""
    short, headed = brief_names(found.graph.nodes, 14), found.firm_arrows | found.assumed_arrows
    ends = zip(frame["u"], frame["v"], strict=True)
    return [f"{short[u]} {'→' if (u, v) in headed else '–'} {short[v]}" for u, v in ends]


def for_a_spreadsheet(frame: pd.DataFrame) -> pd.DataFrame:
    """A table of edges in which nothing reads as a formula, as '->' would."""
    names = {name: frame[name].map(spreadsheet_text) for name in ("u", "v")}
    return frame.assign(**names, edge=frame["edge"].map({"->": "arrow", "-": "line"}))
