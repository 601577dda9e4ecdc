"""The Your data page's controls, and the run that they lead to."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.drawing.blocks import layout_in_blocks
from lwfcore.drawing.picture import Positions
from lwfcore.errors import LwfError
from lwfcore.independence import TESTS
from lwfcore.io.analyses import as_read
from lwfcore.io.tables import SEPARATORS, sheet_names
from lwfcore.io.tables.table import MAX_N
from lwfcore.io.text import format_names, parse_names
from lwfcore.learning import Result, Settings, check_order, learn_with
from pages.components import controls, state
from pages.components.analyst import saving, sources
from pages.components.analyst.sources import LEAST_BUDGET, MOST_BUDGET, SETTINGS, Source, chosen_settings

_BUDGET_HELP = "Dense data can take ages. Past this many estimated seconds you get what is known, marked as partial."
_TEST_HELP = "**auto** chooses by the columns' kinds, and the summary says why. Only **nonlinear** sees curves."
_NUMBERS = {"auto": "auto", "mixed": "as they are", "spearman": "by ranks", "g-square": "as categories"}
_NUMBERS_HELP = (
    "How the score reads numbers. **auto** takes skewed and ordinal columns by ranks, and others as they are."
)
FORMATS = "CSV, TSV, text, Excel (.xlsx, .xls), .ods, SPSS, Stata, SAS or Parquet"
_MISSING = {"drop-rows": "Drop their rows", "test-wise": "Drop them test by test", "em": "Use every row (EM)"}
_READING: dict[str, tuple[str, dict[Any, str]]] = {
    "separator": ("Separator", {mark: name for name, mark in SEPARATORS.items()}),
    "decimal": ("Decimal mark", {".": "point", ",": "comma"}),
    "header": ("Header", {True: "the first row holds names", False: "there is none"}),
    "header_rows": ("Header rows", {rows: str(rows) for rows in range(1, 6)}),
    "layout": ("Layout", {"rows": "rows of data", "matrix": "a correlation or covariance matrix"}),
}


@dataclass(frozen=True)
class Analysis:
    """A table's run."""

    source: Source
    result: Result

    @property
    def key(self) -> tuple[object, ...]:
        """What identifies the run."""
        return self.source.key, self.result.settings, self.result.order

    @property
    def positions(self) -> Positions:
        """Laid out once for each set of blocks, so that nodes stay put while the settings change."""
        source, blocks = self.source, self.result.settings.knowledge.blocks
        if not source.positions.keys() >= set(self.result.nodes) or blocks != source.laid_out_for:
            graph = self.result.nearest.graph if self.result.gives_chain_graph else self.result.pattern
            source.positions, source.laid_out_for = layout_in_blocks(graph, blocks), blocks
        return source.positions


def change_setting(name: str, value: Any) -> None:
    """Change one of them, from a callback."""
    state.keep(SETTINGS, replace(chosen_settings(), **{name: value}))


def table_controls(source: Source) -> None:
    """Upload a table; or open an example, an earlier upload or a saved analysis."""
    label, take = f"Upload a table: {FORMATS}", partial(saving.take_upload, "table-file")
    st.file_uploader(label, key="table-file", on_change=take, label_visibility="collapsed", width=120)

    def choose(name: str) -> None:
        state.keep("source-name", name)
        controls.close_menus()

    with controls.menu("Open"), st.container(key="menu-open"):
        controls.bound(st.selectbox, "Table", source.name, choose, key="table", options=list(sources.sources()))
        saving.open_control()


def settings_menu(source: Source) -> None:
    """The learner, its settings, and how the file is read."""
    settings, change = chosen_settings(), change_setting
    with st.popover("Settings"), st.container(key="menu-settings"):
        controls.algorithm("Algorithm", settings.algorithm, partial(change, "algorithm"), key="table-algorithm")
        if settings.method.scored:
            controls.penalty(settings.penalty, partial(change, "penalty"), key="table-penalty")
            _numbers(source)
        else:
            controls.alpha(settings.alpha, partial(change, "alpha"), key="table-alpha")
            test: dict[str, Any] = {"key": "table-test", "options": TESTS, "help": _TEST_HELP}
            controls.bound(st.selectbox, "Test", source.test, partial(setattr, source, "test"), **test)
            _test_settings(source, settings)
        _missing(source)
        _budget(settings)
        if source.content is not None:
            with st.expander("Reading the file"):
                _reading(source)


def file_questions(source: Source) -> bool:
    """Ask for a workbook's sheet and a matrix's n. Returns whether all is answered."""
    sheets, table = source.cache.get("sheets", None, lambda: _sheets(source)), None
    with suppress(LwfError), st.spinner("Reading…"):
        table = source.table() if source.content is not None else None
    matrix = table if table is not None and table.is_matrix else None
    with controls.bar("questions") if len(sheets) > 1 or matrix else st.empty():
        if len(sheets) > 1:
            sheet = source.options.sheet or (table.detected.sheet if table else None)
            choose = partial(_set_option, source, "sheet")
            controls.bound(st.selectbox, "Sheet", sheet, choose, key="sheet-name", options=sheets, width=300)
        if matrix:
            limits: dict[str, Any] = {"min_value": LEAST_ROWS, "max_value": MAX_N, "step": 1, "width": 440}
            label = "This is a matrix. How many rows (n) did it come from?"
            controls.bound(st.number_input, label, matrix.n, partial(_set_option, source, "n"), key="n-rows", **limits)
    return matrix is None or matrix.n is not None


def analyse(source: Source, settings: Settings) -> Analysis:
    """Learn from the table. Knowledge and an ordering that name a column which has been left out pass over it."""
    with st.spinner("Learning…"):
        test = source.prepared().test
        settings, order = as_read(test, replace(settings, knowledge=source.knowledge), source.order)
        kind = "scored" if settings.method.scored else "tested"  # one of each is kept, so switching is instant
        key = source.key, settings, order
        return Analysis(source, source.cache.get(kind, key, lambda: learn_with(test, settings, order)))


def _numbers(source: Source) -> None:
    """To a score, the choice of test says how to read numbers, and fisher-z says the same as mixed."""
    value = "mixed" if source.test == "fisher-z" else source.test
    options: dict[str, Any] = {"options": _NUMBERS, "format_func": _NUMBERS.get, "help": _NUMBERS_HELP}
    controls.bound(st.selectbox, "Read numbers", value, partial(setattr, source, "test"), key="numbers", **options)


def _missing(source: Source) -> None:
    def change(rule: str) -> None:
        source.screen_with(missing=rule)

    rule = source.screening.missing
    controls.choice("Missing values", _MISSING, rule, change, key="missing", label_visibility="visible")


def _budget(settings: Settings) -> None:
    limits: dict[str, Any] = {"min_value": LEAST_BUDGET, "max_value": MOST_BUDGET, "step": 10.0, "format": "%g"}
    change = partial(change_setting, "budget")
    controls.bound(
        st.number_input, "Budget, seconds", settings.budget, change, key="budget", help=_BUDGET_HELP, **limits
    )


def _test_settings(source: Source, settings: Settings) -> None:
    change = change_setting
    if settings.method.voting:
        controls.complex_rule(settings.complex_rule, partial(change, "complex_rule"), key="table-rule")
    controls.max_depth(settings.max_depth, partial(change, "max_depth"), key="table-depth")
    if controls.takes_fdr([settings.algorithm]):
        controls.fdr(settings.fdr, partial(change, "fdr"), key="table-fdr")

    def reorder(text: str) -> None:
        names = source.prepared().test.names
        order = parse_names(text, names)
        check_order(order or names, names)
        source.order = order

    label = "Ordering (stable CPC and MPC ignore it)"
    controls.bound(
        st.text_input, label, format_names(source.order), reorder, key="table-order", placeholder="as the columns"
    )


def _reading(source: Source) -> None:
    for name, (label, choices) in _READING.items():
        labels = {"detect": "detect"} | choices
        value = getattr(source.options, name)
        options: dict[str, Any] = {"key": f"read-{name}", "options": list(labels), "format_func": labels.get}
        controls.bound(
            st.selectbox, label, "detect" if value is None else value, partial(_set_option, source, name), **options
        )
    encoding, change = source.options.encoding or "", partial(_set_option, source, "encoding")
    controls.bound(
        st.text_input, "Encoding", encoding, change, key="read-encoding", placeholder="detect, or e.g. cp1252"
    )


def _set_option(source: Source, name: str, value: object) -> None:
    source.read_with(**{name: None if value == "" or (value == "detect" and name != "sheet") else value})


def _sheets(source: Source) -> tuple[str, ...]:
    with suppress(LwfError):
        return sheet_names(source.content or b"")
    return ()
