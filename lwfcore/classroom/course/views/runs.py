"""Views of an algorithm at work: one run step by step, two orderings side by side, and every ordering."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import permutations

from lwfcore.classroom.course.dials import State
from lwfcore.classroom.course.lessons import Part
from lwfcore.classroom.course.scenes import Panel, Scene, graph_panel, table_panel
from lwfcore.drawing.picture import difference_marks, draw
from lwfcore.drawing.results import rival_marks, vote_marks
from lwfcore.drawing.stills import step_picture
from lwfcore.errors import SettingError
from lwfcore.graph import Graph, Pair, differing_pairs, pattern
from lwfcore.learning import Result, learn_all
from lwfcore.phrases import count, listing, sentence
from lwfcore.player import Film, film
from lwfcore.player.frames import Frame, Section, View
from lwfcore.scenario import Scenario

SHOWS = ("changes", "paper", "all")
TABLE_ROWS = 4
MOST_OUTCOMES = 3


def steps(part: Part, state: State) -> list[Scene]:
    """A run's chosen steps, beside the true graph."""
    scenario = state.scenario
    (result,) = _runs(scenario, [scenario.order])
    whole = film(result, scenario.graph, skeleton_only=part.skeletons)
    chosen = list(_chosen(part, whole))
    if not chosen:
        phases = listing(section.key for section in whole.sections[1:-1])
        raise SettingError(f"Its 'phases' and 'shows' leave no step to show. This run has {phases}.")
    truth = graph_panel("The true graph", draw(scenario.graph, scenario.positions))

    def panels(number: int, section: Section) -> list[Panel]:
        picture = step_picture(whole, number, scenario.positions)
        shown = [graph_panel(sentence(result.settings.method.label), picture, ", ".join(result.order)), truth]
        if part.table:
            rows = [_row(part, frame) for at, own, frame in chosen if own is section and at <= number]
            head = section.paper_columns if part.shows == "paper" and section.paper_columns else section.columns
            shown.append(table_panel(section.title, head, list(filter(None, rows))[-TABLE_ROWS:], TABLE_ROWS))
        return shown

    first = chosen[0][1] if part.phases else whole.sections[1]
    start = sum(len(section.frames) for section in whole.sections[: whole.sections.index(first)])
    scenes = [Scene(panels(start, first), f"{first.title}.", "It starts from this graph.")]
    for number, section, frame in chosen:
        lead = "" if part.table else f"{section.title}."
        if frame.wrong:
            scenes.append(Scene(panels(number, section), lead, f"{frame.sentence} ⚠ {frame.wrong}", "warning"))
        else:
            scenes.append(Scene(panels(number, section), lead, frame.sentence))
    return scenes


def compare(part: Part, state: State) -> list[Scene]:
    """What the two orderings give."""
    scenario = state.scenario
    results = _runs(scenario, scenario.orders)
    graphs = [_answer(part, result)[0] for result in results]
    titles = "Order 1", "Your ordering" if "order" in part.controls else "Order 2"
    panels = [
        graph_panel(title, draw(graph, scenario.positions, rival_marks(graph, rival)), ", ".join(order))
        for title, order, graph, rival in zip(titles, scenario.orders, graphs, graphs[::-1], strict=True)
    ]
    differing = listing(f"{u} – {v}" for u, v in sorted(differing_pairs(*graphs)))
    text = f"the {_noun(part)}s differ at {differing}." if differing else f"both give the same {_noun(part)}."
    return [Scene(panels, f"{sentence(results[0].settings.method.label)}:", text)]


def census(part: Part, state: State) -> list[Scene]:
    """The commonest answers over every ordering, marked against the truth. A lone one has the truth beside it."""
    scenario = state.scenario
    results = _runs(scenario, list(permutations(scenario.nodes)))
    answers = Counter(_answer(part, result) for result in results)
    truth = scenario.graph.skeleton() if part.skeletons else pattern(scenario.graph)
    panels = []
    for (graph, doubts), times in answers.most_common(MOST_OUTCOMES):
        picture = draw(graph, scenario.positions, difference_marks(graph, truth) | dict(doubts))
        panels.append(graph_panel(f"{times} of {len(results)} orderings", picture))
    if len(panels) == 1:
        panels.append(graph_panel(f"The true {_noun(part)}", draw(truth, scenario.positions)))
    text = f"gives {count(len(answers), _noun(part))} in the {len(results)} orderings."
    if len(answers) > MOST_OUTCOMES:
        text += f" These are the {MOST_OUTCOMES} commonest."
    return [Scene(panels, sentence(results[0].settings.method.label), text)]


def _runs(scenario: Scenario, orders: Sequence[Sequence[str]]) -> list[Result]:
    results = learn_all(scenario.test(), [scenario.algorithm], orders, scenario.settings())[0]
    if any(result.partial for result in results):
        raise SettingError("A run on it doesn't finish within the work budget; use a smaller graph.")
    return results


def _chosen(part: Part, whole: Film) -> Iterator[tuple[int, Section, Frame]]:
    """The frames that a part shows, each with its number in the film. A section's introduction is left out."""
    placed = ((section, place, frame) for section in whole.sections for place, frame in enumerate(section.frames))
    for number, (section, place, frame) in enumerate(placed):
        wanted = {
            "changes": bool(frame.changes),
            "paper": View.PAPER in frame.views,
            "all": View.UNFOLDED in frame.views,
        }[part.shows]
        is_asked_about = bool(part.ends) and frame.pair == part.ends and View.UNFOLDED in frame.views
        if place and (not part.phases or section.key in part.phases) and (wanted or is_asked_about):
            yield number, section, frame


def _row(part: Part, frame: Frame) -> tuple[str, ...]:
    return frame.paper_row if part.shows == "paper" and frame.paper_row else frame.row


def _answer(part: Part, result: Result) -> tuple[Graph, frozenset[tuple[Pair, str]]]:
    """The graph that a run gives, and the marks of the edges whose direction is in doubt."""
    if part.skeletons:
        return result.skeleton, frozenset()
    return result.pattern, frozenset(vote_marks(result).items())


def _noun(part: Part) -> str:
    return "skeleton" if part.skeletons else "pattern"
