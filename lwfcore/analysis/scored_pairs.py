"""What block search's graph says of a pair, in plain words."""

from math import log

from lwfcore.drawing.effects import model_of, size_text
from lwfcore.errors import LwfError
from lwfcore.graph import ChainGraph, pair
from lwfcore.learning import fit
from lwfcore.learning.block_search.prices import edge_prices
from lwfcore.learning.block_search.result import BlockResult
from lwfcore.phrases import shorten


def account_of(result: BlockResult, u: str, v: str) -> str:
    """An edge's size, or why there is no edge."""
    u, v = pair(u, v)
    both = f"{shorten(u)} and {shorten(v)}"
    if result.pattern.edge(u, v) is None:
        reason = result.why_dropped(u, v) or _shortfall(result, u, v)
        return f"There is no edge between {both}{f': {reason}' if reason else ''}."
    if (model := model_of(result)) is None:
        return f"There is an edge between {both}."
    effect = model.effect(u, v)
    if effect.coefficient is None:
        return f"{both} have a canonical correlation of {size_text(effect)}."
    sentences = [f"{both} have a partial correlation of {size_text(effect)}", *model.counts_as_one(u, v)]
    return f"{'. '.join(sentences)}."


def _shortfall(result: BlockResult, u: str, v: str) -> str:
    """Add the edge that the order of the components allows. Only its head's component changes, so fit just that."""
    graph = result.nearest.graph
    place = {node: number for number, component in enumerate(graph.chain) for node in component}
    u, v = sorted((u, v), key=lambda node: (place[node], node))
    component = graph.chain[place[v]]
    part = graph.subgraph({u, *component, *(parent for node in component for parent in graph.parents[node])})
    if place[u] == place[v]:
        joined = ChainGraph(part.nodes, part.arrows, [*part.lines, (u, v)])
    else:
        joined = ChainGraph(part.nodes, [*part.arrows, (u, v)], part.lines)
    try:
        before, after = fit(part, result.test), fit(joined, result.test)
    except LwfError:
        return ""
    moments = result.moments
    price = edge_prices(result.price, moments.n, moments.widths)[moments.names.index(u)][moments.names.index(v)]
    gain = max(0, before.bic - after.bic + (before.df - after.df) * log(before.n))
    if gain <= price:
        return f"given the rest of the graph, their relation has {gain / price:.0%} of the evidence that an edge needs"
    causes = ["your knowledge rules it out"] if result.settings.knowledge else []
    causes += ["it only stands in for an edge that the last check took out"] if result.dropped else []
    return f"their relation has enough evidence for one, so {', or '.join([*causes, 'the search missed it'])}"
