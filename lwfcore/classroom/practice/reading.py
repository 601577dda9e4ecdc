"""Questions on separation, equivalence and the skeleton, which the true graph answers."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from lwfcore.classroom.editing import edited
from lwfcore.classroom.practice.question import Answer, Dice, Feedback, NoCaseError, Question, choice
from lwfcore.classroom.reasons import Figure, query_marks, separation, with_complexes
from lwfcore.drawing.picture import draw
from lwfcore.graph import Graph, c_separated, complexes, markov_equivalent, minimal_separator, pattern
from lwfcore.learning import learn_with
from lwfcore.phrases import braces, listing, statement
from lwfcore.scenario import Scenario

Query = tuple[str, str, tuple[str, ...]]
YES_NO = ("Yes", "No")


def _one_given(scenario: Scenario, dice: Dice) -> Question:
    return _separates(scenario, dice, list(_queries(scenario.graph, 1)))


def _two_given(scenario: Scenario, dice: Dice) -> Question:
    """Where it can be, a query whose answer turns on one member of its set."""
    graph, every = scenario.graph, list(_queries(scenario.graph, 2))
    turning = [(u, v, s) for u, v, s in every if len({c_separated(graph, u, v, part) for part in (s, *s)}) == 2]
    return _separates(scenario, dice, turning or every)


def _separates(scenario: Scenario, dice: Dice, queries: list[Query]) -> Question:
    u, v, given = dice.balanced(queries, lambda query: c_separated(scenario.graph, *query))
    found = separation(scenario.graph, scenario.positions, [u], [v], given)
    prompt, why = f"Does {braces(given)} separate {u} from {v}?", f"{found.claim} {found.reason}"
    return choice("Separation", prompt, _asked(scenario, u, v, given), YES_NO, not found.separated, why, found.figures)


def _find_a_separator(scenario: Scenario, dice: Dice) -> Question:
    graph, every = scenario.graph, list(_queries(scenario.graph, 0))
    u, v, _ = dice.pick([query for query in every if not c_separated(graph, *query)] or every)
    solution = sorted(minimal_separator(graph, u, v))

    def judge(answer: Answer) -> Feedback:
        found = separation(graph, scenario.positions, [u], [v], sorted(answer))
        spare = [w for w in sorted(answer) if found.separated and c_separated(graph, u, v, set(answer) - {w})]
        text = f"{found.claim} {found.reason}" + (f" But it does so without {spare[0]} too." if spare else "")
        return Feedback(found.separated and not spare, text, found.figures)

    prompt = f"Find a set that separates {u} from {v}, with no member to spare."
    others = tuple(node for node in graph.nodes if node not in (u, v))
    return Question("Separation", prompt, _asked(scenario, u, v, ()), "set", others, solution, judge)


def _arrows_of_the_pattern(scenario: Scenario, dice: Dice) -> Question:
    graph, found = scenario.graph, pattern(scenario.graph)
    if not graph.pairs:
        raise NoCaseError
    right = dice.pick(range(min(4, len(found.arrows) + 1)))
    options = (str(len(found.arrows) - right + place) for place in range(4))
    why = f"Only the arrows of complexes stay. Here: {_complexes(graph)}."
    drawn = tuple((title, with_complexes(g, scenario.positions)) for title, g in (("Graph", graph), ("Pattern", found)))
    figures = (("The chain graph", draw(graph, scenario.positions)),)
    return choice("Equivalence", "How many arrows does this graph's pattern have?", figures, options, right, why, drawn)


def _equivalent(scenario: Scenario, dice: Dice) -> Question:
    graph = scenario.graph
    edits = (edited(graph, *edge) for u, v in sorted(graph.pairs) for edge in ((u, v, "->"), (v, u, "->"), (u, v, "-")))
    others = [other for other in edits if other != graph and not other.has_cycle]
    other = dice.balanced(others, lambda other: markov_equivalent(graph, other))
    same, both = markov_equivalent(graph, other), (("First graph", graph), ("Second graph", other))
    why = f"They have the same skeleton, and the same complexes: {_complexes(graph)}."
    if not pattern(graph).arrows:
        why = "They have the same skeleton, and neither has a complex."
    if not same:
        why = f"Their complexes differ. The first has {_complexes(graph)}. The second has {_complexes(other)}."
    prompt = "One edge differs. Do the two graphs state the same independences?"
    figures = tuple((title, draw(each, scenario.positions)) for title, each in both)
    drawn = tuple((title, with_complexes(each, scenario.positions)) for title, each in both)
    return choice("Equivalence", prompt, figures, YES_NO, not same, why, drawn)


def _level(scenario: Scenario, dice: Dice) -> Question:
    """Only of pairs whose level is the size of their smallest separator, which a student can find from the graph."""
    graph, sets = scenario.graph, learn_with(scenario.test(), scenario.settings("opc")).separating_sets
    gaps = [(u, v, s) for (u, v), s in sorted(sets.items()) if not _separable(graph, u, v, len(s))]
    cases = [(u, v, s, min(len(s), 2)) for u, v, s in gaps] + [(u, v, (), 3) for u, v in sorted(graph.pairs)]
    u, v, given, right = dice.balanced(cases, lambda case: case[-1])
    found = separation(graph, scenario.positions, [u], [v], given)
    why = f"{found.claim} {found.reason}{' No smaller set does.' * bool(given)} So it goes at level {len(given)}."
    drawn: tuple[Figure, ...] = found.figures
    if right == 3:
        why = f"{u} and {v} are adjacent in the true graph, so no set separates them."
        drawn = (("The true graph", draw(graph, scenario.positions, {(u, v): "test"})),)
    prompt = f"OPC starts with every pair joined, and its tests are perfect. When does {u} – {v} go?"
    options = "At level 0", "At level 1", "At level 2 or later", "Never"
    return choice("The skeleton", prompt, _asked(scenario, u, v, ()), options, right, why, drawn)


def _one_test(scenario: Scenario, dice: Dice) -> Question:
    graph = scenario.graph
    u, v, given = dice.balanced(_queries(graph, 1, adjacent=True), lambda query: c_separated(graph, *query))
    alpha, says = dice.pick([0.01, 0.05, 0.1]), dice.pick([True, False])
    p = alpha * dice.pick([1.5, 3, 6] if says else [0.1, 0.3, 0.7])
    found = separation(graph, scenario.positions, [u], [v], given)
    verdict = "is at least α, so it says “independent” and the edge goes" if says else "is below α, so the edge stays"
    why = f"p {verdict}. In truth, {found.claim} {found.reason}"
    prompt = (
        f"On a sample, the test of {statement(u, v, given)} gives p = {p:.2g}, and α = {alpha:g}. "
        f"What does it do to {u} – {v}, and is the test right?"
    )
    options = "Removes it, rightly", "Removes it, wrongly", "Leaves it, rightly", "Leaves it, wrongly"
    right = 2 * (not says) + (says != found.separated)
    return choice("The skeleton", prompt, _asked(scenario, u, v, given), options, right, why, found.figures)


def _queries(graph: Graph, size: int, *, adjacent: bool = False) -> Iterator[Query]:
    """Each pair with each set of a size. Adjacent pairs come too if asked for."""
    for u, v in combinations(graph.nodes, 2):
        if adjacent or not graph.edge(u, v):
            yield from ((u, v, s) for s in combinations([w for w in graph.nodes if w not in (u, v)], size))


def _separable(graph: Graph, u: str, v: str, below: int) -> bool:
    """Whether a set of under so many nodes separates a pair."""
    others = [w for w in graph.nodes if w not in (u, v)]
    return any(c_separated(graph, u, v, s) for size in range(below) for s in combinations(others, size))


def _asked(scenario: Scenario, u: str, v: str, given: Sequence[str]) -> tuple[Figure]:
    return (("The true graph", draw(scenario.graph, scenario.positions, node_marks=query_marks([u], [v], given))),)


def _complexes(graph: Graph) -> str:
    return listing(map(graph.spell, complexes(graph))) or "none"


KINDS: dict[str, Callable[[Scenario, Dice], Question]] = {
    "separation by one node": _one_given,
    "separation by two nodes": _two_given,
    "finding a separator": _find_a_separator,
    "counting the pattern's arrows": _arrows_of_the_pattern,
    "equivalence of two graphs": _equivalent,
    "the level at which an edge goes": _level,
    "reading one test": _one_test,
}
