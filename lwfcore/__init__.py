"""Learn LWF chain graphs from data, and study how the answer depends on the order of the variables."""

from lwfcore.errors import LwfError
from lwfcore.graph import ChainGraph, Graph, Knowledge
from lwfcore.independence import FisherZ, IndependenceTest, Judgment, Oracle, Scripted
from lwfcore.io.loading import load
from lwfcore.learning import ALGORITHMS, Result, learn
from lwfcore.simulation import random_chain_graph, sample_discrete, sample_gaussian

__all__ = [
    "ALGORITHMS",
    "ChainGraph",
    "FisherZ",
    "Graph",
    "IndependenceTest",
    "Judgment",
    "Knowledge",
    "LwfError",
    "Oracle",
    "Result",
    "Scripted",
    "learn",
    "load",
    "random_chain_graph",
    "sample_discrete",
    "sample_gaussian",
]
