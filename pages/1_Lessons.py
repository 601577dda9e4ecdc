"""The course: short lessons, each part with a task that is checked."""

from pages.components.course import lessons
from pages.components.frame import page

with page("Lessons"):
    lessons.show()
