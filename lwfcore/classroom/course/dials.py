"""A part's controls, and the states that they lead to.

A state is one value of each dial. States are numbered as `itertools.product` lists them, with the last dial turning
fastest, and assets/js/course/dials.js numbers them the same way.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from math import factorial, prod
from typing import Any, cast

from lwfcore.classroom.course.lessons import Part
from lwfcore.classroom.editing import turned
from lwfcore.graph import ChainGraph
from lwfcore.learning import ALGORITHMS, COMPLEX_RULES
from lwfcore.scenario import Plan, Scenario

SIZES = (10, 20, 30, 40, 60, 80, 100, 150, 200, 400)
ALPHAS = (0.001, 0.005, 0.01, 0.05, 0.1, 0.2)


@dataclass(frozen=True)
class State:
    """What is on screen: the plan with its n, α and orderings, the nodes clicked, and the test chosen."""

    plan: Plan | None
    given: tuple[str, ...] = ()
    test: int = 0

    @property
    def scenario(self) -> Scenario:
        """The plan, in a view that needs a true graph."""
        return cast(Scenario, self.plan)


@dataclass(frozen=True)
class Dial:
    """A control: its values, the one that it opens on, what a value does to a state, and how the browser shows it."""

    values: Sequence[Any]
    start: int
    apply: Callable[[State, Any], State]
    look: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        """As the browser reads it."""
        return self.look | {"count": len(self.values), "start": self.start}


def dials_of(part: Part) -> list[Dial]:
    """A part's controls."""
    return [_DIALS[name](part, cast(Scenario, part.plan)) for name in part.controls]


def state_at(part: Part, dials: Sequence[Dial], number: int) -> State:
    """The state with this number."""
    state = State(part.plan, part.given)
    for dial in reversed(dials):
        number, place = divmod(number, len(dial.values))
        state = dial.apply(state, dial.values[place])
    return state


def opening_state(dials: Sequence[Dial]) -> int:
    """The number of the state that a part opens on."""
    number = 0
    for dial in dials:
        number = number * len(dial.values) + dial.start
    return number


def most_states(part: Part) -> int:
    """How many states a part has, without listing them. For edges, it counts the graphs with a cycle too."""
    scenario = cast(Scenario, part.plan)

    def size(name: str) -> int:
        if name == "order":
            return factorial(len(scenario.nodes) - bool(part.first))
        if name == "given":
            return int(2 ** (len(scenario.nodes) - len(part.ends)))
        if name == "edges":
            return int(3 ** len(scenario.graph.pairs))
        return len(_DIALS[name](part, scenario).values)

    return prod(map(size, part.controls))


def set_dial(names: Sequence[str], start: Sequence[str] = ()) -> Dial:
    """Every subset of some nodes. The i-th node is in the subsets whose number has bit i."""
    subsets = [
        tuple(sorted(name for bit, name in enumerate(names) if number >> bit & 1)) for number in range(2 ** len(names))
    ]
    look = {"kind": "set", "label": "The set", "names": list(names)}
    return Dial(subsets, subsets.index(tuple(sorted(start))), lambda state, given: replace(state, given=given), look)


def order_dial(start: Sequence[str], first: str = "") -> Dial:
    """Every ordering of some nodes, as `itertools.permutations` lists them. `first` is a node that stays in front."""
    free = [name for name in start if name != first]
    fixed = (first,) if first else ()

    def apply(state: State, order: tuple[str, ...]) -> State:
        return replace(state, plan=replace(state.scenario.with_order(1, order), played=1))

    look = {"kind": "order", "label": "Your ordering", "names": free, "first": first}
    return Dial([(*fixed, *order) for order in permutations(free)], 0, apply, look)


def _setting(plan: Plan, name: str, labels: dict[Any, str], kind: str, label: str) -> Dial:
    """A dial for one field of the plan."""

    def apply(state: State, value: Any) -> State:
        return replace(state, plan=replace(state.scenario, **{name: value}))

    values = list(labels)
    look = {"kind": kind, "label": label, "options": list(labels.values())}
    return Dial(values, values.index(getattr(plan, name)), apply, look)


def _slider(plan: Plan, name: str, usual: Sequence[float], label: str) -> Dial:
    values = sorted({*usual, getattr(plan, name)})
    return _setting(plan, name, {value: f"{value:g}" for value in values}, "slider", label)


def _algorithm(part: Part, plan: Plan) -> Dial:
    labels = {name: ALGORITHMS[name].label for name in part.algorithms}
    return _setting(plan, "algorithm", labels, "choice", "Algorithm")


def _rule(_: Part, plan: Plan) -> Dial:
    return _setting(plan, "complex_rule", {rule: rule for rule in COMPLEX_RULES}, "choice", "Rule")


def _played(_: Part, plan: Plan) -> Dial:
    return _setting(plan, "played", {0: "Order 1", 1: "Order 2"}, "choice", "Ordering")


def _test(part: Part, _: Plan) -> Dial:
    look = {"kind": "choice", "label": "Test", "options": list(map(str, part.tests))}
    return Dial(range(len(part.tests)), 0, lambda state, test: replace(state, test=test), look)


def _edges(_: Part, scenario: Scenario) -> Dial:
    """Every chain graph that clicks on edges lead to. `moves` says where each click leads from each."""
    pairs, graphs = sorted(scenario.graph.pairs), [scenario.graph]
    numbers, moves = {scenario.graph: 0}, []
    for graph in graphs:  # which grows as new ones are met
        reached = [turned(graph, u, v) for u, v in pairs]
        for other in reached:
            if other not in numbers:
                numbers[other] = len(graphs)
                graphs.append(other)
        moves.append([numbers[other] for other in reached])

    def apply(state: State, graph: ChainGraph) -> State:
        return replace(state, plan=replace(state.scenario, graph=graph))

    return Dial(graphs, 0, apply, {"kind": "edges", "label": "Edges", "moves": moves})


_DIALS: dict[str, Callable[[Part, Scenario], Dial]] = {
    "algorithm": _algorithm,
    "rule": _rule,
    "played": _played,
    "order": lambda part, scenario: order_dial(scenario.orders[1], part.first),
    "test": _test,
    "n": lambda _, scenario: _slider(scenario, "n", SIZES, "Rows, n"),
    "alpha": lambda _, scenario: _slider(scenario, "alpha", ALPHAS, "α"),
    "given": lambda part, scenario: set_dial([name for name in scenario.nodes if name not in part.ends], part.given),
    "edges": _edges,
}
