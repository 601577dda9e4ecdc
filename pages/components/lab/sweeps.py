"""Order dependence and errors over α and over n."""

from collections.abc import Iterator
from functools import partial

import streamlit as st

from lwfcore.analysis.order import Sweep, sweep_alpha, sweep_samples
from lwfcore.analysis.order.sweeps import ORDERINGS, SAMPLES
from lwfcore.classroom.examples import example
from lwfcore.learning import ALGORITHMS
from lwfcore.phrases import sentence
from lwfcore.scenario import Scenario
from pages.components import charts, controls, pictures, progress, state
from pages.components.frame import runnable, use_simulated_data
from pages.components.subject import Subject
from pages.components.text import say
from pages.components.widgets import below


def sweeps_view(subject: Subject) -> None:
    """Sweep the two algorithms being compared. The oracle and scripts ignore α and n, so with those it offers data."""
    plan, large = subject.plan, example("high-dimensional")
    if not subject.has_data:
        say("A sweep varies α or n, and these answers depend on neither, since they come from no sample.", "info")
        with controls.bar("sweep-what"):
            st.button("Show the high-dimensional case", type="primary", on_click=state.set_scenario, args=(large,))
            st.button("Use simulated data", on_click=use_simulated_data)
        say("Either one replaces the scenario. Undo, on Build, brings it back.", "quiet")
        return
    if not (compared := tuple(runnable(subject, plan.compared))):
        return
    with controls.bar("sweeps"):
        choices = {"alpha": "Over α"} | ({"n": "Over n"} if isinstance(plan, Scenario) else {})
        over = controls.kept_choice("Sweep", choices, "sweep-over")
        if subject.truth != large.graph:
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
        is_flat = sweep.done == sweep.total and not any(row["unstable pairs"] for row in sweep.rows)
        if is_flat:
            say("The ordering changed nothing at any of these points, so the upper two plots lie at zero.", "info")
        notices = sum((job.active or job.stopped, bool(cut), is_flat, compared != plan.compared))
        charts.show_panels(partial(charts.sweep_lines, sweep), below(195 + 46 * notices), key="sweep")
        pictures.offer_chart("The sweep", "sweep", f"{source}, {fixed}", key="sweep")

    progress.watch("sweep", job, "points", show, offers_files=True)
