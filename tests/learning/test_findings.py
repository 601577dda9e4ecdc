"""What the choice of test and the run have to say, and that each remedy works."""

import pickle

import numpy as np
import pandas as pd
import pytest

import lwfcore
from lwfcore.errors import SettingError
from lwfcore.independence import Nonlinear, Spearman
from lwfcore.learning.lcd.forward import _change_in_bic
from tests.paths import DATA

SURVEYS = DATA / "surveys"


def finding(result, kind):
    (found,) = {note for note in (*result.notes, *result.warnings) if getattr(note, "kind", "") == kind}
    return found


def remedied(frame, note, **given):
    return lwfcore.learn(frame, **note.remedies[0].merge(given))


def normal(n, names, seed=0):
    return pd.DataFrame(np.random.default_rng(seed).normal(size=(n, len(names))), columns=list(names))


def clean(kind, seed):
    rng, graph = np.random.default_rng(seed), lwfcore.random_chain_graph(8, 2.5, seed=seed)
    n = (100, 300, 1000)[seed % 3]
    if kind == "categories":
        return lwfcore.sample_discrete(graph, n, levels=2 + seed % 4, seed=seed)
    frame = lwfcore.sample_gaussian(graph, n, seed=seed).apply(lambda column: column / column.std())
    if kind == "counts":
        return frame.apply(lambda column: rng.poisson(np.exp(1 + column)))
    return frame.apply(lambda column: np.digitize(column, [-1.3, -0.5, 0.5, 1.3])) if kind == "items" else frame


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("kind", ["gaussian", "counts", "items", "categories"])
def test_clean_tables_get_no_warning(kind):
    assert [seed for seed in range(15) if lwfcore.learn(clean(kind, seed)).warnings] == []


@pytest.mark.parametrize("beside", [False, True])
def test_likert_items_are_ranked_and_none_is_isolated(beside):
    frame = pd.read_csv(SURVEYS / "03a-likert-scale-nearly-empty.csv")
    items, frame = set(frame), frame.assign(sex=np.where(normal(250, "a").a > 0, "f", "m")) if beside else frame
    result = lwfcore.learn(frame)
    assert (result.test.name, result.warnings) == ("spearman", ())
    assert len(result.pattern.pairs) >= 12 and all(result.pattern.adjacent[item] for item in items)
    undone = remedied(frame, finding(result, "test"))
    assert undone.test.name == "g-square" and finding(undone, "sparse").warns
    assert remedied(frame, finding(undone, "sparse"), test="g-square").pattern == result.pattern


def test_items_beside_categories_are_ranked_inside_the_mixed_test():
    frame = clean("items", 1).assign(ward=np.random.default_rng(0).choice(list("xyz"), 300))
    stretched = frame.replace({4: 40})
    result = lwfcore.learn(stretched)
    query = (*frame.columns[:2], ["ward"])
    assert result.test.name == "mixed" and result.test.ask(*query) == lwfcore.learn(frame).test.ask(*query)
    assert remedied(stretched, finding(result, "ranks")).test.ask(*query) != result.test.ask(*query)


def test_g_square_stays_where_it_has_the_rows():
    assert lwfcore.learn(normal(4000, "abcd").apply(np.digitize, bins=[-0.5, 0.5])).test.name == "g-square"


def test_a_column_of_very_many_labels_can_be_left_out():
    frame = clean("categories", 0).assign(town=[f"t{k}" for k in np.random.default_rng(0).integers(30, size=100)])
    given = {"columns": {"town": "categorical"}}
    note = finding(lwfcore.learn(frame, **given), "sparse")
    assert note.warns and note.columns == ("town",)
    assert remedied(frame, note, **given).warnings == ()


def test_skewed_counts_are_ranked_and_skewed_measurements_get_a_warning():
    result = lwfcore.learn(counts := clean("counts", 2))
    assert result.test.name == "spearman"
    assert remedied(counts, finding(result, "test")).test.name == "fisher-z"
    amounts = np.exp(normal(500, "abc"))
    for frame in (amounts, amounts.assign(ward=list("xyzzy") * 100)):
        note = finding(result := lwfcore.learn(frame), "skewed")
        assert result.warnings == (note,) and note.columns == ("a", "b", "c")
        assert remedied(frame, note).warnings == ()


def test_forward_bic_reads_spearman_s_correlation_and_not_its_z():
    test = Spearman(clean("gaussian", 1))
    change = _change_in_bic(test, np.array([0]), np.array([1]), np.empty((1, 0), dtype=int))
    assert change == pytest.approx(np.log(300) + 300 * np.log(1 - test.correlation[0, 1] ** 2))


@pytest.mark.parametrize("algorithm", ["stable-mpc", "opc", "lcd", "block-search"])
def test_a_missed_u_shape_is_named_and_the_remedy_finds_it(algorithm):
    frame = pd.read_csv(SURVEYS / "12-u-shape-missed.csv")
    result = lwfcore.learn(frame, algorithm=algorithm)
    assert "checks" not in vars(result)
    (note,) = result.warnings
    assert not result.pattern.pairs and note.startswith("energy and temperature have no edge")
    assert pickle.loads(pickle.dumps(note)).remedies == note.remedies
    mended = remedied(frame, note, algorithm=algorithm)
    assert (mended.pattern.pairs, mended.warnings) == ({("energy", "temperature")}, ())


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("gaps", [False, True])
def test_only_the_direct_curve_is_named(gaps):
    frame = normal(600, "abcde", seed=1)
    frame["a"] = np.tile(frame.a[:300], 2) * np.repeat([1, -1], 300)
    frame["b"] += 2 * frame.a.abs()
    frame["c"] += frame.b
    frame["ill"] = np.where(frame.d.abs() + frame.e / 2 > 1, "yes", "no")
    given = {"missing": "test-wise", "alpha": 0.01}
    frame = frame.mask(gaps & (normal(600, frame.columns, seed=2) > 1.6))
    note = finding(lwfcore.learn(frame, **given), "curve")
    assert sorted(note.columns) == ["a", "b", "d", "ill"]
    assert finding(lwfcore.learn(frame.iloc[:, ::-1], **given), "curve") == note
    assert remedied(frame, note, **given).pattern.pairs == {("a", "b"), ("b", "c"), ("d", "ill"), ("e", "ill")}


def test_the_nonlinear_test_ignores_order_and_units_and_a_likelihood_refuses_it():
    frame = normal(200, "abc").assign(k=np.arange(200) % 3, flat=1.0)
    first, other = (Nonlinear(table, categorical=["k"]) for table in (frame, frame.iloc[:, ::-1] * -1e6 + 3))
    assert first.ask("a", "b", ["c", "k"]).p == pytest.approx(other.ask("b", "a", ["k", "c"]).p, rel=1e-4)
    assert first.ask("a", "flat").independent is None
    with pytest.raises(SettingError, match="only linear relations"):
        lwfcore.learn(frame, algorithm="block-search", test="nonlinear")


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", ["stable-mpc", "opc", "lcd"])
def test_a_wide_table_is_told_how_many_edges_noise_gives(algorithm):
    frame = normal(30, [f"g{k}" for k in range(150)], seed=5)
    result = lwfcore.learn(frame, algorithm=algorithm)
    note = finding(result, "chance")
    assert note in result.warnings
    assert int(note.split("about ")[1].split()[0]) == pytest.approx(len(result.pattern.pairs), rel=0.25)
    mended = remedied(frame, note, algorithm=algorithm)
    assert len(mended.pattern.pairs) <= 4 and not mended.checks


def test_untestable_queries_warn_only_if_an_edge_may_rest_on_them():
    assert finding(
        lwfcore.learn(normal(4, "a").a.to_frame().assign(b=lambda f: f.a**3, c=lambda f: f.a**5), alpha=0.9),
        "untestable",
    ).warns
    parts = normal(300, "abc").add(normal(300, "a", 1).a, axis=0)
    result = lwfcore.learn(parts.assign(total=parts.a + parts.b))
    assert not finding(result, "untestable").warns


def test_block_search_is_the_remedy_for_no_chain_graph():
    frames = (
        lwfcore.sample_gaussian(lwfcore.random_chain_graph(20, 4, seed=seed), 200, seed=seed) for seed in range(9)
    )
    frame = next(frame for frame in frames if lwfcore.learn(frame).largest is None)
    note = finding(lwfcore.learn(frame), "no chain graph")
    assert not note.warns and remedied(frame, note).largest is not None
