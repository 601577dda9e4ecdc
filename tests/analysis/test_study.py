from dataclasses import astuple, replace
from itertools import product

import numpy as np
import pytest

from lwfcore import FisherZ, learn
from lwfcore.analysis.study import PRESETS, Design, Row, Study, conclusions, run_study
from lwfcore.analysis.study.runs import draw
from lwfcore.errors import SettingError
from lwfcore.graph import measures

SMALL = Design(p=12, degree=2, sizes=(10, 300), repetitions=3, complex_rules=("paper", "matched"))
LCD_LOW, PC_HIGH, ALIKE_LOW, SPC_HIGH, ALPHA, ROWS, TIME_LOW, TIME_HIGH = range(8)


@pytest.fixture(scope="module")
def snapshots():
    return list(run_study(SMALL, workers=1))


def test_snapshots_grow(snapshots):
    assert [(each.done, each.total) for each in snapshots] == [(done, 72) for done in range(12, 73, 12)]
    assert all(each.rows == snapshots[-1].rows[: each.done] for each in snapshots)
    for each in (Study(SMALL), *snapshots):
        assert each.summary()["runs"].sum() == len(each.to_frame()) == each.done
    assert all(conclusion.verdict != "not measured" for conclusion in conclusions(snapshots[-1]))


def test_each_row_is_a_run_of_learn(snapshots):
    assert " ".join(snapshots[-1].to_frame()) == (
        "repetition p N n alpha algorithm complex_rule TPR FPR TDR ACC SHD seconds partial"
    )
    for row in snapshots[-1].rows[::5]:
        truth, matrix = draw(SMALL, row.repetition, row.n)
        test = FisherZ(matrix, row.n, truth.nodes)
        result = learn(test, algorithm=row.algorithm, alpha=row.alpha, complex_rule=row.complex_rule)
        assert row[7:12] == astuple(measures(result.pattern, truth))


def test_a_repetition_depends_only_on_its_seed(snapshots):
    *_, other = run_study(replace(SMALL, sizes=(300,), repetitions=2, algorithms=("spc",)), workers=1)
    assert {row[:12] for row in other.rows} < {row[:12] for row in snapshots[-1].rows}
    graphs = [draw(replace(SMALL, seed=seed), repetition, 10)[0] for seed in (0, 1, 2) for repetition in (1, 2, 3)]
    assert len(set(graphs)) == 9


def test_summary(snapshots):
    first = snapshots[-1].summary().iloc[0]
    values = [row.SHD for row in snapshots[-1].rows if row[3:7] == tuple(first.iloc[:4])]
    assert (first["runs"], first["SHD"]) == (3, pytest.approx(np.mean(values)))
    assert first["SHD_se"] == pytest.approx(np.std(values, ddof=1) / np.sqrt(3))


def test_presets_are_the_papers():
    assert {key: (design.p, design.degree, design.sizes) for key, design in PRESETS.items()} == {
        "p50-n2": (50, 2, (200, 2000)),
        "p50-n3": (50, 3, (200, 2000)),
        "p300-n2": (300, 2, (100, 200, 300)),
        "p300-n3": (300, 3, (100, 200, 300)),
    }
    assert {(design.repetitions, design.alphas) for design in PRESETS.values()} == {(30, (0.05, 0.005))}


@pytest.mark.parametrize(
    "bad",
    [
        {"p": 1},
        {"p": 10**6},
        {"p": "50"},
        {"degree": 50},
        {"degree": float("nan")},
        {"degree": None},
        {"sizes": ()},
        {"sizes": (3,)},
        {"sizes": (10**9,)},
        {"sizes": ([1],)},
        {"alphas": (1,)},
        {"alphas": None},
        {"repetitions": 0},
        {"repetitions": 50_000},
        {"algorithms": ("ges",)},
        {"complex_rules": ("other",)},
        {"strength": "weak"},
        {"seed": -1},
        {"independence_graph": "other"},
    ],
)
def test_bad_designs(bad):
    with pytest.raises(SettingError):
        Design(**bad)


def test_lists_are_tidied():
    assert Design(sizes=[9, 9, 5], algorithms="spc", alphas=0.1) == Design(
        sizes=(9, 5), algorithms=("spc",), alphas=(0.1,)
    )


def invented(gain, shd_gain=None, repetitions=10, partial=lambda algorithm: False):
    """A study whose graphs differ far more than its algorithms, so that only paired differences can tell."""
    design, rng, rows = Design(p=100, sizes=(100, 400), repetitions=repetitions), np.random.default_rng(0), []
    for repetition, n, alpha, name in product(
        range(1, repetitions + 1), design.sizes, design.alphas, design.algorithms
    ):
        base = 0.3 + 0.04 * repetition
        good, fit = (base + each(n, alpha, name) * rng.uniform(0.9, 1.1) for each in (gain, shd_gain or gain))
        figures = good, 1 - good, good, good, round(1000 * (1 - fit)), 1 - good
        rows.append(Row(repetition, 100, 3, n, alpha, name, "paper", *figures, partial(name)))
    return Study(design, tuple(rows))


def as_in_the_paper(n, alpha, algorithm):
    own = {"lcd": 0.02} if n > 100 else {"lcd": -0.02, "spc": 0.01}
    return own.get(algorithm, 0) + 0.02 * (n > 100) + 0.01 * (alpha < 0.01)


def verdicts(study):
    return [conclusion.verdict for conclusion in conclusions(study)]


@pytest.mark.slow
def test_verdicts():
    def opposite(*cell):
        return -as_in_the_paper(*cell)

    better = [LCD_LOW, PC_HIGH, SPC_HIGH, ALPHA, ROWS, TIME_HIGH]
    assert verdicts(invented(as_in_the_paper)) == ["agrees"] * 8
    assert [verdicts(invented(opposite))[claim] for claim in better] == ["differs"] * 6
    assert verdicts(invented(as_in_the_paper, opposite))[ALPHA] == "partly"
    assert verdicts(invented(lambda *cell: 0)) == [
        "too close to call" if claim in better else "agrees" for claim in range(8)
    ]
    assert verdicts(invented(lambda n, alpha, name: 0.2 * (name == "spc")))[ALIKE_LOW] == "differs"
    assert verdicts(invented(as_in_the_paper, repetitions=2)) == ["not measured"] * 8


def test_the_sentence_holds_the_paired_figures():
    study = invented(as_in_the_paper)
    means = study.to_frame().pivot_table("SHD", "repetition", "alpha")
    gap = means[0.005] - means[0.05]
    measured = conclusions(study)[ALPHA].measured
    assert measured.startswith("α = 0.005 against α = 0.05, over 10 graphs: TDR ")
    assert (
        f"SHD {means[0.005].mean():.2f} against {means[0.05].mean():.2f} ({gap.mean():+.2f} ± {gap.sem():.2f}"
        in measured
    )


def test_what_a_design_lacks_is_not_measured():
    *_, study = run_study(
        Design(p=6, sizes=(100,), alphas=(0.05,), repetitions=3, algorithms=("opc", "spc")), workers=1
    )
    assert [claim for claim, verdict in enumerate(verdicts(study)) if verdict != "not measured"] == [ALIKE_LOW]


def test_partial_runs_are_left_out():
    found = conclusions(invented(as_in_the_paper, partial=lambda algorithm: algorithm == "lcd"))
    assert (found[TIME_LOW].verdict, found[ALPHA].verdict) == ("not measured", "agrees")
    assert "20 comparisons with a partial run left out" in found[ALPHA].measured
