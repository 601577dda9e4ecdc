"""Turning arrows into lines without changing the pattern: Studený's feasible merging of chain components."""

from lwfcore.graph.knowledge import Knowledge
from lwfcore.graph.model import ChainGraph, Graph, reach


def with_most_lines(graph: Graph, knowledge: Knowledge | None = None) -> ChainGraph:
    """Merge a chain graph's components while that keeps the pattern, and the knowledge allows it.

    Under knowledge one merge may bar another, so components then take their turns by name.

    >>> with_most_lines(ChainGraph(arrows=["ab", "bc"]), Knowledge(required_arrows=["ab"]))
    <ChainGraph a -> b, b - c>
    """
    parents = {node: set(tails) for node, tails in graph.parents.items()}
    members, place = dict(enumerate(map(set, graph.components))), dict(graph.component_of)

    def upper_to_merge(lower: set[str]) -> int | None:
        above = set[str]().union(*(parents[node] for node in lower))
        for upper in dict.fromkeys(map(place.__getitem__, sorted(above))):
            meeting = above & members[upper]
            feasible = all(meeting - {k} <= graph.adjacent[k] and above - meeting <= parents[k] for k in meeting)
            if feasible and (not knowledge or _allows(knowledge, graph, parents, members[upper], lower)):
                return upper
        return None

    while True:
        grown = set()
        for lower in sorted(members, key=lambda index: min(members[index])) if knowledge else list(members):
            if lower not in grown and (upper := upper_to_merge(members[lower])) is not None:
                for node in members[lower]:
                    parents[node] -= members[upper]
                    place[node] = upper
                members[upper] |= members.pop(lower)
                grown.add(upper)
        if not grown:
            arrows = [(u, w) for w, tails in parents.items() for u in tails]
            return ChainGraph(graph.nodes, arrows, [(u, w) for u, w in graph.pairs if place[u] == place[w]])


def _allows(knowledge: Knowledge, graph: Graph, parents: dict[str, set[str]], upper: set[str], lower: set[str]) -> bool:
    """Whether the edges between two components may be lines, and would open no path from a block to an earlier one."""
    if not all("-" in knowledge.options(u, w) for w in lower for u in parents[w] & upper):
        return False
    if not (block := knowledge.block_of):
        return True
    before = reach(lower, lambda w: () if w in block else (u for u in graph.adjacent[w] if w not in parents[u]))
    after = reach(upper, lambda u: () if u in block else graph.adjacent[u] - parents[u])
    latest = max((block[node] for node in before if node in block), default=0)
    return all(block[node] >= latest for node in after if node in block)
