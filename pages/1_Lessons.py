"""The course: short lessons and Practice, and the place from which a lecturer hands them on."""

import streamlit as st

from pages.components import course, lecturers
from pages.components.frame import page

with page("Lessons"):
    if st.query_params.get("view") == "lecturers":
        lecturers.show()
    else:
        course.show()
