"""Shapes of table that R's well-known data sets have."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import lwfcore
from lwfcore.data import screen

CELLS = pd.DataFrame(product(["yes", "no"], "mf", "ABC"), columns=["admit", "sex", "dept"])
TABLE = CELLS.assign(Freq=[51, 31, 9, 2, 35, 21, 17, 8, 12, 20, 20, 39])


@pytest.mark.parametrize(
    ("name", "labels"), [("rownames", range(1, 13)), ("", range(12)), ("id", list("qwertzuiopas"))]
)
def test_row_names_do_not_hide_a_frequency_table(name, labels):
    result = lwfcore.learn(TABLE.assign(**{name: list(labels)})[[name, *TABLE]])
    assert (result.n, result.nodes) == (265, ("admit", "sex", "dept"))


def test_birth_order_is_a_variable_but_a_number_for_each_child_is_not():
    rng = np.random.default_rng(0)
    order = np.concatenate([np.arange(1, size + 1) for size in [15, *rng.integers(1, 9, 80)]])
    frame = pd.DataFrame({"childNum": order, "x": rng.normal(size=len(order)), "y": rng.normal(size=len(order))})
    assert "childNum" in screen(frame).names
    assert "childNum" not in screen(frame.assign(childNum=np.arange(len(order)) % 40 + 1)).names
