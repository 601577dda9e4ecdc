"""Random chain graphs, and samples from them."""

from lwfcore.simulation.discrete import DiscreteModel, discrete_model, sample_discrete
from lwfcore.simulation.gaussian import STRENGTHS, GaussianModel, gaussian_model, sample_gaussian
from lwfcore.simulation.graphs import random_chain_graph

__all__ = [
    "STRENGTHS",
    "DiscreteModel",
    "GaussianModel",
    "discrete_model",
    "gaussian_model",
    "random_chain_graph",
    "sample_discrete",
    "sample_gaussian",
]
