"""How far to trust the graph: its stability under the bootstrap."""

from functools import partial

import streamlit as st

from lwfcore.analysis.bootstrap import Stability, bootstrap
from lwfcore.drawing.picture import Picture, draw
from lwfcore.escaping import spreadsheet_text
from lwfcore.phrases import brief_names
from lwfcore.scenario import MOST_SEED
from pages.components import controls, progress
from pages.components.analyst.graph import shown
from pages.components.analyst.settings import Analysis
from pages.components.text import say
from pages.components.turns import ON_WORKERS


def stability_view(analysis: Analysis) -> Picture:
    """Run the bootstrap. Once it has ended, the picture shows how often each edge came back."""
    dataset, result, (graph, picture) = analysis.source.prepared().dataset, analysis.result, shown(analysis)
    if dataset is None:
        say("The bootstrap draws rows again, and a matrix has none. Upload the rows to use it.", "info")
        return picture
    say("Learn again on rows drawn with replacement, and count how often each edge and arrow of the pattern recurs.")
    with controls.bar("bootstrap"):
        limits = {"min_value": 1, "max_value": 2000, "width": 150}
        resamples = controls.remembered(st.number_input, "Resamples", 100, key="resamples", **limits)
        limits = {"min_value": 0, "max_value": MOST_SEED, "width": 110}
        seed = controls.remembered(st.number_input, "Seed", 0, key="bootstrap-seed", **limits)
        if st.button("Run the bootstrap", type="primary"):
            same = partial(bootstrap, dataset, result.settings, test=analysis.source.test, order=result.order)
            progress.start("bootstrap", analysis.key, partial(same, resamples=resamples, seed=seed), ON_WORKERS)
    if (job := progress.job_of("bootstrap", analysis.key)) is None:
        return picture
    progress.watch("bootstrap", job, "resamples", _stability_table)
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
    controls.download_table(lambda: escaped, "stability.csv")
