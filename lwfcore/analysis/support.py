"""What block search's score says of a pair, in words."""

from math import inf, log
from typing import TYPE_CHECKING

from lwfcore.drawing.effects import model_of, size_text
from lwfcore.errors import LwfError
from lwfcore.graph import ChainGraph
from lwfcore.learning import fit
from lwfcore.phrases import shorten

if TYPE_CHECKING:
    from lwfcore.learning.block_search.result import BlockResult


def score_account(result: "BlockResult", u: str, v: str) -> str:
    """An edge's size and support, or what a missing edge would gain."""
    if (edge := result.nearest.graph.edge(u, v)) is None:
        return f"There is no edge between {shorten(u)} and {shorten(v)} in the best graph found.{_gain(result, u, v)}"
    u, v = (v, u) if edge == "<-" else (u, v)
    support, model, name = result.support(u, v), model_of(result), _spelled(u, v, line=edge == "-")
    sentences = []
    if model is not None:
        effect = model.effect(u, v)
        kind = "canonical" if effect.coefficient is None else "partial"
        sentences.append(f"{name} has a {kind} correlation of {size_text(effect)}.")
        if effect.coefficient is not None:
            sentences += [f"{phrase}." for phrase in model.counts_as_one(u, v)]
        name = "it"
    losses = {f"without {name}": support.without, "with it turned": support.turned, "with it as a line": support.line}
    if found := [f"{loss:,.1f} {how}" for how, loss in losses.items() if loss is not None and loss < inf]:
        sentences.append(f"The score loses {', '.join(found)}.")
    if barred := [how for how, loss in losses.items() if loss == inf]:
        sentences.append(f"Your knowledge allows no graph {' or '.join(barred)}.")
    if edge != "-" and (support.turned, support.line) != (inf, inf):
        held = "weakly" if support.weak else "firmly"
        sentences.append(f"Beside an edge's price of {result.price:.1f}, its direction is {held} held.")
    return " ".join(sentences)


def _gain(result: "BlockResult", u: str, v: str) -> str:
    """Add the edge that the order of the components allows. Only its head's component changes, so fit just that."""
    graph = result.nearest.graph
    place = {node: number for number, component in enumerate(graph.chain) for node in component}
    u, v = sorted((u, v), key=lambda node: (place[node], node))
    component, line = graph.chain[place[v]], place[u] == place[v]
    part = graph.subgraph({u, *component, *(parent for node in component for parent in graph.parents[node])})
    joined = ChainGraph(part.nodes, [*part.arrows, *[(u, v)] * (not line)], [*part.lines, *[(u, v)] * line])
    try:
        before, after = fit(part, result.test), fit(joined, result.test)
    except LwfError:
        return ""
    added = before.df - after.df
    gain, price = max(0, before.bic - after.bic + added * log(before.n)), added * result.price
    lowers = f" Adding {_spelled(u, v, line=line)} would lower −2 log-likelihood by {gain:,.1f}"
    if gain <= price:
        return f"{lowers}, which is less than its price, {price:.1f}."
    reason = "your knowledge rules it out, or " * bool(result.settings.knowledge) + "the search missed it"
    return f"{lowers}, which is more than its price, {price:.1f}: {reason}."


def _spelled(u: str, v: str, *, line: bool) -> str:
    return f"{shorten(u)} {'–' if line else '→'} {shorten(v)}"
