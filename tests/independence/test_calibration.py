"""Each test rejects about alpha of true conditional nulls. Run with -s to see the rates."""

from itertools import combinations

import numpy as np
import pytest

from lwfcore.data import Column, Dataset
from lwfcore.independence import choose_test

ROWS, CHILDREN, TABLES = 1000, 20, 20


def common_causes(name, rng):
    """Two causes and their children, every two of which are dependent, but independent given both causes."""
    causes = rng.normal(size=(ROWS, 2))
    categorical = np.zeros(2 + CHILDREN, dtype=bool)
    if name == "g-square":
        causes, categorical[:] = np.sign(causes), True
    if name == "mixed":
        causes[:, 0], categorical[::2] = rng.integers(3, size=ROWS) - 1, True
    children = 0.4 * causes.sum(axis=1, keepdims=True) + rng.normal(size=(ROWS, CHILDREN))
    values = np.column_stack([causes, np.where(categorical[2:], np.digitize(children, [-0.5, 0.5]), children)])
    return np.exp(2 * values) if name == "spearman" else values, categorical


def rates(tests):
    """The shares of the children's pairs that are rejected: given both causes at 0.05 and 0.01, and given nothing."""
    u, v = np.array(list(combinations(range(2, 2 + CHILDREN), 2))).T
    nulls, alternatives = [], []
    for test in tests:
        nulls.append(test.strength(test.evidence_of_rows(u, v, np.tile([0, 1], (len(u), 1))), 2))
        alternatives.append(test.evidence_of_rows(u, v, np.empty((len(u), 0), dtype=int)) > test.cutoff(0.05, 0))
    assert not np.isnan(nulls).any()
    at_5, at_1 = (np.mean(np.array(nulls) > -np.log(alpha)) for alpha in (0.05, 0.01))
    print(f" {at_5:.3f} at 0.05, {at_1:.3f} at 0.01, of {np.size(nulls)} nulls")
    return at_5, at_1, np.mean(alternatives)


def chosen(name, values, categorical, missing="test-wise"):
    columns = tuple(Column(f"x{j}", "categorical" if c else "numeric") for j, c in enumerate(categorical))
    return choose_test(Dataset(values, columns, screening={"missing": missing}), name)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("gaps", [0, 0.1])
@pytest.mark.parametrize("name", ["fisher-z", "spearman", "g-square", "mixed", "nonlinear"])
def test_about_alpha_of_true_nulls_are_rejected(name, gaps):
    def draw(rng):
        values, categorical = common_causes(name, rng)
        values[:, :4][rng.random((ROWS, 4)) < gaps] = np.nan
        return chosen(name, values, categorical)

    at_5, at_1, power = rates(map(draw, [np.random.default_rng(0)] * TABLES))
    assert (0.03 if name == "nonlinear" else 0.035) < at_5 < 0.07  # that one is cautious by design
    assert 0.005 < at_1 < 0.018
    assert power > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("curve", [np.square, np.abs, np.tanh, np.sin, np.exp])
def test_the_nonlinear_test_keeps_its_level_given_curved_causes(curve):
    def draw(rng):
        causes = rng.normal(size=(ROWS, 2))
        children = curve(causes).sum(axis=1, keepdims=True) + rng.normal(size=(ROWS, CHILDREN))
        return chosen("nonlinear", np.column_stack([causes, children]), [False] * (2 + CHILDREN))

    at_5, at_1, power = rates(map(draw, [np.random.default_rng(100)] * TABLES))
    assert 0.03 < at_5 < 0.07
    assert at_1 < 0.018
    assert power > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("gaps", ["by chance", "by other columns"])
@pytest.mark.parametrize("name", ["fisher-z", "spearman", "mixed"])
def test_em_keeps_the_level_when_values_are_missing_at_random(name, gaps):
    def draw(rng):
        values, categorical = common_causes(name, rng)
        # A fifth of every column; or half of a cause and ten children, in the rows where another child is high.
        high = values[:, -1:] > np.median(values[:, -1])
        chance = 0.2 if gaps == "by chance" else np.where(high, 0.9, 0.1) * np.isin(range(2 + CHILDREN), range(1, 12))
        values[rng.random(values.shape) < chance] = np.nan
        return chosen(name, values, categorical, "em")

    at_5, at_1, power = rates(map(draw, [np.random.default_rng(100)] * TABLES))
    assert 0.035 < at_5 < 0.07
    assert at_1 < 0.018
    assert power > 0.8
