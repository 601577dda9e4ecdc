import io
import json
import subprocess
import sys
from codecs import BOM_UTF8

import pandas as pd
import pytest

import lwfcore
from lwfcore.cli import main
from lwfcore.io.exports import EXPORTS
from lwfcore.io.graphs import read_graph
from tests.paths import DATA, shared_file

MESSY = DATA / "messy"
CLEAN = str(MESSY / "clean.csv")
SAME = {"arrows": [["rain", "crop"], ["sun", "crop"]], "lines": [["crop", "price"]]}


@pytest.fixture
def learned(capsys):
    def run(*arguments):
        assert main(["learn", *map(str, arguments), "--format", "json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.slow
def test_json_is_to_dict_and_python_m_works():
    command = [sys.executable, "-m", "lwfcore", "learn", CLEAN, "--format", "json"]
    printed = subprocess.run(command, capture_output=True, check=True)
    assert json.loads(printed.stdout) == lwfcore.learn(pd.read_csv(CLEAN)).to_dict()
    assert not printed.stderr


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"lwfcore {lwfcore.__version__}\n"


def test_the_text_says_what_was_learned(capsys):
    assert main(["learn", CLEAN]) == 0
    heading = "# The pattern learned by stable MPC with fisher-z, alpha = 0.05, n = 200: 4 variables, 3 edges."
    assert capsys.readouterr().out.splitlines()[0] == heading


def test_the_settings_reach_the_learner(learned):
    run = next(
        r for r in json.loads((DATA / "cases" / "sim25.json").read_text())["runs"][::-1] if r["algorithm"] == "opc"
    )
    flags = ["--algorithm", "opc", "--alpha", run["alpha"], "--complex-rule", run["complex_rule"], "--test", "fisher-z"]
    found = learned(DATA / "cases" / "sim25.csv", *flags, "--order", ",".join(run["order"]))
    assert (found["arrows"], found["lines"], found["largest"]) == (run["arrows"], run["lines"], run["largest"])


@pytest.mark.parametrize(
    ("name", "n", "noted"),
    [
        ("constant.csv", 200, ["year"]),
        ("rescaled-copy.csv", 200, ["rain_inches", "rain"]),
        ("identifiers.csv", 200, ["id", "farm"]),
        ("missing.csv", 192, ["8 "]),
        ("stray-text.csv", 199, ["sun", "line"]),
        ("empty-column.csv", 200, ["remark"]),
        ("mixed.csv", 200, ["mixed"]),
        ("r-write-table.txt", 200, []),
    ],
)
def test_messy_tables_give_the_same_graph_with_a_note(learned, name, n, noted):
    found = learned(MESSY / name)
    assert found.items() >= (SAME | {"n": n}).items()
    assert all(word in " ".join(found["notes"]) for word in noted)


@pytest.mark.parametrize("name", ["odd-names.csv", "same-name.csv", "no-header.csv"])
def test_other_names_give_the_same_graph(learned, name):
    found = learned(MESSY / name)
    rain, sun, crop, price = found["nodes"]
    assert (found["arrows"], found["lines"]) == (sorted([[rain, crop], [sun, crop]]), [sorted([crop, price])])
    assert found["n"] == 200


def test_the_remaining_messy_tables(learned):
    assert learned(MESSY / "correlation.csv", "--n", 200).items() >= SAME.items()
    assert learned(MESSY / "yes-no.csv")["test"] == "g-square"
    assert "determine one another" in " ".join(learned(MESSY / "total.csv")["notes"])
    assert learned(MESSY / "total.csv", "--ignore", "total").items() >= SAME.items()
    assert "id" in learned(MESSY / "identifiers.csv", "--numeric", "id")["nodes"]
    wide = learned(MESSY / "wide.csv")
    assert len(wide["nodes"]) == 40
    assert "power" in " ".join(wide["notes"])
    assert "determine" not in " ".join(wide["notes"])


def test_repeated_flags_add_up_and_a_dash_is_standard_input(learned, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO((MESSY / "clean.csv").read_bytes())))
    assert learned("-", "--ignore", "rain", "--ignore", "sun")["nodes"] == ["crop", "price"]


@pytest.mark.slow
def test_sachs(learned):
    found = learned(shared_file("real/sachs.tsv"), "--chain-graph")
    runs = json.loads(shared_file("cases/sachs.json").read_text())["runs"]
    run = next(r for r in runs if (r["algorithm"], r["alpha"], r["complex_rule"]) == ("stable-mpc", 0.05, "paper"))
    assert all(found[key] == run[key] for key in ("arrows", "lines", "ambiguous", "largest"))
    assert len(found["chain_graph"]["changed"]) <= 5


def test_knowledge_is_obeyed_and_marked(learned):
    found = learned(
        CLEAN, "--block", "rain,sun", "--block", "crop", "--block", "price", "--require-line", "rain", "sun"
    )
    assert found["chain_graph"]["arrows"] == [["crop", "price"], ["rain", "crop"], ["sun", "crop"]]
    assert found["chain_graph"]["lines"] == [["rain", "sun"]]
    assert ["rain", "sun"] in found["chain_graph"]["known"]


@pytest.mark.slow_after(4)
@pytest.mark.parametrize("form", ["text", *EXPORTS])
def test_every_format_is_written(form, tmp_path):
    assert main(["learn", CLEAN, "--format", form, "-o", str(tmp_path / "out")]) == 0
    content = (tmp_path / "out").read_bytes()
    if form in ("text", "edges", "matrix", "pcalg", "json", "tetrad", "dot", "graphml"):
        assert read_graph(content, convention="pcalg" if form == "pcalg" else "lcd").to_dict() == SAME
    else:
        assert content.startswith(b"\x89PNG") if form == "png" else b"price" in content


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("form", EXPORTS)
@pytest.mark.parametrize("flags", [[], ["--chain-graph"], ["--require-arrow", "crop", "price"]], ids=" ".join)
def test_exporting_a_result_gives_what_the_command_writes(form, flags, capsysbinary):
    assert main(["learn", CLEAN, "--format", form, *flags]) == 0
    known = lwfcore.Knowledge(required_arrows=[flags[1:]] if flags[1:] else [])
    result = lwfcore.learn(lwfcore.load(CLEAN), knowledge=known)
    written = capsysbinary.readouterr().out
    assert lwfcore.export(form, result, chain_graph=flags == ["--chain-graph"]) == written
    assert not written.startswith(BOM_UTF8), "a program such as R would take the mark for part of the first name"


def test_a_result_with_knowledge_is_exported_as_a_marked_chain_graph():
    result = lwfcore.learn(lwfcore.load(CLEAN), knowledge=lwfcore.Knowledge(required_arrows=[("crop", "price")]))
    assert b"crop -> price" in lwfcore.export("edges", graph=result)
    assert b"required by you" in lwfcore.export("svg", result)
    assert b"required by you" not in lwfcore.export("svg", result.nearest.graph)


def test_export_refuses_other_things():
    with pytest.raises(lwfcore.LwfError, match="a graph or a result"):
        lwfcore.export("svg", pd.read_csv(CLEAN))
    with pytest.raises(lwfcore.LwfError, match="the formats are svg"):
        lwfcore.export(lwfcore.Graph("ab"), "svg")


@pytest.mark.parametrize(("form", "on_stderr"), [("text", False), ("json", False), ("dot", True)])
def test_the_notes_are_given_once(form, on_stderr, capsys):
    assert main(["learn", str(MESSY / "constant.csv"), "--format", form]) == 0
    printed = capsys.readouterr()
    assert ("year was left out" in printed.out, "year was left out" in printed.err) == (not on_stderr, on_stderr)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "COMMAND"),
        (["learn", "nowhere.csv"], "no such file"),
        (["learn", str(MESSY)], "directory"),
        (["learn", str(MESSY / "three-rows.csv")], "at least 4 rows"),
        (["learn", str(MESSY / "correlation.csv")], "give n"),
        (["learn", str(MESSY / "correlation.csv"), "--n", "200", "--test", "spearman"], "needs rows"),
        (["learn", CLEAN, "--alpha", "2"], "between 0 and 1"),
        (["learn", CLEAN, "--alpha", "x"], "--alpha"),
        (["learn", CLEAN, "--algorithm", "pc"], "stable-mpc"),
        (["learn", CLEAN, "--order", "rain,sun"], "lacks crop and price"),
        (["learn", CLEAN, "--order", "rain,snow"], "snow"),
        (["learn", CLEAN, "--require-edge", "rain", "sun", "--forbid-edge", "sun", "rain"], "contradicts itself"),
        (["learn", CLEAN, "-o", CLEAN], "overwrite the data"),
        (["learn", CLEAN, "-o", "x" * 300], "too long"),
        (["learn", CLEAN, "--ignore", "rain", "--numeric", "rain"], "both --numeric and --ignore"),
        (["study", "--p", "1"], "variables"),
        (["app", "--port", "0"], "port"),
        (["app", "--public-url", "stats.example.edu"], "takes an address like https://"),
        (["app", "--public-url", "https://*.example.edu/graphs"], "takes an address like https://"),
        (["app", "--public-url", "https://stats.example.edu/graphs?lesson=1"], "takes an address like https://"),
    ],
)
def test_bad_input_exits_2_with_one_sentence(arguments, cause, capsys):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert cause in printed.err
    assert len(printed.err.splitlines()) == 1


def test_a_study_prints_means_and_writes_its_runs(tmp_path, capsys):
    flags = "--p 10 --n 100 500 --alpha 0.05 --repetitions 3 --algorithms opc spc --workers 1 -o"
    assert main(["study", *flags.split(), str(tmp_path / "runs.csv")]) == 0
    assert pd.read_csv(tmp_path / "runs.csv").groupby(["n", "algorithm"]).size().tolist() == [3] * 4
    assert (tmp_path / "runs.csv").read_bytes().isascii(), "it is for R, so it has no byte-order mark"
    assert "The paper: More rows improve" in capsys.readouterr().out
