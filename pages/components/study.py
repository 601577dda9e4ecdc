"""The Study page's design form and its results."""

from dataclasses import replace
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from lwfcore.analysis.study import MEASURES, PRESETS, Design, Study, conclusions, run_study
from lwfcore.errors import SettingError
from lwfcore.learning import ALGORITHMS, COMPLEX_RULES
from lwfcore.learning.settings import INDEPENDENCE_GRAPHS
from lwfcore.phrases import count, listing
from lwfcore.simulation import STRENGTHS
from pages.components import charts, controls, pictures, state
from pages.components.cache import SHARED
from pages.components.text import Tone, say
from pages.components.widgets import below, set_height

OPENING = Design(p=50, degree=2, sizes=(50, 2000))
"""It has few rows and many, so it bears on each of the paper's claims, and it takes a few seconds."""
_DESIGNS = {"Every claim: p = 50, N = 2": OPENING} | {
    f"The paper's p = {design.p}, N = {design.degree:g}": design for design in PRESETS.values()
}
_OWN = "Your own"
_TONES: dict[str, Tone] = {"agrees": "good", "differs": "against", "partly": "warning", "too close to call": "info"}


def design_controls() -> Design:
    """A preset, and each of its settings behind a button."""
    design = state.kept("design", OPENING)
    name = next((name for name, preset in _DESIGNS.items() if preset == design), _OWN)
    options = [*_DESIGNS, *([_OWN] if name == _OWN else [])]
    choose = lambda chosen: state.keep("design", _DESIGNS.get(chosen, design))  # noqa: E731
    controls.bound(st.selectbox, "Setting", name, choose, key="preset", options=options, width=300)
    with st.popover("Change it"):
        _form(design)
    change = partial(_with_block_search, design)
    controls.bound(
        st.checkbox, "With block search (ours)", "block-search" in design.algorithms, change, key="with-ours"
    )
    return design


def describe(design: Design) -> str:
    """One line on a design."""
    fdr = controls.fdr_words(design.fdr, design.algorithms)
    return (
        (
            f"{count(design.repetitions, 'random graph')} with p = {design.p} variables and "
            f"N = {design.degree:g} edges at a node · n = {listing(map(str, design.sizes))} rows · "
            f"α = {listing(f'{alpha:g}' for alpha in design.alphas)}"
        )
        + f" · penalty = {design.penalty:g}" * _scored(design)
        + f" · {fdr}" * bool(fdr)
    )


def opening_study() -> Study:
    """The study that the page opens on, run once for everyone."""
    return SHARED.get("study", OPENING, lambda: list(run_study(OPENING, workers=1))[-1])


def results(study: Study, view: str) -> None:
    """The box plots or the means, beside the paper's conclusions."""
    if not study.done:
        return
    left, right = st.columns([2.4, 1], gap="medium")
    with left:
        if view == "plots":
            charts.show_panels(partial(_boxes, study), below(140), key="boxes")
            title = describe(study.design) if study.done == study.total else f"{study.done:,} of {study.total:,} runs"
            pictures.offer_chart("The box plots", "study", title, key="boxes")
        else:
            means = study.summary()[["n", "alpha", "algorithm", "complex_rule", "runs", "partial", *MEASURES]]
            set_height("means", f"min({below(150)}, 110vw)")
            st.container(key="means").dataframe(means.round(4), hide_index=True, height="stretch")
    with right, st.container(key="pane-study"):
        say("OPC is the original algorithm, SPC the stable one, and LCD the paper's baseline.", "quiet")
        for learner in (ALGORITHMS[name] for name in study.design.algorithms if ALGORITHMS[name].summary):
            no_alpha = " It has no α, so it gives the same at each." if learner.scored else ""
            say(learner.summary + no_alpha, "quiet")
        if cut := sum(row.partial for row in study.rows):
            say(f"The budget cut {count(cut, 'run')} short.", "warning")
        found = SHARED.get("conclusions", study, partial(conclusions, study))
        for conclusion in sorted(found, key=lambda each: each.verdict == "not measured"):
            say(conclusion.claim, lead="The paper:")
            tone, lead = _TONES.get(conclusion.verdict, "quiet"), f"Here: {conclusion.verdict}."
            say(conclusion.gist, tone, lead=lead, details=conclusion.measured)


def _boxes(study: Study, stacked: bool) -> go.Figure:
    return SHARED.get("boxes", (study, stacked), partial(charts.study_boxes, study, stacked))


def _form(design: Design) -> None:
    def setting(
        column: Any, widget: Any, label: str, name: str, shown: Any = None, read: Any = None, **options: Any
    ) -> None:
        def change(value: Any) -> None:
            state.keep("design", replace(state.kept("design", design), **{name: read(value) if read else value}))

        value = getattr(design, name)
        with column:
            controls.bound(widget, label, shown(value) if shown else value, change, key=f"design-{name}", **options)

    left, right = st.container(width=520).columns(2)
    setting(left, st.number_input, "p: variables", "p", step=10)
    setting(right, st.number_input, "N: expected edges at a node", "degree", float, step=0.5, format="%g")
    setting(left, st.text_input, "n: rows, one or more", "sizes", _written, partial(_numbers, int, "n"))
    setting(right, st.text_input, "α, one or more", "alphas", _written, partial(_numbers, float, "α"))
    setting(left, st.number_input, "Repetitions", "repetitions", step=10)
    setting(right, st.number_input, "Seed", "seed", step=1)
    labels = controls.algorithm_labels()
    setting(
        left, st.multiselect, "Algorithms", "algorithms", list, options=[*labels], format_func=labels.get, wrap=True
    )
    setting(right, st.multiselect, "Complex rules", "complex_rules", list, options=COMPLEX_RULES, wrap=True)
    setting(left, st.selectbox, "Strength of the edges", "strength", options=STRENGTHS)
    setting(right, st.selectbox, "LCD's independence graph", "independence_graph", options=INDEPENDENCE_GRAPHS)
    if controls.takes_fdr(design.algorithms):
        with right:
            change = lambda rate: state.keep("design", replace(state.kept("design", design), fdr=rate))  # noqa: E731
            controls.fdr(design.fdr, change, key="design-fdr")
    if _scored(design):
        setting(left, st.number_input, "Penalty", "penalty", float, step=0.5, format="%g", help=controls.PENALTY_HELP)


def _scored(design: Design) -> bool:
    return any(ALGORITHMS[name].scored for name in design.algorithms)


def _with_block_search(design: Design, wanted: bool) -> None:
    others = [name for name in design.algorithms if name != "block-search"]
    state.keep("design", replace(design, algorithms=(*others, *["block-search"] * wanted)))


def _written(values: tuple[float, ...]) -> str:
    return ", ".join(map(str, values))


def _numbers(kind: type, what: str, text: str) -> tuple[Any, ...]:
    try:
        return tuple(map(kind, text.replace(",", " ").split()))
    except ValueError:
        example = "200, 2000" if kind is int else "0.05, 0.005"
        raise SettingError(f"Give {what} as numbers with commas between them, such as {example}.") from None
