"""A course as files: a site that opens from a disk or any static host, or a SCORM 1.2 package."""

import io
import json
import zipfile
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from string import Template
from typing import Any

from lwfcore.classroom.course.exercise_pack import exercise_pack
from lwfcore.classroom.course.lessons import Lesson
from lwfcore.classroom.course.pack import lesson_screens, offers, outline
from lwfcore.classroom.practice import Exercise
from lwfcore.drawing.widgets import script, style
from lwfcore.errors import SettingError
from lwfcore.resources import read_asset

TITLE = "A course on chain graphs"
USUAL_NUMBERS = "1-30"
MOST_EXERCISES = 1000
SUSPEND_DATA = 4096
"""The characters that SCORM 1.2 keeps for a student."""
GENERATOR = '<meta name="generator" content="lwfcore course">'
"""By this line a folder is known to hold an earlier export."""
OLD_PAGES = ("Lessons", "Step_through")
"""Links to these pages of the dashboard work in a site too."""


@dataclass(frozen=True)
class Course:
    """What goes into an export."""

    lessons: Sequence[Lesson]
    exercises: Sequence[Exercise]
    title: str = TITLE

    def __post_init__(self) -> None:
        if not self.lessons and not self.exercises:
            raise SettingError("The course would be empty; choose a lesson or an exercise.")
        if twice := [key for key, times in Counter(lesson.key for lesson in self.lessons).items() if times > 1]:
            sources = [lesson.parts[0].source.rpartition(",")[0] for lesson in self.lessons if lesson.key == twice[0]]
            raise SettingError(f"{sources[1]}: Its 'key', {twice[0]}, is also that of {sources[0]}; choose another.")


def site_files(course: Course, *, scorm: bool = False) -> dict[str, str]:
    """Each file's text, by its path. An exercise has a file of its own, so a large class doesn't slow the lessons."""
    screens = {lesson.key: lesson_screens(lesson) for lesson in course.lessons}
    exercises = {exercise.name: exercise for exercise in course.exercises}
    pack = outline(course.lessons) | {"screens": screens, "offered": offers(exercises.values()), "anyNumber": False}
    fields = {
        "GENERATOR": GENERATOR,
        "TITLE": escape(course.title),
        "STYLE": style("course"),
        "SCRIPT": script("site"),
        "HOME": "scorm" if scorm else "site",
        "PACK": _json(pack),
    }
    files = {"index.html": Template(read_asset("course/index.html")).substitute(fields)}
    for name, exercise in exercises.items():
        event = f'new CustomEvent("lwf-exercise", {{detail: {_json(exercise_pack(exercise))}}})'
        files[f"exercises/{name}.js"] = f"dispatchEvent({event});\n"
    if not scorm:
        files |= {f"{page}/index.html": read_asset("course/forward.html") for page in OLD_PAGES}
    return files


def scorm_package(course: Course) -> bytes:
    """The course as one zip file for a learning management system."""
    if (needed := longest_record(course)) > SUSPEND_DATA:
        raise SettingError(
            f"A student's progress in this course can take {needed:,} characters, and SCORM 1.2 keeps "
            f"{SUSPEND_DATA:,}; split it into two packages."
        )
    files = site_files(course, scorm=True)
    listed = "\n".join(f'      <file href="{path}"/>' for path in files)
    title = escape("".join(filter(str.isprintable, course.title)))
    manifest = Template(read_asset("course/imsmanifest.xml")).substitute(TITLE=title, FILES=listed)
    return zipped({"imsmanifest.xml": manifest} | files)


def longest_record(course: Course) -> int:
    """The length of what assets/js/course/scorm.js saves once a student has answered everything."""
    own = [exercise for exercise in course.exercises if exercise.number is None]
    numbered = [exercise for exercise in course.exercises if exercise.number is not None]
    done = {lesson.key: [part.id for part in lesson.parts] for lesson in course.lessons}
    answers = {each.fingerprint: [None] * len(each.questions) for each in [*own, *numbered[:1]]}
    return len(_json({"version": 1, "done": done, "answers": answers}))


def zipped(files: Mapping[str, str]) -> bytes:
    """A zip file. It holds no dates, so the same course gives the same bytes."""
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for path, text in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _json(data: Any) -> str:
    """As it may stand inside a script element, in any encoding."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
