"""Chain graphs, what they say about independence, and when two of them say the same."""

from lwfcore.graph.blankets import markov_blanket
from lwfcore.graph.diagnosis import Obstacle, obstacles
from lwfcore.graph.equivalence import Complex, pattern
from lwfcore.graph.knowledge import Knowledge
from lwfcore.graph.largest import complexes, largest_chain_graph, markov_equivalent
from lwfcore.graph.model import ChainGraph, Graph, Pair, pair
from lwfcore.graph.nearest import Nearest, nearest_chain_graph
from lwfcore.graph.scores import Measures, differing_pairs, measures
from lwfcore.graph.separation import ancestral_set, c_separated, minimal_separator, moral_graph, open_path

__all__ = [
    "ChainGraph",
    "Complex",
    "Graph",
    "Knowledge",
    "Measures",
    "Nearest",
    "Obstacle",
    "Pair",
    "ancestral_set",
    "c_separated",
    "complexes",
    "differing_pairs",
    "largest_chain_graph",
    "markov_blanket",
    "markov_equivalent",
    "measures",
    "minimal_separator",
    "moral_graph",
    "nearest_chain_graph",
    "obstacles",
    "open_path",
    "pair",
    "pattern",
]
