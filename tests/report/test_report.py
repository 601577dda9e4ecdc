"""The report, as a referee would read it."""

import html
import re

import numpy as np
import pandas as pd
import pytest

from lwfcore import ChainGraph, FisherZ, Knowledge, Oracle, export, learn, load, sample_gaussian, sensitivity
from lwfcore.cli import main
from lwfcore.data.time_order import suggested_blocks
from lwfcore.errors import SettingError
from lwfcore.learning.checking.outcome import Outcome
from lwfcore.report.figures import TOO_NARROW
from tests.paths import DATA, ROOT, shared_file

STUDENTS = ROOT / "docs" / "students.csv"
WAVES = Knowledge(blocks=[["age", "sex"], ["stress_t1", "sleep_t1"], ["stress_t2", "sleep_t2"], ["mark"]])


def page_of(result, outcome=None):
    return export("report", result, outcome=outcome).decode()


def words(page):
    return html.unescape(re.sub(r"<(style|svg|details).*?</\1>|<[^>]*>", " ", page, flags=re.DOTALL))


def run_code(page, **names):
    exec(html.unescape(re.search('<pre id="code">(.*?)</pre>', page, re.DOTALL)[1]), names)
    return names["result"]


def test_it_has_every_part_and_its_code_gives_its_graph(monkeypatch):
    result = learn(load(STUDENTS, columns={"age": "numeric"}), algorithm="block-search", knowledge=WAVES, penalty=2)
    page = page_of(result, "mark")
    headings = ["The graph", "The outcome: mark", "Findings", "Limits", "What was done to the data", "Methods"]
    assert re.findall("<h2>(.*?)</h2>", page) == [*headings, "To repeat it"]
    assert page.count('class="block"') == 4 and page.count(r"\begin{tabular}") == 2
    assert not re.search('<script|src=|href="(?!data:)', page)
    assert "The direction sleep_t2 → mark is assumed, not found." in words(page) and TOO_NARROW in words(page)
    assert "sex = “male” goes with lower stress_t1, given sleep_t1" in words(page)
    monkeypatch.chdir(STUDENTS.parent)
    again = run_code(page)
    assert (again.nearest.graph, again.settings) == (result.nearest.graph, result.settings)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("kind", ["frame", "matrix"])
def test_the_code_for_data_from_no_file_gives_the_graph_too(kind):
    frame = pd.read_csv(STUDENTS).drop(columns="sex")
    result = learn(frame, test="spearman") if kind == "frame" else learn(FisherZ(frame.cov(), 400, frame.columns))
    again = run_code(page_of(result), frame=frame)
    assert (again.pattern, again.test.name) == (result.pattern, result.test.name)


def test_a_direction_is_named_only_where_it_is_held_or_assumed():
    result = learn(
        sample_gaussian(ChainGraph(arrows=["ac", "bd", "de"], lines=["cd"]), 500, seed=1), algorithm="block-search"
    )
    found, said = sensitivity(result), words(page_of(result))
    assert set(re.findall(r"(\w) → (\w)", said)) == found.firm_arrows < found.graph.arrows
    assert "In doubt, since some check undid them: a – e." in said and "Higher a goes with lower e" not in said
    assert not re.search(r"\b(causes|affects|raises|lowers|leads to)\b", said)


def test_two_numbers_are_labels_and_more_labels_say_which_differ():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(
        {"iq": rng.normal(size=900), "town": rng.choice(["Ayr", "Bath", "Cork"], 900, p=[0.5, 0.25, 0.25])}
    )
    rows["plans"] = np.where(rows["iq"] + rng.normal(size=900) > 0, 1, 2)
    rows["rent"] = 100 + 20 * (rows["town"] == "Cork") + rng.normal(0, 10, 900)
    page = page_of(learn(rows, algorithm="block-search"))
    assert re.search(r"Higher iq goes with plans = “1” \(size −0.5\d for plans = “2”", words(page))
    assert ">plans = 2</text>" in page
    assert re.search(r"Compared with town = “Ayr”: for “Cork”, rent is higher by (19|20)\.\d \([^;]*\)\.", words(page))


def test_odd_names_stay_text():
    path = DATA / "messy" / "odd-names.csv"
    result = learn(load(path), algorithm="block-search")
    page = page_of(result, next(name for name in result.nodes if name.startswith("<img")))
    assert "<img" not in page and all(name in words(page) for name in result.nodes)


def test_a_warning_comes_first_and_following_it_keeps_the_sizes():
    path = DATA / "surveys" / "12-u-shape-missed.csv"
    result = learn(load(path), algorithm="block-search")
    assert re.findall("<h2>(.*?)</h2>", page_of(result))[0] == "Warnings"
    said = words(page_of(learn(load(path, test="nonlinear"))))
    assert "no clear straight-line trend" in said and "only the straight-line part" in said and "Warnings" not in said


@pytest.mark.slow
def test_on_auto_mpg_no_warning_leads_to_a_graph_without_sizes():
    waiting, seen = [{"algorithm": "block-search"}], []
    while waiting:
        seen.append(arguments := waiting.pop())
        reading = {name: value for name, value in arguments.items() if name != "algorithm"}
        result = learn(load(shared_file("real/auto-mpg.tsv"), **reading), algorithm=arguments["algorithm"])
        assert "95% interval" in (said := words(page_of(result))) and not re.search(
            "No chain graph has|fits badly", said
        )
        waiting += [warning.remedies[0].merge(arguments) for warning in result.warnings[:1]]
        waiting += [
            warning.remedies[-1].merge(arguments) for warning in result.warnings[:1] if warning.kind == "serial-rows"
        ]
    assert any(arguments.get("test") == "nonlinear" for arguments in seen)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("name", ["total.csv", "wide.csv", "yes-no.csv", "mixed.csv", "missing.csv"])
@pytest.mark.parametrize("algorithm", ["block-search", "opc"])
def test_a_messy_table_has_a_report_with_no_undefined_figure(name, algorithm):
    result = learn(load(DATA / "messy" / name), algorithm=algorithm)
    assert not re.search(r"(?<!“)\b(nan|inf|None)\b", words(page_of(result, result.nodes[-1])))


def test_an_outcome_s_groups_follow_only_the_directions_that_are_known():
    graph = ChainGraph(["z"], arrows=["ab", "by", "yc", "dc"])
    known = Knowledge(blocks=[["a", "d", "z"], ["b"], ["y"], ["c"]])
    rows = sample_gaussian(graph, 2000, seed=2)
    found = Outcome.of(sensitivity(learn(rows, algorithm="block-search", knowledge=known)), "y")
    assert (found.direct, found.indirect, found.later, set(found.apart)) == (("b",), ("a",), ("c",), {"d", "z"})
    assert Outcome.of(sensitivity(learn(rows, algorithm="block-search")), "a").direct == ("b",)


def test_what_can_have_no_report_is_told_so(capsys):
    graph = ChainGraph(arrows=["ab"])
    for source in (graph, learn(Oracle(graph))):
        with pytest.raises(SettingError, match="A report needs what learn returns for a table"):
            export("report", source)
    assert main(["learn", str(STUDENTS), "--format", "report", "--outcome", "grade"]) == 2
    assert "There is no column “grade”" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("names", "blocks"),
    [
        ("Gender, painW2, painW1, dose, painW10", [["Gender"], ["painW1"], ["painW2"], ["painW10"]]),
        ("bp_post, bp_pre, bp follow-up", [["bp_pre"], ["bp_post"], ["bp follow-up"]]),
        ("pay.2020, pay.2019", [["pay.2019"], ["pay.2020"]]),
        ("age, wage, page_1, page_2", [["age"], ["wage", "page_1", "page_2"]]),
        ("q1, q2, item_1, item_2, average, type_t1", None),
    ],
)
def test_names_suggest_an_order(names, blocks):
    suggested = suggested_blocks(names.split(", "))
    assert (suggested and list(map(list, suggested.blocks))) == blocks


def test_the_coverage_that_is_quoted_is_that_of_the_docs():
    docs = " ".join((ROOT / "docs" / "report.md").read_text(encoding="utf-8").split())
    spans = re.findall(r"\d+% to \d+%", TOO_NARROW)
    assert len(spans) == 2 and all(span in docs for span in spans)
