"""A plain function as an independence test."""

from collections.abc import Callable, Iterable
from math import inf, log, nan
from numbers import Real
from typing import Any

import numpy as np

from lwfcore.data.names import name_of
from lwfcore.errors import SettingError
from lwfcore.independence.base import Floats, IndependenceTest, Ints
from lwfcore.phrases import shorten, statement


class FunctionTest(IndependenceTest):
    """A plain function as an independence test.

    Args:
        function: `function(u, v, S)` returns a p-value, or None if it can't tell. S is a tuple.
        names: The variables. The function gets them as they are given here, so numbers stay numbers.

    Raises:
        SettingError: If a name is empty or repeated. A query raises it if the function's answer is no p-value.

    >>> test = FunctionTest(lambda u, v, given: 0.5 if given else 0.001, names=range(3))
    >>> test.ask(0, 2, [1]).independent, round(test.ask(0, 2).p, 9)
    (True, 0.001)
    """

    repeatable = False

    def __init__(self, function: Callable[[Any, Any, tuple[Any, ...]], float | None], names: Iterable[Any]) -> None:
        self.function, self.labels = function, list(names)
        super().__init__(map(name_of, self.labels))
        if len(self.index) < len(self.names) or "" in self.index:
            raise SettingError("Each variable of a test needs a name of its own.")

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return np.array([self._strength(row) for row in np.column_stack([u, v, given]).tolist()], dtype=float)

    def _strength(self, row: list[int]) -> float:
        u, v, *given = (self.labels[place] for place in row)
        p = self.function(u, v, tuple(given))
        if p is None or (isinstance(p, Real) and p != p):
            return nan
        if isinstance(p, bool) or not (isinstance(p, Real) and 0 <= float(p) <= 1 + 1e-9):
            query = shorten(statement(str(u), str(v), map(str, given)), 80)
            raise SettingError(f"A test must return a p-value from 0 to 1, and for {query} it gave {shorten(repr(p))}.")
        return abs(log(p)) if p else inf
