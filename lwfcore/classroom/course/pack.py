"""A course as plain data. assets/js/course/pack.d.ts has its shape."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import prod
from typing import Any

from lwfcore.checkpoints import checkpoint
from lwfcore.classroom.course.dials import Dial, State, dials_of, opening_state, state_at
from lwfcore.classroom.course.goals import GOALS
from lwfcore.classroom.course.lesson_files import located
from lwfcore.classroom.course.lessons import Lesson, Part
from lwfcore.classroom.course.markup import marked_up
from lwfcore.classroom.course.scenes import Shelf
from lwfcore.classroom.course.views import VIEWS
from lwfcore.classroom.glossary import MEANINGS
from lwfcore.classroom.practice import Exercise
from lwfcore.errors import FormatError
from lwfcore.scenario import Scenario

MOVED = {"equivalence 3": ("arrows", "2")}
"""Released links to a part that now stands elsewhere."""
MOST_SCENES = 20_000
"""For the steps of all of a part's states together."""


def outline(lessons: Sequence[Lesson]) -> dict[str, Any]:
    """What the contents, the addresses and the score need. It takes no computing."""

    def entry(part: Part) -> dict[str, Any]:
        fields = {"id": part.id, "title": part.title, "optional": part.optional, "answer": part.answer}
        return fields | {"hasGraph": isinstance(part.plan, Scenario)}

    listed = [{"key": each.key, "title": each.title, "parts": list(map(entry, each.parts))} for each in lessons]
    return {"lessons": listed, "moved": MOVED, "glossary": MEANINGS}


def offers(exercises: Iterable[Exercise]) -> list[dict[str, Any]]:
    """The exercises as Practice lists them."""
    return [{"name": each.name, "title": each.title, "own": each.number is None} for each in exercises]


@lru_cache(maxsize=64)
def lesson_screens(lesson: Lesson) -> list[dict[str, Any]]:
    """Each part's words, states and marks."""
    return [part_screen(part) for part in lesson.parts]


def part_screen(part: Part) -> dict[str, Any]:
    """A part with all of its states. One whose goal is out of reach, or met from the start, is refused."""
    view, dials, shelf = VIEWS[part.view], dials_of(part), Shelf()
    states = [state_at(part, dials, number) for number in range(prod(len(dial.values) for dial in dials))]
    warning = part.plan.warning if isinstance(part.plan, Scenario) else ""
    with located(part.source):
        shown = []
        for state in states:
            checkpoint()
            shown.append([shelf.add(scene) for scene in view.scenes(part, state)])
            if (scenes := len(shown[0]) * len(states)) > MOST_SCENES:
                raise FormatError(
                    f"Its states have about {scenes:,} steps, and a part can have {MOST_SCENES:,}; "
                    "choose fewer with 'phases' and 'shows'."
                )
        marks = _marks(part, dials, states, strict=not warning)
    solved = shelf.add(view.solved(part, states[0])) if view.solved else None
    explained = set[str]()
    words, prompt, aside = (marked_up(text, explained) for text in (part.text, part.task, part.aside))
    verdicts = [
        {"right": False, "text": marked_up(part.hint, explained.copy()), "scene": None},
        {"right": True, "text": marked_up(part.why, explained.copy()), "scene": solved},
    ]
    return {
        "words": words,
        "aside": aside,
        "warning": warning,
        "stage": {"dials": [dial.to_dict() for dial in dials], "states": shown, **shelf.to_dict()},
        "task": {"prompt": prompt, "options": part.options, "marks": marks, "verdicts": verdicts},
    }


def _marks(part: Part, dials: Sequence[Dial], states: Sequence[State], *, strict: bool) -> list[int]:
    """1 for each option or state that is right, and 0 for the others."""
    if not part.goal:
        return [int(option == part.answer) for option in part.options]
    marks = [int(GOALS[part.goal].reached(part, state)) for state in states]
    if strict and not any(marks):
        raise FormatError(f"Its 'goal' is out of reach: none of its {len(marks):,} states meets it.")
    if strict and marks[opening_state(dials)]:
        raise FormatError("Its 'goal' is met as it opens, so it leaves the student nothing to do.")
    return marks
