"""`lwfcore course`."""

import argparse
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from lwfcore.arguments import check_choice
from lwfcore.classroom.course.lesson_files import built_in, located, read_file, read_folder
from lwfcore.classroom.course.lessons import Lesson
from lwfcore.classroom.course.site import (
    GENERATOR,
    MOST_EXERCISES,
    TITLE,
    USUAL_NUMBERS,
    Course,
    scorm_package,
    site_files,
    zipped,
)
from lwfcore.classroom.practice import Exercise, numbered, on_own_graph, read_numbers
from lwfcore.cli.output import check_writable, write
from lwfcore.errors import SettingError
from lwfcore.io import scenarios
from lwfcore.phrases import count, listing
from lwfcore.scenario import Scenario

NONE = "none"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options."""
    add = parser.add_argument
    add("--output", "-o", required=True, metavar="PATH", help="a folder for the site, or a .zip file")
    add("--scorm", action="store_true", help="make a SCORM 1.2 package, for Moodle, Canvas or Blackboard")
    add("--lessons", nargs="+", metavar="LESSON", help="built-in lessons, by number or key, or none (default: all)")
    add("--own-lessons", type=Path, metavar="FOLDER", help="your own lesson files, which come after those")
    add("--exercises", nargs="+", metavar="NUMBERS", help=f"numbers and ranges, or none (default: {USUAL_NUMBERS})")
    add("--scenario", type=Path, nargs="+", action="extend", metavar="FILE", help="add an exercise on each saved graph")
    add("--title", default=TITLE, help="the course's title")


def run(options: argparse.Namespace) -> None:
    """Check all that was asked for, and then compute and write it."""
    output = Path(options.output)
    is_zip = output.suffix.lower() == ".zip"
    if options.scorm and not is_zip:
        raise SettingError(f"A SCORM package is a zip file, so name it {output.name or 'course'}.zip.")
    if is_zip:
        check_writable(options.output)
    else:
        _check_folder(output)
    lessons = _built_in(options.lessons) + (read_folder(options.own_lessons) if options.own_lessons else [])
    own = [_own_exercise(path) for path in options.scenario or ()]
    course = Course(lessons, [*own, *map(numbered, _numbers(options.exercises, bool(own)))], options.title)
    if is_zip:
        write(scorm_package(course) if options.scorm else zipped(site_files(course)), options.output)
    else:
        _write_folder(output, site_files(course))
    plans = [part.plan for lesson in lessons for part in lesson.parts if isinstance(part.plan, Scenario)]
    warnings = [plan.warning for plan in plans] + [exercise.warning for exercise in course.exercises]
    for warning in filter(None, dict.fromkeys(warnings)):
        print(f"Warning: {warning}", file=sys.stderr)
    contents = f"{count(len(lessons), 'lesson')} and {count(len(course.exercises), 'exercise')}"
    print(f"Wrote {contents} to {output}." + ("" if is_zip else f" Open {output / 'index.html'} in a browser."))


def _built_in(asked: Sequence[str] | None) -> list[Lesson]:
    lessons = built_in()
    if asked is None:
        return list(lessons.values())
    keys = {str(number): key for number, key in enumerate(lessons, 1)}
    names = [keys.get(name, name) for name in " ".join(asked).replace(",", " ").split() if name != NONE]
    for name in names:
        check_choice(f"lesson, unless it is a number from 1 to {len(keys)},", name, (*lessons, NONE))
    return [lessons[name] for name in dict.fromkeys(names)]


def _numbers(asked: Sequence[str] | None, has_own: bool) -> Sequence[int]:
    """A lecturer's own exercises take the place of the usual numbers."""
    if asked is None:
        asked = () if has_own else [USUAL_NUMBERS]
    return read_numbers(" ".join(item for item in asked if item != NONE), MOST_EXERCISES)


def _own_exercise(path: Path) -> Exercise:
    with located(str(path)):
        exercise = on_own_graph(scenarios.from_json(read_file(path)))
    words = f"{path} gives exercise {exercise.name}, with {count(len(exercise.questions), 'question')}."
    if exercise.left_out:
        words += f" Its graph can't support: {listing(exercise.left_out, most=12)}."
    print(words)
    return exercise


def _check_folder(folder: Path) -> None:
    """Refuse a folder that holds anything but an earlier export."""
    try:
        if not folder.exists() or not any(folder.iterdir()):
            return
        index = folder / "index.html"
        if index.is_file() and GENERATOR.encode() in index.read_bytes():
            return
    except OSError as error:
        raise SettingError(f"Can't write to {folder}: {(error.strerror or 'unwritable').lower()}.") from None
    raise SettingError(f"The folder {folder} holds other files; choose a new or an empty one.")


def _write_folder(folder: Path, files: Mapping[str, str]) -> None:
    try:
        for path, text in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_text(text, encoding="utf-8")
    except OSError as error:
        raise SettingError(f"Can't write to {folder}: {(error.strerror or 'unwritable').lower()}.") from None
