"""LCD's first step: an undirected graph whose separations all hold in the data. Ideally it is the moral graph."""

from dataclasses import dataclass

import numpy as np

from lwfcore.errors import SettingError
from lwfcore.independence import FisherZ, IndependenceTest
from lwfcore.independence.base import Bools
from lwfcore.independence.gaussian import correlations_given_the_rest
from lwfcore.learning.batches import CELLS, slices
from lwfcore.learning.budget import Budget
from lwfcore.learning.lcd.blankets import iamb
from lwfcore.learning.lcd.forward import forward_bic, has_likelihood
from lwfcore.learning.settings import Settings

ROWS_A_VARIABLE = 3
"""With at least this many rows for each variable, n is well above p."""
WORDS = {
    "full-order": "testing each pair given all other variables",
    "iamb": "IAMB's Markov blankets",
    "forward-bic": "forward selection by BIC",
}


@dataclass(frozen=True, eq=False)
class Estimate:
    """An independence graph, and how it came about."""

    graph: Bools
    method: str
    note: str
    stopped: str | None = None
    """Why the budget left the complete graph in its place, as a sentence."""


def estimate_graph(test: IndependenceTest, settings: Settings, budget: Budget) -> Estimate:
    """The independence graph by the method that the settings name. An untestable pair keeps its edge."""
    method, reason = settings.independence_graph, ""
    if method == "auto":
        method, reason = _suitable(test)
    if method == "forward-bic" and not has_likelihood(test):
        raise SettingError(f"BIC needs data, which the {test.name} test lacks; choose full-order or iamb for LCD.")
    if method == "forward-bic":
        graph = forward_bic(test, budget)
    else:
        graph = (iamb if method == "iamb" else full_order)(test, settings.alpha, budget)
    if graph is not None:
        return Estimate(graph, method, f"LCD's independence graph comes from {WORDS[method]} ({method}){reason}.")
    stopped = (
        f"The result is partial: {WORDS[method]} would not fit in the budget, so LCD searched all the variables as one "
        "clique, like OPC. Raise the budget, or choose another independence_graph."
    )
    return Estimate(~np.eye(len(test.names), dtype=bool), method, "LCD's independence graph is complete.", stopped)


def full_order(test: IndependenceTest, alpha: float, budget: Budget) -> Bools | None:
    """Join two nodes unless they are independent given all the others. None if the budget runs out."""
    p = len(test.names)
    if p < 2 or p - 2 > test.max_size:
        return ~np.eye(p, dtype=bool)
    if isinstance(test, FisherZ):
        if not budget.spend(5e-11 * p**3):
            return None
        evidence = np.abs(correlations_given_the_rest(test.correlation))
    else:
        if not budget.spend(p * (p - 1) / 2 * (test.seconds_per_query(p - 2) + 5e-9 * p)):
            return None
        evidence, nodes, pairs = np.zeros((p, p)), np.arange(p), np.triu_indices(p, 1)
        for part in slices(len(pairs[0]), CELLS // p):
            u, v = pairs[0][part], pairs[1][part]
            rest = np.nonzero((nodes != u[:, None]) & (nodes != v[:, None]))[1].reshape(len(u), p - 2)
            evidence[u, v] = test.evidence_of_rows(u, v, rest)
    upper = np.triu(~(evidence <= test.cutoff(alpha, p - 2)), 1)
    return upper | upper.T


def _suitable(test: IndependenceTest) -> tuple[str, str]:
    """The method that `auto` takes, and why."""
    if test.n is None:
        return "full-order", ", because the test needs no data"
    if test.n < ROWS_A_VARIABLE * len(test.names) and has_likelihood(test):
        return "forward-bic", f", because there are fewer than {ROWS_A_VARIABLE} rows for each variable"
    if isinstance(test, FisherZ):
        return "full-order", f", because there are at least {ROWS_A_VARIABLE} rows for each variable"
    return "iamb", ", because this test has little power given all other variables"
