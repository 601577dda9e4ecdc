"""Draw, type or generate a chain graph, and choose where the tests' answers come from."""

import streamlit as st

from pages.components import controls, state
from pages.components.build.editor import canvas, edge_list
from pages.components.build.source import source_view
from pages.components.build.starting import starting_points
from pages.components.frame import PAGES, page, subject_line
from pages.components.structure import equivalence_view, separation_view
from pages.components.subject import Subject
from pages.components.widgets import below

with page("Build"):
    scenario = state.scenario()
    state.keep("use-table", False)
    subject_line(Subject.of(state.SCENARIO, scenario))
    with controls.bar("build"):
        starting_points()
        st.space("stretch")
        st.page_link(PAGES["Step through"], label="Step through it →")
        st.page_link(PAGES["Order dependence"], label="Does the order matter? →")
    drawing, typing, details = st.columns([5.3, 1.5, 4.7])
    with drawing:
        canvas(below(140))
    with typing:
        edge_list()
    with details, st.container(key="pane-details"):
        view = controls.view(
            "View", {"data": "Data", "structure": "Structure", "separation": "Separation"}, key="build-view"
        )
        if view == "data":
            source_view(scenario)
        elif view == "structure":
            equivalence_view(scenario, key="structure", height=below(360))
        else:
            sets = {"A": [scenario.nodes[0]], "B": list(scenario.nodes[1:][-1:]), "S": []}
            separation_view(scenario, sets, key="separation", height=below(350))
