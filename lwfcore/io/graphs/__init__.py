"""Graph files and Tetrad's knowledge files, in and out."""

from lwfcore.io.graphs.dot import to_dot
from lwfcore.io.graphs.graphml import to_graphml
from lwfcore.io.graphs.json_format import to_json
from lwfcore.io.graphs.knowledge import lost_in_tetrad, open_knowledge, read_knowledge, to_tetrad_knowledge
from lwfcore.io.graphs.matrix import to_matrix_csv, to_pcalg_csv
from lwfcore.io.graphs.opened import CONVENTIONS, OpenedGraph
from lwfcore.io.graphs.reading import open_graph, read_graph
from lwfcore.io.graphs.tetrad import to_tetrad
from lwfcore.io.text import to_edge_list

__all__ = [
    "CONVENTIONS",
    "OpenedGraph",
    "lost_in_tetrad",
    "open_graph",
    "open_knowledge",
    "read_graph",
    "read_knowledge",
    "to_dot",
    "to_edge_list",
    "to_graphml",
    "to_json",
    "to_matrix_csv",
    "to_pcalg_csv",
    "to_tetrad",
    "to_tetrad_knowledge",
]
