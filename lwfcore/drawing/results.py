"""Pictures of results: which edges get which mark."""

from lwfcore.drawing.picture import Picture, Positions, draw
from lwfcore.graph import Graph, Pair, differing_pairs
from lwfcore.learning import Result


def vote_marks(result: Result) -> dict[Pair, str]:
    """The ambiguous edges, and those with votes both ways."""
    return dict.fromkeys(result.conflicts, "conflict") | dict.fromkeys(result.ambiguous, "ambiguous")


def result_picture(result: Result, positions: Positions, *, chain_graph: bool = False) -> tuple[Graph, Picture]:
    """The pattern, or the nearest chain graph with what changed and what knowledge gave; and its picture."""
    if not chain_graph:
        required = dict.fromkeys(result.settings.knowledge.required, "knowledge")
        return result.pattern, draw(result.pattern, positions, vote_marks(result) | required)
    nearest = result.nearest
    marks = dict.fromkeys(nearest.changed, "changed") | dict.fromkeys(nearest.known, "knowledge")
    return nearest.graph, draw(nearest.graph, positions, marks)


def rival_marks(graph: Graph, rival: Graph) -> dict[Pair, str]:
    """Where a graph differs from the one beside it."""
    return {ends: "differs" if ends in graph.pairs else "absent" for ends in differing_pairs(graph, rival)}
