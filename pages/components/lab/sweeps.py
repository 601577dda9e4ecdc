"""Order dependence and errors over α and over n."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import streamlit as st

from lwfcore.analysis.order import Sweep, sweep_alpha, sweep_samples
from lwfcore.analysis.order.sweeps import ORDERINGS, SAMPLES
from lwfcore.classroom.examples import example
from lwfcore.learning import ALGORITHMS
from lwfcore.phrases import sentence
from lwfcore.scenario import Scenario
from pages.components import charts, controls, progress, state
from pages.components.frame import runnable
from pages.components.subject import Subject
from pages.components.text import say
from pages.components.widgets import below


def sweeps_view(subject: Subject) -> None:
    """Sweep the two algorithms being compared. The oracle and scripts ignore α and n, so Gaussian data stands in."""
    plan = subject.plan
    if isinstance(plan, Scenario) and not plan.simulated:
        subject = Subject.of(subject.slot, plan := replace(plan, source="gaussian"))
    if not (compared := tuple(runnable(subject, plan.compared))):
        return
    with controls.bar("sweeps"):
        choices = {"alpha": "Over α"} | ({"n": "Over n"} if isinstance(plan, Scenario) else {})
        over = controls.kept_choice("Sweep", choices, "sweep-over")
        if subject.truth != (large := example("high-dimensional")).graph:
            st.button("Show the high-dimensional case", on_click=state.set_scenario, args=(large,))
        fixed = f"α = {plan.alpha:g}" if over == "n" else f"n = {subject.test().n:,}"
        source = "Your table, which is one sample"
        if isinstance(plan, Scenario):
            source = f"The mean and range of {SAMPLES} samples of {plan.source.replace('gaussian', 'Gaussian')} data"
        scored = [ALGORITHMS[name].label for name in compared if ALGORITHMS[name].scored]
        flat = f" {sentence(scored[0])} has no α, so it is flat." if scored and over == "alpha" else ""
        say(f"{source}, {fixed}; {ORDERINGS} orderings at each point.{flat}", "quiet")
    test = subject.test()

    def steps() -> Iterator[Sweep]:
        if isinstance(plan, Scenario):
            return sweep_samples(plan, over, compared)
        return sweep_alpha(test, compared, plan.settings_for(compared))

    job = progress.ensure("sweep", (subject.key, plan.settings("opc"), compared, over), steps)

    def show(sweep: Sweep) -> None:
        cut = sorted({f"{row[over]:g}" for row in sweep.rows if row["partial runs"]})
        if cut:
            say(f"The budget cut runs short at {over} = {', '.join(cut)}, so those points are rough.", "warning")
        height = below(195 + 45 * (job.active or job.stopped) + 45 * bool(cut) + 48 * (compared != plan.compared))
        charts.show_panels(partial(charts.sweep_lines, sweep), height, key="sweep")

    progress.watch("sweep", job, "points", show)
