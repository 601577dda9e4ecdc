"""The paper's simulation study, or one's own."""

from functools import partial

import streamlit as st

from lwfcore.analysis.study import Study, run_study
from pages.components import controls, progress
from pages.components.frame import page
from pages.components.study import OPENING, describe, design_controls, opening_study, results
from pages.components.text import line, say
from pages.components.turns import ON_WORKERS

with page("Study"):
    heading = st.empty()
    with controls.bar("study"):
        design = design_controls()
        if st.button(f"Run it: {design.runs:,} runs", type="primary", key="run-study"):
            progress.start("study", design, partial(run_study, design), ON_WORKERS)
        # A job for another setting is kept, and is shown again if that setting is chosen again.
        last = progress.job_of("study")
        job = last if last is not None and last.key == design else None
        has_results = job is not None or design == OPENING
        st.space("stretch")
        view = controls.kept_choice("Show", {"plots": "Box plots", "means": "Means"}, "study-view")

        def latest() -> Study:
            return opening_study() if job is None else job.latest or Study(design)

        if has_results:
            controls.download_table(lambda: latest().to_frame(), "study.csv")
    with heading:
        finished = job is not None and not (job.active or job.stopped or job.error)
        line(describe(design), lead="Finished:" if finished else "Shown:" if has_results else "Not run yet:")
    if job is not None:
        progress.watch("study", job, "runs", lambda study: results(study, view), offers_files=True)
    elif has_results:
        with st.spinner("Running the study, once for everyone"):
            study = opening_study()
        results(study, view)
    else:
        say("This setting has not been run. Press Run it, and its plots fill in as the runs finish.", "info")
    if job is None and last is not None and last.active:
        st.button("Stop the study of the last setting", on_click=last.stop)
