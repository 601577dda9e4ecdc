"""What an edge adds to the score, which is what it must gain to be worth having."""

from math import log

import numpy as np

from lwfcore.independence.base import Floats, Ints
from lwfcore.independence.tails import chi_square_strength
from lwfcore.learning.likelihood.moments import Moments

_HALVINGS = 60


def unit_price(moments: Moments) -> float:
    """The price of an edge between two numbers at a penalty of 1: log n + log p."""
    return log(moments.n) + log(len(moments.names))


def edge_prices(price: float, n: int, widths: Ints) -> list[Floats]:
    """For each variable, the price of an edge to every other. `widths` are their numbers of columns.

    An edge of d parameters gains a χ² on d degrees of freedom by chance. Its price is the gain that is as rare as
    `price` is on one, so chance gives every kind of edge equally often. Bartlett's factor allows for few rows.

    >>> edge_prices(8.0, 10**6, np.array([1, 4]))[1].round(1).tolist()
    [15.0, 34.5]
    """
    sizes, kind = np.unique(widths, return_inverse=True)
    quantiles = _as_rare(price, np.outer(sizes, sizes).astype(float))
    bartlett = (n - 2.5) / np.maximum(n - 1.5 - np.add.outer(sizes, sizes) / 2, 1)
    rows = [row[kind] for row in quantiles * bartlett]
    return [rows[each] for each in kind.tolist()]


def _as_rare(price: float, df: Floats) -> Floats:
    """By bisection on -log p, since the tail of a high price is too small for a float."""
    wanted = chi_square_strength(np.array([price]), np.ones(1))
    low, high = np.full(df.shape, price), df * (price + 2)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_above = chi_square_strength(middle, df) > wanted
        low, high = np.where(is_above, low, middle), np.where(is_above, middle, high)
    return np.where(df == 1, price, high)
