"""The lessons, read from assets/lessons. They hold words and settings; every table and picture is computed."""

import tomllib
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from lwfcore.classroom.examples import example
from lwfcore.resources import ASSETS
from lwfcore.scenario import Scenario


@dataclass(frozen=True)
class Step:
    """One part of a lesson."""

    title: str
    text: str
    task: str
    view: Literal["separation", "equivalence", "player", "lockstep", "compare", "census"]
    scenario: Scenario
    controls: list[str] = field(default_factory=list)
    """Any of 'algorithm', 'rule', 'order 1' and 'order 2'."""
    algorithms: list[str] = field(default_factory=lambda: ["opc", "spc"])
    sets: dict[str, list[str]] = field(default_factory=dict)
    """For the separation view: A, B and S."""
    start: dict[str, Any] = field(default_factory=dict)
    """For the player: where it opens."""
    skeletons: bool = False


@dataclass(frozen=True)
class Lesson:
    """A few short steps on one idea."""

    key: str
    title: str
    steps: tuple[Step, ...]


def _read(text: str) -> Lesson:
    fields = tomllib.loads(text)
    steps = []
    for step in fields["steps"]:
        scenario = replace(example(step.pop("example")), **step.pop("settings", {}))
        steps.append(Step(scenario=scenario, **step))
    return Lesson(fields["key"], fields["title"], tuple(steps))


_FILES = sorted((ASSETS / "lessons").glob("*.toml"))
LESSONS = {lesson.key: lesson for lesson in (_read(path.read_text(encoding="utf-8")) for path in _FILES)}
