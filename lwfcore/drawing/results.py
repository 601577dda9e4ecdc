"""Pictures of results: which edges get which mark."""

from collections.abc import Collection

from lwfcore.drawing.effects import has_support, model_of, quick_to_weigh, weak_arrows, with_effects
from lwfcore.drawing.picture import Picture, Positions, draw
from lwfcore.graph import Graph, Pair, differing_pairs
from lwfcore.learning import Result
from lwfcore.phrases import listing


def vote_marks(result: Result) -> dict[Pair, str]:
    """The ambiguous edges, and those with votes both ways."""
    return dict.fromkeys(result.conflicts, "conflict") | dict.fromkeys(result.ambiguous, "ambiguous")


def result_picture(
    result: Result, positions: Positions, *, chain_graph: bool = False, weak: Collection[Pair] | None = None
) -> tuple[Graph, Picture]:
    """The pattern, or the nearest chain graph with what changed and what knowledge gave; and its picture.

    A chain graph that was learned from data is drawn fitted. Unless `weak` lists the weakly held arrows, they are
    worked out where that is quick.
    """
    if not chain_graph:
        required = dict.fromkeys(result.settings.knowledge.required, "knowledge")
        return result.pattern, draw(result.pattern, positions, vote_marks(result) | required)
    nearest = result.nearest
    marks = dict.fromkeys(nearest.changed, "changed") | dict.fromkeys(nearest.known, "knowledge")
    if weak is None:
        weak = weak_arrows(result) if has_support(result) and quick_to_weigh(result) else ()
    return nearest.graph, with_effects(draw(nearest.graph, positions, marks), model_of(result), weak)


def rival_marks(graph: Graph, rival: Graph) -> dict[Pair, str]:
    """Where a graph differs from the one beside it."""
    return {ends: "differs" if ends in graph.pairs else "absent" for ends in differing_pairs(graph, rival)}


def fit_notes(result: Result) -> list[str]:
    """What goes with the picture of a score's chain graph: how well it fits, and how firmly its arrows are held."""
    if not has_support(result):
        return []
    model, graph = model_of(result), result.nearest.graph
    notes = [model.verdict if model else "The graph is too large to fit unasked, so it has no signs or sizes."]
    if graph.arrows and not quick_to_weigh(result):
        notes.append("The graph is too large to check each arrow unasked, so any of them may be weakly held.")
    elif weak := weak_arrows(result):
        notes.append(f"Weakly held directions: {listing(map(graph.spell, weak), most=len(weak))}.")
    return notes
