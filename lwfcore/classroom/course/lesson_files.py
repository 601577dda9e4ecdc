"""Reading lesson files, the course's own and a lecturer's alike. docs/lesson-files.md has the format."""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from math import factorial
from pathlib import Path
from typing import Any

from lwfcore.arguments import check_choice
from lwfcore.classroom.course.dials import most_states
from lwfcore.classroom.course.goals import GOALS
from lwfcore.classroom.course.lessons import Lesson, Part
from lwfcore.classroom.course.views import VIEWS
from lwfcore.classroom.course.views.runs import SHOWS
from lwfcore.classroom.examples import example, published_matrix
from lwfcore.drawing.picture import Picture, draw
from lwfcore.errors import FormatError, LwfError
from lwfcore.graph import Graph
from lwfcore.io import scenarios
from lwfcore.io.json_text import fits
from lwfcore.io.text import parse_edges, parse_judgments
from lwfcore.learning import ALGORITHMS
from lwfcore.phrases import listing, shorten
from lwfcore.resources import ASSETS
from lwfcore.scenario import Plan, Scenario, rounded

FORMAT_VERSION = 1
MOST_STATES = 2500
MOST_NODES = 12
"""More can't be read on a phone."""
_NAME = re.compile(r"[a-z0-9][a-z0-9-]{0,29}")
_ESCAPED = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]|(?<=[^\n\t])\t(?=[a-z])")
"""What \\beta, \\frac or \\theta becomes in double quotes."""
_BACKSLASH = "There is no LaTeX here, so type signs such as ⊥ and β as they are; a backslash needs single quotes."
_HYPHENATED = re.compile(r"\w\w+-\w\w+")

Shape = tuple[Any, str]
"""As `fits` takes it, and in words."""
_TEXT, _TEXTS, _FLAG = (str, "text in quotes"), ([str], "a list of texts in quotes"), (bool, "true or false")
_WHOLE, _NUMBER, _TABLE = (int, "a whole number"), (float, "a number"), (dict, "a table")
_LESSON: dict[str, Shape] = {"format_version": _WHOLE, "key": _TEXT, "title": _TEXT, "parts": ([dict], "[[parts]]")}
_WORDS = ("title", "text", "task", "hint", "why", "view")
_SOURCES = ("example", "scenario", "edges", "matrix")
_ANY_VIEW = (*_WORDS, *_SOURCES, "id", "aside", "optional", "options", "answer", "goal", "settings", "positions")
_PART: dict[str, Shape] = {
    **dict.fromkeys((*_WORDS, *_SOURCES, "id", "aside", "caption", "answer", "goal", "shows", "first"), _TEXT),
    **dict.fromkeys(("options", "controls", "algorithms", "phases", "given", "avoid", "tests"), _TEXTS),
    **dict.fromkeys(("optional", "skeletons", "table"), _FLAG),
    "settings": (dict, "a table, such as { n = 200 }"),
    "positions": (dict, "a table, such as { rain = [0, 0], grass = [0, 100] }"),
    "beside": (dict, "a table with a title and edges"),
    **dict.fromkeys(("ends", "edge"), ((str, str), "a list of two names")),
    "bars": ([(str, float, str)], "a list of [label, percentage, note]"),
}
_SETTINGS: dict[str, Shape] = {
    **dict.fromkeys(("source", "algorithm", "complex_rule"), _TEXT),
    **dict.fromkeys(("n", "seed", "played"), _WHOLE),
    "alpha": _NUMBER,
}
_BESIDE: dict[str, Shape] = {"title": _TEXT, "edges": _TEXT, "hidden": _TABLE}


@cache
def built_in() -> dict[str, Lesson]:
    """The course's own lessons, by key."""
    return {lesson.key: lesson for lesson in read_folder(ASSETS / "lessons")}


def read_folder(folder: Path) -> list[Lesson]:
    """The lessons in a folder's .toml files, in the order of their names, with 2 before 10."""
    if folder.is_file():
        return [read_lesson(folder)]
    if not folder.is_dir():
        raise FormatError(f"There is no folder {folder}.")
    paths = [path for path in folder.iterdir() if path.suffix.lower() == ".toml" and not path.name.startswith(".")]
    if not paths:
        raise FormatError(f"There are no .toml files in {folder}.")
    paths.sort(key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(9), path.name.lower()))
    return [read_lesson(path) for path in paths]


def read_lesson(path: Path) -> Lesson:
    """One lesson file. An error names the file, the part and the field."""
    with located(path.name):
        fields = _toml(path)
        if isinstance(version := fields.get("format_version"), int) and version > FORMAT_VERSION:
            raise FormatError("Its 'format_version' is that of a newer release; upgrade lwfcore to read it.")
        _check_fields(fields, _LESSON, required=list(_LESSON))
        if version != FORMAT_VERSION:
            raise FormatError(f"Its 'format_version' must be {FORMAT_VERSION}.")
        _check_name("key", fields["key"])
    parts: list[Part] = []
    for place, own in enumerate(fields["parts"], 1):
        with located(source := f"{path.name}, part {place}"):
            number = 1 + sum(part.id.isdigit() for part in parts)
            parts.append(part := _part({"id": str(number)} | own, source, path.parent))
            if any(other.id == part.id for other in parts[:-1]):
                raise FormatError(f"Its 'id', {part.id}, is that of an earlier part.")
    return Lesson(fields["key"], fields["title"], tuple(parts))


@contextmanager
def located(where: str) -> Iterator[None]:
    """Start any error's message with where it arose."""
    try:
        yield
    except LwfError as error:
        raise FormatError(f"{where}: {error}") from None


def read_file(path: Path) -> bytes:
    """A small file that a lecturer named."""
    try:
        with path.open("rb") as file:
            content = file.read(scenarios.MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise FormatError(f"It can't be read: {(getattr(error, 'strerror', '') or 'bad name').lower()}.") from None
    if len(content) > scenarios.MOST_BYTES:
        raise FormatError(f"It is over {scenarios.MOST_BYTES // 10**6} MB.")
    return content


def _toml(path: Path) -> dict[str, Any]:
    content = read_file(path)
    try:
        return tomllib.loads(content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except UnicodeDecodeError:
        raise FormatError("It isn't in UTF-8; save it again with that encoding.") from None
    except tomllib.TOMLDecodeError as error:
        advice = _BACKSLASH if "\\" in str(error) else 'Text goes in straight quotes, as in title = "Votes".'
        raise FormatError(f"It isn't valid TOML: {error}. {advice}") from None


def _check_fields(fields: Mapping[str, Any], shapes: Mapping[str, Shape], required: Sequence[str] = ()) -> None:
    for name, value in fields.items():
        if name not in shapes:
            close = get_close_matches(name, shapes, n=1)
            advice = f"did you mean '{close[0]}'?" if close else f"the fields are {listing(shapes, most=len(shapes))}."
            if name in _SETTINGS and shapes is _PART:
                advice = f"write settings = {{ {name} = ... }}."
            raise FormatError(f"There is no field '{shorten(name)}'; {advice}")
        if not fits(value, shapes[name][0]):
            raise FormatError(f"Its '{name}' must be {shapes[name][1]}.")
        if any(
            isinstance(text, str) and _ESCAPED.search(text) for text in (value if isinstance(value, list) else [value])
        ):
            raise FormatError(f"Its '{name}' has a backslash that TOML read as a control character. {_BACKSLASH}")
    for name in required:
        if not fields.get(name):
            raise FormatError(f"Its '{name}' is missing or empty.")


def _check_name(field: str, name: str) -> None:
    if not _NAME.fullmatch(name):
        raise FormatError(f"Its '{field}' goes in links, so it must be up to 30 small letters, digits and hyphens.")


def _part(fields: dict[str, Any], source: str, folder: Path) -> Part:
    _check_fields(fields, _PART, required=_WORDS)
    _check_name("id", fields["id"])
    check_choice("'view'", fields["view"], tuple(VIEWS))
    view = VIEWS[fields["view"]]
    _check_fields(fields, _PART, required=view.needs)
    if unread := fields.keys() - {*_ANY_VIEW, *view.needs, *view.reads}:
        raise FormatError(f"Its '{min(unread)}' means nothing to the view {fields['view']}; take it out.")
    _check_task(fields)
    _check_choices(fields)
    plan = _plan(fields, folder) if view.source else None
    read: dict[str, Any] = {"plan": plan, "controls": (*view.controls, *dict.fromkeys(fields.get("controls", ())))}
    with located("'tests'"):
        read["tests"] = parse_judgments("\n".join(fields.get("tests", ())))
    if "beside" in fields and plan:
        with located("'beside'"):
            read["beside"] = _beside(fields["beside"], plan)
    own = {name: value for name, value in fields.items() if name in Part.__dataclass_fields__}
    lists: dict[str, Any] = {name: tuple(value) for name, value in own.items() if isinstance(value, list)}
    part = Part(source, **(own | lists | read))
    if plan:
        _check_against(part, plan)
    return part


def _check_task(fields: Mapping[str, Any]) -> None:
    if "goal" in fields:
        if "options" in fields or "answer" in fields:
            raise FormatError("It has a 'goal', so it can't have 'options' or an 'answer' too.")
        check_choice("'goal'", fields["goal"], tuple(GOALS))
        goal = GOALS[fields["goal"]]
        if fields["view"] not in goal.views:
            raise FormatError(f"Its 'goal' needs the view {' or '.join(goal.views)}.")
        _check_fields(fields, _PART, required=goal.needs)
        return
    _check_fields(fields, _PART, required=("options", "answer"))
    if not 2 <= len(set(fields["options"])) == len(fields["options"]):
        raise FormatError("Its 'options' must be two or more, and all different.")
    if fields["answer"] not in fields["options"]:
        raise FormatError("Its 'answer' must be one of its 'options', letter for letter.")


def _check_choices(fields: Mapping[str, Any]) -> None:
    offers, controls = VIEWS[fields["view"]].offers, fields.get("controls", ())
    if others := [name for name in controls if name not in offers]:
        raise FormatError(f"Its 'controls' has {shorten(others[0])}, but this view offers {listing(offers) or 'none'}.")
    if "order" in controls and "played" in controls:
        raise FormatError("Its 'controls' can have order or played, but not both.")
    check_choice("'shows'", fields.get("shows", SHOWS[0]), SHOWS)
    for name in fields.get("algorithms", ()):
        check_choice("entries of 'algorithms'", name, tuple(ALGORITHMS))
    if not all(0 <= percentage <= 100 for _, percentage, _ in fields.get("bars", ())):
        raise FormatError("Each percentage in its 'bars' must be from 0 to 100.")


def _plan(fields: Mapping[str, Any], folder: Path) -> Plan:
    source = VIEWS[fields["view"]].source
    allowed = _SOURCES[-1:] if source == "matrix" else _SOURCES[:-1]
    given = [name for name in _SOURCES if name in fields]
    if len(given) != 1 or given[0] not in allowed:
        raise FormatError(f"This view needs just one of the fields {listing(repr(name) for name in allowed)}.")
    with located(repr(given[0])):
        plan = _source(given[0], fields[given[0]], folder)
        if len(plan.nodes) > MOST_NODES:
            raise FormatError(f"Its graph has {len(plan.nodes)} nodes, and a lesson can show {MOST_NODES}.")
    if "positions" in fields:
        with located("'positions'"):
            plan = replace(plan, places=rounded(plan.nodes, _positions(fields["positions"], plan.nodes)))
    with located("'settings'"):
        _check_fields(settings := fields.get("settings", {}), _SETTINGS)
        if absent := settings.keys() - plan.__dataclass_fields__.keys():
            raise FormatError(f"A published matrix has no '{min(absent)}' to set.")
        plan = replace(plan, **settings)
        if source == "sample" and getattr(plan, "source", "") != "gaussian":
            raise FormatError('This view needs a sample; write settings = { source = "gaussian" }.')
    return plan


def _source(kind: str, value: str, folder: Path) -> Plan:
    if kind == "example":
        return example(value)
    if kind == "scenario":
        return scenarios.from_json(read_file(folder / value))
    if kind == "edges":
        return Scenario.of(_typed_graph(value), title="The chain graph", source="oracle")
    data = published_matrix(value)
    laid_out = Scenario.of(Graph(data.matrix), data.positions)
    return Plan(data.title, laid_out.nodes, laid_out.places, laid_out.orders)


def _typed_graph(text: str) -> Graph:
    graph = parse_edges(text)
    for found in _HYPHENATED.findall(text):
        if not any(found in name for name in graph.nodes):
            raise FormatError(f"{found} could be a name or a line; put a name in quotes, or spaces round a line.")
    return graph


def _positions(table: Mapping[str, Any], names: Sequence[str]) -> dict[str, tuple[float, float]]:
    _check_fields(table, dict.fromkeys(names, ((float, float), "[x, y]")))
    if unplaced := [name for name in names if name not in table]:
        raise FormatError(f"It needs an [x, y] for {listing(unplaced)}.")
    if not all(abs(number) < 1e6 for place in table.values() for number in place):
        raise FormatError("Each coordinate must be within a million of 0.")
    return {name: (x, y) for name, (x, y) in table.items()}


def _beside(fields: Mapping[str, Any], plan: Plan) -> tuple[str, Picture]:
    _check_fields(fields, _BESIDE, required=("title", "edges"))
    graph = _typed_graph(fields["edges"])
    with located("'hidden'"):
        hidden = _positions(fields.get("hidden", {}), [name for name in graph.nodes if name not in plan.nodes])
    return fields["title"], draw(graph, {**plan.positions, **hidden}, node_marks=dict.fromkeys(hidden, "faint"))


def _check_against(part: Part, plan: Plan) -> None:
    """That the part names only nodes of its graph, and has few enough states."""
    named = {field: getattr(part, field) for field in ("ends", "edge", "given", "avoid")}
    named["first"] = [part.first] if part.first else []
    for field, names in [*named.items(), *(("tests", test.names) for test in part.tests)]:
        if unknown := [name for name in names if name not in plan.nodes]:
            nodes = listing(plan.nodes, most=MOST_NODES)
            raise FormatError(f"Its '{field}' names {shorten(unknown[0])}, but its graph has {nodes}.")
        if len(set(names)) < len(names):
            raise FormatError(f"Its '{field}' names a node twice.")
    if set(part.given) & set(part.ends):
        raise FormatError("Its 'given' can't hold either of its 'ends'.")
    if "algorithm" in part.controls and plan.algorithm not in part.algorithms:
        raise FormatError(f"Its 'algorithms' must include {plan.algorithm}, which it opens on; or set another.")
    states = most_states(part) * (factorial(len(plan.nodes)) if part.view == "census" else 1)
    if states > MOST_STATES:
        raise FormatError(
            f"Its 'view' and 'controls' make {states:,} states, and a part can have {MOST_STATES:,}; "
            "use a smaller graph, or fewer controls."
        )
