"""missing="em": every row is used, by the tests, block search, `fit` and the bootstrap."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import lwfcore
from lwfcore.analysis.bootstrap import bootstrap
from lwfcore.data import screen
from lwfcore.independence import FisherZ, choose_test, em
from lwfcore.independence.estimated import EstimatedMixed, EstimatedZ
from lwfcore.learning import Settings
from lwfcore.learning.likelihood.moments import moments_of

TRUTH = lwfcore.ChainGraph(arrows=["ac", "bc", "cd", "ef"], lines=["gh"])


def holed(share=0.2, n=600, kind="numbers"):
    frame = lwfcore.sample_gaussian(TRUTH, n, seed=3)
    if kind == "items":
        frame = frame.apply(pd.qcut, q=5, labels=False)
    if kind == "mixed":
        frame["f"] = pd.qcut(frame.f, 3, labels=list("bca")).astype(str)
    return frame.mask(np.random.default_rng(0).random(frame.shape) < share)


def estimated(frame):
    dataset = screen(frame, missing="test-wise")
    return replace(dataset, screening={**dataset.screening, "missing": "em"})


def test_the_estimate_is_the_maximum_likelihood_one():
    """With gaps in one column it has a closed form (Anderson 1957), which the complete rows miss by far."""
    x, noise = np.random.default_rng(0).normal(size=(2, 4000))
    y, seen = x + noise, x < 0.3
    slope, intercept = np.polyfit(x[seen], y[seen], 1)
    explained = slope**2 * x.var()
    expected = np.sqrt(explained / (explained + (y - slope * x - intercept)[seen].var()))
    found = em.estimate(np.column_stack([x, np.where(seen, y, np.nan)]), np.zeros(2, dtype=bool))
    assert found.correlation[0, 1] == pytest.approx(expected, abs=0.004)
    assert np.corrcoef(x[seen], y[seen])[0, 1] < expected - 0.1


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("algorithm", ["stable-mpc", "lcd", "block-search"])
@pytest.mark.parametrize(("kind", "name"), [("numbers", "fisher-z"), ("items", "spearman"), ("mixed", "mixed")])
def test_every_row_is_used(kind, name, algorithm):
    result = lwfcore.learn(choose_test(estimated(holed(kind=kind))), algorithm=algorithm, alpha=0.002)
    assert (result.test.name, result.pattern.pairs, result.warnings) == (name, TRUTH.pairs, ())
    assert sum(note.startswith("All 600 rows are used") for note in result.notes) == 1


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", ["stable-mpc", "block-search"])
def test_end_to_end(algorithm):
    result = lwfcore.learn(holed(), missing="em", algorithm=algorithm, alpha=0.002)
    assert (result.n, result.pattern.pairs, result.to_dict()["missing"]) == (600, TRUTH.pairs, "em")
    assert (
        result.pattern == lwfcore.learn(holed().iloc[:, ::-1], missing="em", algorithm=algorithm, alpha=0.002).pattern
    )
    assert not lwfcore.fit(TRUTH, holed(), missing="em").fits_badly


def test_a_likelihood_counts_fewer_rows_than_there_are_and_more_than_are_complete():
    test = choose_test(estimated(frame := holed()))
    assert 2 * len(frame.dropna()) < moments_of(test).n < 0.8 * len(frame)
    assert not lwfcore.fit(TRUTH, test).fits_badly and lwfcore.fit(lwfcore.ChainGraph("abcdefgh"), test).fits_badly


def test_a_query_that_meets_no_gap_is_the_ordinary_test():
    whole = holed(0)
    test = choose_test(estimated(whole.assign(h=holed().h)))
    assert test.ask("a", "d", ["c"]).p == pytest.approx(FisherZ(whole.corr(), 600).ask("a", "d", ["c"]).p)


def test_order_names_and_units_change_nothing():
    frame = holed()
    other = (frame.iloc[:, ::-1] * -1e150 + 1e151).rename(columns={"a": "z"})
    first, second = (EstimatedZ(table, table.columns) for table in (frame, other))
    assert first.ask("a", "d", ["c"]).p == pytest.approx(second.ask("z", "d", ["c"]).p)


@pytest.mark.parametrize("kind", [EstimatedZ, EstimatedMixed])
def test_what_the_rows_cannot_tell_is_untestable(kind):
    frame = holed(0).assign(flat=0.1, total=lambda table: table.e + table.f)
    frame.loc[:299, "a"] = frame.loc[300:, "b"] = frame.loc[:9, "flat"] = np.nan
    test = kind(frame, frame.columns)
    assert test.ask("a", "b").independent is test.ask("c", "flat").independent is None
    assert test.ask("a", "c").independent is False


def test_more_columns_than_rows_raise_no_false_edges():
    rng = np.random.default_rng(0)
    values = np.where(rng.random((40, 60)) < 0.15, np.nan, rng.normal(size=(40, 60)))
    u, v = np.triu_indices(60, 1)
    evidence = EstimatedZ(values, map(str, range(60))).evidence_of_rows(u, v, np.empty((len(u), 0), dtype=int))
    assert np.mean(evidence > -np.log(0.05)) < 0.06


def test_past_the_work_limit_gaps_are_dropped_with_a_note(monkeypatch):
    monkeypatch.setattr(em, "SECONDS", 1e-3)
    test = choose_test(estimated(holed(0.05)))
    assert test.ask("a", "c") == choose_test(screen(holed(0.05), missing="test-wise")).ask("a", "c")
    for algorithm in ("spc", "block-search"):
        assert any("would take too long" in note for note in lwfcore.learn(test, algorithm=algorithm).notes)


@pytest.mark.parametrize("algorithm", ["spc", "block-search"])
def test_the_bootstrap_needs_no_complete_row(algorithm):
    frame = holed(0).mask(np.arange(600)[:, None] % 8 == np.arange(8))
    *_, last = bootstrap(estimated(frame), Settings(algorithm), resamples=3, workers=1)
    assert last.edge("c", "d") == 1
