"""How far to trust the graph: its stability under the bootstrap, and its distance from a reference."""

from functools import partial

import streamlit as st

from lwfcore.analysis.bootstrap import Stability, bootstrap
from lwfcore.drawing.picture import Picture, difference_marks, draw
from lwfcore.errors import GraphError
from lwfcore.escaping import spreadsheet_text
from lwfcore.graph import measures, pattern
from lwfcore.io.graphs import read_graph
from lwfcore.phrases import brief_names, listing
from lwfcore.scenario import MOST_SEED
from pages.components import controls, progress, state
from pages.components.analyst.graph import shown
from pages.components.analyst.settings import Analysis
from pages.components.analyst.sources import Source
from pages.components.jobs import ON_WORKERS
from pages.components.text import say, table


def stability_view(analysis: Analysis) -> Picture:
    """Run the bootstrap. Once it has ended, the picture shows how often each edge came back."""
    dataset, result, (graph, picture) = analysis.source.prepared().dataset, analysis.result, shown(analysis)
    if dataset is None:
        say("The bootstrap draws rows again, and a matrix has none. Upload the rows to use it.", "info")
        return picture
    say("Learn again on rows drawn with replacement, and count how often each edge and arrow comes back.")
    with controls.bar("bootstrap"):
        limits = {"min_value": 1, "max_value": 2000, "width": 150}
        resamples = controls.remembered(st.number_input, "Resamples", 100, key="resamples", **limits)
        limits = {"min_value": 0, "max_value": MOST_SEED, "width": 110}
        seed = controls.remembered(st.number_input, "Seed", 0, key="bootstrap-seed", **limits)
        if st.button("Run the bootstrap", type="primary"):
            same = partial(bootstrap, dataset, result.settings, test=result.test.name, order=result.order)
            progress.start("bootstrap", analysis.key, partial(same, resamples=resamples, seed=seed), ON_WORKERS)
    if (job := progress.job_of("bootstrap", analysis.key)) is None:
        return picture
    progress.watch("bootstrap", job, "resamples", _stability_table, ON_WORKERS)
    if job.active or job.latest is None:
        return picture
    say("In the picture, an edge with no figure came back every time.", "quiet")
    shares = {ends: job.latest.edge(*ends) for ends in graph.pairs}
    return draw(graph, analysis.positions, labels={ends: f"{share:.0%}" for ends, share in shares.items() if share < 1})


def _stability_table(stability: Stability) -> None:
    frame = stability.to_frame()
    shares = {
        name: st.column_config.ProgressColumn(label, format="%.0f%%", min_value=0, max_value=100, width=85)
        for name, label in (("edge", "any edge"), ("u -> v", "u → v"), ("v -> u", "u ← v"), ("line", "u – v"))
    }
    short = brief_names(stability.nodes, 14)
    percent = frame.assign(u=frame["u"].map(short), v=frame["v"].map(short), **{s: 100 * frame[s] for s in shares})
    st.dataframe(percent, hide_index=True, column_config=shares, height=280)
    for note in stability.notes:
        say(note, "warning")
    escaped = frame.assign(u=frame["u"].map(spreadsheet_text), v=frame["v"].map(spreadsheet_text))
    controls.download("Download CSV", partial(escaped.to_csv, index=False), "stability.csv", "text/csv")


def reference_view(analysis: Analysis) -> Picture:
    """Compare the pattern with that of a graph which the user uploads, on the variables that both have."""
    source, result = analysis.source, analysis.result
    label = "A reference graph: an edge list, an adjacency matrix, JSON or Tetrad's text"
    st.file_uploader(label, key="reference", on_change=state.attempt, args=(_take_reference, source), max_upload_size=5)
    if source.reference is None:
        return shown(analysis)[1]
    common = set(result.nodes).intersection(source.reference.nodes)
    if len(common) < 2:
        raise GraphError(f"The reference names {listing(source.reference.nodes, 4)}, but needs the table's names.")
    if unshared := sorted(set(result.nodes).symmetric_difference(source.reference.nodes)):
        say(f"Only one of the graphs has {listing(unshared)}; the comparison passes over those.", "warning")
    learned, reference = result.pattern.subgraph(common), source.reference.subgraph(common)
    scores = measures(learned, reference)
    rows = (
        ("TPR: reference edges that were found", f"{scores.tpr:.0%}"),
        ("TDR: found edges that are in the reference", f"{scores.tdr:.0%}"),
        ("FPR: reference gaps that got an edge", f"{scores.fpr:.0%}"),
        ("ACC: pairs that agree on having an edge", f"{scores.acc:.0%}"),
        ("SHD: pairs at which the patterns differ", scores.shd),
    )
    table(("Against the reference", ""), rows)
    say("Data can show no more than a pattern, so the picture compares with the reference's pattern.", "quiet")
    return draw(result.pattern, analysis.positions, difference_marks(learned, pattern(reference)))


def _take_reference(source: Source) -> None:
    if (file := st.session_state["reference"]) is not None:
        source.reference = read_graph(file.getvalue(), file.name)
