"""Draw, type or generate a chain graph, and choose where the tests' answers come from."""

import streamlit as st

from pages.components import controls, lecturers, state
from pages.components.building.editor import edge_list, graph_view, mode_switch
from pages.components.building.source import source_view
from pages.components.building.starting import file_notes, starting_points
from pages.components.frame import PAGES, page, subject_line
from pages.components.structure import equivalence_view, separation_view
from pages.components.subject import Subject
from pages.components.widgets import below

PANES = {"data": "Data", "structure": "Structure", "separation": "Separation"}

with page("Build"):
    scenario = state.scenario()
    state.keep("use-table", False)
    subject_line(Subject.of(state.SCENARIO, scenario))
    with controls.bar("build"):
        starting_points()
        mode_switch()
        view = controls.pane("Beside the graph", PANES, key="build-view")
        st.space("stretch")
        # Buttons, not links: a click then brings any edges that are still being typed along with it.
        if st.button("Make an exercise"):
            lecturers.make_an_exercise()
        if st.button("Does the order matter?", type="primary"):
            st.switch_page(PAGES["Order dependence"], query_params={"view": "compare"})
    file_notes()
    drawing, typing, *details = st.columns([5.3, 1.5, 4.7] if view else [8.5, 3])
    with drawing:
        graph_view(below(140))
    with typing:
        edge_list()
    if view:
        with details[0], st.container(key="pane-details"):
            if view == "data":
                source_view(scenario)
            elif view == "structure":
                equivalence_view(scenario, key="structure", height=below(315))
            else:
                sets = {"A": [scenario.nodes[0]], "B": list(scenario.nodes[1:][-1:]), "S": []}
                separation_view(scenario, sets, key="separation", height=below(305))
