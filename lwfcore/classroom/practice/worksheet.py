"""Exercises on paper: worksheets and their keys, as plain text or as a page to print."""

from collections.abc import Sequence
from html import escape
from string import Template

from lwfcore.classroom.exercises import warning
from lwfcore.classroom.practice import questions
from lwfcore.classroom.practice.question import Question
from lwfcore.classroom.reasons import Figure
from lwfcore.drawing.svg import to_svg
from lwfcore.resources import read_asset

INSTRUCTION = (
    "Tick one box, or write the set or the ordering. u ⊥ v | S says that u is independent of v given the set S. "
    "OPC takes the pairs (u, v) by u's place in the ordering, then by v's. It tries sets from ad(u), the nodes still "
    "adjacent to u."
)


def as_text(numbers: Sequence[int], *, key: bool = False) -> str:
    """The worksheets, or their keys, with each graph as a list of edges."""
    lines = []
    for number in numbers:
        lines += [_title(number, key), _instruction(), ""]
        for place, question in enumerate(questions(number), 1):
            body = [*map(_edges, question.figures), *question.setting, question.prompt, _ending(question, key)]
            lines += [f"{place}. {question.topic}", *(f"   {line}" for line in body), ""]
    return "\n".join(lines)


def as_html(numbers: Sequence[int], *, key: bool = False) -> str:
    """The same with pictures, each exercise starting a page. A key draws its reasons."""
    sheets = (
        f"<article><h1>{_title(number, key)}</h1><p>{escape(_instruction())}</p>"
        + "".join(_section(place, question, key) for place, question in enumerate(questions(number), 1))
        + "</article>"
        for number in numbers
    )
    return Template(read_asset("worksheet.html")).substitute(SHEETS="\n".join(sheets))


def _instruction() -> str:
    """A sheet carries the warning itself, since whoever holds it may not have seen it printed."""
    return f"{INSTRUCTION} Warning: {words}" if (words := warning()) else INSTRUCTION


def _title(number: int, key: bool) -> str:
    return f"Exercise {number}: " + ("the key" if key else f"{len(questions(number))} questions. Name: {'_' * 20}")


def _edges(figure: Figure) -> str:
    title, picture = figure
    return f"{title}: " + ", ".join(f"{edge.u} {'→' if edge.directed else '–'} {edge.v}" for edge in picture.edges)


def _ending(question: Question, key: bool) -> str:
    if key:
        lead = "Answer" if question.kind == "choice" else "One answer"
        return f"{lead}: {question.spell(question.solution)}. {question.judge(question.solution).text}"
    boxes = ("☐\u00a0" + option.replace(" ", "\u00a0") for option in question.options)
    return "   ".join(boxes) if question.kind == "choice" else "_" * 24


def _section(place: int, question: Question, key: bool) -> str:
    figures = question.judge(question.solution).figures if key else question.figures
    words = "".join(f"<p>{escape(line)}</p>" for line in (*question.setting, question.prompt))
    drawn = "".join(f"<figure>{to_svg(p)}<figcaption>{escape(title)}</figcaption></figure>" for title, p in figures)
    ending = f'<p class="answer">{escape(_ending(question, key))}</p>'
    return f"<section><div><h2>{place}. {question.topic}</h2>{words}{ending}</div>{drawn}</section>"
