"""What a lesson holds: words and settings. Every table and picture is computed from them."""

from dataclasses import dataclass

from lwfcore.drawing.picture import Picture
from lwfcore.independence import Judgment
from lwfcore.scenario import Plan


@dataclass(frozen=True, eq=False)
class Part:
    """One screen of a lesson. docs/lesson-files.md says what each field means."""

    source: str
    """Where it was read from, for errors."""
    id: str
    title: str
    text: str
    task: str
    hint: str
    why: str
    view: str
    plan: Plan | None = None
    """A scenario, unless the data is that of a published `matrix`, or the view needs none."""
    matrix: str = ""
    aside: str = ""
    optional: bool = False
    options: tuple[str, ...] = ()
    answer: str = ""
    goal: str = ""
    controls: tuple[str, ...] = ()
    algorithms: tuple[str, ...] = ("opc", "spc")
    skeletons: bool = False
    phases: tuple[str, ...] = ()
    shows: str = "changes"
    table: bool = False
    beside: tuple[str, Picture] | None = None
    ends: tuple[str, ...] = ()
    given: tuple[str, ...] = ()
    avoid: tuple[str, ...] = ()
    edge: tuple[str, ...] = ()
    first: str = ""
    tests: tuple[Judgment, ...] = ()
    bars: tuple[tuple[str, float, str], ...] = ()
    caption: str = ""


@dataclass(frozen=True, eq=False)
class Lesson:
    """A few short parts on one idea."""

    key: str
    title: str
    parts: tuple[Part, ...]
