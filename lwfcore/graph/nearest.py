"""The chain graph nearest to a pattern that may belong to none, under background knowledge."""

from dataclasses import dataclass

from lwfcore.errors import GraphError, KnowledgeError
from lwfcore.graph.annealing import anneal
from lwfcore.graph.equivalence import pattern
from lwfcore.graph.knowledge import Knowledge
from lwfcore.graph.model import ChainGraph, Graph, Pair, reach
from lwfcore.graph.ranking import Problem
from lwfcore.graph.scores import differing_pairs


@dataclass(frozen=True)
class Nearest:
    """A chain graph on a pattern's skeleton, and how it departs from that pattern."""

    graph: ChainGraph
    changed: tuple[Pair, ...]
    """The pairs at which the graph's pattern differs from the target."""
    known: tuple[Pair, ...]
    """The edges that the knowledge requires or marks, and the arrows that would be lines without it."""


def nearest_chain_graph(target: Graph, knowledge: Knowledge | None = None) -> Nearest:
    """A chain graph on the same skeleton that obeys the knowledge, with a pattern as near to `target` as can be found.

    If any such graph has the pattern itself, nothing is changed. Otherwise a seeded local search gives the answer,
    which need not be the nearest of all, but never depends on the order of the nodes. No arrows of the graph can become
    lines without changing its pattern or disobeying, so without knowledge it is the largest of its class.

    >>> found = nearest_chain_graph(Graph(lines=["ab", "bc"]), Knowledge(required_arrows=["ab"]))
    >>> found.graph, found.changed, found.known
    (<ChainGraph a -> b, b - c>, (), (('a', 'b'),))
    """
    if not isinstance(target, Graph):
        raise GraphError(f"The target must be a Graph, such as a result's pattern, not a {type(target).__name__}.")
    if not isinstance(knowledge, Knowledge | None):
        raise KnowledgeError(f"The knowledge must be a Knowledge, not a {type(knowledge).__name__}.")
    knowledge = knowledge or Knowledge()
    knowledge.check_skeleton(target)
    problem = Problem(target, knowledge)
    graph = _with_most_lines(problem.graph(anneal(problem)), knowledge)
    changed = tuple(differing_pairs(pattern(graph), target))
    return Nearest(graph, changed, _known(graph, target, knowledge) if knowledge else ())


def _known(graph: ChainGraph, target: Graph, knowledge: Knowledge) -> tuple[Pair, ...]:
    marked = {ends for ends in graph.pairs if len(knowledge.options(*ends)) == 1}
    overruled = {ends for ends in graph.pairs if target.edge(*ends) not in knowledge.options(*ends)}
    implied = differing_pairs(graph, _with_most_lines(graph, Knowledge()))
    return tuple(sorted(knowledge.required.union(marked, overruled, implied)))


def _with_most_lines(graph: ChainGraph, knowledge: Knowledge) -> ChainGraph:
    """Merge components while that keeps the pattern (Studený's feasible merging) and the knowledge allows it."""
    parents = {node: set(tails) for node, tails in graph.parents.items()}
    component = {node: frozenset(members) for members in map(frozenset, graph.components) for node in members}

    def may_merge(upper: frozenset[str], lower: frozenset[str], above: set[str]) -> bool:
        meeting = above & upper
        return (
            all(meeting - {k} <= graph.adjacent[k] and above - meeting <= parents[k] for k in meeting)
            and all("-" in knowledge.options(u, w) for w in lower for u in parents[w] & upper)
            and not (knowledge.blocks and _leads_back(graph, parents, knowledge, upper, lower))
        )

    merged = True
    while merged:
        merged = False
        for lower in sorted(set(component.values()), key=min):
            if component[min(lower)] != lower:
                continue
            above = set[str]().union(*(parents[node] for node in lower))
            uppers = dict.fromkeys(component[node] for node in sorted(above))
            if upper := next((upper for upper in uppers if may_merge(upper, lower, above)), None):
                for node in lower:
                    parents[node] -= upper
                component.update(dict.fromkeys(upper | lower, upper | lower))
                merged = True
    arrows = [(u, w) for w, tails in parents.items() for u in tails]
    return ChainGraph(graph.nodes, arrows, [(u, w) for u, w in graph.pairs if component[u] is component[w]])


def _leads_back(
    graph: Graph, parents: dict[str, set[str]], knowledge: Knowledge, upper: frozenset[str], lower: frozenset[str]
) -> bool:
    """Whether lines between two components would open a path from a block to an earlier one."""
    block = knowledge.block_of
    before = reach(lower, lambda w: () if w in block else (u for u in graph.adjacent[w] if w not in parents[u]))
    after = reach(upper, lambda u: () if u in block else graph.adjacent[u] - parents[u])
    latest = max((block[node] for node in before if node in block), default=0)
    return any(block[node] < latest for node in after if node in block)
