"""What reading a graph file gives, and the steps that the readers of other programs' formats share."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from lwfcore.errors import FormatError, SettingError
from lwfcore.graph import Graph, Pair
from lwfcore.io.graph_parts import checked_graph
from lwfcore.phrases import listing, shorten

CONVENTIONS = {"lcd": "A[i, j] = 1 means i → j", "pcalg": "A[i, j] = 1 means j → i"}
"""The two ways to write a graph as 0s and 1s, named for R packages. Each is the other's transpose."""


@dataclass(frozen=True)
class OpenedGraph:
    """A file's graph, with all that was assumed or passed over in reading it.

    Attributes:
        graph: The graph, which may have cycles.
        format: The file's format in words, such as 'GraphML' or 'a matrix'.
        remarks: Sentences on what was assumed or passed over.
        convention: How a matrix of 0s and 1s was read, 'lcd' or 'pcalg', since it can't show that itself. None for any
            other file.
    """

    graph: Graph
    format: str
    remarks: tuple[str, ...] = ()
    convention: str | None = None

    @property
    def notes(self) -> tuple[str, ...]:
        """The convention, if there is one, and then the remarks."""
        if self.convention is None:
            return self.remarks
        meaning = f"read as {self.convention}'s, {CONVENTIONS[self.convention]}"
        return f"A matrix can't show its convention; {meaning}.", *self.remarks

    def read_as(self, convention: str) -> "OpenedGraph":
        """The same file read as 'lcd' or 'pcalg', which changes nothing unless it is a matrix of 0s and 1s."""
        check_convention(convention)
        if self.convention in (None, convention):
            return self
        turned = Graph(self.graph.nodes, [(v, u) for u, v in self.graph.arrows], self.graph.lines)
        return replace(self, graph=turned, convention=convention)


def check_convention(convention: object) -> None:
    """Refuse a convention that we don't know."""
    if not isinstance(convention, str) or convention not in CONVENTIONS:
        raise SettingError(f"There is no matrix convention named {shorten(str(convention))}; use lcd or pcalg.")


def from_links(nodes: Iterable[str], links: Sequence[Pair], lines: Sequence[Pair] = ()) -> Graph:
    """The graph in which a link is an arrow, and two opposite links are a line.

    >>> from_links("", [("a", "b"), ("b", "c"), ("c", "b")])
    <Graph a -> b, b - c>
    """
    present = set(links)
    arrows = [(u, v) for u, v in links if (v, u) not in present]
    both_ways = [(u, v) for u, v in links if u <= v and (v, u) in present]
    return checked_graph([*nodes, *(node for link in links for node in link)], arrows, [*lines, *both_ways])


def about_opposites(graph: Graph, links: Iterable[Pair]) -> list[str]:
    """A remark on the links that became lines, if any did."""
    merged = sorted(graph.lines.intersection(links))
    return [f"Two opposite arrows were read as a line: {few(map(graph.spell, merged))}."] if merged else []


def is_zero(weight: str) -> bool:
    """Whether a weight is 0, which says that there is no edge."""
    return bool(re.fullmatch(r"[-+]?(?:0+[.,]?0*|[.,]0+)(?:e[-+]?\d+)?", weight.strip(), re.IGNORECASE))


def about_zero_weights(number: int) -> list[str]:
    """A remark on the edges that were left out for their weight, if any were."""
    return [f"A weight of 0 is no edge, which leaves out {number:,}."] if number else []


def about_latents(names: Sequence[str]) -> list[str]:
    """A remark on the nodes that a file marks as unobserved, if it marks any."""
    return [f"Latent variables became ordinary ones: {few(names)}."] if names else []


def node_names(ids: Iterable[str], labels: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    """Each node's name, and a remark. Labels replace ids that are only counters, such as 0 or n0, if none repeats."""
    plain = {node: node for node in ids}
    labelled = {node: labels.get(node) or node for node in plain}
    if labelled == plain:
        return plain, []
    if len(set(labelled.values())) == len(plain) and all(re.fullmatch(r"(?i)(n|node|v)?[\d:n]+", id_) for id_ in plain):
        return labelled, ["The nodes are named by their labels, since their ids only count them."]
    return plain, ["The nodes are named by their ids, not their labels."]


def lacking(kind: str, u: str, v: str) -> FormatError:
    """The error for an edge that is neither an arrow nor a line."""
    return FormatError(
        f"{shorten(u)} and {shorten(v)} are joined by {kind}, which chain graphs lack; change or drop it."
    )


def few(names: Iterable[str]) -> str:
    """The first of a user's names, for a remark."""
    return listing(map(shorten, names), most=3)
