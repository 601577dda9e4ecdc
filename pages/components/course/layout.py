"""What a lesson's part and a practice question share: words, a stage, a task, and a memory of the answers."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from html import escape
from typing import Any

import streamlit as st

from lwfcore.classroom.glossary import MEANINGS, explained
from lwfcore.resources import read_asset
from pages.components import state
from pages.components.widgets import Event, mount

_STYLE = f"<style>{read_asset('css/course.css')}</style>"


def areas() -> tuple[Any, Any, Any]:
    """The containers for the words, the stage and the task."""
    st.html(_STYLE)
    with st.container(key="course"):
        return st.container(key="words"), st.container(key="stage"), st.container(key="task")


def prose(text: str, heading: str = "") -> None:
    """Our own Markdown, never a user's, with its terms explained and each formula kept on one line."""
    title = f"## {heading}\n" if heading else ""
    st.markdown(f'<div class="prose">\n\n{title}{_marked_up(text)}\n\n</div>', unsafe_allow_html=True)


@lru_cache(maxsize=256)
def _marked_up(text: str) -> str:
    return explained(re.sub(r"(?<=\S) ([→←–⊥]) ", "\u00a0\\1\u2060\u00a0", text))


def glossary() -> None:
    """Every term, for those who don't hover or tap."""
    with st.popover("Glossary"):
        entries = (f"<dt>{term}</dt><dd>{escape(MEANINGS[term])}</dd>" for term in sorted(MEANINGS, key=str.lower))
        st.html(f'<dl class="glossary" tabindex="0">{"".join(entries)}</dl>')


def ask(
    name: str,
    options: Sequence[str],
    on_answer: Callable[[Any], object],
    onward: tuple[str, Callable[[], object]],
    *,
    chosen: object = None,
    right: bool | None = None,
    text: str = "",
    closed: bool = False,
    takes_focus: bool = False,
) -> None:
    """Buttons for the options, or Check if there are none, and the marking. Once `closed`, only the way on is left."""

    def handle(event: Event) -> None:
        if event["question"] == name:
            onward[1]() if event.get("onward") else on_answer(event["answer"])

    data = {"id": name, "options": list(options), "chosen": chosen, "right": right, "text": text, "closed": closed}
    mount("question", data | {"onward": onward[0], "takes_focus": takes_focus}, key="question", handle=handle)


def answers() -> dict[str, str]:
    """The student's answers, by name."""
    return state.kept("answers", dict[str, str]())


def remember(names: Sequence[str]) -> None:
    """Have the browser keep the answers too. After a reload, it sends back those of `names`."""
    known = answers()

    def restore(event: Event) -> None:
        for name in names:
            if isinstance(value := event["values"].get(name), str):
                known.setdefault(name, value)

    with st.container(key="unseen-memory"):
        mount("memory", {"names": list(names), "values": known}, key=f"memory-{names[0]}", handle=restore)
