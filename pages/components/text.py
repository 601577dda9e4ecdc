"""Showing text literally. Streamlit reads Markdown in nearly every element, so whatever may hold a name comes here."""

from collections.abc import Iterable
from html import escape
from typing import Literal

import streamlit as st

Tone = Literal["", "quiet", "info", "good", "warning", "against", "error"]


def say(text: str, tone: Tone = "", *, lead: str = "", details: str = "") -> None:
    """A paragraph, with an optional start in bold, and details that a click unfolds."""
    role = ' role="alert"' if tone == "error" else ""
    body = _bold(lead) + escape(text)
    body = f"<details><summary>{body}</summary>{escape(details)}</details>" if details else body
    st.html(f'<div class="say {tone}"{role}>{body}</div>')


def line(text: str, *, lead: str = "") -> None:
    """One line, which wraps on a small screen, and is cut short where the page must fit the window."""
    st.html(f'<div class="line" title="{escape(text)}">{_bold(lead)}{escape(text)}</div>')


def bullets(items: Iterable[str]) -> None:
    """A list, or nothing if it is empty."""
    if listed := "".join(f"<li>{escape(item)}</li>" for item in items):
        st.html(f'<ul class="say">{listed}</ul>')


def table(head: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """A small table."""

    def row(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    st.html(f'<table class="plain">{row("th", head)}{"".join(row("td", cells) for cells in rows)}</table>')


def _bold(lead: str) -> str:
    return f"<b>{escape(lead)}</b> " if lead else ""
