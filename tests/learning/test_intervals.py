"""Intervals for the sizes of edges, and the regression of an outcome."""

from statistics import fmean

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from benchmarks.intervals import on_true_graphs
from lwfcore import ChainGraph, FisherZ, fit, sample_gaussian
from lwfcore.errors import DataError
from lwfcore.learning import as_test
from lwfcore.learning.likelihood import intervals
from lwfcore.learning.likelihood.regression import regress

DAG = ChainGraph(arrows=["ab", "ad", "bd", "cd", "de"])
SQUARE = ChainGraph(arrows=["xa", "yc"], lines=["ab", "bc", "cd", "da"])


def ends(regression):
    return np.array([(term.low, term.high) for term in regression.terms])


def test_on_a_dag_sizes_and_regressions_agree_with_statsmodels():
    rows = sample_gaussian(DAG, 150, seed=3) * [1, 10, 100, 0.1, 1]
    model = fit(DAG, rows)
    for head in "bde":
        parents = sorted(DAG.parents[head])
        theirs = smf.ols(f"{head} ~ {' + '.join(parents)}", rows).fit()
        ours = regress(as_test(rows), head, parents)
        assert ends(ours) == pytest.approx(theirs.conf_int().to_numpy()[1:])
        assert ours.explained == pytest.approx(theirs.rsquared)
        for parent in parents:
            size = theirs.tvalues[parent] / np.sqrt(theirs.tvalues[parent] ** 2 + theirs.df_resid)
            reach = np.array([-1.959964, 1.959964]) / np.sqrt(theirs.df_resid - 1)
            assert model.interval(head, parent) == pytest.approx(np.tanh(np.arctanh(size) + reach), abs=1e-5)


def test_a_matrix_gives_the_regression_of_its_standardised_rows():
    rows = sample_gaussian(DAG, 150, seed=3)
    theirs = smf.ols("d ~ a + c", (rows - rows.mean()) / rows.std()).fit().conf_int().to_numpy()[1:]
    assert ends(regress(FisherZ(rows.cov(), 150, DAG.nodes), "d", "ac")) == pytest.approx(theirs, abs=1e-5)


def test_labels_and_gaps_agree_with_statsmodels():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(
        {"x": rng.normal(size=300), "ward": rng.choice(["east", "north", "west"], 300, p=[0.2, 0.5, 0.3])}
    )
    rows["well"] = 1 + (rows["x"] + (rows["ward"] == "west") + rng.normal(size=300) > 0)
    rows.loc[:19, "x"] = np.nan
    ours = regress(as_test(rows, missing="em"), "well", ["ward", "x"])
    theirs = smf.ols("I(well - 1) ~ C(ward, Treatment('north')) + x", rows).fit(cov_type="HC3", use_t=True)
    assert [term[:4] for term in ours.terms][:2] == [("2", "ward", "east", "north"), ("2", "ward", "west", "north")]
    assert ours.n == 280 and ends(ours) == pytest.approx(theirs.conf_int().to_numpy()[1:])


def test_predictors_that_determine_one_another_are_refused():
    rows = sample_gaussian(DAG, 50).assign(total=lambda frame: frame["a"] + frame["b"])
    with pytest.raises(DataError, match="determine one another"):
        regress(as_test(rows), "e", ["a", "b", "total"])


def test_missing_lines_narrow_an_interval_and_a_huge_component_falls_back_on_fisher_s(monkeypatch):
    rows = sample_gaussian(SQUARE, 200, seed=1)
    exact = fit(SQUARE, rows).to_frame(intervals=True)
    monkeypatch.setattr(intervals, "MOST_PARAMETERS", 0)
    rough = fit(SQUARE, rows).to_frame(intervals=True)
    assert (rough["low"] < exact["low"]).all() and (exact["high"] < rough["high"]).all()
    assert list(fit(SQUARE, rows).to_frame()) == ["u", "edge", "v", "size", "coefficient"]


@pytest.mark.slow
def test_on_the_true_graph_they_cover_for_arrows_and_for_lines():
    hits = on_true_graphs("strong", 150, 300)
    assert hits.keys() == {"arrows", "lines"} and all(0.93 <= fmean(each) <= 0.97 for each in hits.values())
