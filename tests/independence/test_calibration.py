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


@pytest.mark.parametrize("gaps", [0, 0.1])
@pytest.mark.parametrize("name", ["fisher-z", "spearman", "g-square", "mixed"])
def test_about_alpha_of_true_nulls_are_rejected(name, gaps):
    rng, nulls, alternatives = np.random.default_rng(0), [], []
    u, v = np.array(list(combinations(range(2, 2 + CHILDREN), 2))).T
    for _ in range(TABLES):
        values, categorical = common_causes(name, rng)
        values[:, :4][rng.random((ROWS, 4)) < gaps] = np.nan
        columns = tuple(Column(f"x{j}", "categorical" if c else "numeric") for j, c in enumerate(categorical))
        test = choose_test(Dataset(values, columns), name)
        nulls.append(test.strength(test.evidence_of_rows(u, v, np.tile([0, 1], (len(u), 1))), 2))
        alternatives.append(test.evidence_of_rows(u, v, np.empty((len(u), 0), dtype=int)) > test.cutoff(0.05, 0))
    at_5, at_1 = (np.mean(np.array(nulls) > -np.log(alpha)) for alpha in (0.05, 0.01))
    print(f"\n{name}, gaps {gaps}: {at_5:.3f} at 0.05, {at_1:.3f} at 0.01, of {np.size(nulls)} nulls")
    assert 0.035 < at_5 < 0.07
    assert 0.005 < at_1 < 0.018
    assert np.mean(alternatives) > 0.9
