"""CKES (Peña, Sonntag and Nielsen 2014): add and remove edges by tests on boundaries, moving among equivalent graphs.

The boundary bd(y) holds y's parents and neighbours. In place of faithfulness it assumes only composition: what is
independent of each of two sets is independent of both together.
"""

from collections.abc import Iterator
from functools import cache
from random import Random

from lwfcore.errors import SettingError
from lwfcore.graph import Graph, pair, pattern
from lwfcore.graph.merging import with_most_lines
from lwfcore.graph.model import reach
from lwfcore.independence import Answer, IndependenceTest
from lwfcore.learning.asking import Asker, strength, tested
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.result import Result
from lwfcore.learning.settings import Settings
from lwfcore.learning.trace import Phase, Step
from lwfcore.learning.trace.events import Names
from lwfcore.phrases import listing

Answers = dict[str, dict[str, Answer]]
"""For each y and x, the test of x ⊥ y given the boundary of y without x."""
PATIENCE = 40
"""The search ends once this many draws in a row from the equivalence class have allowed no step."""
LOOK_SECONDS = 6e-7
"""Drawing a graph and looking it over costs about this times p × (p + its edges + 20)."""
OPENING = (
    "A node's boundary is its parents and neighbours. An edge goes if its ends are independent given the rest of the "
    "boundary, and one comes if they are dependent given the boundary."
)
STOPPED = (
    "The result is partial: the budget ran out before CKES had finished, so edges may be missing or spurious. Raise "
    "the budget, or lower alpha."
)


def learn(test: IndependenceTest, order: Names, settings: Settings) -> Result:
    """Take steps from the empty graph, until no graph that is drawn from its class allows one.

    >>> import lwfcore
    >>> lwfcore.learn(lwfcore.Oracle(Graph(arrows=["ac", "bc"])), algorithm="ckes").pattern
    <Graph a -> c, b -> c>
    """
    if settings.knowledge:
        raise SettingError(
            "CKES can't use knowledge, since it must be free to move among equivalent graphs; drop the knowledge, or "
            "use another algorithm."
        )
    search, rng = _Search(test, order, settings), Random(0)
    graph, steps, stops = Graph(order), list[Step](), tuple[str, ...]()
    try:
        while found := next(search.options(graph, rng), None):
            member, step = found
            steps += [*_moved(graph, member), step]
            graph = _after(member, step)
    except OverBudgetError:
        stops = (STOPPED,)
    phases = [Phase("Add and remove edges", steps, OPENING, "search")]
    graph = Graph(test.names, graph.arrows, graph.lines)
    return Result(test, settings, order, graph, phases, untestable=search.ask.untestable, partial_notes=stops)


class _Search:
    def __init__(self, test: IndependenceTest, order: Names, settings: Settings) -> None:
        self.order, self.depth = order, settings.depth(len(order))
        self.ask = Asker(test, settings.alpha, Budget(settings.budget))
        self.answers = cache(self._answers)
        self.reached = set[Graph]()
        """The classes that removals have led to. Tests that err could otherwise send the search round for ever."""

    def options(self, graph: Graph, rng: Random) -> Iterator[tuple[Graph, Step]]:
        """The steps that the graph allows, and then those that equivalent ones do."""
        for member in _members(graph, rng):
            self.ask.budget.charge(LOOK_SECONDS * len(self.order) * (len(self.order) + len(member.pairs) + 20))
            answers = {y: self.answers(y, _boundary(member, y)) for y in self.order}
            for step in self._removals(member, answers):
                if (found := pattern(_after(member, step))) not in self.reached:
                    self.reached.add(found)
                    yield member, step
            if addition := self._addition(member, answers):
                yield member, addition

    def _answers(self, y: str, boundary: Names) -> dict[str, Answer]:
        queries = ((x, y, tuple(w for w in boundary if w != x)) for x in self.order if x != y)
        answers = self.ask.all(query for query in queries if len(query[2]) <= self.depth)
        return {x: answer for (x, _, _), answer in answers.items()}

    def _removals(self, graph: Graph, answers: Answers) -> Iterator[Step]:
        """The weakest first. A line must be needless from both its ends."""
        edges = ((x, y) for y in self.order for x in _boundary(graph, y) if x in answers[y])
        needless = [(x, y) for x, y in edges if answers[y][x].independent]
        for x, y in sorted(needless, key=lambda ends: strength(answers[ends[1]][ends[0]])):
            if (x, y) in graph.arrows:
                yield self._step(graph, x, None, y, f"so {x} → {y} is removed")
            elif (y, x) in needless:
                yield self._step(graph, x, None, y, f"and the test from {x}'s side agrees, so {x} – {y} is removed")

    def _addition(self, graph: Graph, answers: Answers) -> Step | None:
        """The strongest dependence that an edge can account for without making a partially directed cycle."""
        after = cache(lambda y: reach([y], lambda node: graph.children[node] | graph.neighbours[node]))
        dependent = ((x, y, a) for y in self.order for x, a in answers[y].items() if a.independent is False)
        wanted = {(x, y): strength(answer) for x, y, answer in dependent if x not in graph.adjacent[y]}
        for x, y in sorted(wanted, key=lambda ends: -wanted[ends]):
            if x not in after(y):
                kind, sign = ("-", "–") if (y, x) in wanted and y not in after(x) else ("->", "→")
                return self._step(graph, x, kind, y, f"so {x} {sign} {y} is added")
            if graph.component_of[x] == graph.component_of[y]:
                return self._step(graph, x, "-", y, f"so {x} – {y} is added")
        return None

    def _step(self, graph: Graph, x: str, kind: str | None, y: str, outcome: str) -> Step:
        given = tuple(w for w in _boundary(graph, y) if w != x)
        answer = self.ask(x, y, given)
        return Step(f"{tested((x, y, given), answer, self.ask.alpha)}, {outcome}.", ((x, kind, y),), given, answer)


def _boundary(graph: Graph, y: str) -> Names:
    return tuple(sorted(graph.parents[y] | graph.neighbours[y]))


def _members(graph: Graph, rng: Random) -> Iterator[Graph]:
    """The graph, and then others of its class. Feasible merges lead to the largest, and feasible splits on to any."""
    yield graph
    yield (largest := with_most_lines(graph))
    for _ in range(PATIENCE if largest.lines else 0):
        member: Graph = largest
        for _ in range(rng.randint(1, len(graph.nodes))):
            member = _split(member, rng)
        yield member


def _split(graph: Graph, rng: Random) -> Graph:
    """Make a random connected part of a chain component come after the rest, if that split is feasible."""
    if not (joined := [node for node in graph.nodes if graph.neighbours[node]]):
        return graph
    lower = {first := rng.choice(joined)}
    for _ in range(rng.randrange(len(graph.components[graph.component_of[first]]) - 1)):
        lower.add(rng.choice([u for u in joined if u not in lower and not lower.isdisjoint(graph.neighbours[u])]))
    cut = [(u, w) for w in lower for u in graph.neighbours[w] - lower]
    meeting, parents = {u for u, _ in cut}, {u for w in lower for u in graph.parents[w]}
    if not all(meeting - {u} <= graph.neighbours[u] and parents <= graph.parents[u] for u in meeting):
        return graph
    return Graph(graph.nodes, [*graph.arrows, *cut], graph.lines - {pair(*ends) for ends in cut})


def _after(graph: Graph, step: Step) -> Graph:
    ((x, kind, y),) = step.edges
    arrows, lines = graph.arrows - {(x, y)}, graph.lines - {pair(x, y)}
    return Graph(graph.nodes, [*arrows, *[(x, y)] * (kind == "->")], [*lines, *[(x, y)] * (kind == "-")])


def _moved(graph: Graph, member: Graph) -> list[Step]:
    """The move to an equivalent graph as a step, if there was one."""
    changed = sorted((member.arrows - graph.arrows) | (member.lines - graph.lines))
    spelt = listing(map(member.spell, changed), 4)
    sentence = f"No edge can come or go, so CKES moves to an equivalent graph, which has {spelt}."
    return [Step(sentence, tuple((u, member.edge(u, w), w) for u, w in changed))] if changed else []
