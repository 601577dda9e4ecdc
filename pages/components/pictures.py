"""A view for a lecture: on the stage, or saved as a picture from under Save and share."""

from collections.abc import Callable, Hashable, Sequence

import streamlit as st

from lwfcore.drawing.png import pdf_of, rendered
from lwfcore.drawing.slide_svg import slide_svg
from lwfcore.drawing.slides import Slide
from lwfcore.drawing.widgets import slide_data
from pages.components import controls, sharing, state
from pages.components.widgets import mount


def offer_slide(caption: str, stem: str, slide: Slide) -> None:
    """PNG and SVG of a slide, which is drawn only when one is pressed."""
    with sharing.shelf():
        st.caption(caption)
        with st.container(horizontal=True):
            controls.download("PNG", lambda: rendered(slide_svg(slide)), f"{stem}.png", "image/png")
            controls.download("SVG", lambda: slide_svg(slide), f"{stem}.svg", "image/svg+xml")


def offer_story(label: str, stem: str, story: Callable[[], Sequence[Slide]]) -> None:
    """A story as a PDF, with a page for each slide."""
    with sharing.shelf():
        controls.download(label, lambda: pdf_of(map(slide_svg, story())), f"{stem}.pdf", "application/pdf")


def offer_chart(caption: str, stem: str, title: str, *, key: str) -> None:
    """PNG and SVG of the chart with this key, which the browser makes. Plotly reads tags in the title."""
    with sharing.shelf():
        st.caption(caption)
        mount("charts", {"name": stem, "title": title, "key": key}, key=f"save-{key}")


def stage_button(label: str, slides: Sequence[Slide], *, key: str) -> None:
    """A button for a story that is at hand. Page Down opens it too."""
    data = {"label": label, "slides": list(map(slide_data, slides)), "opensOnPageDown": True}
    with st.container(width="content"):
        mount("stage", data, key=key)


def present_button(story: Callable[[], Sequence[Slide]], about: Hashable, *, key: str) -> None:
    """A button for a story that takes work. It is made after a press, and is kept while `about` stays the same."""
    is_wanted = state.kept(f"{key}-about", None) == about
    data = {"label": "Present", "slides": list(map(slide_data, story())) if is_wanted else None}
    with st.container(width="content"):
        mount("stage", data, key=key, handle=lambda _: state.keep(f"{key}-about", about))
