"""A student's answers to an exercise: their marks, and the file that is handed in."""

import json
import zlib
from dataclasses import dataclass, replace
from typing import Any, Self

from lwfcore.classroom.exercises import warning
from lwfcore.classroom.practice import questions
from lwfcore.classroom.practice.question import Answer
from lwfcore.errors import FormatError
from lwfcore.io.graphs.json_format import fits, json_text

FORMAT, FORMAT_VERSION = "lwfcore-answers", 1
MOST_BYTES = 100_000
MOST_NUMBER = 10**10 - 1


@dataclass(frozen=True)
class Answers:
    """The answer to each question of an exercise, or None where there is none yet."""

    exercise: int
    given: tuple[Answer | None, ...]
    student: str = ""
    attempt: int = 1

    @classmethod
    def blank(cls, exercise: int) -> Self:
        """Before any answer."""
        return cls(exercise, (None,) * len(questions(exercise)))

    def with_answer(self, place: int, answer: Answer) -> Self:
        """One answer more. The first one given stands."""
        if self.given[place] is not None or not questions(self.exercise)[place].takes(answer):
            return self
        return replace(self, given=(*self.given[:place], answer, *self.given[place + 1 :]))

    @property
    def marks(self) -> list[bool | None]:
        """Whether each answer is right. A file holds no marks, so they are always worked out afresh."""
        asked = zip(questions(self.exercise), self.given, strict=True)
        return [None if answer is None else question.judge(answer).right for question, answer in asked]

    def to_json(self) -> str:
        """The file's text."""
        head = {"format": FORMAT, "format_version": FORMAT_VERSION, "student": self.student, "exercise": self.exercise}
        rest = {"attempt": self.attempt, "questions": fingerprint(self.exercise), "answers": self.given}
        return json_text(head | rest)

    @classmethod
    def from_json(cls, content: str | bytes) -> Self:
        """Open such a file."""
        fields = _fields(content)
        asked, given = questions(fields["exercise"]), fields.get("answers")
        if fields["questions"] != fingerprint(fields["exercise"]):
            why = warning() or "The student's NumPy may draw other graphs from the same number; Practice then says so."
            raise FormatError(f"It answers other questions than those of exercise {fields['exercise']} here. {why}")
        if not isinstance(given, list) or len(given) != len(asked):
            raise FormatError(f"Its 'answers' must be a list of {len(asked)}.")
        for number, (question, answer) in enumerate(zip(asked, given, strict=True), 1):
            if answer is not None and not question.takes(answer):
                raise FormatError(f"Its answer {number} is not one that the question offers.")
        return cls(fields["exercise"], tuple(given), fields["student"], fields["attempt"])


def fingerprint(exercise: int) -> str:
    """A checksum of an exercise's questions, by which answers to other questions are told apart."""
    asked = [
        (each.setting, each.prompt, each.options, [(e.u, e.v, e.directed) for _, p in each.figures for e in p.edges])
        for each in questions(exercise)
    ]
    return f"{zlib.crc32(json.dumps(asked).encode()):08x}"


def _fields(content: str | bytes) -> dict[str, Any]:
    try:
        fields = json.loads(content) if len(content) <= MOST_BYTES else None
        json.dumps(fields, ensure_ascii=False).encode()  # an escaped half of a character can't be printed
    except (ValueError, RecursionError):
        raise FormatError("It is damaged, or isn't JSON.") from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise FormatError("It isn't a file of answers from Practice.")
    if fields.get("format_version") != FORMAT_VERSION:
        raise FormatError("It is from a newer release, or has no valid format_version; upgrade lwfcore.")
    for key, shape in {"student": str, "exercise": int, "attempt": int, "questions": str}.items():
        if not fits(fields.get(key), shape) or (shape is int and not 0 <= fields[key] <= MOST_NUMBER):
            raise FormatError(f"Its '{key}' is missing or has the wrong form.")
    return fields
