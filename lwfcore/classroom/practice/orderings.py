"""Questions on order dependence. Each is one level of a run, scripted like the paper's Example 1."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import combinations, permutations

from lwfcore.checkpoints import cached_property
from lwfcore.classroom.practice.question import Answer, Dice, Feedback, NoCaseError, Question, choice
from lwfcore.classroom.reasons import Figure
from lwfcore.drawing.picture import Positions, draw
from lwfcore.graph import Graph, Pair, c_separated, pair
from lwfcore.independence import Judgment, Scripted
from lwfcore.learning import Result, Settings, learn_all
from lwfcore.learning.trace import TableRow
from lwfcore.phrases import braces, listing
from lwfcore.scenario import Scenario

TOPIC = "Order dependence"
ORDERINGS = 16
MOST_TRIES = 30
"""After this many puzzles in which the ordering makes no difference, a graph is taken to have none."""
Order = tuple[str, ...]


@dataclass(frozen=True)
class Puzzle:
    """The graph that a level starts from, and the only tests that say "independent" from then on."""

    start: Graph
    positions: Positions
    judgments: tuple[Judgment, ...]
    target: Pair
    """An edge that OPC removes under some orderings only."""
    orders: list[Order] = field(repr=False)

    def runs(self, orders: Sequence[Sequence[str]], algorithm: str = "opc") -> list[Result]:
        """The real algorithm's runs. Level 0 is scripted to leave the puzzle's graph."""
        gaps = (Judgment(u, v) for u, v in combinations(self.start.nodes, 2) if not self.start.edge(u, v))
        test = Scripted(self.start.nodes, [*gaps, *self.judgments])
        return learn_all(test, [algorithm], orders, Settings(max_depth=self.level))[0]

    def like(self, order: Sequence[str]) -> Order:
        """One ordering for all those that give the same run: only the ends of a judgment can remove an edge."""
        ends = {name for judgment in self.judgments for name in (judgment.u, judgment.v)}
        return *(name for name in order if name in ends), *(name for name in self.start.nodes if name not in ends)

    @property
    def level(self) -> int:
        """The size of the sets."""
        return len(self.judgments[0].given)

    @cached_property
    def stays(self) -> dict[Order, bool]:
        """Whether OPC keeps the target, under each of the puzzle's orderings."""
        return {run.order: self.target in run.pattern.pairs for run in self.runs(self.orders)}

    @property
    def setting(self) -> tuple[str, ...]:
        """What the student is told."""
        lead = f"Level {self.level} starts from this graph. From now on, only these tests say “independent”:"
        return lead, *map(str, self.judgments)

    @property
    def figures(self) -> tuple[Figure, ...]:
        """What the student is shown."""
        return ((f"At the start of level {self.level}", draw(self.start, self.positions)),)

    def account(self, run: Result, ends: Pair, *, every_turn: bool = False) -> tuple[str, Figure]:
        """A run in words, up to its last turn at an edge, and drawn with its removals numbered."""
        rows = list(run.trace.paper_table(self.level))
        gone = {(row.u, row.v): str(place) for place, row in enumerate((row for row in rows if row.removed), 1)}
        told = rows[: max((n for n, row in enumerate(rows, 1) if pair(row.u, row.v) == ends), default=len(rows))]
        told = [row for row in told if every_turn or row.removed or pair(row.u, row.v) == ends]
        title = f"What {run.settings.method.label} removes, in turn"
        picture = draw(self.start, self.positions, dict.fromkeys(gone, "removed"), labels=gone)
        return " ".join(map(_turn, told)), (title, picture)


def _turn(row: TableRow) -> str:
    if row.removed:
        return f"At ({row.u}, {row.v}), the test given {braces(row.given)} removes {row.u} – {row.v}."
    absent = listing(name for name in row.given if name not in row.adjacency)
    return f"At ({row.u}, {row.v}), ad({row.u}) lacks {absent}, so {braces(row.given)} is not tried."


def _puzzle(scenario: Scenario, dice: Dice) -> Puzzle:
    for puzzle in _candidates(scenario, dice):
        if len(set(puzzle.stays.values())) == 2:
            return puzzle
    raise NoCaseError


def _candidates(scenario: Scenario, dice: Dice) -> Iterator[Puzzle]:
    """The true skeleton with one false edge, a true test that removes it, and wrong ones that take that test's set."""
    graph = scenario.graph
    gaps = [(u, v) for u, v in permutations(graph.nodes, 2) if not graph.edge(u, v)]
    offered = [(u, v, s) for u, v in gaps for size in (1, 2) for s in combinations(sorted(graph.adjacent[u]), size)]
    true = [query for query in offered if c_separated(graph, *query)]
    for _ in range(MOST_TRIES):
        u, v, given = dice.balanced(true or offered, lambda query: len(query[2]))
        start, w = Graph(graph.nodes, lines=[*graph.pairs, (u, v)]), dice.pick(given)
        wrong = [(end, w) for end in (u, v) if start.adjacent[end] >= set(given)]
        apart = [ends for ends in sorted(graph.pairs) if not (set(ends) & {u, v} and set(ends) & set(given))]
        judgments = [Judgment(u, v, given), *(_judgment(start, a, b, len(given), dice) for a, b in wrong)]
        for a, b in dice.shuffled(apart)[:1]:  # one more, whose set may be out of reach
            judgments.append(Judgment(a, b, dice.pick(combinations(sorted(set(graph.nodes) - {a, b}), len(given)))))
        orders = [tuple(dice.shuffled(graph.nodes)) for _ in range(ORDERINGS // 2)]
        orders += [order[::-1] for order in orders]
        yield Puzzle(start, scenario.positions, tuple(dice.shuffled(judgments)), pair(u, v), orders)


def _judgment(start: Graph, a: str, b: str, size: int, dice: Dice) -> Judgment:
    """Of an edge, given a set that one of its ends can try."""
    sets = (s for end in (a, b) for s in combinations(sorted(start.adjacent[end] - {a, b}), size))
    return Judgment(a, b, dice.pick(sets))


def _first_to_go(scenario: Scenario, dice: Dice) -> Question:
    puzzle = _puzzle(scenario, dice)
    (run,) = puzzle.runs(puzzle.orders[:1])
    first = next(pair(row.u, row.v) for row in run.trace.paper_table(puzzle.level) if row.removed)
    edges = [pair(each.u, each.v) for each in puzzle.judgments]
    why, figure = puzzle.account(run, first, every_turn=True)
    why = f"Pairs come up by the place of their first node in the ordering, then of their second. {why}"
    prompt = f"The ordering is {', '.join(run.order)}. Which edge does OPC remove first?"
    options = (f"{u} – {v}" for u, v in edges)
    return choice(TOPIC, prompt, puzzle.figures, options, edges.index(first), why, (figure,), puzzle.setting)


def _does_it_go(scenario: Scenario, dice: Dice) -> Question:
    puzzle = _puzzle(scenario, dice)
    order = dice.balanced(puzzle.orders, puzzle.stays.get)
    why, figure = puzzle.account(puzzle.runs([order])[0], puzzle.target)
    prompt = f"The ordering is {', '.join(order)}. What does OPC do with {' – '.join(puzzle.target)}?"
    options = "It goes", "It stays"
    return choice(TOPIC, prompt, puzzle.figures, options, puzzle.stays[order], why, (figure,), puzzle.setting)


def _opc_and_spc(scenario: Scenario, dice: Dice) -> Question:
    puzzle = _puzzle(scenario, dice)
    order = next(order for order, stays in puzzle.stays.items() if stays)
    runs = [puzzle.runs([order], algorithm)[0] for algorithm in ("opc", "spc")]
    keepers = {ends: sum(ends in run.pattern.pairs for run in runs) for ends in sorted(puzzle.start.pairs)}
    ends = dice.balanced((pair(each.u, each.v) for each in puzzle.judgments), keepers.get)
    (words, first), (_, second) = (puzzle.account(run, ends) for run in runs)
    why = f"OPC: {words} SPC reads the sets as they were at the start, so it removes {' – '.join(ends)}."
    if keepers[ends] == 2:
        why = "Even at the start, neither end is adjacent to all of the set, so neither algorithm can try it."
    prompt = f"The ordering is {', '.join(order)}. Which algorithms remove {' – '.join(ends)}?"
    options = "Both OPC and SPC", "Only SPC", "Neither", "Only OPC"
    return choice(TOPIC, prompt, puzzle.figures, options, keepers[ends], why, (first, second), puzzle.setting)


def _find_an_ordering(scenario: Scenario, dice: Dice, *, stays: bool) -> Question:
    """It starts from an ordering that fails, and where it can, from one that reversing doesn't mend."""
    for _ in range(4 if stays else 1):  # an edge seldom stays under both an ordering and its reverse
        puzzle = _puzzle(scenario, dice)
        mended = {order: puzzle.stays[order[::-1]] == stays for order in puzzle.orders if puzzle.stays[order] != stays}
        if not mended[start := min(mended, key=mended.__getitem__)]:
            break
    solution = next(order for order in puzzle.orders if puzzle.stays[order] == stays)

    @cache
    def feedback(order: Order) -> Feedback:
        (run,) = puzzle.runs([order])
        why, figure = puzzle.account(run, puzzle.target)
        return Feedback((puzzle.target in run.pattern.pairs) == stays, why, (figure,))

    def judge(answer: Answer) -> Feedback:
        return feedback(puzzle.like(answer))

    prompt = f"Find an ordering under which OPC {'keeps' if stays else 'removes'} {' – '.join(puzzle.target)}."
    return Question(TOPIC, prompt, puzzle.figures, "order", start, list(solution), judge, puzzle.setting)


KINDS: dict[str, Callable[[Scenario, Dice], Question]] = {
    "the first edge to go": _first_to_go,
    "whether an edge goes": _does_it_go,
    "OPC against SPC": _opc_and_spc,
    "an ordering that removes an edge": partial(_find_an_ordering, stays=False),
    "an ordering that keeps an edge": partial(_find_an_ordering, stays=True),
}
