"""A student's answers to an exercise: the file that is handed in, and its marks."""

import json
from dataclasses import dataclass
from typing import Any, Self

from lwfcore.classroom.practice import MOST_NUMBER, Exercise, numbered, on_own_graph
from lwfcore.classroom.practice.question import Answer
from lwfcore.errors import FormatError, LwfError
from lwfcore.io import scenarios
from lwfcore.io.json_text import fits

FORMAT = "lwfcore-answers"
NUMBERED, OWN_GRAPH = 1, 2
"""The format's versions. Version 2 carries a scenario, so that the file can be marked by itself."""
MOST_BYTES = 100_000


@dataclass(frozen=True)
class Answers:
    """The answer to each question of an exercise, or None where there is none yet."""

    exercise: Exercise
    given: tuple[Answer | None, ...]
    student: str
    attempt: int

    @property
    def marks(self) -> list[bool | None]:
        """Whether each answer is right. A file holds no marks, so they are always worked out afresh."""
        asked = zip(self.exercise.questions, self.given, strict=True)
        return [None if answer is None else question.judge(answer).right for question, answer in asked]

    @classmethod
    def from_json(cls, content: str | bytes) -> Self:
        """Open a file, as assets/js/course/sheet.js writes it."""
        fields = _fields(content)
        exercise, given = _exercise(fields), fields.get("answers")
        if fields["questions"] != exercise.fingerprint:
            numpy = "The student's NumPy may draw other graphs from the same number; Practice then says so."
            why = "Its graph may have been changed." if exercise.number is None else exercise.warning or numpy
            raise FormatError(f"It answers other questions than those of exercise {fields['exercise']} here. {why}")
        if not isinstance(given, list) or len(given) != len(exercise.questions):
            raise FormatError(f"Its 'answers' must be a list of {len(exercise.questions)}.")
        for number, (question, answer) in enumerate(zip(exercise.questions, given, strict=True), 1):
            if answer is not None and not question.takes(answer):
                raise FormatError(f"Its answer {number} is not one that the question offers.")
        return cls(exercise, tuple(given), fields["student"], fields["attempt"])


def file_head(exercise: Exercise) -> dict[str, Any]:
    """The fields that every file of answers to an exercise has. The browser adds the student's own."""
    head = {"format": FORMAT, "format_version": NUMBERED, "exercise": exercise.number}
    if exercise.number is None:
        own = {"exercise": exercise.name, "scenario": scenarios.to_link(exercise.scenario)}
        head |= {"format_version": OWN_GRAPH, **own}
    return head | {"questions": exercise.fingerprint}


def _exercise(fields: dict[str, Any]) -> Exercise:
    if fields["format_version"] == NUMBERED:
        return numbered(fields["exercise"])
    try:
        return on_own_graph(scenarios.from_link(fields["scenario"]))
    except LwfError as error:
        raise FormatError(f"Its 'scenario' gives no exercise. {error}") from None


def _fields(content: str | bytes) -> dict[str, Any]:
    try:
        fields = json.loads(content) if len(content) <= MOST_BYTES else None
        json.dumps(fields, ensure_ascii=False).encode()  # an escaped half of a character can't be printed
    except (ValueError, RecursionError):
        raise FormatError("It is damaged, or isn't JSON.") from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise FormatError("It isn't a file of answers from Practice.")
    if fields.get("format_version") not in (NUMBERED, OWN_GRAPH):
        raise FormatError("It is from a newer release, or has no valid format_version; upgrade lwfcore.")
    shapes: dict[str, type] = {"student": str, "exercise": int, "attempt": int, "questions": str}
    if fields["format_version"] == OWN_GRAPH:
        shapes |= {"exercise": str, "scenario": str}
    for key, shape in shapes.items():
        if not fits(fields.get(key), shape) or (shape is int and not 0 <= fields[key] <= MOST_NUMBER):
            raise FormatError(f"Its '{key}' is missing or has the wrong form.")
    return fields
