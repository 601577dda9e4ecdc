from itertools import combinations

import numpy as np
import pytest
from scipy.stats import chi2, spearmanr

from lwfcore.errors import DataError
from lwfcore.independence import FisherZ, Mixed, Spearman, mixed

NAMES, CATEGORICAL = "abcdef", "bdf"
QUERIES = [
    (u, v, given)
    for u, v in combinations(NAMES, 2)
    for size in range(5)
    for given in combinations(sorted(set(NAMES) - {u, v}), size)
]


@pytest.fixture
def values():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(150, 6)) + 0.7 * rng.normal(size=(150, 1))
    for place, cuts in [(1, [0]), (3, [-1, 0, 1]), (5, [-0.5, 0.5])]:
        values[:, place] = np.digitize(values[:, place], cuts)
    return values


def literal(values, u, v, given):
    def block(name):
        column = values[:, [NAMES.index(name)]]
        return (column == np.unique(column)[:-1]).astype(float) if name in CATEGORICAL else column

    def log_det(y, x):
        residuals = y - x @ np.linalg.lstsq(x, y)[0]
        return np.linalg.slogdet(residuals.T @ residuals)[1]

    x, a, b = np.hstack([np.ones((len(values), 1)), *map(block, given)]), block(u), block(v)
    log_wilks = log_det(a, np.hstack([x, b])) - log_det(a, x)
    statistic = -(len(values) - x.shape[1] - (a.shape[1] + b.shape[1] + 1) / 2) * log_wilks
    return statistic, chi2.sf(statistic, a.shape[1] * b.shape[1])


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(("sparse_width", "room"), [(16, 1 << 18), (16, 2), (0, 1 << 18), (0, 2)])
def test_agrees_with_two_regressions(monkeypatch, values, sparse_width, room):
    monkeypatch.setattr(mixed, "SPARSE_WIDTH", sparse_width)
    monkeypatch.setattr(mixed, "ROOM", room)
    for query, answer in zip(QUERIES, Mixed(values, NAMES, CATEGORICAL).ask_all(QUERIES, 0.05), strict=True):
        assert (answer.statistic, answer.p) == pytest.approx(literal(values, *query), rel=1e-7)


def test_units_offsets_and_labels_change_nothing(values):
    changed = values * [1e200, -1, 1e-200, 1, 1, 1] + [0, 0, 0, 0, 1e7, 0]
    changed[:, 3] = (values[:, 3] + 2) % 4 * 10
    before, after = (Mixed(x, NAMES, CATEGORICAL).ask_all(QUERIES, 0.05) for x in (values, changed))
    assert [answer.p for answer in after] == pytest.approx([answer.p for answer in before], rel=1e-6)


def test_column_order_changes_not_even_the_last_digit(values):
    backwards = Mixed(values[:, ::-1], NAMES[::-1], CATEGORICAL)
    swapped = [(v, u, given[::-1]) for u, v, given in QUERIES]
    assert backwards.ask_all(swapped, 0.05) == Mixed(values, NAMES, CATEGORICAL).ask_all(QUERIES, 0.05)


def test_singular_queries_are_untestable_and_spoil_no_others(values):
    values[:, 1], values[:, 2], values[:, 4] = values[:, 3] > 1, 0.1, 2 * values[:, 0] + 1
    queries = [("a", "c", ""), ("d", "f", "c"), ("a", "f", "e"), ("d", "f", "ae"), ("d", "f", "b"), ("a", "b", "d")]
    *singular, regular = Mixed(values, NAMES, CATEGORICAL).ask_all([*queries, ("d", "f", "a")], 0.05)
    assert [answer.independent for answer in singular] == [None] * 6
    assert regular.statistic == pytest.approx(literal(values, "d", "f", "a")[0])


def test_a_perfect_dependence_is_strong_and_finite(values):
    values[:, 5], values[:, 4] = values[:, 3], values[:, 0]
    for answer in Mixed(values, NAMES, CATEGORICAL).ask_all([("d", "f", ""), ("a", "e", "c")], 0.05):
        assert answer.independent is False
        assert 1000 < answer.strength < np.inf


def test_too_few_rows_for_the_coded_columns_is_untestable(values):
    values[:, 3] = np.arange(150) % 4
    assert Mixed(values[:5], NAMES, CATEGORICAL).ask("a", "d").independent is None
    assert Mixed(values[:6], NAMES, CATEGORICAL).ask("a", "d").independent is not None


def test_too_many_levels_are_refused_by_name():
    with pytest.raises(DataError, match=r"needs 6,000; .* such as postcode"):
        Mixed(np.arange(12_000).reshape(-1, 2), ["age", "postcode"], ["postcode"])


def test_gaps_and_unknown_names_are_refused(values):
    with pytest.raises(DataError, match="z is listed as categorical"):
        Mixed(values, NAMES, "z")
    values[3, 2] = np.nan
    for test in (Mixed, Spearman):
        with pytest.raises(DataError, match="c holds a missing"):
            test(values, NAMES)


def test_spearman_is_fishers_z_on_transformed_rank_correlations_with_ties_averaged(values):
    expected = FisherZ(2 * np.sin(np.pi * spearmanr(values).statistic / 6), 150, NAMES).ask_all(QUERIES, 0.05)
    answers = Spearman(np.exp(5 * values), NAMES).ask_all(QUERIES, 0.05)
    assert [answer.statistic for answer in answers] == pytest.approx([e.statistic * 3 / np.pi for e in expected])


def test_spearman_leaves_an_indefinite_query_untestable():
    a, b = np.random.default_rng(0).random((2, 500))
    test = Spearman(np.column_stack([a, b, a + b]), "abc")
    assert np.linalg.eigvalsh(test.correlation)[0] < 0
    assert test.ask("a", "b", "c").independent is None
    assert np.isnan(test.evidence(np.array([0]), np.array([1]), [np.array([2])], np.array([True]))).all()
    assert test.ask("a", "c").independent is False
