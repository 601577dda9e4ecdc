"""Block search on columns of labels: it finds their edges, and gains no false ones from interactions or rare labels."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

from lwfcore import Knowledge, learn, load
from lwfcore.analysis.evidence import edge_evidence
from lwfcore.learning.block_search.prices import edge_prices
from lwfcore.player import film
from tests.data_screening.test_uploads import sample, skeleton
from tests.player.test_film import graphs_after_each_section

FINNISH = ["ei koskaan", "harvoin", "joskus", "usein", "aina"]
WORDS = np.array(["no", "yes"])


def search(data, **options):
    return learn(data, algorithm="block-search", **options)


def items(n, seed):
    """A chain of five answers with r = 0.4."""
    z = np.random.default_rng(seed).normal(size=(5, n))
    for child in range(1, 5):
        z[child] = 0.4 * z[child - 1] + np.sqrt(1 - 0.16) * z[child]
    return pd.DataFrame({name: pd.qcut(row, 5, FINNISH).astype(str) for name, row in zip("abcde", z, strict=True)})


def both_needed(n, seed=0):
    """x and y each depend on a and b together, and not on each other."""
    rng = np.random.default_rng(seed)
    a, b = rng.integers(2, size=(2, n))
    x, y = (rng.random((2, n)) < 0.1 + 0.8 * a * b).astype(int)
    return pd.DataFrame({"a": WORDS[a], "b": WORDS[b], "x": WORDS[x], "y": WORDS[y]})


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    ("number", "edges", "order"),
    [
        (
            11,
            {"stress workload", "poor_sleep stress", "poor_sleep tiredness", "errors tiredness"},
            ["nie", "sehr selten", "selten", "manchmal", "oft", "sehr oft", "immer"],
        ),
        (
            14,
            {"cooking exercise", "cooking vegetables", "snacks vegetables", "snacks takeaway"},
            ["Never", "Less than once a month", "1-3 times a month", "1-3 times a week", "Daily"],
        ),
    ],
)
def test_a_scale_that_we_do_not_list_gets_its_edges_and_an_offer_of_its_order(number, edges, order):
    result = search(load(sample(number)))
    assert skeleton(result) == edges and not result.warnings
    (note,) = (note for note in result.notes if note.kind == "suggested-order")
    (remedy,) = (each for each in note.remedies if order in each.arguments["levels"].values())
    after = search(load(sample(number), **remedy.arguments))
    assert after.pattern == search(load(sample(number, control=True))).pattern


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("n", [300, 30_000])
def test_so_does_one_in_another_language_at_any_size(n):
    result = search(items(n, 1))
    assert skeleton(result) == {"a b", "b c", "c d", "d e"}
    (note,) = result.notes
    assert FINNISH in [remedy.arguments["levels"]["a"] for remedy in note.remedies]


def test_labels_with_no_order_get_no_offer():
    rng, parties = np.random.default_rng(0), np.array(["red", "green", "blue", "grey"])
    mother = rng.integers(4, size=600)
    votes = {name: parties[np.where(rng.random(600) < 0.5, mother, rng.integers(4, size=600))] for name in "xyz"}
    assert "suggested-order" not in {note.kind for note in learn(pd.DataFrame(votes)).notes}


def test_every_kind_of_edge_is_as_rare_by_chance():
    prices = edge_prices(9.0, 10**9, np.array([1, 2, 6]))
    assert chi2.sf([prices[0][0], prices[0][2], prices[1][2], prices[2][2]], [1, 6, 12, 36]) == pytest.approx(
        chi2.sf(9, 1), rel=1e-4
    )
    assert np.isfinite(edge_prices(20_000.0, 50, np.array([1, 300]))).all()


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("n", [3000, 100_000])
def test_labels_that_act_together_give_no_false_edge(n):
    result = search(both_needed(n))
    assert skeleton(result) == {"a x", "b x", "a y", "b y"} and len(result.pattern.arrows) == 4
    assert any("x – y" in note and "act in combination" in note for note in result.notes)
    assert "among rows that are alike in a and b" in edge_evidence(result, "x", "y").sentence


def test_the_player_shows_that_check_and_ends_on_the_result():
    result = search(both_needed(3000))
    *_, checked, pattern, _ = graphs_after_each_section(run := film(result)).values()
    assert (checked, pattern) == (result.h_star, result.pattern)
    assert any(frame.sentence.startswith("The edge x – y goes") for frame in run.frames)


def test_the_check_obeys_the_knowledge():
    frame = both_needed(3000)
    assert "x y" in skeleton(search(frame, knowledge=Knowledge(required_edges=["xy"])))
    known = Knowledge(blocks=[["x"], ["a", "b"], ["y"]])
    assert known.violations(search(frame, knowledge=known).h_star) == []


def test_numbers_that_share_an_interaction_get_no_edge_either():
    rng = np.random.default_rng(1)
    a, b = rng.integers(2, size=(2, 3000))
    x, y = 3 * a * b + rng.normal(size=(2, 3000))
    assert skeleton(search(pd.DataFrame({"a": WORDS[a], "b": WORDS[b], "x": x, "y": y}))) == {
        "a x",
        "b x",
        "a y",
        "b y",
    }


def test_two_rare_labels_that_meet_once_make_no_edge():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.choice(["p", "q", "r"], (400, 3)), columns=list("abc"))
    frame.loc[[0, 1], "a"], frame.loc[[1, 2], "b"] = "rare", "seldom"
    assert not skeleton(search(frame))


def test_an_interaction_that_it_cannot_see_is_named():
    rng = np.random.default_rng(3)
    a, b, d = rng.integers(2, size=(3, 1000))
    frame = pd.DataFrame({"a": WORDS[a], "b": WORDS[b], "c": WORDS[a ^ b ^ (rng.random(1000) < 0.1)], "d": WORDS[d]})
    (warning,) = search(frame).warnings
    assert (warning.kind, set(warning.columns)) == ("interaction", {"a", "b", "c"})
    combined = search(frame.assign(a=frame.a + frame.b).drop(columns="b"))
    assert skeleton(combined) == {"a c"} and not combined.warnings
