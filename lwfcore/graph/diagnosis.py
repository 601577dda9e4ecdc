"""Where, and why, a pattern belongs to no chain graph."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from lwfcore.graph.equivalence import as_pattern, complexes_of_arrow, pattern
from lwfcore.graph.largest import ranked, terminal_sets
from lwfcore.graph.model import Graph, Pair, pair
from lwfcore.phrases import count, listing, shorten

MOST_OBSTACLES = 10
MOST_WORK = 30_000
"""How many nodes may be set aside to look through neighbourhoods of one size, or to shrink one obstacle."""
LONGEST_SPELLED = 12


@dataclass(frozen=True)
class Obstacle:
    """Edges that can't all be as they are in the pattern of any chain graph on this skeleton.

    Attributes:
        pairs: The ends of each of those edges.
        sentence: Why they can't, in words.
    """

    pairs: tuple[Pair, ...]
    sentence: str


def obstacles(target: Graph) -> tuple[Obstacle, ...]:
    """Up to ten reasons why no chain graph has this pattern, smallest first. There are none just when one has it.

    Each is an arrow in no complex, or an induced subgraph that needs every one of its nodes to be impossible. A
    partially directed cycle alone is no obstacle: turning some of its lines into arrows may break it. A
    `ChainGraph` stands for its own pattern, and so has none.

    Args:
        target: The pattern to examine, such as `result.pattern`.

    Returns:
        An `Obstacle` for each reason.

    >>> obstacles(Graph(arrows=["ab", "bc", "ca", "xa", "yb", "zc"]))[0].sentence
    'The arrows a → b → c → a form a cycle, which no chain graph has.'
    """
    target = as_pattern(target)
    rank, stuck = terminal_sets(target, target.nodes)
    completed = target if stuck else ranked(target, rank)  # which keeps every true complex
    in_none = (_in_no_complex(target, u, w) for u, w in sorted(target.arrows - pattern(completed).arrows))
    impossible = (_explain(target.subgraph(nodes)) for nodes in _impossible_sets(target, stuck))
    found = islice(chain(in_none, impossible), MOST_OBSTACLES)
    return tuple(sorted(found, key=lambda obstacle: (len(obstacle.pairs), obstacle.pairs)))


def _in_no_complex(target: Graph, u: str, w: str) -> Obstacle:
    """An arrow in no complex. The pattern step also accepts a path with an arrow across it, which is not induced."""
    arrow, path = _spell(target, (u, w)), next(complexes_of_arrow(target, u, w), None)
    if path is None:
        return Obstacle((pair(u, w),), f"The arrow {arrow} is in no complex, so a pattern has a line there.")
    chord = min(filter(set(path[1:-1]).issuperset, target.arrows))
    return Obstacle(
        tuple(sorted({pair(*chord), *map(pair, path, path[1:])})),
        f"The arrow {arrow} is in no complex: {_spell(target, path)} is not one, since {_spell(target, chord)} cuts "
        "across it.",
    )


def _impossible_sets(target: Graph, stuck: set[str]) -> Iterator[set[str]]:
    """Look in ever larger neighbourhoods. Each find gives up its least connected node, so that the next is another."""
    size = 4
    while stuck:
        whole = size >= len(stuck)
        for seed in sorted(stuck)[: 1 if whole else max(1, MOST_WORK // size)]:
            if seed in stuck and (
                part := terminal_sets(target, stuck if whole else _near(target, stuck, seed, size))[1]
            ):
                yield (nodes := _shrink(target, part))
                dropped = min(nodes, key=lambda node: (len(stuck.intersection(target.adjacent[node])), node))
                stuck = terminal_sets(target, stuck - {dropped})[1]
        size += 0 if whole else size // 2


def _near(target: Graph, stuck: set[str], seed: str, size: int) -> set[str]:
    found = [seed]
    for node in found:
        if len(found) >= size:
            break
        found += sorted((target.adjacent[node] & stuck).difference(found))
    return set(found[:size])


def _shrink(target: Graph, nodes: set[str]) -> set[str]:
    """Take out runs of nodes, then single ones, for as long as what is left stays impossible."""
    step, work = len(nodes), 0
    while step > 1:
        step, order = (step + 1) // 2, sorted(nodes)
        for start in range(0, len(order), step):
            rest = nodes.difference(order[start : start + step])
            if len(rest) < len(nodes) and (work := work + len(rest)) <= MOST_WORK:
                nodes = terminal_sets(target, rest)[1] or nodes
    return nodes


def _explain(part: Graph) -> Obstacle:
    if cycle := Graph(sorted(part.nodes), part.arrows).partially_directed_cycle():
        path = (*cycle, cycle[0])
        pairs = tuple(sorted(map(pair, path, path[1:])))
        return Obstacle(pairs, f"The arrows {_spell(part, path)} form a cycle, which no chain graph has.")
    cycle = part.partially_directed_cycle() or ()
    others = sorted(set(part.nodes).difference(cycle))
    edges = f", given its edges to {listing(map(shorten, others))}," if others else ""
    harm = "a complex" if len(part.pairs) == len(cycle) else "another such cycle or a complex"
    return Obstacle(
        tuple(sorted(part.pairs)),
        f"The cycle {_spell(part, (*cycle, cycle[0]))} is partially directed, and{edges} every way to break it by "
        f"turning lines into arrows makes {harm} that the pattern lacks.",
    )


def _spell(graph: Graph, path: Sequence[str]) -> str:
    shown = " ".join(graph.spell(path[: LONGEST_SPELLED + 1]).split())
    return shown if len(path) <= LONGEST_SPELLED + 1 else f"{shown} … ({count(len(path) - 1, 'edge')} in all)"
