"""Why a graph says what it says, as pictures and sentences. Build, the lessons and Practice share them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations, islice, pairwise

from lwfcore.drawing.picture import Picture, Positions, draw
from lwfcore.graph import Graph, ancestral_set, c_separated, minimal_separator, moral_graph, open_path, pair, pattern
from lwfcore.independence import Judgment
from lwfcore.phrases import braces, listing
from lwfcore.scenario import Scenario

EVERY_SET_UP_TO = 7
Figure = tuple[str, Picture]
"""A picture under its title."""


@dataclass(frozen=True)
class Separation:
    """Whether a set separates two others, and the two pictures that show it."""

    separated: bool
    claim: str
    reason: str
    figures: tuple[Figure, Figure]


def separation(graph: Graph, positions: Positions, a: Sequence[str], b: Sequence[str], s: Sequence[str]) -> Separation:
    """The ancestral set, and its moral graph with any open path.

    >>> found = separation(Graph(arrows=["ac", "bc"]), dict.fromkeys("abc", (0, 0)), ["a"], ["b"], ["c"])
    >>> found.claim, found.reason
    ('{c} does not separate a from b:', 'the path a – b is open. Moralising added a – b.')
    """
    kept, path = ancestral_set(graph, [*a, *b, *s]), open_path(graph, a, b, s)
    moral = moral_graph(graph.subgraph(kept))
    nodes = dict.fromkeys(set(graph.nodes) - kept, "faint") | query_marks(a, b, s)
    aside = {ends: "faint" for ends in graph.pairs if not kept.issuperset(ends)}
    marks = dict.fromkeys(moral.pairs - graph.pairs, "moral")
    marks |= {pair(u, v): "path" if graph.edge(u, v) else "moral-path" for u, v in pairwise(path or ())}
    figures = (
        ("The ancestral set", draw(graph, positions, aside, node_marks=nodes)),
        ("Its moral graph", draw(Graph(graph.nodes, lines=moral.lines), positions, marks, node_marks=nodes)),
    )
    first, second = (side[0] if len(side) == 1 else braces(side) for side in (a, b))
    claim = f"{set_name(s)} {'does not separate' if path else 'separates'} {first} from {second}:"
    reason = f"the path {' – '.join(path)} is open." if path else f"no path {'gets round it' if s else 'joins them'}."
    if added := [f"{u} – {v}" for u, v in pairwise(path or ()) if not graph.edge(u, v)]:
        reason += f" Moralising added {listing(added)}."
    return Separation(path is None, claim, reason, figures)


def set_name(members: Sequence[str]) -> str:
    """A set at the start of a sentence."""
    return braces(members) if members else "The empty set"


def query_marks(a: Sequence[str], b: Sequence[str], s: Sequence[str]) -> dict[str, str]:
    """The marks of a query's nodes."""
    return dict.fromkeys(s, "given") | dict.fromkeys([*a, *b], "test")


def with_given(picture: Picture, given: Sequence[str]) -> Picture:
    """A picture with these nodes marked as the conditioning set."""
    return replace(picture, nodes=tuple(replace(n, mark="given") if n.name in given else n for n in picture.nodes))


def with_complexes(graph: Graph, positions: Positions) -> Picture:
    """A graph with the arrows of its complexes marked."""
    return draw(graph, positions, dict.fromkeys(pattern(graph).arrows, "complex"))


def wrong_answers(scenario: Scenario) -> tuple[list[Judgment], list[Judgment]]:
    """The judgments that the graph contradicts, and the true independences that the fallback calls dependent.

    Past `EVERY_SET_UP_TO` nodes, the second list looks at one separator of each of the first pairs.
    """
    graph = scenario.graph
    judged = [each for each in scenario.judgments if each.independent != c_separated(graph, each.u, each.v, each.given)]
    if scenario.fallback == "oracle":
        return judged, []
    listed, unlisted = {(pair(each.u, each.v), frozenset(each.given)) for each in scenario.judgments}, []
    for u, v in islice((ends for ends in combinations(graph.nodes, 2) if not graph.edge(*ends)), 50):
        others = [w for w in graph.nodes if w not in (u, v)]
        sets = chain.from_iterable(combinations(others, size) for size in range(len(others) + 1))
        for s in sets if len(graph.nodes) <= EVERY_SET_UP_TO else [tuple(sorted(minimal_separator(graph, u, v)))]:
            if (pair(u, v), frozenset(s)) not in listed and c_separated(graph, u, v, s):
                unlisted.append(Judgment(u, v, s))
    return judged, unlisted
