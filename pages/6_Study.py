"""The paper's simulation study, or one's own."""

from functools import partial
from typing import cast

import streamlit as st

from lwfcore.analysis.study import Design, Study, run_study
from pages.components import controls, progress
from pages.components.frame import page
from pages.components.study import QUICK, describe, design_controls, quick_study, results
from pages.components.text import line
from pages.components.turns import ON_WORKERS

with page("Study"):
    heading = st.empty()
    with controls.bar("study"):
        design = design_controls()
        if st.button(f"Run it: {design.runs:,} runs", type="primary", key="run-study"):
            progress.start("study", design, partial(run_study, design), ON_WORKERS)
        job = progress.job_of("study")
        st.space("stretch")
        view = controls.kept_choice("Show", {"plots": "Box plots", "means": "Means"}, "study-view")

        def latest() -> Study:
            return quick_study() if job is None else job.latest or Study(design)

        controls.download_table(lambda: latest().to_frame(), "study.csv")
    with heading:
        finished = job is not None and not (job.active or job.stopped or job.error)
        line(describe(QUICK if job is None else cast(Design, job.key)), lead="Finished:" if finished else "Shown:")
    if job is None:
        results(quick_study(), view)
    else:
        progress.watch("study", job, "runs", lambda study: results(study, view))
