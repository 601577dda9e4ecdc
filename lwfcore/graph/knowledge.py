"""Background knowledge: what a user knows about the graph before seeing the data."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import networkx as nx

from lwfcore.errors import KnowledgeError
from lwfcore.graph.model import Graph, Pair, pair

ANY_EDGE = frozenset({"->", "<-", "-"})
Pairs = Iterable[Sequence[str]]


@dataclass(frozen=True, init=False)
class Knowledge:
    """Ordered blocks, and required and forbidden edges. Contradictions are refused by name.

    An edge between two blocks is an arrow to the later one. An edge within a block is a line, unless
    `arrows_within_blocks`. A variable in no block is free. A required *edge* may be an arrow either way or a line; a
    forbidden *arrow* leaves the line and the reverse arrow open.

    >>> known = Knowledge(blocks=[["age"], ["diet", "sport"]], forbidden_arrows=[("weight", "diet")])
    >>> sorted(known.options("diet", "age")), sorted(known.options("diet", "weight"))
    (['<-'], ['-', '->'])
    """

    blocks: tuple[tuple[str, ...], ...]
    required_edges: frozenset[Pair]
    required_arrows: frozenset[Pair]
    required_lines: frozenset[Pair]
    forbidden_edges: frozenset[Pair]
    forbidden_arrows: frozenset[Pair]
    arrows_within_blocks: bool

    def __init__(
        self,
        *,
        blocks: Iterable[Iterable[str]] = (),
        required_edges: Pairs = (),
        required_arrows: Pairs = (),
        required_lines: Pairs = (),
        forbidden_edges: Pairs = (),
        forbidden_arrows: Pairs = (),
        arrows_within_blocks: bool = False,
    ) -> None:
        values = (
            tuple(filter(None, map(tuple, blocks))),
            frozenset(pair(*ends) for ends in required_edges),
            frozenset((u, w) for u, w in required_arrows),
            frozenset(pair(*ends) for ends in required_lines),
            frozenset(pair(*ends) for ends in forbidden_edges),
            frozenset((u, w) for u, w in forbidden_arrows),
            arrows_within_blocks,
        )
        for field, value in zip(fields(self), values, strict=True):
            object.__setattr__(self, field.name, value)
        self._check()

    def __bool__(self) -> bool:
        return bool(self.names)

    @cached_property
    def block_of(self) -> Mapping[str, int]:
        """Each variable's block, from 0."""
        return {name: index for index, block in enumerate(self.blocks) for name in block}

    @cached_property
    def required(self) -> frozenset[Pair]:
        """The pairs that must be adjacent."""
        return self.required_edges | self.required_lines | {pair(*ends) for ends in self.required_arrows}

    @cached_property
    def forbidden(self) -> frozenset[Pair]:
        """The pairs that can't be adjacent: no edge is allowed, or the one arrow that the blocks allow is not."""
        return self.forbidden_edges | {pair(*ends) for ends in self.forbidden_arrows if not self.options(*ends)}

    @cached_property
    def names(self) -> frozenset[str]:
        """Every variable that is mentioned."""
        pairs = self.required | self.forbidden_edges | self.forbidden_arrows
        return frozenset(self.block_of).union(*pairs)

    def options(self, u: str, v: str) -> frozenset[str]:
        """What an edge between u and v may be, as `Graph.edge` writes it."""
        return ANY_EDGE.intersection(*(allowed for allowed, _ in self._rules(u, v)))

    def violations(self, graph: Graph) -> list[Pair]:
        """The pairs at which a graph disobeys."""
        wrong = {ends for ends in graph.pairs if graph.edge(*ends) not in self.options(*ends)}
        return sorted(wrong | (self.required - graph.pairs))

    def check_names(self, names: Iterable[str]) -> None:
        """Refuse knowledge about variables other than these."""
        if unknown := self.names.difference(names):
            raise KnowledgeError(f"The knowledge names {min(unknown)}, which is not among the variables in use.")

    def _rules(self, u: str, v: str) -> list[tuple[set[str], str]]:
        """Each piece of knowledge about the pair: the edges that it allows, and how to say it."""
        rules: list[tuple[set[str], str]] = []
        if pair(u, v) in self.forbidden_edges:
            rules.append((set(), f"any edge between {u} and {v} is forbidden"))
        if pair(u, v) in self.required_lines:
            rules.append(({"-"}, f"{u} – {v} is required"))
        first, second = self.block_of.get(u), self.block_of.get(v)
        for tail, head, sign in ((u, v, "->"), (v, u, "<-")):
            if (tail, head) in self.required_arrows:
                rules.append(({sign}, f"{tail} → {head} is required"))
            if (tail, head) in self.forbidden_arrows:
                rules.append((set(ANY_EDGE - {sign}), f"{tail} → {head} is forbidden"))
            if first is not None and second is not None and self.block_of[tail] < self.block_of[head]:
                rules.append(({sign}, f"{tail} is in an earlier block than {head}"))
        if first is not None and first == second and not self.arrows_within_blocks:
            rules.append(({"-"}, f"{u} and {v} are in one block, where edges are lines"))
        return rules

    def _check(self) -> None:
        listed = [name for block in self.blocks for name in block]
        if len(listed) > len(self.block_of):
            twice = min(name for name in self.block_of if listed.count(name) > 1)
            raise KnowledgeError(f"{twice} is listed twice in the blocks; a variable belongs to one block at most.")
        for u, v in sorted(self.required | self.forbidden_edges | self.forbidden_arrows):
            if u == v:
                raise KnowledgeError(f"The knowledge joins {u} to itself; an edge needs two variables.")
        for u, v in sorted(self.required):
            if not self.options(u, v):
                reasons = [f"an edge between {u} and {v} is required"] if (u, v) in self.required_edges else []
                reasons += [reason for _, reason in self._rules(u, v)]
                raise KnowledgeError(f"The knowledge contradicts itself: {', but '.join(reasons)}.")
        if cycle := self.forced_cycle(self.required):
            raise KnowledgeError(
                f"The knowledge contradicts itself: it forces a partially directed cycle through {', '.join(cycle)}."
            )

    def forced_cycle(self, pairs: Iterable[Pair]) -> tuple[str, ...] | None:
        """A partially directed cycle that every obedient way of marking these edges would have, or None.

        A chain graph ranks its nodes, with arrows going to a higher rank and lines staying level. So each restricted
        edge says "u is no later than v" or "u is earlier than v", as do the blocks, and the cycle is a loop of those.
        """
        no_later: dict[object, set[object]] = {}
        earlier: list[tuple[object, object]] = []
        for ends in pairs:
            for u, v in (ends, ends[::-1]):
                if "<-" not in (allowed := self.options(u, v)):
                    no_later.setdefault(u, set()).add(v)
                    earlier += [(u, v)] if "-" not in allowed else []
        for name, block in self.block_of.items():  # the number i stands for the boundary after block i
            earlier.append((name, block))
            no_later.setdefault(name, set()).add(block)
            no_later.setdefault(block - 1, set()).add(name)
        return _strict_loop(no_later, earlier)


def _strict_loop(no_later: dict[object, set[object]], earlier: list[tuple[object, object]]) -> tuple[str, ...] | None:
    order = nx.DiGraph({node: sorted(later, key=repr) for node, later in no_later.items()})
    part = {node: index for index, nodes in enumerate(nx.strongly_connected_components(order)) for node in nodes}
    for u, v in sorted(earlier, key=repr):
        if part[u] == part[v]:
            return tuple(node for node in [u, *nx.shortest_path(order, v, u)[:-1]] if isinstance(node, str))
    return None
