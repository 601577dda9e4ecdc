"""Learn LWF chain graphs from data, and study how the answer depends on the order of the variables."""

import os

# Arrow's own allocator reserves a gigabyte of addresses, which a memory cap such as `ulimit -v` counts. Arrow reads
# this when it is first imported, which pandas does.
os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")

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
