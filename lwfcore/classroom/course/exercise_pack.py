"""An exercise as plain data: each question, with the marking of every answer that it takes."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from lwfcore.checkpoints import checkpoint
from lwfcore.classroom.course.dials import Dial, order_dial, set_dial
from lwfcore.classroom.course.markup import literal, marked_up
from lwfcore.classroom.course.scenes import Scene, Shelf, graph_panel
from lwfcore.classroom.practice import Exercise
from lwfcore.classroom.practice.answers import file_head
from lwfcore.classroom.practice.question import Answer, Feedback, Question
from lwfcore.classroom.reasons import Figure, with_given

_HOW = {
    "choice": "Choose one. Your first answer counts.",
    "set": "Click or tap nodes to put them in the set. Your first answer counts.",
    "order": "Drag the names into order. Your first answer counts.",
}
_PAIRS = (
    "OPC takes the pairs (u, v) by u's place in the ordering, then by v's. It tries only the sets within ad(u). "
    "Some tests here err."
)


@lru_cache(maxsize=32)
def exercise_pack(exercise: Exercise) -> dict[str, Any]:
    """The questions, and the start of the file in which their answers are handed in."""
    screens = [_screen(question, exercise.warning) for question in exercise.questions]
    return {"name": exercise.name, "title": exercise.title, "file": file_head(exercise), "screens": screens}


def _screen(question: Question, warning: str) -> dict[str, Any]:
    shelf, dials = Shelf(), _dials(question)
    if question.kind == "set":
        ((title, picture),) = question.figures
        states = [[shelf.add(_scene([(title, with_given(picture, given))]))] for given in dials[0].values]
    else:
        states = [[shelf.add(_scene(question.figures))]] * (len(dials[0].values) if dials else 1)
    answers: Sequence[Answer] = [list(value) for value in dials[0].values] if dials else question.options
    numbers, marks = dict[Feedback, int](), []
    for answer in answers:
        checkpoint()
        marks.append(numbers.setdefault(question.judge(answer), len(numbers)))
    verdicts = [
        {"right": each.right, "text": [literal(_words(question, each))], "scene": shelf.add(_scene(each.figures))}
        for each in numbers
    ]
    setting = [literal(line, item=place > 0) for place, line in enumerate(question.setting)]
    asking = {"prompt": [literal(question.prompt)], "how": _HOW[question.kind]}
    options = () if dials else question.options
    return {
        "topic": question.topic,
        "words": [*marked_up(_PAIRS), *setting] if setting else [],
        "aside": [],
        "warning": warning,
        "stage": {"dials": [dial.to_dict() for dial in dials], "states": states, **shelf.to_dict()},
        "task": asking | {"options": options, "marks": marks, "verdicts": verdicts},
    }


def _dials(question: Question) -> list[Dial]:
    if question.kind == "choice":
        return []
    return [set_dial(question.options) if question.kind == "set" else order_dial(question.options)]


def _scene(figures: Sequence[Figure]) -> Scene:
    return Scene([graph_panel(*figure) for figure in figures])


def _words(question: Question, feedback: Feedback) -> str:
    if feedback.right:
        return feedback.text
    lead = "The answer is" if question.kind == "choice" else "One right answer is"
    return f"{feedback.text} {lead} “{question.spell(question.solution)}”."
