import numpy as np
import pandas as pd
import pytest

from lwfcore import learn, load
from lwfcore.analysis.evidence import edge_evidence
from lwfcore.analysis.pair_data import MOST_GROUPS, MOST_ROWS, conditioning_set, pair_data
from lwfcore.data import screen
from tests.paths import DATA


@pytest.fixture(scope="module")
def table():
    """Every column hangs on z alone, other than `own`."""
    rng, n = np.random.default_rng(5), 8000
    z = rng.integers(2, size=n)
    x, y, a, b = 2 * z + rng.normal(size=(4, n))
    columns = {"z": np.where(z, "in", "out"), "x": x, "y": y, "own": 3 * (a > 1) + y, "bend": (x - 1) ** 2 + b - 2 * z}
    columns |= {"a": np.where(a > 1, "p", "q"), "b": np.where(b > 1, "r", "s")}
    return screen(
        pd.DataFrame(columns | {"many": rng.choice(list("abcdefghijkl"), n), "item": rng.integers(5, size=n)})
    )


def gap(view):
    return view.y[view.x == 0].mean() - view.y[view.x == 1].mean()


def test_conditioning_takes_a_common_cause_out_of_each_kind_of_plot(table):
    scatter, box, mosaic = (pair_data(table, *ends, ["z"]) for ends in ("xy", "ya", "ab"))
    assert (scatter.kind, box.kind, mosaic.kind, box.names) == ("scatter", "box", "mosaic", ("a", "y"))
    assert (scatter.rows, scatter.sampled) == (MOST_ROWS, True)
    assert [np.corrcoef(v.x, v.y)[0, 1] for v in (scatter.before, scatter.after)] == pytest.approx([0.5, 0], abs=0.05)
    assert [gap(box.before), gap(box.after)] == pytest.approx([1.37, 0], abs=0.15)
    assert [np.ptp(view.y[:, 0]) for view in (mosaic.before, mosaic.after)] == pytest.approx([0.47, 0], abs=0.05)


def test_conditioning_leaves_a_direct_effect_whole(table):
    assert gap(pair_data(table, "a", "own", ["z"]).after) == pytest.approx(3, abs=0.15)


def test_the_smooth_line_shows_a_curve(table):
    data = pair_data(table, "x", "bend")
    assert data.after is None
    assert data.before.curve[1] == pytest.approx((data.before.curve[0] - 1) ** 2, abs=0.7)


def test_items_are_jittered_and_rare_labels_joined(table):
    data = pair_data(table, "item", "x")
    assert data.jittered
    assert 0 < np.abs(data.before.x - data.before.x.round()).max() <= 0.25
    assert pair_data(table, "many", "x", ["y", "a"]).labels[0][MOST_GROUPS - 1 :] == ("(others)",)


@pytest.mark.parametrize("algorithm", ["block-search", "stable-mpc"])
def test_a_missing_edge_is_plotted_given_what_separates_it(algorithm):
    result = learn(load(DATA / "messy" / "clean.csv"), algorithm=algorithm)
    assert "crop" in conditioning_set(result, "price", "rain", edge_evidence(result, "price", "rain"))
    assert conditioning_set(result, "sun", "rain", edge_evidence(result, "sun", "rain")) == ()
