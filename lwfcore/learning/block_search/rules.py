"""Background knowledge, as what each node may choose and where it may stand."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from lwfcore.graph import Knowledge
from lwfcore.learning.bitsets import members


@dataclass(frozen=True)
class Rules:
    """Each list has a set of nodes for each node."""

    required: list[int]
    forbidden: list[int]
    no_parent: list[int]
    later: list[int]
    """The nodes that can't stand before it."""
    earlier: list[int]
    apart: list[int]
    """The nodes that can't share its block."""
    units: list[int]
    """The nodes that must share its block, and so move with it."""
    start: list[int]
    """Blocks that obey, in order: for each node, a rank."""

    @classmethod
    def of(cls, knowledge: Knowledge, names: Sequence[str]) -> "Rules":
        """The rules for nodes in this order. One of the user's blocks stays one block, unless it may have arrows."""
        place, p = {name: node for node, name in enumerate(names)}, len(names)
        required, forbidden, no_parent, later, earlier, apart = ([0] * p for _ in range(6))
        for sets, pairs in ((required, knowledge.required), (forbidden, knowledge.forbidden)):
            for u, v in pairs:
                sets[place[u]] |= 1 << place[v]
                sets[place[v]] |= 1 << place[u]
        for u, v in knowledge.forbidden_arrows:
            no_parent[place[v]] |= 1 << place[u]
        rules = cls(required, forbidden, no_parent, later, earlier, apart, [1 << v for v in range(p)], list(range(p)))
        if knowledge:
            rules._add_order(knowledge, place)
        return rules

    def copy(self) -> "Rules":
        """Rules that can be added to, leaving these as they are."""
        return Rules(*map(list, vars(self).values()))

    def forbid(self, u: int, v: int) -> None:
        """Allow no edge between two nodes."""
        self.forbidden[u] |= 1 << v
        self.forbidden[v] |= 1 << u

    def put_before(self, first: int, second: int, *, strictly: bool) -> None:
        """Let no node of the second set stand before one of the first."""
        for sets, owners, others in ((self.later, first, second), (self.earlier, second, first)):
            for node in members(owners):
                sets[node] |= others
                self.apart[node] |= others if strictly else 0

    def allow(self, blocks: Sequence[int]) -> bool:
        """Whether blocks in this order obey."""
        before = 0
        for block in blocks:
            if any(self.later[v] & before or self.apart[v] & block or self.units[v] & ~block for v in members(block)):
                return False
            before |= block
        return True

    def _add_order(self, knowledge: Knowledge, place: dict[str, int]) -> None:
        import networkx as nx  # slow to import

        order = knowledge.precedence(knowledge.required)
        for u, v, strict in order.edges(data="strict"):
            if isinstance(u, str) and isinstance(v, str):
                self.put_before(1 << place[u], 1 << place[v], strictly=strict)
        tiers = [sum(1 << place[name] for name in block) for block in knowledge.blocks]
        for number, tier in enumerate(tiers):
            self.put_before(tier, sum(tiers[number + 1 :]), strictly=True)
        order.add_nodes_from(place)
        for block in () if knowledge.arrows_within_blocks else knowledge.blocks:
            tied = nx.DiGraph(order)
            tied.add_edges_from([*pairwise(block), *pairwise(block[::-1])], strict=False)
            parts = {node: part for part in nx.strongly_connected_components(tied) for node in part}
            if any(strict and v in parts[u] for u, v, strict in tied.edges(data="strict")):
                # Required arrows lead from one of its nodes to another, so it can't be one block; bar its arrows.
                for name in block:
                    self.no_parent[place[name]] |= sum(1 << place[other] for other in block)
            else:
                order = tied
        groups = nx.condensation(order)
        nodes = {g: [place[name] for name in each if name in place] for g, each in groups.nodes(data="members")}
        for rank, group in enumerate(nx.lexicographical_topological_sort(groups, lambda g: min(nodes[g], default=-1))):
            for node in nodes[group]:
                self.units[node], self.start[node] = sum(1 << other for other in nodes[group]), rank
