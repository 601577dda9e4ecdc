"""Regressions of one node on a set of others, each worked out once."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from math import expm1, log

import numpy as np
from scipy.linalg.lapack import dgesv, dgetrf, dpotrf, dtrtri

from lwfcore.independence.base import Bools, Floats
from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.prices import edge_prices, unit_price
from lwfcore.learning.budget import Budget
from lwfcore.learning.likelihood.moments import Moments

FEW_NODES = 5
MOST_KEPT = 200_000
"""Past this many regressions, those kept so far are forgotten."""
_MANY_COLUMNS = 40
_FEW_GAINS = 12
"""Up to this many, Python sorts them sooner than NumPy."""


@dataclass(eq=False, slots=True)
class Regression:
    """A node regressed on the nodes `chosen`, and the steps that would improve on that."""

    node: int
    chosen: int
    columns: list[int]
    """Those of the chosen nodes, in order, and then the node's own."""
    precision: Floats
    """The inverse of their correlations."""
    score: float
    """n log det of the residual covariance, plus the price of each edge."""
    losses: list[int]
    """The chosen nodes that gain less than their price, weakest first."""
    gains: Sequence[int] | None = None
    """The other nodes that would gain more than their price, best first. They are looked for only when needed."""
    wanted: int = 0
    """The same nodes as a set."""
    settled: bool = False
    """Whether `gains` is known and there are no `losses`, so that only a node in `wanted` could improve it."""


class Regressions:
    """The regressions on one table of numbers. `price` is what an edge between two numbers costs."""

    def __init__(self, moments: Moments, price: float, budget: Budget) -> None:
        self.moments, self.price, self.budget = moments, price, budget
        self.most_columns = max(2, int(moments.n / unit_price(moments)))
        """A node takes no more regressors than this. With more, a few rows would fit anything, whatever the price."""
        self._cut = -expm1(-price / moments.n)  # the r² at which a node's gain, -n log(1 - r²), equals its price
        self._few = len(moments.names) <= FEW_NODES
        self._kept: dict[tuple[int, int], Regression] = {}

    def price_of(self, boundaries: Iterable[tuple[int, int]], nodes: int) -> float:
        """What the edges to some `nodes` add to the score, from each one's parents and neighbours."""
        ends = sum([2 * boundary.bit_count() - (boundary & nodes).bit_count() for _, boundary in boundaries])
        return self.price * (ends // 2)

    def get(self, node: int, chosen: int) -> Regression:
        """The regression of a node on a set."""
        if (found := self._kept.get((node, chosen))) is None:
            if len(self._kept) >= MOST_KEPT:
                self._kept.clear()
            found = self._kept[node, chosen] = self._regress(node, chosen)
        return found

    def select(self, start: Regression, allowed: int, required: int = 0) -> Regression:
        """From an earlier choice, drop the weakest node while one gains less than its price, and add the best allowed
        one while one gains more.
        """
        node, now = start.node, start
        if self._few:
            return self._best_subset(node, allowed & ~(1 << node), required & allowed)
        if (chosen := (start.chosen | required) & allowed) != start.chosen:
            now = self.get(node, chosen)
        for _ in range(10_000):  # each step lowers the score, so only rounding could make this go round
            for u in now.losses:
                if not required >> u & 1:
                    break
            else:
                gains = self._look_for_gains(now) if now.gains is None else now.gains
                if not now.wanted & allowed:
                    break
                for u in gains:
                    if allowed >> u & 1:
                        break
            now = self.get(node, now.chosen ^ 1 << u)
        return now

    def _best_subset(self, node: int, allowed: int, required: int) -> Regression:
        """Among few nodes every set can be tried, which finds two that gain only together."""
        sets = (self.get(node, s) for s in range(allowed + 1) if not s & ~allowed and s & required == required)
        best = min(sets, key=lambda each: (each.chosen.bit_count() > self.most_columns, each.score))
        best.wanted = (1 << len(self.moments.names)) - 1 & ~(best.chosen | 1 << node)
        return best

    def _inverse(self, columns: list[int]) -> Floats:
        correlation, size, at = self.moments.correlation, len(columns), np.array(columns)
        self.budget.charge(2e-5 + size * (1e-9 * len(correlation) + 2e-8 * size + 1e-10 * size**2))
        matrix = correlation.take(at, 0).take(at, 1)
        if size < _MANY_COLUMNS:
            return dgesv(matrix.T, _identity(size), overwrite_a=True)[2]
        # A category with a label for nearly every row makes it all but singular. A square stays positive definite.
        root = dtrtri(dpotrf(matrix)[0])[0]
        return np.asarray(root @ root.T)

    def _regress(self, node: int, chosen: int) -> Regression:
        """The inverse gives the fit, and each chosen node's partial correlation r with the node."""
        precision = self._inverse(nodes := [*members(chosen), node])
        *across, own = precision[-1].tolist()
        squares = zip(across, precision.diagonal().tolist(), nodes, strict=False)
        losses = [(square, u) for k, other, u in squares if (square := k * k / (other * own)) < self._cut]
        score = self.price * len(across) - self.moments.n * log(own)
        return Regression(node, chosen, nodes, precision, score, [u for _, u in sorted(losses)] if losses else [])

    def _look_for_gains(self, found: Regression) -> Sequence[int]:
        rows, gains = self.moments.correlation.take(found.columns, 0), array("H")
        self.budget.charge(3e-5 + rows.size * (1e-8 + 1e-10 * len(rows)))
        if len(rows) - len(self.moments.columns[found.node]) < self.most_columns:
            gain, useful = self._gains(found, rows, found.precision.dot(rows))
            if len(nodes := useful.nonzero()[0]) <= _FEW_GAINS:
                gains.extend(sorted(nodes.tolist(), key=gain.item, reverse=True))
                found.wanted = sum([1 << u for u in gains])
            else:
                gains.frombytes(nodes.take((-gain.take(nodes)).argsort(kind="stable")).astype(np.uint16).tobytes())
                found.wanted = int.from_bytes(np.packbits(useful, bitorder="little").tobytes(), "little")
        found.gains, found.settled = gains, not found.losses
        return gains

    def _gains(self, found: Regression, rows: Floats, slopes: Floats) -> tuple[Floats, Bools]:
        """From every node's slopes on the regression's columns: something that rises with its gain, and whether that
        is above its price. Here it is r² / (1 - r²), up to a factor.
        """
        left = 1 - np.vecdot(rows.T, slopes.T)  # what each node's own regression on those columns leaves of it
        left.put(found.columns, np.inf)
        gain = slopes[-1] * slopes[-1] / left
        return gain, gain > self._cut / (1 - self._cut + 1e-300) * found.precision.item(-1, -1)


class RegressionsWithCategories(Regressions):
    """The same with determinants in place of variances, since a category's columns enter and leave together."""

    def __init__(self, moments: Moments, price: float, budget: Budget) -> None:
        super().__init__(moments, price, budget)
        alike = (np.flatnonzero(moments.widths == width) for width in np.unique(moments.widths))
        self._alike = [(nodes, np.array([moments.columns[u] for u in nodes])) for nodes in alike]
        self._prices = edge_prices(price, moments.n, moments.widths)

    def price_of(self, boundaries: Iterable[tuple[int, int]], nodes: int) -> float:
        edges = [(u, v) for v, boundary in boundaries for u in members(boundary) if u < v or not nodes >> u & 1]
        return sum([self._prices[u].item(v) for u, v in edges])

    def _regress(self, node: int, chosen: int) -> Regression:
        moments, nodes = self.moments, list(members(chosen))
        precision = self._inverse(columns := moments.columns_of([*nodes, node]))
        self.budget.charge(2e-5 * (1 + len(nodes)))
        k, prices = len(columns) - len(moments.columns[node]), self._prices[node]
        alone = precision[:k, :k] - precision[:k, k:] @ np.linalg.solve(precision[k:, k:], precision[k:, :k])
        worths, end = [], 0
        for u in nodes:  # how much better the other columns predict u's, once the node is among them
            own = slice(end, end := end + len(moments.columns[u]))
            gain = moments.n * (_log_det(precision[own, own]) - _log_det(alone[own, own]))
            worths.append((gain - prices.item(u), u))
        score = float(prices.take(nodes).sum()) - moments.n * _log_det(precision[k:, k:])
        return Regression(node, chosen, columns, precision, score, [u for worth, u in sorted(worths) if worth < 0])

    def _gains(self, found: Regression, rows: Floats, slopes: Floats) -> tuple[Floats, Bools]:
        moments, width = self.moments, len(self.moments.columns[found.node])
        self.budget.charge(
            sum(5e-5 + each.size * each.shape[1] * _seconds(len(rows), each.shape[1]) for _, each in self._alike)
        )
        through = np.linalg.solve(np.linalg.cholesky(found.precision[-width:, -width:]), slopes[-width:])
        gain = -self._prices[found.node]
        for nodes, columns in self._alike:  # all the nodes of one width at once
            left = np.eye(columns.shape[1]) - rows.T[columns] @ slopes.T[columns].mT
            left += 1e-12 * np.eye(columns.shape[1])  # the chosen nodes have nothing left
            without = left + through.T[columns] @ through.T[columns].mT
            gain[nodes] += moments.n * (np.linalg.slogdet(without)[1] - np.linalg.slogdet(left)[1])
        gain.put([*members(found.chosen), found.node], -1)
        return gain, gain > 0


def regressions(moments: Moments, price: float, budget: Budget) -> Regressions:
    """The regressions that suit a table."""
    plain = len(moments.correlation) == len(moments.names)
    return (Regressions if plain else RegressionsWithCategories)(moments, price, budget)


@cache
def _identity(size: int) -> Floats:
    return np.eye(size, order="F")


def _seconds(columns: int, width: int) -> float:
    """The cost of one entry in a category's matrix of residuals."""
    return 5e-8 + 3e-10 * columns + 1e-10 * width


def _log_det(matrix: Floats) -> float:
    return log(abs(matrix.item())) if matrix.size == 1 else float(np.log(np.abs(dgetrf(matrix)[0].diagonal())).sum())
