"""Short lessons on the paper, each step with something to try."""

import streamlit as st

from pages.components.frame import guarded, page
from pages.components.lessons import choose_step, lesson_subject, stage, step_text

with page("Lessons"):
    lesson, number = choose_step()
    step = lesson.steps[number]
    subject = lesson_subject(lesson, number)
    words, picture = st.columns([1, 3], gap="medium")
    with words:
        step_text(lesson, number, subject)
    with picture, guarded():
        stage(step, subject)
