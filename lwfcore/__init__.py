"""Learn LWF chain graphs from data, and study how the answer depends on the order of the variables."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"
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
    "export",
    "fit",
    "learn",
    "load",
    "random_chain_graph",
    "sample_discrete",
    "sample_gaussian",
    "sensitivity",
]
_HOMES = ("errors", "graph", "independence", "learning", "simulation", "io.loading", "io.exports")
"""The modules that define those names, lowest layer first. Each is imported when it is first needed (PEP 562)."""
_PARTS = ("data", "errors", "graph", "independence", "io", "learning", "phrases", "simulation")

if TYPE_CHECKING:
    from lwfcore.errors import LwfError
    from lwfcore.graph import ChainGraph, Graph, Knowledge
    from lwfcore.independence import FisherZ, IndependenceTest, Judgment, Oracle, Scripted
    from lwfcore.io.exports import export
    from lwfcore.io.loading import load
    from lwfcore.learning import ALGORITHMS, Result, fit, learn, sensitivity
    from lwfcore.simulation import random_chain_graph, sample_discrete, sample_gaussian
else:

    def __getattr__(name: str) -> object:
        if name in _PARTS:
            return import_module(f"lwfcore.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'lwfcore' has no attribute {name!r}")
        homes = (import_module(f"lwfcore.{home}") for home in _HOMES)
        return globals().setdefault(name, next(getattr(home, name) for home in homes if hasattr(home, name)))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, *_PARTS})
