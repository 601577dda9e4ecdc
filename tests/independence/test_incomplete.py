import pickle
from itertools import combinations

import numpy as np
import pytest

from lwfcore.data import Column, Dataset
from lwfcore.independence import choose_test, incomplete

NAMES = "abcde"
TESTS = ["fisher-z", "spearman", "g-square", "mixed"]
QUERIES = [
    (v, u, given)
    for u, v in combinations(NAMES, 2)
    for size in range(4)
    for given in combinations(sorted(set(NAMES) - {u, v}), size)
]


def build(values, test, names=NAMES):
    categorical = {"g-square": NAMES, "mixed": "bd"}.get(test, "")
    columns = tuple(Column(name, "categorical" if name in categorical else "numeric") for name in names)
    return choose_test(Dataset(values, columns), test)


def table(test, n=120):
    rng = np.random.default_rng(3)
    values = (rng.normal(size=(n, 5)) + rng.normal(size=(n, 1))).round(1)
    coded = {"g-square": [0, 1, 2, 3, 4], "mixed": [1, 3]}.get(test, [])
    values[:, coded] = np.digitize(values[:, coded], [-1, 0, 1])
    values[:, :3][rng.random((n, 3)) < 0.15] = np.nan
    values[values[:, 3] == 0, 0] = np.nan  # d loses its first level wherever a is involved
    return values


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("small_pieces", [False, True])
@pytest.mark.parametrize("name", TESTS)
def test_each_query_equals_the_plain_test_on_its_complete_rows(monkeypatch, name, small_pieces):
    if small_pieces:
        monkeypatch.setattr(incomplete, "CACHE", 1)
        monkeypatch.setattr(incomplete, "QUERIES_A_MATRIX", 2)
    values = table(name)
    test = pickle.loads(pickle.dumps(build(values, name)))
    assert (test.name, test.n) == (name, 120)
    for (u, v, given), answer in zip(QUERIES, test.ask_all(QUERIES, 0.05), strict=True):
        part = values[:, [NAMES.index(x) for x in (u, v, *given)]]
        plain = build(part[~np.isnan(part).any(axis=1)], name, (u, v, *given)).ask(u, v, given)
        assert answer.independent == plain.independent
        assert (answer.statistic, answer.strength) == pytest.approx((plain.statistic, plain.strength))


@pytest.mark.parametrize("name", TESTS)
def test_too_few_shared_rows_or_a_constant_on_them_is_untestable(name):
    values = table(name)
    values[60:, 0] = values[:60, 1] = np.nan
    values[:60, 4] = 0.1
    values[:, 2] = [1] + [np.nan] * 119
    test = build(values, name)
    for query in [("a", "b", ""), ("d", "e", "ab"), ("a", "e", ""), ("d", "e", "a"), ("c", "d", "")]:
        assert test.ask(*query).independent is None
    assert test.ask("b", "e").independent is not None


@pytest.mark.parametrize("name", ["fisher-z", "spearman", "mixed"])
def test_units_and_offsets_change_nothing(name):
    values = table(name)
    changed = values * [1e200, 1, 1e-200, 1, 1] + [0, 1e7, 0, 0, 1e7]
    before, after = ([answer.p for answer in build(x, name).ask_all(QUERIES, 0.05)] for x in (values, changed))
    assert after == pytest.approx(before, rel=1e-6)


@pytest.mark.parametrize(("name", "slow"), [("fisher-z", "_correlations"), ("mixed", "_mixed")])
def test_a_query_without_gaps_never_reads_the_rows(name, slow):
    test = build(table(name), name)
    setattr(test, slow, None)
    assert test.ask("d", "e").independent is False


@pytest.mark.parametrize("name", TESTS)
def test_a_note_says_so(name):
    assert any("complete on its own variables" in note for note in build(table(name), name).notes)
