"""Our own browser widgets (assets/js) as Streamlit components."""

import json
import re
from collections.abc import Callable, Sequence
from typing import Any
from uuid import uuid4

import streamlit as st

from lwfcore.drawing.slides import Panel
from lwfcore.drawing.widgets import panel_data, script, style
from lwfcore.errors import LwfError
from lwfcore.io.text import format_names, parse_names
from lwfcore.resources import read_asset
from pages.components import state
from pages.components.subject import Subject

Event = dict[str, Any]
_ADAPTER = read_asset("js/streamlit.js")


def below(pixels: int, least: int = 280) -> str:
    """The height that is left in the window under so many pixels of other things, as they measure at 1280 x 720."""
    return f"max({least}px, 100vh - {pixels} * var(--px) - var(--notice, 0px))"


def set_height(key: str, height: str) -> None:
    """Give the element or container with this key a height in CSS, for "stretch" to fill."""
    name = re.sub(r"[^\w-]", "-", key, flags=re.ASCII)  # as Streamlit makes a key into a class
    st.html(f"<style>.stApp .st-key-{name} {{ flex: none; height: {height}; }}</style>")


def mount(widget: str, data: dict[str, Any], *, key: str, handle: Callable[[Event], object] | None = None) -> None:
    """Show a widget. `handle` gets each of its events once, although the widget repeats them until acknowledged."""

    def receive() -> None:
        for event in st.session_state[key].get("events") or []:
            if handle and event["id"] > state.kept(f"{key}-ack", 0):
                state.keep(f"{key}-ack", event["id"])
                state.attempt(handle, event)
        state.keep(f"{key}-refused", "problem" in st.session_state)

    # Registering is cheap, and repeating it with the same code is harmless, so each Streamlit runtime gets it this way.
    component = st.components.v2.component(
        f"lwf_{widget}", html='<div class="widget"></div>', css=style(widget), js=script(widget) + _ADAPTER
    )
    refused = state.kept(f"{key}-refused", False)
    state.keep(f"{key}-refused", False)
    # As text, since Streamlit would search a dict for tables, and then write it out twice.
    text = json.dumps(data | {"ack": state.kept(f"{key}-ack", 0), "refused": refused}, separators=(",", ":"))
    component(key=key, data=_numbered(text, key), on_events_change=receive)


def _numbered(text: str, key: str) -> str:
    """A widget's JSON object with a `revision` added, which rises whenever the rest changes.

    While a widget's script loads, Streamlit queues all that it is sent, and Chromium empties that queue in any order.
    The count starts again in a new session, which a page may outlive, so each series has a name.
    """
    series, number, last = state.kept(f"{key}-revision", (uuid4().hex, 0, 0))
    if hash(text) != last:
        number += 1
        state.keep(f"{key}-revision", (series, number, hash(text)))
    revision = json.dumps({"series": series, "number": number})
    return text.removesuffix("}") + ',"revision":' + revision + "}"  # the text may be too long to write out again


def board(
    panels: Sequence[Panel],
    *,
    key: str,
    height: str,
    columns: int = 1,
    clicks: str | None = None,
    on_click: Callable[[Event], object] | None = None,
    stacked: bool = False,
) -> None:
    """Pictures in a grid. `clicks` is 'panel', 'node' or 'edge': what a click picks, and sends to `on_click`.

    With `stacked`, each panel's note has a line of its own. `height` is in CSS, and plain pixels are those of
    1280 x 720. On a tablet or a phone the board is as tall as its pictures need.
    """
    height = f"calc({height.removesuffix('px')} * var(--px))" if height.endswith("px") else height
    shown = list(map(panel_data, panels))
    data = {"panels": shown, "columns": columns, "height": height, "clicks": clicks, "stacked": stacked}
    mount("board", data, key=key, handle=on_click)


def choices(
    label: str,
    rows: Sequence[dict[str, Any]],
    on_pick: Callable[[Any], object],
    *,
    key: str,
    hint: str,
    look: str = "plain",
    chosen: int | None = None,
    legend: dict[str, str] | None = None,
    columns: Sequence[str] = (),
    height: str | None = None,
) -> None:
    """A list of rows, as assets/js/choices.js takes them. With a `hint`, picking one sends its `id` to `on_pick`."""
    data = {"label": label, "rows": rows, "hint": hint, "look": look, "chosen": chosen, "legend": legend or {}}
    mount("choices", data | {"columns": columns, "height": height}, key=key, handle=lambda event: on_pick(event["row"]))


def ordering(subject: Subject, which: int, label: str | None = None, *, tools: bool = False) -> None:
    """One of a plan's two orderings, to drag. Shuffle, Reverse and Type are a press away, unless `tools` shows two."""

    def reorder(event: Event) -> None:
        try:
            order = event["order"] if "order" in event else parse_names(event["text"], subject.plan.nodes)
            subject.revise(lambda plan: plan.with_order(which, order))
        except LwfError as error:
            state.keep("order-problem", str(error))  # the dialog of a long ordering covers the page's own message
            raise

    order = subject.plan.orders[which]
    label = f"Order {which + 1}" if label is None else label
    data: dict[str, Any] = {"label": label, "order": order, "text": format_names(order)}
    data |= {"tools": tools, "problem": state.kept("order-problem", "")}
    mount("ordering", data, key=f"order-{which + 1}", handle=reorder)
