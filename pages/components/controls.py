"""Streamlit's widgets, tied to values that live elsewhere, and the controls that several pages share."""

from collections.abc import Callable, Container, Mapping, Sequence
from functools import cache, partial
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from lwfcore.escaping import BYTE_ORDER_MARK
from lwfcore.learning import ALGORITHMS, COMPLEX_RULES, PC_ALGORITHMS
from lwfcore.phrases import listing
from pages.components import state
from pages.components.subject import Subject

Value = TypeVar("Value")
RULE_HELP = (
    "A vote for an arrow always counts under the **paper** rule. Under **matched** it counts only if a vote from the "
    "other end completes a complex with it, which makes fewer errors on samples."
)
DEPTH_HELP = "The largest size of separating set to try (max_depth)."
FDR_HELP = (
    "After the levels, drop the weakest edges, to hold the expected share of false ones under this. "
    "Some true edges go too. It is for OPC, SPC, CPC and MPC."
)
FDR_RATES = (0.001, 0.01, 0.05, 0.1, 0.2)
ALPHA_HELP = "The significance level: two variables count as independent when p ≥ α."
PENALTY_HELP = (
    "α's part in block search: an edge must lower −2 log-likelihood by its price, penalty × (log n + log p). "
    "A higher penalty gives fewer edges."
)
_MENUS = '[role="listbox"]:is([aria-label^="Algorithm"], [aria-label="Compare"], [aria-label="with"])'


def bar(name: str) -> Any:
    """A row of controls, with each label beside its control."""
    return st.container(key=f"bar-{name}", horizontal=True, vertical_alignment="center", gap="small")


def bound(
    widget: Callable[..., Any], label: str, value: Value, change: Callable[[Value], object], *, key: str, **options: Any
) -> Value:
    """A widget that shows `value` and calls `change` with a new one.

    When the value changes for another reason, or a change is refused, the widget is replaced by one with a new key.
    Setting its state instead would not reach a widget in a closed popover, which would then send its old value back.
    Refused text stays in its box, to be corrected.
    """
    revision, shown = state.kept(f"{key}-shown", (0, value))
    held = st.session_state.get(_revised(key, revision), value)
    if held != value and (shown != value or widget is not st.text_input):
        revision += 1
    state.keep(f"{key}-shown", (revision, value))
    if widget is st.selectbox:
        listed = list(options["options"])
        options["index"] = listed.index(value) if value in listed else None
    else:
        options["default" if widget in (st.multiselect, st.segmented_control) else "value"] = value
    key, heard = _revised(key, revision), value

    def changed() -> None:
        # Until the reply arrives, the browser goes on sending a replaced widget's value, which Streamlit takes for new.
        nonlocal heard
        if heard != (heard := st.session_state[key]):
            state.attempt(change, heard)

    heard = widget(label, key=key, on_change=changed, **options)
    return value


def _revised(key: str, revision: int) -> str:
    return f"{key}--{revision}" if revision else key


def menu(label: str, *, key: str = "") -> Any:
    """A popover that `close_menus` can shut. One whose label changes needs a `key`."""
    return st.popover(label, key=_revised(f"menu-{key or label}", state.kept("menus-closed", 0)))


def close_menus() -> None:
    """Shut the menus, from the callback of a choice in one, so that they don't hide its effect."""
    state.keep("menus-closed", state.kept("menus-closed", 0) + 1)


def remembered(widget: Callable[..., Any], label: str, default: Value, *, key: str, **options: Any) -> Value:
    """A widget whose value is still there after a visit to another page."""
    return bound(widget, label, state.kept(key, default), lambda value: state.keep(key, value), key=key, **options)


def choice(
    label: str, choices: Mapping[Any, str], value: Value, change: Callable[[Value], object], *, key: str, **options: Any
) -> Value:
    """A row of buttons of which one is chosen. Its labels are read as Markdown, so they must be ours."""
    options = {"options": list(choices), "format_func": choices.get, "label_visibility": "collapsed"} | options
    return bound(st.segmented_control, label, value, change, key=key, required=True, **options)


def kept_choice(label: str, choices: Mapping[Value, str], key: str) -> Value:
    """A choice that is remembered, and is the first until made."""
    value = state.kept(key, next(iter(choices)))
    return choice(label, choices, value if value in choices else next(iter(choices)), partial(state.keep, key), key=key)


def view_menu(views: Mapping[str, tuple[str, str]], *, key: str) -> str:
    """A menu of a page's views, each with its name and purpose. The `view` parameter of the address follows it."""
    chosen = _followed(views, next(iter(views)), key)

    def show(name: str) -> None:
        show_view(key, name)
        close_menus()

    with menu(f"View: **{views[chosen][0]}**", key=key):
        for name, (title, purpose) in views.items():
            st.button(f"**{title}**: {purpose}", key=f"{key}-{name}", type="tertiary", on_click=show, args=(name,))
    return chosen


def pane(label: str, choices: Mapping[str, str], *, key: str) -> str | None:
    """Views of which none is open until one is pressed. A second press closes it."""
    chosen = _followed(choices, "", key) or None
    options: dict[str, Any] = {"options": list(choices), "format_func": choices.get, "label_visibility": "collapsed"}
    return bound(st.segmented_control, label, chosen, lambda value: show_view(key, value or ""), key=key, **options)


def _followed(views: Container[str], default: str, key: str) -> str:
    """The view that the address names, or else the kept one, which is then written there."""
    if (asked := st.query_params.get("view", "")) in views:
        state.keep(key, asked)
    chosen = state.kept(key, default)
    link("view", chosen)
    return chosen


def show_view(key: str, chosen: str) -> None:
    """Switch the page's view, from a callback."""
    state.keep(key, chosen)
    link("view", chosen)


def link(name: str, value: str) -> None:
    """Put a value in the page's address, or with '' take it out. One action is one entry in the browser's history."""
    if not value:
        st.query_params.pop(name, None)
    elif st.query_params.get(name) != value:
        st.query_params[name] = value


def alpha(value: float, change: Callable[[float], object], *, key: str) -> float:
    """The significance level."""
    return bound(
        st.number_input, "α", float(value), change, key=key, step=0.01, format="%g", width=125, help=ALPHA_HELP
    )


def penalty(value: float, change: Callable[[float], object], *, key: str) -> float:
    """What a score charges for an edge."""
    options: dict[str, Any] = {"step": 0.5, "format": "%g", "width": 140, "help": PENALTY_HELP}
    return bound(st.number_input, "Penalty", float(value), change, key=key, **options)


def algorithm_labels() -> dict[str, str]:
    """The learners as a list offers them."""
    return {name: learner.title for name, learner in ALGORITHMS.items()}


@cache
def algorithm_menu_style() -> str:
    """CSS that sets the other learners apart, each with its purpose, since Streamlit's lists have no groups."""
    rules = [f'{_MENUS} [data-key="{len(PC_ALGORITHMS)}"] {{ --heading: "Other learners"; --ruled: 1px; }}']
    for place, learner in enumerate(ALGORITHMS.values()):
        purpose = "".join(f"\\{ord(letter):06x}" for letter in learner.purpose)
        rules += [f'{_MENUS} [data-key="{place}"] {{ --purpose: "{purpose}"; }}'] * bool(purpose)
    return "".join(rules)


def algorithm(label: str, value: str, change: Callable[[str], object], *, key: str, width: int = 255) -> str:
    """An algorithm."""
    labels = algorithm_labels()
    return bound(st.selectbox, label, value, change, key=key, options=labels, format_func=labels.get, width=width)


def complex_rule(value: str, change: Callable[[str], object], *, key: str) -> str:
    """The rule for counting votes."""
    rules = {rule: rule for rule in COMPLEX_RULES}
    return choice("Complex rule", rules, value, change, key=key, label_visibility="visible", help=RULE_HELP)


def max_depth(value: int | None, change: Callable[[int | None], object], *, key: str) -> int | None:
    """The largest size of set."""
    return _optional("Largest set (max_depth)", "no limit", range(11), value, change, key=key, help=DEPTH_HELP)


def fdr(value: float | None, change: Callable[[float | None], object], *, key: str) -> float | None:
    """The false discovery rate."""
    return _optional("False discovery rate (fdr)", "off", FDR_RATES, value, change, key=key, help=FDR_HELP)


def _optional(
    label: str, none: str, usual: Sequence[Any], value: Any, change: Callable[[Any], object], **options: Any
) -> Any:
    """A number or none, from a list: Streamlit's number box can't be emptied once it has been drawn with a value."""
    listed, shown = [none, *sorted({*usual, value} - {None})], none if value is None else value
    bound(st.selectbox, label, shown, lambda new: change(None if new == none else new), options=listed, **options)
    return value


def takes_fdr(algorithms: Sequence[str]) -> bool:
    """Whether any of these learners reads it."""
    return not set(algorithms).isdisjoint(PC_ALGORITHMS)


def fdr_words(value: float | None, algorithms: Sequence[str]) -> str:
    """The setting as a part of a line, with the learners that go without it; or '' if it plays no part."""
    if value is None or not takes_fdr(algorithms):
        return ""
    others = listing(ALGORITHMS[name].label for name in dict.fromkeys(algorithms) if name not in PC_ALGORITHMS)
    return f"fdr = {value:g}" + f" (not for {others})" * bool(others)


def plan_settings(subject: Subject, algorithms: Sequence[str]) -> Any:
    """The settings that these learners read: α or the penalty, and the others in a menu. Returns that menu's top."""
    plan, scored = subject.plan, [ALGORITHMS[name].scored for name in algorithms]
    show_penalty = partial(penalty, plan.penalty, lambda value: subject.change(penalty=value), key="penalty")
    if all(scored):
        show_penalty()
    elif subject.has_data:
        alpha(plan.alpha, lambda value: subject.change(alpha=value), key="alpha")
    with st.popover("Settings"):
        top = st.container()
        if all(scored):
            st.caption("This learner has no setting but its penalty.")
            return top
        if any(scored):
            show_penalty()
        if any(ALGORITHMS[name].voting for name in algorithms):
            complex_rule(plan.complex_rule, lambda value: subject.change(complex_rule=value), key="complex-rule")
        max_depth(plan.max_depth, lambda value: subject.change(max_depth=value), key="max-depth")
        if subject.has_data and takes_fdr(algorithms):
            fdr(plan.fdr, lambda value: subject.change(fdr=value), key="fdr")
    return top


def download(label: str, content: Callable[[], str | bytes], file_name: str, mime: str, **options: Any) -> None:
    """A download that is made only when clicked, and doesn't rerun the page.

    Where an edit changes the file's name, give a `key` that stays, or a press just after the edit gets the old file.
    """
    key = f"download-{options.pop('key', file_name)}"
    st.download_button(label, content, file_name, mime, on_click="ignore", key=key, **options)


def download_table(table: Callable[[], pd.DataFrame], file_name: str) -> None:
    """A table as CSV for a spreadsheet."""
    download("Download CSV", lambda: BYTE_ORDER_MARK + table().to_csv(index=False), file_name, "text/csv")
