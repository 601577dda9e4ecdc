"""The course, read from assets/lessons. It holds words and settings; every table and picture is computed."""

import tomllib
from dataclasses import dataclass, field, replace
from typing import Any

from lwfcore.classroom.examples import example, published_matrix
from lwfcore.independence import Judgment
from lwfcore.io.text import parse_judgments
from lwfcore.resources import ASSETS
from lwfcore.scenario import Plan, rounded

MOVED = {("equivalence", "3"): ("arrows", "2")}
"""Released links to a part that now stands elsewhere."""


@dataclass(frozen=True)
class Step:
    """One part of a lesson. Its task has `options` and an `answer`, or else a `goal` from goals.py."""

    title: str
    text: str
    task: str
    hint: str
    why: str
    view: str
    scenario: Plan
    """A scenario, unless the data is that of a published `matrix`."""
    matrix: str = ""
    options: list[str] = field(default_factory=list)
    answer: str = ""
    goal: str = ""
    controls: list[str] = field(default_factory=list)
    """Any of 'algorithm', 'rule', 'order 1' and 'order 2'."""
    algorithms: list[str] = field(default_factory=lambda: ["opc", "spc"])
    skeletons: bool = False
    """Whether to stop at the skeleton."""
    start: dict[str, Any] = field(default_factory=dict)
    """For the player: where it opens."""
    beside: dict[str, Any] = field(default_factory=dict)
    """For a plain graph: the `title` and `edges` of a second, and the positions of its `hidden` nodes."""
    ends: list[str] = field(default_factory=list)
    """For separation: the pair in question, the set that the part opens with, and the nodes that its goal bars."""
    given: list[str] = field(default_factory=list)
    avoid: list[str] = field(default_factory=list)
    edge: list[str] = field(default_factory=list)
    """For a goal about an ordering: the edge in question, and the node that must come first."""
    first: str = ""
    tests: tuple[Judgment, ...] = ()
    """For the views of one test: a statement that is true, and one that is false."""


@dataclass(frozen=True)
class Lesson:
    """A few short steps on one idea."""

    key: str
    title: str
    steps: tuple[Step, ...]


def _step(fields: dict[str, Any]) -> Step:
    if "matrix" in fields:
        data = published_matrix(fields["matrix"])
        nodes = tuple(data.matrix)
        plan = Plan(data.title, nodes, rounded(nodes, fields.pop("positions")), (nodes, nodes[::-1]))
    else:
        plan = example(fields.pop("example"))
    tests, scenario = parse_judgments("\n".join(fields.pop("tests", []))), replace(plan, **fields.pop("settings", {}))
    return Step(scenario=scenario, tests=tests, **fields)


_FILES = (tomllib.loads(path.read_text(encoding="utf-8")) for path in sorted((ASSETS / "lessons").glob("*.toml")))
LESSONS = {each["key"]: Lesson(each["key"], each["title"], tuple(map(_step, each["steps"]))) for each in _FILES}
