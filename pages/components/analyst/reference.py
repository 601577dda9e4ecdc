"""The learned graph against a reference: where they differ, and which fits the data better."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from lwfcore.drawing.effects import MOST_FITTED, with_effects
from lwfcore.drawing.picture import Picture, difference_marks, draw
from lwfcore.errors import GraphError, LwfError
from lwfcore.graph import Graph, largest_chain_graph, measures, nearest_chain_graph, pattern
from lwfcore.io.graphs import OpenedGraph, open_graph
from lwfcore.learning import fit
from lwfcore.learning.likelihood.model import FittedModel
from lwfcore.phrases import listing
from pages.components import controls, fits, state
from pages.components.analyst.graph import shown
from pages.components.analyst.settings import Analysis
from pages.components.analyst.sources import Source
from pages.components.graph_files import FORMATS, reading_notes
from pages.components.text import say, table


def reference_view(analysis: Analysis) -> Picture:
    """Compare with a graph that the user uploads or has drawn, on the variables that both have."""
    source, result = analysis.source, analysis.result
    _choose(analysis)
    if source.reference is None:
        return shown(analysis)[1]
    reading_notes(source.reference, partial(setattr, source, "reference"), key="reference-notes")
    whole = source.reference.graph
    common = set(result.nodes).intersection(whole.nodes)
    if len(common) < 2:
        raise GraphError(f"The reference names {listing(whole.nodes, 4)}, but needs the table's names.")
    if unshared := sorted(set(result.nodes).symmetric_difference(whole.nodes)):
        say(f"Only one of the graphs has {listing(unshared)}; both are compared and fitted without those.", "warning")
    learned, reference = result.pattern.subgraph(common), whole.subgraph(common)
    model = _fits(analysis, whole, common)
    scores = measures(learned, reference)
    rows = (
        ("TPR: reference edges that were found", f"{scores.tpr:.0%}"),
        ("TDR: found edges that are in the reference", f"{scores.tdr:.0%}"),
        ("FPR: reference gaps that got an edge", f"{scores.fpr:.0%}"),
        ("ACC: pairs that agree on having an edge", f"{scores.acc:.0%}"),
        ("SHD: pairs at which the patterns differ", scores.shd),
    )
    table(("Against the reference", ""), rows)
    pictures = {"differences": "Differences of the patterns", "fitted": "The reference, fitted"}
    if model is not None and controls.kept_choice("Picture", pictures, "reference-picture") == "fitted":
        return with_effects(draw(model.graph, analysis.positions), model)
    differences = draw(result.pattern, analysis.positions, difference_marks(learned, pattern(reference)))
    return replace(differences, remarks=("Arrows are as learned, unchecked",))


def _choose(analysis: Analysis) -> None:
    source, drawn = analysis.source, state.scenario().graph
    matches = len(set(drawn.nodes).intersection(analysis.result.nodes)) >= 2
    with controls.bar("reference"):
        label, take = "A reference graph", (_take_upload, source)
        options: dict[str, Any] = {"max_upload_size": 5, "label_visibility": "collapsed", "width": 170}
        st.file_uploader(label, key="reference", on_change=state.attempt, args=take, **options)
        hint = None if matches else "Its nodes must have the names of the table's columns."
        use = source, "reference", OpenedGraph(drawn, "the graph on Build")
        st.button("Use the graph on Build", disabled=not matches, help=hint, on_click=setattr, args=use)
    if source.reference is None:
        say(f"Upload {FORMATS}. Or draw a graph with the table's names.")


def _take_upload(source: Source) -> None:
    if (file := st.session_state["reference"]) is not None:
        source.reference = open_graph(file.getvalue(), file.name)


def _fits(analysis: Analysis, reference: Graph, common: set[str]) -> FittedModel | None:
    """Show both graphs' fit to the shared variables. Returns the reference's model, if it can be fitted."""
    result = analysis.result

    def both() -> dict[str, FittedModel] | str:
        if len(common) > MOST_FITTED:
            return f"Graphs of over {MOST_FITTED:,} variables aren't fitted here."
        graphs = {"Learned" + ", nearest chain graph" * (result.largest is None): result.nearest.graph}
        member = largest_chain_graph(reference) if reference.has_cycle else reference
        name = "Reference" + ", nearest chain graph" * (member is None)
        try:
            whole = graphs | {name: nearest_chain_graph(reference).graph if member is None else member}
            return {name: fit(graph.subgraph(common), result.test) for name, graph in whole.items()}
        except LwfError as error:
            return str(error)

    models = analysis.source.cache.get("reference-fit", (analysis.key, reference), both)
    if isinstance(models, str):
        say(models, "info")
        return None
    fits.figures_table(models)
    learned, model = models.values()
    gap = model.bic - learned.bic
    better = f"BIC prefers the {'learned graph' if gap > 0 else 'reference'}, by {abs(gap):,.1f}."
    if gap > 0:
        better += " But that one was chosen to fit these rows, so it nearly always wins."
    say(better if abs(gap) >= 0.05 else "BIC prefers neither.")
    fits.verdict(model, "Reference:")
    return model
