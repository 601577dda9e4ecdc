"""The IC-like algorithm (Studený 1997), which the paper sets out to replace: every pair is tested given every set."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from lwfcore.checkpoints import cached_property
from lwfcore.graph import Complex, Graph, Pair, pair
from lwfcore.independence import Answer, IndependenceTest
from lwfcore.learning.asking import Asker, Query, every_set, tested
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.result import Result
from lwfcore.learning.settings import Settings
from lwfcore.learning.trace import Phase, Step
from lwfcore.learning.trace.events import Names
from lwfcore.phrases import count, listing

PATH_SECONDS = 5e-6
SKELETON = "Test each pair given every set of the other nodes. An edge stays only if no set separates its ends."
COMPLEXES = (
    "Go through the chordless paths u – w – … – z – v, the shortest first. One is a complex if no set that separates "
    "u and v holds w or z."
)
STOPPED = (
    "The result is partial: the budget ran out before IC had tried every set and every path, so some edges may be "
    "spurious, and some arrows missing. Raise the budget, or set max_depth."
)


@dataclass(frozen=True, eq=False, repr=False)
class IcResult(Result):
    """A `Result` whose separating sets are those of the steps that removed edges."""

    @cached_property
    def separating_sets(self) -> Mapping[Pair, Names]:
        """For each separated pair, its smallest set."""
        steps = (step for step in self.phases[0] if isinstance(step, Step) and step.edges and step.answer)
        return {pair(step.edges[0][0], step.edges[0][2]): step.given for step in steps}


def learn(test: IndependenceTest, runs: Sequence[tuple[Names, Settings]]) -> list[IcResult]:
    """IC never reads the ordering, so one run serves them all.

    >>> import lwfcore
    >>> lwfcore.learn(lwfcore.Oracle(Graph(arrows=["ac", "bd"], lines=["cd"])), algorithm="ic").pattern
    <Graph a -> c, b -> d, c - d>
    """
    run = _Run(test, settings := runs[0][1])
    try:
        run.find_skeleton()
        run.find_complexes()
        stops: tuple[str, ...] = ()
    except OverBudgetError:
        stops = (STOPPED,)
    run.obey_knowledge()
    phases = [
        Phase("Test every pair given every set", run.skeleton_steps, SKELETON, "skeleton"),
        Phase("Find complexes, the shortest first", run.complex_steps, COMPLEXES, "complexes"),
    ]
    result = IcResult(test, settings, (), run.graph, phases, start="complete", conflicts=tuple(sorted(run.conflicts)))
    return [replace(result, order=order, untestable=run.ask.untestable, partial_notes=stops) for order, _ in runs]


class _Run:
    def __init__(self, test: IndependenceTest, settings: Settings) -> None:
        self.nodes, self.settings, self.knowledge = sorted(test.names), settings, settings.knowledge
        self.ask = Asker(test, settings.alpha, Budget(settings.budget))
        self.arrows, self.lines = set[Pair](), set(combinations(self.nodes, 2)) - self.knowledge.forbidden
        self.conflicts = set[Pair]()
        self.connecting: dict[Pair, set[str]] = {}
        """For each separated pair, the nodes that are in none of its separating sets."""
        forbidden = sorted(self.knowledge.forbidden)
        self.skeleton_steps = [
            Step(f"Your knowledge allows no edge between {u} and {v}.", ((u, None, v),)) for u, v in forbidden
        ]
        self.complex_steps = list[Step]()

    @property
    def graph(self) -> Graph:
        return Graph(self.ask.test.names, self.arrows, self.lines)

    def find_skeleton(self) -> None:
        depth = self.settings.depth(len(self.nodes) - 2)
        for u, v in (ends for ends in combinations(self.nodes, 2) if ends not in self.knowledge.required):
            answers = self.ask.all(every_set(u, v, self.nodes, depth))
            separating = [query for query, answer in answers.items() if answer.independent]
            if (u, v) in self.lines:
                self._keep_or_remove(u, v, answers, separating)
            if separating:  # under max_depth, a set of the largest size must still be tried with a node added
                answers = self.ask.all(every_set(u, v, self.nodes, depth + 1))
                held = {
                    verdict: {w for (_, _, given), a in answers.items() if a.independent is verdict for w in given}
                    for verdict in (True, False)
                }
                self.connecting[u, v] = held[False] - held[True]  # untestable sets alone orient nothing

    def find_complexes(self) -> None:
        for length in range(1, len(self.nodes) - 1):
            graph = self.graph  # each length reads the graph as the last one left it
            found = [
                path
                for (u, v), connecting in self.connecting.items()
                for path in self._paths(graph, (u,), v, length)
                if {path[1], path[-2]} <= connecting
            ]
            wanted = {arrow for path in found for arrow in _ends(path) if "->" in self.knowledge.options(*arrow)}
            self.conflicts |= {pair(u, w) for u, w in wanted if (w, u) in wanted}
            for path in found:
                arrows = [each for each in _ends(path) if each in wanted and pair(*each) not in self.conflicts]
                self._orient(arrows, _complex_words(path, arrows))

    def obey_knowledge(self) -> None:
        for u, w in sorted(way for ends in self.lines for way in (ends, ends[::-1])):
            if self.knowledge.options(u, w) == {"->"}:
                self._orient([(u, w)], f"Your knowledge makes {u} – {w} the arrow {u} → {w}.")

    def _keep_or_remove(self, u: str, v: str, answers: Mapping[Query, Answer], separating: Sequence[Query]) -> None:
        sets = count(len(answers), "set")
        if separating:
            self.lines.remove((u, v))
            words = tested(first := separating[0], answers[first], self.settings.alpha)
            sentence = f"{words}, so {u} – {v} is removed ({len(separating):,} of {sets} would do)."
            step = Step(sentence, ((u, None, v),), first[2], answers[first])
        else:
            sentence = f"Of {sets}, none separates {u} and {v}, so {u} – {v} stays."
            step = Step(sentence, cells=(f"{u} – {v} stays",), about=(u, v))
        self.skeleton_steps.append(step)

    def _paths(self, graph: Graph, path: Names, v: str, length: int) -> Iterator[Complex]:
        """The chordless ways on to v with so many inner nodes, along lines, whose end edges don't point outward."""
        self.ask.budget.charge(PATH_SECONDS)
        last = path[-1]
        if len(path) > length:
            if v in graph.neighbours[last] | graph.parents[last]:
                yield (*path, v)
        elif v not in graph.adjacent[last]:
            for w in sorted(graph.neighbours[last] | (graph.children[last] if len(path) == 1 else set())):
                if w not in path and graph.adjacent[w].isdisjoint(path[:-1]):
                    yield from self._paths(graph, (*path, w), v, length)

    def _orient(self, arrows: Sequence[Pair], sentence: str) -> None:
        self.arrows.update(arrows)
        self.lines.difference_update(pair(*arrow) for arrow in arrows)
        self.complex_steps.append(Step(sentence, tuple((u, "->", w) for u, w in arrows)))


def _ends(path: Complex) -> tuple[Pair, Pair]:
    return (path[0], path[1]), (path[-1], path[-2])


def _complex_words(path: Complex, arrows: Sequence[Pair]) -> str:
    u, *inner, v = path
    held = " or ".join(dict.fromkeys((inner[0], inner[-1])))
    words = f"No set that separates {u} and {v} holds {held}, so {u} → {' – '.join(inner)} ← {v} is a complex"
    barred = listing(f"{a} → {b}" for a, b in _ends(path) if (a, b) not in arrows)
    return f"{words}, but another complex or your knowledge rules out {barred}." if barred else f"{words}."
