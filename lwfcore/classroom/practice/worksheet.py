"""Exercises on paper: worksheets and their keys, as plain text or as a page to print."""

from collections.abc import Sequence
from html import escape
from string import Template

from lwfcore.classroom.practice import Exercise
from lwfcore.classroom.practice.question import Question
from lwfcore.classroom.reasons import Figure
from lwfcore.drawing.svg import to_svg
from lwfcore.resources import read_asset

LONGEST_LETTERS = 3
"""With a longer name, the pictures go under the question, where they have room."""
INSTRUCTION = (
    "Tick one box, or write the set or the ordering. u ⊥ v | S says that u is independent of v given the set S. "
    "OPC takes the pairs (u, v) by u's place in the ordering, then by v's. It tries sets from ad(u), the nodes still "
    "adjacent to u. Some of the tests in the questions on order dependence err, as they can on a sample."
)


def as_text(exercises: Sequence[Exercise], *, key: bool = False) -> str:
    """The worksheets, or their keys, with each graph as a list of edges."""
    lines = []
    for exercise in exercises:
        lines += [_title(exercise, key), _instruction(exercise), ""]
        for place, question in enumerate(exercise.questions, 1):
            body = [*map(_edges, question.figures), *question.setting, question.prompt, _ending(question, key)]
            lines += [f"{place}. {question.topic}", *(f"   {line}" for line in body), ""]
    return "\n".join(lines)


def as_html(exercises: Sequence[Exercise], *, key: bool = False) -> str:
    """The same with pictures, each exercise starting a page. A key draws its reasons."""
    sheets = (
        f"<article><h1>{escape(_title(exercise, key))}</h1><p>{escape(_instruction(exercise))}</p>"
        + "".join(_section(place, question, key) for place, question in enumerate(exercise.questions, 1))
        + "</article>"
        for exercise in exercises
    )
    return Template(read_asset("worksheet.html")).substitute(SHEETS="\n".join(sheets))


def _instruction(exercise: Exercise) -> str:
    """A sheet carries the warning itself, since whoever holds it may not have seen it printed."""
    return f"{INSTRUCTION} Warning: {exercise.warning}" if exercise.warning else INSTRUCTION


def _title(exercise: Exercise, key: bool) -> str:
    return f"{exercise.title}: " + ("the key" if key else f"{len(exercise.questions)} questions. Name: {'_' * 20}")


def _edges(figure: Figure) -> str:
    title, picture = figure
    return f"{title}: " + ", ".join(f"{edge.u} {'→' if edge.directed else '–'} {edge.v}" for edge in picture.edges)


def _ending(question: Question, key: bool) -> str:
    if key:
        lead = "Answer" if question.kind == "choice" else "One answer"
        return f"{lead}: {question.spell(question.solution)}. {question.judge(question.solution).text}"
    boxes = ("☐\u00a0" + option.replace(" ", "\u00a0") for option in question.options)
    return "   ".join(boxes) if question.kind == "choice" else "_" * 44


def _section(place: int, question: Question, key: bool) -> str:
    figures = question.judge(question.solution).figures if key else question.figures
    words = "".join(f"<p>{escape(line)}</p>" for line in (*question.setting, question.prompt))
    drawn = "".join(f"<figure>{to_svg(p)}<figcaption>{escape(title)}</figcaption></figure>" for title, p in figures)
    ending = f'<p class="answer">{escape(_ending(question, key))}</p>'
    has_words = any(len(node.name) > LONGEST_LETTERS for node in figures[0][1].nodes)
    opening = '<section class="wordy">' if has_words else "<section>"
    return f"{opening}<div><h2>{place}. {question.topic}</h2>{words}{ending}</div>{drawn}</section>"
