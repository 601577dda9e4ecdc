"""Pictures of results: which edges get which mark."""

from dataclasses import replace
from weakref import WeakKeyDictionary

from lwfcore.drawing.blocks import stand_apart
from lwfcore.drawing.effects import model_of, with_effects
from lwfcore.drawing.picture import Edge, Picture, Positions, draw
from lwfcore.graph import Graph, Pair, differing_pairs, pair
from lwfcore.learning import Result, Sensitivity, sensitivity
from lwfcore.learning.checking.verdicts import assumed_arrows
from lwfcore.phrases import listing

MOST_CHECKED_EDGES, MOST_CHECKED_NODES = 80, 200
"""The checks take a few times as long as the run, so in a larger graph they wait to be asked for."""
_checked = WeakKeyDictionary[Result, Sensitivity]()


def checked_unasked(result: Result) -> Sensitivity | None:
    """The verdicts on a score's graph, if it is small enough. The paper's learners are shown as the paper has them."""
    is_small = len(result.pattern.pairs) <= MOST_CHECKED_EDGES and len(result.nodes) <= MOST_CHECKED_NODES
    if result.settings.method.scored and is_small and result not in _checked:
        _checked[result] = sensitivity(result)
    return _checked.get(result)


def vote_marks(result: Result) -> dict[Pair, str]:
    """The ambiguous edges, and those with votes both ways."""
    return dict.fromkeys(result.conflicts, "conflict") | dict.fromkeys(result.ambiguous, "ambiguous")


def result_picture(
    result: Result, positions: Positions, *, chain_graph: bool = False, found: Sensitivity | None = None
) -> tuple[Graph, Picture]:
    """The pattern or the nearest chain graph, and its picture with every arrow as learned.

    A chain graph that was learned from data is drawn fitted. With the verdicts, the open directions are marked.
    """
    graph = result.nearest.graph if chain_graph else result.pattern
    marks = _doubts(found)
    if found is not None:
        marks |= {pair(*ends): "open" for ends in graph.arrows - found.firm_arrows - found.assumed_arrows}
    marks |= dict.fromkeys(result.nearest.changed, "changed") if chain_graph else vote_marks(result)
    picture = _with_knowledge(draw(graph, positions, marks), result)
    return graph, with_effects(picture, model_of(result) if chain_graph else None)


def held_picture(
    result: Result, positions: Positions, found: Sensitivity | None, *, part: Graph | None = None
) -> tuple[Graph, Picture]:
    """The chain graph or a part of it, with heads only on held and assumed directions. Until checked, none is held."""
    graph = result.nearest.graph if part is None else part
    doubts = {ends: mark for ends, mark in _doubts(found).items() if ends in graph.pairs}
    picture = _with_knowledge(draw(graph, positions, doubts), result)
    held = found.firm_arrows & graph.arrows if found else frozenset()

    def shown(edge: Edge) -> Edge:
        has_head = edge.assumed or (edge.u, edge.v) in held
        return replace(edge, directed=has_head, headless=edge.directed and not has_head)

    edges = tuple(map(shown, picture.edges))
    remarks = ["Solid head: direction held by the data"] if held else []
    if any(not edge.directed and result.settings.knowledge.options(edge.u, edge.v) != {"-"} for edge in edges):
        remarks.append("No head: direction open" if found else "No head: direction not yet checked")
    if result.test.requested == "nonlinear":
        remarks.append("Sizes show only the straight-line part")
    return graph, with_effects(replace(picture, edges=edges, remarks=tuple(remarks)), model_of(result))


def usual_picture(result: Result, positions: Positions, chain_graph: bool) -> Picture:
    """What a file or a notebook shows: for a score, what holds; and for the paper's learners, what they gave."""
    if (found := checked_unasked(result)) is not None:
        return held_picture(result, positions, found)[1]
    picture = result_picture(result, positions, chain_graph=chain_graph)[1]
    unchecked = ("The directions are unchecked",) if result.settings.method.scored else ()
    return replace(picture, remarks=(*unchecked, *picture.remarks))


def _doubts(found: Sensitivity | None) -> dict[Pair, str]:
    return dict.fromkeys(found.doubtful_edges, "doubtful") if found else {}


def _with_knowledge(picture: Picture, result: Result) -> Picture:
    """A mark on each edge that the user required, a hollow head on each arrow that they assumed, and their blocks."""
    required, assumed = result.settings.knowledge.required, assumed_arrows(result)

    def marked(edge: Edge) -> Edge:
        mark = "knowledge" if pair(edge.u, edge.v) in required else edge.mark
        return replace(edge, mark=mark, assumed=edge.directed and (edge.u, edge.v) in assumed)

    blocks = result.settings.knowledge.about(node.name for node in picture.nodes).blocks
    return replace(
        picture, edges=tuple(map(marked, picture.edges)), blocks=blocks if stand_apart(picture, blocks) else ()
    )


def rival_marks(graph: Graph, rival: Graph) -> dict[Pair, str]:
    """Where a graph differs from the one beside it."""
    return {ends: "differs" if ends in graph.pairs else "absent" for ends in differing_pairs(graph, rival)}


def fit_notes(result: Result) -> list[str]:
    """What goes with the picture of a score's chain graph: the figures of its fit."""
    if not result.settings.method.scored:
        return []
    model = model_of(result)
    return [model.verdict if model else "The graph is too large to fit unasked, so it has no signs or sizes."]


def verdict_notes(found: Sensitivity) -> list[str]:
    """The verdicts, counted and then listed."""
    lists = {
        "Held by the data": found.firm_arrows,
        "Assumed by you": found.assumed_arrows,
        "Open, though the learner chose an arrow": found.graph.arrows - found.firm_arrows - found.assumed_arrows,
    }
    spelled = {title: list(map(found.graph.spell, sorted(arrows))) for title, arrows in lists.items()}
    spelled["Edges in doubt"] = [f"{u} – {v}" for u, v in sorted(found.doubtful_edges)]
    counted = [] if found.partial else [found.summary]
    return [*counted, *(f"{title}: {listing(each, most=len(each))}." for title, each in spelled.items() if each)]
