"""The home page. Start the dashboard with `streamlit run app.py`."""

import streamlit as st

from pages.components import home
from pages.components.frame import PAGES, page

WELCOME = """
# Same data, another order, another graph
A **chain graph** shows which variables depend on which, with arrows for directed relations and lines for symmetric
ones. The original algorithm (OPC) learns one by testing independences. When a test errs, the edges that it finds can
depend on the order of the columns. Those of the stable algorithm (SPC) cannot.
"""
WAYS_IN = (
    ("Learn why", "Watch the paper's example, or take a short course.", "Start the lessons", "Lessons"),
    ("Your own graph", "Draw one, play the algorithm, and set it as homework.", "Build a graph", "Build"),
    ("Your own CSV", "Get a graph, see how far to trust it, and take a report.", "Learn from a table", "Your data"),
)

with page("Home"):
    st.container(key="welcome").markdown(WELCOME)
    home.sample()
    for column, (title, text, action, target) in zip(st.columns([1.15, 1, 1]), WAYS_IN, strict=True):
        with column.container(border=True):
            st.markdown(f"### {title}\n{text}")
            buttons = st.container(horizontal=True)
            if target == "Lessons":
                with buttons:
                    home.example_1()
            if buttons.button(action, type="secondary" if target == "Lessons" else "primary"):
                st.switch_page(PAGES[target])
            if target == "Lessons" and buttons.button("Practice"):
                st.switch_page(PAGES["Lessons"], query_params={"view": "practice"})
            if target == "Build" and buttons.button("For lecturers"):
                st.switch_page(PAGES["Lessons"], query_params={"view": "lecturers"})
    st.caption(
        "After Javidian, Valtorta and Jamshidi, *Learning LWF Chain Graphs: an Order Independent Algorithm* (2020)."
    )
