"""Where the answers to the algorithm's queries come from: simulated data, the oracle, or scripted judgments."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from lwfcore.classroom.editing import EDITED
from lwfcore.classroom.reasons import wrong_answers
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.drawing.effects import with_effects
from lwfcore.drawing.picture import draw
from lwfcore.drawing.slides import Panel
from lwfcore.errors import LwfError
from lwfcore.escaping import spreadsheet_text
from lwfcore.io.text import format_judgments, parse_judgments
from lwfcore.learning import fit
from lwfcore.phrases import listing
from lwfcore.scenario import MOST_N, MOST_SEED, Scenario, as_numbers
from pages.components import charts, controls, fits, state
from pages.components.cache import SHARED
from pages.components.text import say
from pages.components.widgets import below, board

_SOURCES = {"gaussian": "Gaussian data", "discrete": "Discrete data", "oracle": "Oracle", "scripted": "Scripted"}
_STRENGTH_HELP = "**strong** suits teaching. **paper** is the setting of the paper's study, whose edges are faint."
PREVIEW_ROWS = 200


def source_view(scenario: Scenario) -> None:
    """The choice of source, and its settings."""
    controls.choice("Source", _SOURCES, scenario.source, lambda value: _change(source=value), key="source")
    if scenario.simulated:
        _simulation(scenario)
    elif scenario.source == "oracle":
        say("The oracle reads each answer off the graph, so no test errs.")
        say("Every algorithm then finds the true pattern, under every ordering.")
    else:
        _judgments(scenario)


def own_sampling() -> dict[str, Any]:
    """The settings of a simulation that the user has made here."""
    return state.kept("own-sampling", dict[str, Any]())


def _change(**changes: Any) -> None:
    state.set_scenario(replace(state.scenario(), **changes))
    if state.scenario().simulated:
        own_sampling().update(changes)


def _simulation(scenario: Scenario) -> None:
    def setting(widget: Any, label: str, name: str, **options: Any) -> None:
        controls.bound(widget, label, getattr(scenario, name), lambda new: _change(**{name: new}), key=name, **options)

    with controls.bar("simulation"):
        setting(st.number_input, "n", "n", min_value=LEAST_ROWS, max_value=MOST_N, step=100, width=90)
        setting(st.number_input, "Seed", "seed", min_value=0, max_value=MOST_SEED, width=120)
        setting(st.selectbox, "Strength", "strength", options=["strong", "paper"], help=_STRENGTH_HELP, width=190)
    with controls.bar("sample"):
        shown = controls.kept_choice(
            "Show", {"correlations": "Correlations", "rows": "Rows", "fit": "Fit"}, "sample-view"
        )
        controls.download_table(lambda: scenario.data().rename(columns=spreadsheet_text), "sample.csv")
    if shown == "fit":
        _fitted(scenario)
        return
    rows, correlation = SHARED.get("preview", scenario.test_key, lambda: _preview(scenario))
    if shown == "rows":
        st.dataframe(rows, hide_index=True, height=380)
    else:
        charts.show(charts.correlations(correlation), f"min(380 * var(--px), {below(290)})", key="correlations")


def _fitted(scenario: Scenario) -> None:
    """The drawn graph as a Gaussian model of its own sample."""
    model = SHARED.get("fit", scenario.test_key, lambda: fit(scenario.graph, scenario.test()))
    fits.verdict(model)
    picture = with_effects(draw(scenario.graph, scenario.positions), model)
    board([Panel(picture, "Partial correlations", fits.figures(model))], key="fitted", height=below(355), stacked=True)


def _preview(scenario: Scenario) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The first rows and the correlations. They are cached, or each drag of a node would draw the sample again."""
    sample = scenario.data()
    return sample.head(PREVIEW_ROWS).copy(), as_numbers(sample).corr()


def _judgments(scenario: Scenario) -> None:
    if scenario.fallback == "dependent" and scenario.title == EDITED:
        say("The judgments alone decide the tests. For your edges to matter, choose another source.", "warning")
    kept = scenario.judgments, format_judgments(scenario.judgments), ""
    draft = state.kept("judgments-draft", kept)
    _, text, error = draft if draft[0] == scenario.judgments else kept
    controls.bound(st.text_area, "Judgments", text, _typed, key="judgments", height=150, placeholder="a ⊥ c | b")
    if error:
        say(f"{error} Until that is mended, the last valid judgments are used.", "error")
    say("One a line: a ⊥ c | b, d. You can type _||_ for ⊥. Start with “not” to judge one false.", "quiet")
    fallbacks = {"oracle": "as the oracle would", "dependent": "“dependent”"}
    options: dict[str, Any] = {"key": "fallback", "label_visibility": "visible"}
    controls.choice(
        "Answer all other tests", fallbacks, scenario.fallback, lambda new: _change(fallback=new), **options
    )
    judged, unlisted = SHARED.get("wrong", scenario.test_key, lambda: wrong_answers(scenario))
    if judged:
        words = (f"{each} (judged {'true' if each.independent else 'false'})" for each in judged)
        say(f"{listing(words, most=4)}.", lead="⚠ Wrong, by the graph:")
    if unlisted:
        words = (str(each) for each in unlisted)
        say(f"{listing(words, most=4)}.", lead="⚠ True by the graph, but answered “dependent”:")


def _typed(text: str) -> None:
    """What was typed stays as typed, for as long as the judgments are those that it left."""
    problem = ""
    try:
        _change(judgments=parse_judgments(text))
    except LwfError as error:
        problem = str(error)
    state.keep("judgments-draft", (state.scenario().judgments, text, problem))
