"""Regressions of one node on a set of others, each worked out once."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from math import expm1, log
from typing import Any

import numpy as np

from lwfcore.independence.base import Bools, Floats
from lwfcore.learning.bitsets import members
from lwfcore.learning.budget import Budget
from lwfcore.learning.likelihood.moments import Moments

MOST_KEPT = 250_000
"""Past this many regressions, those kept so far are forgotten."""


@dataclass(eq=False, slots=True)
class Regression:
    """A node regressed on the nodes `chosen`, and the steps that would improve on that."""

    node: int
    chosen: int
    score: float
    """n log det of the residual covariance, plus the price of each parameter."""
    gains: Sequence[int]
    """The nodes that would gain more than their price, best first."""
    wanted: int
    """The same nodes as a set."""
    losses: list[int]
    """The chosen nodes that gain less than their price, weakest first."""
    precision: Floats
    """The inverse of the correlations of the chosen nodes' columns, in order, and then the node's own."""


class Regressions:
    """The regressions on one table. `price` is what a parameter adds to the score."""

    def __init__(self, moments: Moments, price: float, budget: Budget) -> None:
        self.moments, self.price, self.budget = moments, price, budget
        p, widths = len(moments.names), moments.widths
        self.most_columns = max(2, int(moments.n / (log(moments.n) + log(p))))
        """A node takes no more regressors than this. With more, a few rows would fit anything, whatever the price."""
        self._plain, self._cut = len(moments.correlation) == p, expm1(min(price / moments.n, 700))
        self._alike = [
            (v, np.array([moments.columns[u] for u in v])) for w in set(widths) for v in np.nonzero(widths == w)
        ]
        self._kept: dict[tuple[int, int], Regression] = {}

    def __call__(self, node: int, chosen: int) -> Regression:
        if (found := self._kept.get((node, chosen))) is None:
            if len(self._kept) >= MOST_KEPT:
                self._kept.clear()
            found = self._kept[node, chosen] = self._regress(node, chosen)
        return found

    def select(self, start: Regression, allowed: int, required: int = 0) -> Regression:
        """From an earlier choice, add the best allowed node while one gains more than its price, and drop the weakest
        while one gains less.
        """
        node, now = start.node, start
        if (chosen := (start.chosen | required) & allowed) != start.chosen:
            now = self(node, chosen)
        for _ in range(10_000):  # each step lowers the score, so only rounding could make this go round
            if now.wanted & allowed:
                for u in now.gains:
                    if allowed >> u & 1:
                        break
            elif not now.losses or (u := next((u for u in now.losses if not required >> u & 1), -1)) < 0:
                break
            now = self(node, now.chosen ^ 1 << u)
        return now

    def _regress(self, node: int, chosen: int) -> Regression:
        """One inverse gives the fit, what each chosen node is worth, and what each other node would add."""
        moments, nodes = self.moments, [*members(chosen), node]
        columns = nodes if self._plain else moments.columns_of(nodes)
        rows = moments.correlation.take(columns, axis=0)
        self.budget.charge(4e-5 + rows.size * (1e-8 + 1e-10 * len(rows)) + (0 if self._plain else 3e-5 * len(rows)))
        precision: Any = np.linalg.inv(rows.take(columns, axis=1))
        worth = self._worth_of_numbers if self._plain else self._worth_of_categories
        score, gain, useful, losses = worth(nodes, rows, precision)
        useful.put(nodes, False)
        if len(columns) - len(moments.columns[node]) >= self.most_columns:
            useful[:] = False
        gains = useful.nonzero()[0]
        ranked = array("H", gains[(-gain[gains]).argsort(kind="stable")].astype(np.uint16).tobytes())
        wanted = int.from_bytes(np.packbits(useful, bitorder="little").tobytes(), "little")
        return Regression(node, chosen, score, ranked, wanted, [u for _, u in sorted(losses)], precision)

    def _worth_of_numbers(
        self, nodes: list[int], rows: Floats, precision: Floats
    ) -> tuple[float, Floats, Bools, list[tuple[float, int]]]:
        """A node with partial correlation r gains -n log(1 - r²). Ranking by r² / (1 - r²) needs no log."""
        slopes = precision @ rows  # of every node, on the chosen nodes and the node itself
        last, diagonal = precision[-1].tolist(), precision.diagonal().tolist()
        gain = slopes[-1] ** 2 / np.maximum(1 - np.einsum("ij,ij->j", rows, slopes), 1e-12)
        least = self._cut / (1 + self._cut) * last[-1]
        losses = [(r, u) for u, k, own in zip(nodes[:-1], last, diagonal, strict=False) if (r := k * k / own) < least]
        score = self.price * (len(nodes) - 1) - self.moments.n * log(last[-1])
        return score, gain, gain > self._cut * last[-1], losses

    def _worth_of_categories(
        self, nodes: list[int], rows: Floats, precision: Floats
    ) -> tuple[float, Floats, Bools, list[tuple[float, int]]]:
        """The same with determinants in place of variances, since a category's columns enter and leave together."""
        n, widths = self.moments.n, self.moments.widths
        k, prices = len(rows) - int(widths[nodes[-1]]), self.price * widths * widths[nodes[-1]]
        root, slopes = np.linalg.cholesky(precision[k:, k:]), precision @ rows
        through_node, gain = np.linalg.solve(root, slopes[k:]), -prices
        for variables, columns in self._alike:  # all variables of one width at once
            left = np.eye(columns.shape[1]) * (1 + 1e-12) - np.einsum(
                "kvi,kvj->vij", rows[:, columns], slopes[:, columns]
            )
            without = left + np.einsum("kvi,kvj->vij", through_node[:, columns], through_node[:, columns])
            with np.errstate(invalid="ignore"):  # the chosen nodes have nothing left
                gain[variables] += n * (np.linalg.slogdet(without)[1] - np.linalg.slogdet(left)[1])
        marginal = np.linalg.solve(root, precision[k:, :k])
        marginal, losses, end = precision[:k, :k] - marginal.T @ marginal, [], 0
        for u in nodes[:-1]:
            own = slice(end, end := end + int(widths[u]))
            worth = n * (np.linalg.slogdet(precision[own, own])[1] - np.linalg.slogdet(marginal[own, own])[1])
            losses += [(worth - prices[u], u)] if worth < prices[u] else []
        score = prices[nodes[:-1]].sum() - 2 * n * np.log(root.diagonal()).sum()
        return float(score), gain, gain > 0, losses
