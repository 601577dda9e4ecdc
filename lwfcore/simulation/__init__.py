"""Random chain graphs, and samples from them."""

from lwfcore.simulation.gaussian import STRENGTHS, GaussianModel, gaussian_model, sample_gaussian
from lwfcore.simulation.graphs import random_chain_graph

__all__ = ["STRENGTHS", "GaussianModel", "gaussian_model", "random_chain_graph", "sample_gaussian"]
