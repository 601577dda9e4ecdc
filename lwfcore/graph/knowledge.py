"""Background knowledge: what a user knows about the graph before seeing the data."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lwfcore.checkpoints import cached_property
from lwfcore.errors import KnowledgeError
from lwfcore.graph.model import Graph, Pair, pair
from lwfcore.graph.names import Edges, Name, as_name, read_edges, read_list, read_names
from lwfcore.phrases import listing, shorten

if TYPE_CHECKING:
    import networkx as nx

ANY_EDGE = frozenset({"->", "<-", "-"})
KINDS = ("required_edges", "required_arrows", "required_lines", "forbidden_edges", "forbidden_arrows")


@dataclass(frozen=True, init=False)
class Knowledge:
    """Ordered blocks, and required and forbidden edges. Contradictions are refused by name.

    An edge between two blocks is an arrow to the later one. An edge within a block is a line, unless
    `arrows_within_blocks`. A variable in no block is free, but no path may lead through it back to an earlier block. A
    required *edge* may be an arrow either way or a line; a forbidden *arrow* leaves the line and the reverse open.

    Each argument is kept as an attribute of the same name.

    Args:
        blocks: Lists of names, from the earliest block to the latest.
        required_edges: Pairs that must be adjacent.
        required_arrows: Pairs (u, v) that must be joined by u -> v.
        required_lines: Pairs that must be joined by a line.
        forbidden_edges: Pairs that must not be adjacent.
        forbidden_arrows: Pairs (u, v) that must not be joined by u -> v.
        arrows_within_blocks: Whether an edge within a block may be an arrow.

    Raises:
        KnowledgeError: If a block or a pair is malformed, a name is listed twice in the blocks, or no chain graph
            could obey all the rules.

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
        blocks: Iterable[Iterable[Name]] = (),
        required_edges: Edges = (),
        required_arrows: Edges = (),
        required_lines: Edges = (),
        forbidden_edges: Edges = (),
        forbidden_arrows: Edges = (),
        arrows_within_blocks: bool = False,
    ) -> None:
        if isinstance(blocks, set | frozenset):
            raise KnowledgeError("A set has no order; give the blocks as a list.")
        ordered = tuple(filter(None, map(_block, read_list(blocks, KnowledgeError))))
        vars(self).update(blocks=ordered, arrows_within_blocks=bool(arrows_within_blocks))
        given = required_edges, required_arrows, required_lines, forbidden_edges, forbidden_arrows
        read = read_edges([*self.block_of], KnowledgeError, **dict(zip(KINDS, given, strict=True)))
        for kind, edges in zip(KINDS, read, strict=True):
            vars(self)[kind] = frozenset(edges if kind.endswith("arrows") else (pair(*ends) for ends in edges))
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

    def options(self, u: Name, v: Name) -> frozenset[str]:
        """What an edge between u and v may be, as `Graph.edge` writes it."""
        return ANY_EDGE.intersection(*(allowed for allowed, _ in self._rules(as_name(u), as_name(v))))

    def violations(self, graph: Graph) -> list[Pair]:
        """The pairs at which a graph disobeys, as drawn: a pattern's line counts as a line."""
        wrong = {ends for ends in graph.pairs if graph.edge(*ends) not in self.options(*ends)}
        return sorted(wrong | (self.required - graph.pairs))

    def check_names(self, names: Iterable[Name]) -> None:
        """Raise `KnowledgeError` if the knowledge mentions a variable other than these."""
        if unknown := self.names.difference(map(as_name, names)):
            name = shorten(min(unknown))
            raise KnowledgeError(f"The knowledge names {name}, which is not among the variables in use.")

    def check_skeleton(self, graph: Graph) -> None:
        """Raise `KnowledgeError` if no chain graph with this graph's skeleton obeys the knowledge."""
        self.check_names(graph.nodes)
        for wrong, fault in (
            (self.required - graph.pairs, "requires an edge between {}, which the graph lacks"),
            (self.forbidden & graph.pairs, "allows no edge between {}, which the graph has"),
        ):
            if wrong:
                raise KnowledgeError(f"The knowledge {fault.format(_listed(min(wrong)))}; learn with this knowledge.")
        if cycle := self.forced_cycle(graph.pairs):
            raise KnowledgeError(
                f"On this skeleton the knowledge forces {self._describe(cycle)}; "
                "forbid one of its edges, or relax the knowledge."
            )

    def about(self, names: Iterable[Name]) -> "Knowledge":
        """The part that mentions only these variables."""
        kept = frozenset(map(as_name, names))
        return Knowledge(
            blocks=([name for name in block if name in kept] for block in self.blocks),
            arrows_within_blocks=self.arrows_within_blocks,
            **{kind: filter(kept.issuperset, getattr(self, kind)) for kind in KINDS},
        )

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
        times = Counter(name for block in self.blocks for name in block)
        if twice := [name for name in times if times[name] > 1]:
            name = shorten(min(twice))
            raise KnowledgeError(f"{name} is listed twice in the blocks; a variable belongs to one block at most.")
        for u, v in sorted(self.required | self.forbidden_edges | self.forbidden_arrows):
            if u == v:
                raise KnowledgeError(f"The knowledge joins {shorten(u)} to itself; an edge needs two variables.")
        for u, v in sorted(self.required):
            if not self.options(u, v):
                reasons = [f"an edge between {u} and {v} is required"] if (u, v) in self.required_edges else []
                reasons += [reason for _, reason in self._rules(u, v)]
                clash = shorten(f"{reasons[0]}, but {' and '.join(reasons[1:])}", 400)
                raise KnowledgeError(f"The knowledge contradicts itself: {clash}; drop one of these.")
        if cycle := self.forced_cycle(self.required):
            raise KnowledgeError(
                f"The knowledge contradicts itself: it forces {self._describe(cycle)}; drop one of its edges."
            )

    def _describe(self, cycle: Sequence[str]) -> str:
        if len({self.block_of[name] for name in cycle if name in self.block_of}) > 1:
            return f"a path back to an earlier block through {_listed(cycle)}"
        return f"a partially directed cycle through {_listed(cycle)}"

    def precedence(self, pairs: Iterable[Pair]) -> "nx.DiGraph":
        """What the knowledge says of the nodes' ranks, if these pairs are the edges.

        A chain graph ranks its nodes, with arrows going to a higher rank and lines staying level. A link from u to v
        says "u is no later than v", or "u is earlier than v" if it is `strict`. The number i stands for the boundary
        after block i.
        """
        import networkx as nx  # slow to import

        order = nx.DiGraph()
        for ends in sorted(filter(self.names.issuperset, pairs)):
            for u, v in (ends, ends[::-1]):
                if "<-" not in (allowed := self.options(u, v)):
                    order.add_edge(u, v, strict="-" not in allowed)
        for name, block in sorted(self.block_of.items()):
            order.add_edge(name, block, strict=True)
            order.add_edge(block - 1, name, strict=False)
        return order

    def forced_cycle(self, pairs: Iterable[Pair]) -> tuple[str, ...] | None:
        """A partially directed cycle that these edges have however they obey the knowledge, or None.

        A step from a block to a later one counts as an arrow, even where there is no edge.
        """
        if not self:
            return None
        import networkx as nx

        order = self.precedence(pairs)
        part = {node: index for index, nodes in enumerate(nx.strongly_connected_components(order)) for node in nodes}
        for u, v, strict in order.edges(data="strict"):
            if strict and part[u] == part[v]:
                return tuple(node for node in [u, *nx.shortest_path(order, v, u)[:-1]] if isinstance(node, str))
        return None


def _block(values: object) -> tuple[str, ...]:
    if isinstance(values, str):
        raise KnowledgeError(f"A block must be a list of names, not the text {shorten(values)!r}.")
    return tuple(map(str, read_names(values, KnowledgeError)))


def _listed(names: Iterable[str]) -> str:
    return listing(map(shorten, names), most=12)
