"""`sensitivity` tells the edges and directions that the data holds from those that it doesn't."""

import json

import numpy as np
import pandas as pd
import pytest

import lwfcore
from benchmarks.faulty import faulty_table
from lwfcore import ChainGraph, FisherZ, Knowledge, learn, sample_gaussian, sensitivity
from lwfcore.checkpoints import HOST
from lwfcore.cli import main
from lwfcore.independence import GSquare
from lwfcore.io.graphs import read_graph
from tests.paths import DATA

TRUTH = ChainGraph(arrows=["ac", "bc"], lines=["de"])
FRAME = sample_gaussian(TRUTH, 2000)
FAINT = FisherZ([[1, 0, 0.6], [0, 1, -0.25], [0.6, -0.25, 1]], 64, "abc")
"""a -> c <- b, where b's effect is barely seen."""


def checked(data, **options):
    return sensitivity(learn(data, **{"algorithm": "block-search", **options}))


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("algorithm", ["block-search", "stable-mpc", "opc", "lcd", "ic", "mblwf", "asp"])
def test_a_clear_graph_holds_under_any_learner(algorithm):
    found = checked(FRAME, algorithm=algorithm)
    assert (found.firm_edges, found.firm_arrows, found.assumed_arrows) == (TRUTH.pairs, TRUTH.arrows, set())
    assert [found.direction(*ends) for ends in ("ca", "de")] == ["held", "open"]
    assert found.summary.endswith("Directions: 2 held by the data, 1 open.")


def test_a_faint_edge_is_in_doubt_and_leaves_both_directions_open():
    found = checked(FAINT)
    assert found.graph.arrows == {("a", "c"), ("b", "c")}
    assert (found.firm_edges, found.firm_arrows) == ({("a", "c")}, set())
    assert "between b and c is in doubt: it goes when an edge needs twice the evidence" in found.why("c", "b")
    assert "The learner chose a → c, but that arrow goes" in found.why("a", "c")
    assert not any(word in found.why(*ends) for ends in ("ac", "bc") for word in ("price", "score"))
    table = found.to_frame().set_index("u")
    assert list(table) == ["edge", "v", "firm", "direction", "stricter", "strictest", "looser", "halves"]
    assert table["stricter"].to_dict() == {"a": "arrow lost", "b": "edge lost"}
    with pytest.raises(lwfcore.LwfError, match="no edge between a and b"):
        found.why("a", "b")


@pytest.mark.parametrize("algorithm", ["block-search", "stable-mpc"])
def test_a_time_order_is_not_handed_back_as_evidence(algorithm):
    found = checked(FRAME, algorithm=algorithm, knowledge=Knowledge(blocks=[["a", "b"], ["c"], ["d", "e"]]))
    assert (found.firm_arrows, found.assumed_arrows, found.firm_edges) == (set(), TRUTH.arrows, TRUTH.pairs)
    assert "a → c is assumed by you, and the data didn't test it" in found.why("a", "c")
    assert found.summary.endswith("none held by the data, 3 assumed by you.")


def test_a_required_edge_is_not_firm_but_the_data_may_direct_it():
    found = checked(FRAME, knowledge=Knowledge(required_edges=["ac"], required_lines=["de"]))
    assert found.firm_edges == {("b", "c")} and found.firm_arrows == TRUTH.arrows
    assert "because you required it" in found.why("d", "e")
    assert set(found.to_frame().set_index("u").loc["d", "stricter":]) == {"untested"}


def test_an_arrow_that_only_follows_from_the_knowledge_is_assumed():
    frame = sample_gaussian(ChainGraph(lines=["ab", "bc", "ac"]), 3000)
    found = checked(frame, knowledge=Knowledge(required_arrows=["ab"]))
    assert len(found.assumed_arrows) == 2 and not found.firm_arrows


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["clean", "wild rows", "serial rows"])
def test_held_arrows_are_true_with_no_remedy_pressed(fault):
    right = held = 0
    for seed in range(500, 503):
        truth, frame = faulty_table(fault, seed)
        arrows = checked(frame).firm_arrows
        right, held = right + len(arrows & truth.arrows), held + len(arrows)
    assert held >= 10 and right >= 0.85 * held


def test_edges_that_a_few_rows_carry_are_undone_by_name():
    found = checked(lwfcore.load(DATA / "uploads" / "07-subtotal-rows.csv"))
    assert len(found.graph.pairs) == 3 and not found.firm_edges
    assert all("without the few rows that lie far" in found.why(*ends) for ends in found.graph.pairs)


@pytest.mark.parametrize("kind", ["rows", "matrix"])
def test_the_halves_follow_the_seed_and_not_the_order_of_rows_or_columns(kind):
    frame = sample_gaussian(lwfcore.random_chain_graph(6, 3, seed=2), 90)
    shuffled = frame.sample(frac=1, random_state=1)[frame.columns[::-1]]

    def counts(table, seed=0):
        data = table if kind == "rows" else FisherZ(table.corr().round(9), len(table), table.columns)
        return sensitivity(learn(data), seed=seed).checks[-1].edges

    assert counts(frame) == counts(shuffled) != counts(frame, seed=1)


def test_past_the_budget_nothing_is_firm():
    result = learn(FRAME, algorithm="block-search")
    found = sensitivity(result, budget=1e-3)
    assert found.partial and not found.firm_edges and not found.firm_arrows and not found.doubtful_edges
    assert "could not be checked" in found.why("a", "c")
    assert sensitivity(learn(FRAME, algorithm="block-search", budget=1e-4), budget=20).partial
    assert found.notes[0].remedies[0].arguments == {"budget": 0.01}
    assert not sensitivity(result, budget=float("inf")).partial


def test_a_host_can_end_the_checks():
    class StoppedError(BaseException):
        pass

    def stop():
        raise StoppedError

    result = learn(FRAME, algorithm="block-search")
    token = HOST.set(stop)
    try:
        with pytest.raises(StoppedError):
            sensitivity(result)
    finally:
        HOST.reset(token)


@pytest.mark.slow
def test_small_and_odd_tables_get_verdicts():
    tiny = pd.DataFrame({"x": [0.1, 1.3, 2.2, 3.4, 4.1], "y": [0.3, 1.2, 2.5, 3.3, 4.2]})
    assert checked(tiny).doubtful_edges == {("x", "y")}
    empty = checked(np.random.default_rng(0).normal(size=(200, 3)))
    assert empty.to_frame().empty and "no edges" in empty.summary
    holed = FRAME.mask(np.random.default_rng(0).random(FRAME.shape) < 0.1)
    assert checked(holed, missing="em").firm_arrows == TRUTH.arrows
    found = sensitivity(learn(GSquare((FRAME > 0).to_numpy(float), FRAME.columns)))
    assert "only stricter settings" in found.notes[0]


def test_mistakes_are_named():
    with pytest.raises(lwfcore.LwfError, match="need data, which the oracle test doesn't have"):
        sensitivity(learn(lwfcore.Oracle(TRUTH)))
    with pytest.raises(lwfcore.LwfError, match="takes what learn returns, not a DataFrame"):
        sensitivity(FRAME)
    for bad in ({"seed": -1}, {"budget": 0}):
        with pytest.raises(lwfcore.LwfError, match=next(iter(bad))):
            sensitivity(learn(FRAME), **bad)


def test_the_command_gives_the_verdicts_as_text_json_and_a_picture(tmp_path, capsys):
    FRAME.to_csv(path := tmp_path / "rows.csv", index=False)

    def said(*flags):
        assert main(["learn", str(path), *flags]) == 0
        return capsys.readouterr().out

    assert "held" not in said()
    text = said("--sensitivity")
    assert "# Held by the data: a → c and b → c." in text and read_graph(text.encode()).arrows == TRUTH.arrows
    assert json.loads(said("--sensitivity", "--format", "json"))["sensitivity"]["firm_arrows"] == [
        ["a", "c"],
        ["b", "c"],
    ]
    assert "No head: direction open" in said("--sensitivity", "--format", "svg")
