"""Graph files, in and out."""

from lwfcore.io.graphs.dot import to_dot
from lwfcore.io.graphs.graphml import to_graphml
from lwfcore.io.graphs.json_format import to_json
from lwfcore.io.graphs.matrix import to_matrix_csv
from lwfcore.io.graphs.reading import read_graph
from lwfcore.io.graphs.tetrad import to_tetrad
from lwfcore.io.text import to_edge_list

__all__ = ["read_graph", "to_dot", "to_edge_list", "to_graphml", "to_json", "to_matrix_csv", "to_tetrad"]
