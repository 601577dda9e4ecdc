"""What a page says about a graph file that it has opened."""

from collections.abc import Callable

from lwfcore.io.graphs import CONVENTIONS, OpenedGraph
from pages.components import controls
from pages.components.text import say

FORMATS = "an edge list, an adjacency matrix, JSON, DOT, GraphML, or the text of DAGitty, bnlearn or Tetrad"


def reading_notes(opened: OpenedGraph, change: Callable[[OpenedGraph], object], *, key: str) -> None:
    """The notes on a file. A matrix of 0s and 1s gets a switch, which calls `change` with the other reading."""
    if not opened.notes:
        return
    with controls.bar(key):
        say(" ".join(opened.notes), "info")
        if opened.convention is not None:
            choices = {name: f"Read as {name}" for name in CONVENTIONS}
            controls.choice(
                "Convention", choices, opened.convention, lambda name: change(opened.read_as(name)), key=f"{key}-as"
            )
