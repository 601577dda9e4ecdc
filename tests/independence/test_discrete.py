import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from math import lgamma, log

import numpy as np
import pytest
from scipy.special import log_ndtr, logsumexp
from scipy.stats import chi2, chi2_contingency
from scipy.stats.contingency import crosstab

from lwfcore.errors import DataError
from lwfcore.independence import GSquare, contingency, discrete
from lwfcore.independence.batches import distinct
from lwfcore.independence.tails import chi_square_strength


def by_scipy(values, u, v, given):
    rows = values[~np.isnan(values[:, [u, v, *given]]).any(axis=1)]
    strata = {}
    for row in rows:
        strata.setdefault(tuple(row[given]), []).append(row[[u, v]])
    statistic, df = 0.0, 0
    for pairs in strata.values():
        if len(pairs) > 1:
            result = chi2_contingency(crosstab(*np.transpose(pairs)).count, correction=False, lambda_="log-likelihood")
            statistic, df = statistic + result.statistic, df + result.dof
    return statistic, df


def table(levels, n, gaps=0.0, seed=0):
    rng = np.random.default_rng(seed)
    shared = rng.random(n)
    values = np.column_stack([np.where(rng.random(n) < 0.3, shared, rng.random(n) ** 2) * k // 1 for k in levels])
    values[:, ::2][rng.random(values[:, ::2].shape) < gaps] = np.nan
    return values


def named(values):
    return GSquare(values, [f"x{j}" for j in range(values.shape[1])])


def queries(p, size):
    rows = np.array(
        [
            (u, v, *given)
            for u in range(p)
            for v in range(p)
            for given in combinations(sorted(set(range(p)) - {u, v}), size)
            if u != v
        ]
    )
    return rows[:, 0], rows[:, 1], rows[:, 2:]


def force(monkeypatch, path):
    monkeypatch.setattr(contingency, "BIT_CELLS", 500 if path == "bits" else 0)
    monkeypatch.setattr(discrete, "CELLS_A_ROW", 0)
    monkeypatch.setattr(discrete, "SPARE_CELLS", 0.5 if path == "rows" else 10**6)


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("gaps", [0, 0.15])
@pytest.mark.parametrize("size", [0, 1, 2, 3])
def test_every_path_agrees_with_scipy_summed_over_strata(monkeypatch, size, gaps):
    values = table([3, 2, 5, 2, 4], 130, gaps)
    u, v, given = queries(5, size)
    results = []
    for path, unused in [("bits", "_tally"), ("tally", "_intersect"), ("rows", "tables")]:
        with monkeypatch.context() as patch:
            force(patch, path)
            patch.setattr(contingency.Categories, unused, None)
            results.append(np.array(named(values).chi_square(u, v, given)))
    assert np.array_equal(results[0], results[1])
    assert np.array_equal(results[0], results[2])
    for place in np.flatnonzero(u < v):
        statistic, df = by_scipy(values, u[place], v[place], list(given[place]))
        assert results[0][:, place].tolist() == [pytest.approx(statistic, abs=1e-9), df]


@pytest.mark.parametrize("path", ["bits", "tally", "rows"])
def test_cutting_a_batch_into_pieces_changes_nothing(monkeypatch, path):
    values, asked = table([3, 3, 3, 2, 3, 3], 200, 0.05), queries(6, 2)
    whole = named(values).chi_square(*asked)
    force(monkeypatch, path)
    for module, name in [(contingency, "CACHE"), (discrete, "CACHE"), (discrete, "TABLE_ROOM")]:
        monkeypatch.setattr(module, name, 1 if path == "rows" else 170)
    assert np.array_equal(named(values).chi_square(*asked), whole)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(("levels", "n"), [([2, 60, 300, 3], 900), ([2, 2, 2, 2], 70_000), ([16, 16, 1, 2], 255)])
def test_counts_and_codes_beyond_small_integer_types(levels, n):
    values = table(levels, n)
    test = named(values)
    for u, v, given in [(0, 1, []), (1, 2, []), (0, 3, [2]), (1, 2, [0, 3])]:
        statistic, df = test.chi_square(np.array([u]), np.array([v]), np.array([given], dtype=int))
        assert (statistic[0], df[0]) == pytest.approx(by_scipy(values, u, v, given), rel=1e-9, abs=1e-8)


def test_memory_follows_the_rows_with_38_conditioning_columns_of_20_levels():
    rng = np.random.default_rng(0)
    values = rng.integers(20, size=(50, 40)).astype(float)[rng.integers(50, size=5000)]
    values[:, :2] = rng.integers(20, size=(5000, 2))
    tracemalloc.start()
    answer = named(values).ask("x0", "x1", [f"x{j}" for j in range(2, 40)])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    statistic, df = by_scipy(values, 0, 1, list(range(2, 40)))
    assert (answer.statistic, answer.p) == pytest.approx((statistic, chi2.sf(statistic, df)))
    assert peak < 10e6


def test_labels_and_column_order_change_not_even_the_last_digit():
    values, rng = table([3, 2, 5, 3, 30], 300), np.random.default_rng(1)
    order = rng.permutation(5)
    relabelled = np.column_stack([rng.normal(size=30)[column.astype(int)] for column in values.T])[:, order]
    place = np.argsort(order)
    for size in range(4):
        u, v, given = queries(5, size)
        expected = named(values).evidence_of_rows(u, v, given)
        assert np.array_equal(named(relabelled).evidence_of_rows(place[v], place[u], place[given]), expected, True)


def test_no_degrees_of_freedom_is_untestable():
    a, b = table([3, 3], 5000).T
    test = GSquare(
        np.column_stack([a, b, a, 0 * a, np.arange(5000), np.nan * a]), ["a", "b", "copy", "one", "id", "gap"]
    )
    for query in [("a", "one", []), ("a", "b", ["copy"]), ("a", "b", ["id"]), ("a", "gap", []), ("a", "b", ["gap"])]:
        assert test.ask(*query).independent is None
    assert test.ask("a", "b", ["one"]) == test.ask("a", "b")


def test_an_exactly_independent_table_has_p_1():
    answer = GSquare([[a, b] for a in (0, 1, 1) for b in (0, 1, 2, 2)] * 7, "ab").ask("a", "b")
    assert (answer.independent, answer.p) == (True, pytest.approx(1))


def test_a_pickled_copy_answers_alike_on_many_threads():
    test, asked = named(table([3, 2, 40, 20, 4], 400, 0.05)), queries(5, 2)
    copy = pickle.loads(pickle.dumps(test))
    with ThreadPoolExecutor(4) as pool:
        for evidence in pool.map(lambda _: copy.evidence_of_rows(*asked), range(8)):
            assert np.array_equal(evidence, test.evidence_of_rows(*asked), equal_nan=True)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([["x", "y"]], "numbers"),
        ([[1, 2, 3]], "one column for each"),
        (np.empty((0, 2)), "with rows"),
        ([[1, np.inf]], "b holds an infinite"),
        (np.arange(100_002).reshape(-1, 2), "50,000 categories"),
    ],
)
def test_bad_tables_are_refused(values, cause):
    with pytest.raises(DataError, match=cause):
        GSquare(values, "ab")


@pytest.mark.parametrize("df", [2, 10, 400, 20_000])
def test_the_tail_matches_the_poisson_sum_far_past_underflow(df):
    statistic = df + np.geomspace(1, 1e7, 60)
    k = np.arange(df // 2)
    factorials = np.array([lgamma(j + 1) for j in k])
    exact = [x / 2 - logsumexp(k * log(x / 2) - factorials) for x in statistic]
    strength = chi_square_strength(statistic, np.full(60, float(df)))
    assert strength == pytest.approx(exact, rel=1e-9)
    assert (np.diff(strength) > 0).all()


@pytest.mark.parametrize("statistic", [-1e-14, 0.0, 3.0, np.nan])
def test_a_query_without_degrees_of_freedom_has_no_p_value(statistic):
    assert np.isnan(chi_square_strength(np.full(3, statistic), np.array([0.0, -1.0, np.nan]))).all()


def test_a_statistic_that_rounds_to_below_zero_has_p_1_and_a_missing_one_has_none():
    strength = chi_square_strength(np.array([-1e-14, 0.0, np.nan]), np.ones(3))
    assert np.array_equal(strength, [0, 0, np.nan], equal_nan=True)


def test_the_tail_with_one_degree_of_freedom_is_the_normal_tail():
    z = np.geomspace(0.1, 3000, 50)
    assert chi_square_strength(z**2, np.ones(50)) == pytest.approx(-log(2) - log_ndtr(-z), rel=1e-11)


def test_rows_too_long_for_one_key_stay_distinct():
    rows = np.random.default_rng(0).integers(2, size=(300, 4)).repeat(10, axis=1) * 1999
    found, place = distinct(rows)
    assert np.array_equal(found, np.unique(rows, axis=0))
    assert np.array_equal(found[place], rows)
