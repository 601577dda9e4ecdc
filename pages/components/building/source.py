"""Where the answers to the algorithm's queries come from: simulated data, the oracle, or scripted judgments."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import streamlit as st

from lwfcore.classroom.editing import EDITED
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.drawing.effects import with_effects
from lwfcore.drawing.picture import draw
from lwfcore.errors import LwfError
from lwfcore.escaping import spreadsheet_text
from lwfcore.graph import c_separated
from lwfcore.independence import Judgment
from lwfcore.learning import fit
from lwfcore.phrases import listing
from lwfcore.scenario import MOST_N, MOST_SEED, Scenario, as_numbers
from pages.components import charts, controls, fits, state
from pages.components.cache import SHARED
from pages.components.text import say
from pages.components.widgets import Panel, below, board

_SOURCES = {"gaussian": "Gaussian data", "discrete": "Discrete data", "oracle": "Oracle", "scripted": "Scripted"}
_STRENGTH_HELP = "**strong** suits teaching. **paper** is the setting of the paper's study, whose edges are faint."
PREVIEW_ROWS = 200


@dataclass(frozen=True)
class _Sheet:
    """The rows that the judgments table started from. It must not change under the user while being edited."""

    frame: pd.DataFrame
    revision: int
    gave: tuple[tuple[str, ...], tuple[Judgment, ...]]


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


def _change(**changes: Any) -> None:
    state.set_scenario(replace(state.scenario(), **changes))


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
        controls.download("Download CSV", lambda: _csv(scenario), "sample.csv", "text/csv")
    if shown == "fit":
        _fitted(scenario)
        return
    rows, correlation = SHARED.get("preview", scenario.test_key, lambda: _preview(scenario))
    if shown == "rows":
        st.dataframe(rows, hide_index=True, height=380)
    else:
        charts.show(charts.correlations(correlation), 380, key="correlations")


def _fitted(scenario: Scenario) -> None:
    """The drawn graph as a Gaussian model of its own sample."""
    model = SHARED.get("fit", scenario.test_key, lambda: fit(scenario.graph, scenario.test()))
    fits.verdict(model)
    picture = with_effects(draw(scenario.graph, scenario.positions), model)
    board([Panel(picture, "Partial correlations", fits.figures(model))], key="fitted", height=below(400), stacked=True)


def _preview(scenario: Scenario) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The first rows and the correlations. They are cached, or each drag of a node would draw the sample again."""
    sample = scenario.data()
    return sample.head(PREVIEW_ROWS).copy(), as_numbers(sample).corr()


def _csv(scenario: Scenario) -> bytes:
    return scenario.data().rename(columns=spreadsheet_text).to_csv(index=False).encode()


def _wrong(scenario: Scenario) -> list[str]:
    return [
        f"{judgment} (judged {'true' if judgment.independent else 'false'})"
        for judgment in scenario.judgments
        if judgment.independent != c_separated(scenario.graph, judgment.u, judgment.v, judgment.given)
    ]


def _judgments(scenario: Scenario) -> None:
    if scenario.fallback == "dependent" and scenario.title == EDITED:
        say("The judgments alone decide the tests. For your edges to matter, choose another source.", "warning")
    say("Each row fixes one test's answer.", "quiet")
    sheet = state.kept("sheet", _Sheet(pd.DataFrame(), 0, ((), ())))
    if sheet.gave != (scenario.nodes, scenario.judgments) or f"judgments-{sheet.revision}" not in st.session_state:
        rows = [(each.u, each.v, list(each.given), each.independent) for each in scenario.judgments]
        frame = pd.DataFrame(rows, columns=["u", "v", "S", "true"]).astype({"u": str, "v": str, "true": bool})
        state.keep("sheet", sheet := _Sheet(frame, sheet.revision + 1, (scenario.nodes, scenario.judgments)))
    columns = {
        "u": st.column_config.SelectboxColumn(options=scenario.nodes, width=60),
        "v": st.column_config.SelectboxColumn(options=scenario.nodes, width=60),
        "S": st.column_config.MultiselectColumn(options=scenario.nodes, color="auto"),
        "true": st.column_config.CheckboxColumn("u ⊥ v | S ?", default=True, width=90),
    }
    key = f"judgments-{sheet.revision}"
    edited = st.data_editor(sheet.frame, key=key, num_rows="dynamic", hide_index=True, column_config=columns)
    say("Click below the last row to add one. Double-click a cell to pick its nodes.", "quiet")
    fallbacks = {"oracle": "as the oracle would", "dependent": "“dependent”"}
    options: dict[str, Any] = {"key": "fallback", "label_visibility": "visible"}
    controls.choice(
        "Answer all other tests", fallbacks, scenario.fallback, lambda new: _change(fallback=new), **options
    )
    judgments = tuple(
        Judgment(u, v, tuple(given) if pd.api.types.is_list_like(given) else (), pd.notna(true) and bool(true))
        for u, v, given, true in edited.itertuples(index=False)
        if isinstance(u, str) and isinstance(v, str)
    )
    if len(judgments) < len(edited):
        say("A row counts once it has both u and v.", "info")
    if wrong := _wrong(scenario):
        say(f"{listing(wrong, most=4)}.", lead="⚠ Wrong, by the graph:")
    if judgments != scenario.judgments:
        try:
            _change(judgments=judgments)
        except LwfError as error:
            say(f"{error} Until that is mended, the last valid table is used.", "error")
        else:
            state.keep("sheet", replace(sheet, gave=(scenario.nodes, judgments)))
            st.rerun()
