"""LCD's first step: an undirected graph whose separations all hold in the data. Ideally it is the moral graph."""

from dataclasses import dataclass

import numpy as np

from lwfcore.errors import SettingError
from lwfcore.independence import FisherZ, IndependenceTest
from lwfcore.independence.base import Bools, Floats
from lwfcore.independence.batches import slices
from lwfcore.independence.gaussian import correlations_given_the_rest
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.lcd.blankets import iamb
from lwfcore.learning.lcd.forward import forward_bic, has_likelihood
from lwfcore.learning.pc_like.batched.subsets import CELLS
from lwfcore.learning.settings import Settings
from lwfcore.phrases import count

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
    evidence: Floats | None = None
    """For full-order, that of each pair's test, above the diagonal."""


def estimate_graph(test: IndependenceTest, settings: Settings, budget: Budget) -> Estimate:
    """The independence graph by the method that the settings name. An untestable pair keeps its edge."""
    method, reason, p = settings.independence_graph, "", len(test.names)
    if method == "auto":
        method, reason = _suitable(test.original)
    if method == "forward-bic" and not has_likelihood(test.original):
        raise SettingError(f"BIC needs data, which the {test.name} test lacks; choose full-order or iamb for LCD.")
    evidence = None
    try:
        if method == "forward-bic":
            graph = forward_bic(test.original, budget)
            unknown = np.zeros_like(graph)
        elif method == "iamb":
            graph, unknown = iamb(test, settings.alpha, budget)
        else:
            evidence = full_order(test, budget)
            graph, unknown = (
                np.triu(m, 1) for m in (evidence > test.cutoff(settings.alpha, p - 2), np.isnan(evidence))
            )
            graph, unknown = graph | graph.T, unknown | unknown.T
    except OverBudgetError:
        stopped = (
            f"The result is partial: {WORDS[method]} would not fit in the budget, so LCD searched all the variables as "
            "one clique, like OPC. Raise the budget, or choose another independence_graph."
        )
        return Estimate(~np.eye(p, dtype=bool), method, "LCD's independence graph is complete.", stopped)
    if untestable := int(np.count_nonzero(unknown & ~graph)) // 2:
        reason += f"; it also joins {count(untestable, 'pair')} that could not be tested"
    note = f"LCD's independence graph comes from {WORDS[method]} ({method}){reason}."
    return Estimate(graph | unknown, method, note, None, evidence)


def full_order(test: IndependenceTest, budget: Budget) -> Floats:
    """Above the diagonal, the evidence for each pair given all other nodes."""
    p, evidence = len(test.names), np.full((len(test.names),) * 2, np.nan)
    if p < 2 or p - 2 > test.max_size:
        return evidence
    if isinstance(test.original, FisherZ):
        budget.charge(1e-10 * p**3)
        return np.abs(correlations_given_the_rest(test.original.correlation))
    budget.charge(p * (p - 1) / 2 * (test.seconds_per_query(p - 2) + 5e-9 * p))
    nodes, pairs = np.arange(p), np.triu_indices(p, 1)
    for part in slices(len(pairs[0]), CELLS // p):
        u, v = pairs[0][part], pairs[1][part]
        rest = np.nonzero((nodes != u[:, None]) & (nodes != v[:, None]))[1].reshape(len(u), p - 2)
        evidence[u, v] = test.evidence_of_rows(u, v, rest)
    return evidence


def _suitable(test: IndependenceTest) -> tuple[str, str]:
    """The method that `auto` takes, and why."""
    if test.n is None:
        return "full-order", ", because the test needs no data"
    if test.n < ROWS_A_VARIABLE * len(test.names) and has_likelihood(test):
        return "forward-bic", f", because there are fewer than {ROWS_A_VARIABLE} rows for each variable"
    if isinstance(test, FisherZ):
        return "full-order", f", because there are at least {ROWS_A_VARIABLE} rows for each variable"
    return "iamb", ", because this test has little power given all other variables"
