import pytest

from lwfcore import random_chain_graph
from lwfcore.graph import c_separated, markov_blanket, pattern


@pytest.mark.parametrize("seed", range(15))
def test_a_blanket_is_the_least_that_separates_a_node_from_the_rest(seed):
    graph = random_chain_graph(9, 2.5, seed=seed)
    for node in graph.nodes:
        others = set(graph.nodes) - {node}
        needed = {other for other in others if not c_separated(graph, [node], [other], others - {other})}
        assert markov_blanket(graph, node) == markov_blanket(pattern(graph), node) == needed
