"""The home page. Start the dashboard with `streamlit run app.py`."""

import streamlit as st

from lwfcore.classroom.examples import example
from lwfcore.drawing.picture import draw
from lwfcore.drawing.results import rival_marks
from pages.components.frame import PAGES, page
from pages.components.player import run_title
from pages.components.subject import Subject
from pages.components.widgets import Panel, below, board

WELCOME = """
# Same data, another order, another graph
A **chain graph** shows which variables depend on which, with arrows for directed relations and lines for symmetric
ones. The original PC-like algorithm (OPC) learns one by testing independences. When a test errs, its answer can depend
on the order of the columns. Watch that happen step by step, and see how the stable algorithms end it.
"""
WAYS_IN = (
    ("Start from nothing", "A short course that checks your answers.", "Start the lessons", "Lessons"),
    ("Your own graph", "Draw one, play the algorithm, and set it as homework.", "Build a graph", "Build"),
    ("Your own CSV", "Get a graph, see how far to trust it, and take a report.", "Learn from a table", "Your data"),
)

with page("Home"):
    st.container(key="welcome").markdown(WELCOME)
    first = Subject.of("home", scenario := example("example-1"))
    skeletons = [first.result("opc", order).skeleton for order in scenario.orders]
    disputed = sorted(skeletons[0].pairs ^ skeletons[1].pairs)
    panels = [
        Panel(
            draw(skeleton, scenario.positions, rival_marks(skeleton, skeletons[1 - which])),
            run_title(first, ("opc", which)),
            ", ".join(f"{'has' if ends in skeleton.pairs else 'no'} {' – '.join(ends)}" for ends in disputed),
        )
        for which, skeleton in enumerate(skeletons)
    ]
    truth = Panel(draw(scenario.graph, scenario.positions), "The true graph", "Example 1 of the paper")
    board([truth, *panels], key="home", height=below(390), columns=3)
    for column, (title, text, action, target) in zip(st.columns(3), WAYS_IN, strict=True):
        with column.container(border=True):
            st.markdown(f"### {title}\n{text}")
            buttons = st.container(horizontal=True)
            if buttons.button(action, type="primary"):
                st.switch_page(PAGES[target])
            if target == "Lessons" and buttons.button("Play Example 1"):
                st.switch_page(PAGES["Lessons"], query_params={"lesson": "skeleton"})
            if target == "Lessons" and buttons.button("Practice"):
                st.switch_page(PAGES["Lessons"], query_params={"view": "practice"})
            if target == "Build" and buttons.button("For lecturers"):
                st.switch_page(PAGES["Lessons"], query_params={"view": "lecturers"})
    st.caption(
        "After Javidian, Valtorta and Jamshidi, *Learning LWF Chain Graphs: an Order Independent Algorithm* (2020)."
    )
