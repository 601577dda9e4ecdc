"""The home page's two demonstrations. Neither touches the shared scenario."""

from lwfcore.classroom.examples import example
from lwfcore.drawing.picture import difference_marks, draw
from lwfcore.drawing.slides import Panel, Slide
from lwfcore.graph import pattern
from lwfcore.learning import ALGORITHMS
from lwfcore.phrases import listing
from pages.components import controls, pictures, state
from pages.components.frame import part
from pages.components.lab.differences import differences_of
from pages.components.lab.stories import story_of
from pages.components.subject import Subject
from pages.components.text import say
from pages.components.widgets import below, board, ordering

_SLOT = "home"
_FAULTS = {"extra": "a false edge", "missing": "no edge", "turned": "the wrong direction"}


@part
def sample() -> None:
    """A simulated sample, learned by OPC and SPC under an ordering that can be dragged."""
    scenario = state.kept(_SLOT, example("diaries"))
    subject, truth = Subject.of(_SLOT, scenario), pattern(scenario.graph)
    with controls.bar("home"):
        ordering(subject, 0, "Drag the columns", tools=True)
        hint = "Try sleep first. " if scenario == example("diaries") else ""
        picked = f"We picked this simulated sample of {scenario.n} rows: in most, the order changes no edge."
        say(scenario.warning or hint + picked, "quiet")
    panels = [Panel(draw(scenario.graph, scenario.positions), "The true graph")]
    for algorithm in ("opc", "spc"):
        learned = subject.result(algorithm, scenario.orders[0]).pattern
        marks = difference_marks(learned, truth)
        faults = listing(f"{_FAULTS[mark]}, {u} – {v}" for (u, v), mark in marks.items())
        title = f"{ALGORITHMS[algorithm].label}, in this order"
        panels.append(Panel(draw(learned, scenario.positions, marks), title, faults or "the true graph"))
    board(panels, key="home", height=below(400, 240), columns=3)
    slide = Slide("One sample, two algorithms", f"The ordering is {', '.join(scenario.orders[0])}.", tuple(panels))
    pictures.offer_slide("The three graphs", "one-sample", slide)


def example_1() -> None:
    """The button that tells the paper's Example 1 on the stage."""
    subject = Subject.of("example-1", example("example-1"))
    first, *_ = differences_of(subject, subject.plan.compared)
    slides = story_of(subject, first)
    pictures.stage_button("Play Example 1", slides, key="example-1")
    pictures.offer_story("The slides of Example 1, as PDF", "example-1", lambda: slides)
