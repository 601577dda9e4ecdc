"""The frame that every page starts with: settings, the address, the navigation bar and errors."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from starlette.formparsers import MultiPartParser

from lwfcore.errors import OUT_OF_MEMORY, LwfError
from lwfcore.io.tables.limits import MAX_FILE_BYTES
from lwfcore.resources import read_asset
from pages.components import sharing
from pages.components.subject import Subject
from pages.components.text import line, say

PAGES = {
    "Home": "app.py",
    "Lessons": "pages/1_Lessons.py",
    "Build": "pages/2_Build.py",
    "Step through": "pages/3_Step_through.py",
    "Order dependence": "pages/4_Order_dependence.py",
    "Your data": "pages/5_Your_data.py",
    "Study": "pages/6_Study.py",
}
_STYLE = f"<style>{read_asset('css/page.css')}</style>"
_ICON = read_asset("icon.svg")

# Streamlit's web server would otherwise put an upload of over 1 MB in a temporary file while it arrives.
MultiPartParser.spool_max_size = 2 * MAX_FILE_BYTES


@contextmanager
def page(title: str) -> Iterator[None]:
    """Set a page up. Bad input anywhere inside ends it with a message, and leaves the controls above usable."""
    st.set_page_config(f"{title} · LWF chain graphs", _ICON, "wide")
    st.html(_STYLE)
    sharing.follow_address()
    with st.container(key="nav", horizontal=True, vertical_alignment="center", gap="xsmall"):
        for name, path in PAGES.items():
            st.container(key="here" if name == title else None, width="content").page_link(path, label=name)
        st.space("stretch")
        sharing.menu()
    with st.container(key="problem-box") if "problem" in st.session_state else st.empty():
        if problem := st.session_state.pop("problem", None):
            say(problem, "error")
    with guarded():
        yield


@contextmanager
def guarded() -> Iterator[None]:
    """Show bad input as a message in place of the part of the page that it stopped."""
    try:
        yield
    except LwfError as error:
        say(str(error), "error")
    except MemoryError:
        say(OUT_OF_MEMORY, "error")


def subject_line(subject: Subject) -> None:
    """The line that says what the page is learning from."""
    plan = subject.plan
    settings = [
        *([f"α = {plan.alpha:g}"] if subject.uses_alpha else []),
        *(["matched rule"] if plan.complex_rule == "matched" else []),
        *([] if plan.max_depth is None else [f"sets of up to {plan.max_depth}"]),
    ]
    line(" · ".join(["", subject.description, *settings]), lead=plan.title)
