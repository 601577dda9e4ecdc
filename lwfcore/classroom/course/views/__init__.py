"""The views that a part can put beside its words. Each turns a state into scenes, which the student steps through."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from lwfcore.classroom.course.dials import State
from lwfcore.classroom.course.lessons import Part
from lwfcore.classroom.course.scenes import Scene
from lwfcore.classroom.course.views import graphs, learners, runs, samples


@dataclass(frozen=True)
class View:
    """How a view is drawn, and what a lesson file must and may give it."""

    scenes: Callable[[Part, State], list[Scene]]
    source: Literal["graph", "sample", "matrix", ""] = "graph"
    """What it is drawn from: any scenario, one with a Gaussian sample, a published matrix, or nothing."""
    controls: tuple[str, ...] = ()
    """Those that it always has."""
    offers: tuple[str, ...] = ()
    """Those that a part may ask for."""
    needs: tuple[str, ...] = ()
    """The fields that it can't do without."""
    reads: tuple[str, ...] = ()
    """The other fields that mean something to it."""
    solved: Callable[[Part, State], Scene] | None = None
    """What takes its place after the right answer."""


_OF_RUNS = ("controls", "algorithms", "skeletons")
_OF_ORDERINGS = (*_OF_RUNS, "first", "edge")
VIEWS = {
    "graph": View(graphs.plain, reads=("caption", "beside")),
    "ancestral": View(graphs.query, needs=("ends",), reads=("given",), solved=graphs.ancestral),
    "moral": View(graphs.moralising),
    "separation": View(graphs.separating, controls=("given",), needs=("ends",), reads=("given", "avoid")),
    "pattern": View(graphs.with_pattern, controls=("edges",)),
    "equivalence": View(graphs.with_largest, controls=("edges",)),
    "steps": View(
        runs.steps,
        offers=("algorithm", "rule", "played", "order"),
        reads=(*_OF_ORDERINGS, "phases", "shows", "table", "ends"),
    ),
    "compare": View(runs.compare, offers=("algorithm", "rule", "order"), reads=_OF_ORDERINGS),
    "census": View(runs.census, offers=("algorithm", "rule"), reads=_OF_RUNS),
    "test": View(samples.one_sample, "sample", controls=("test", "n", "alpha"), needs=("tests",)),
    "errors": View(samples.many_samples, "sample", controls=("n", "alpha"), needs=("tests",)),
    "real": View(samples.survey, "matrix", controls=("alpha",), reads=("caption",)),
    "checks": View(samples.checks, "matrix"),
    "bars": View(samples.bars, "", needs=("bars",), reads=("caption",)),
    "learners": View(learners.side_by_side, "sample", reads=("algorithms",)),
}
