import csv
import io

from lwfcore import Graph, Oracle, learn
from lwfcore.classroom.examples import example
from lwfcore.graph import ChainGraph
from lwfcore.io import traces
from lwfcore.io.traces import full_table, paper_table, write_table

RESULT = learn(example("example-1").test(), algorithm="opc", order=list("deacb"))


def rows_of(table):
    text = write_table(table, "csv")
    assert text.startswith("\ufeff"), "without a byte-order mark, Excel would not read it as UTF-8"
    return list(csv.reader(io.StringIO(text[1:])))[1:]


def test_table_1_as_csv():
    assert rows_of(paper_table(RESULT, 3)) == [
        ["3", "(e, a)", "{a, b, c, d}", "{b, c, d}", "Yes", "Yes"],
        ["3", "(e, c)", "{b, c, d}", "{a, b, d}", "No", "No"],
        ["3", "(c, e)", "{a, b, d, e}", "{a, b, d}", "Yes", "Yes"],
    ]


def test_table_1_as_markdown():
    markdown = write_table(paper_table(RESULT, 3), "md").splitlines()
    assert markdown[2].replace("\\", "") == "| 3 | (e, a) | {a, b, c, d} | {b, c, d} | Yes | Yes |"


def test_a_table_states_its_run_and_keeps_every_released_cell_in_its_place():
    for table in (paper_table, full_table):
        plain, stated = (
            list(csv.reader(io.StringIO(write_table(table(RESULT), "csv", run)))) for run in (None, RESULT)
        )
        assert [row[:-2] for row in stated] == plain
        assert [row[-2:] for row in stated[:2]] == [["Algorithm", "Ordering"], ["OPC", "d, e, a, c, b"]]
        under = write_table(table(RESULT), "md", RESULT).removeprefix(write_table(table(RESULT), "md"))
        assert under == "\nOPC, with the ordering d, e, a, c, b.\n"


def test_the_full_table_has_every_phase_with_its_figures():
    result = learn(example("long-complex").test(), algorithm="stable-mpc")
    rows = rows_of(full_table(result))
    assert list(dict.fromkeys(row[0] for row in rows)) == ["skeleton", "sets", "test with w", "vote", "H*", "pattern"]
    skeleton = [row for row in rows if row[0] == "skeleton"]
    assert len(skeleton) == sum(result.tests_per_level)
    assert all((float(row[8]) >= 0.05) == (row[9] == "removed") for row in skeleton)
    assert any(float(row[7]) < 0 for row in skeleton)


def test_names_stay_text():
    graph = ChainGraph.of(Graph(arrows=[("=1+1", "<b>|"), ("\\input{x}", "<b>|")]))
    result = learn(Oracle(graph), algorithm="opc")
    assert not any(cell.startswith("=") for row in rows_of(full_table(result)) for cell in row)
    assert "\\input" not in write_table(full_table(result), "tex")
    assert "<b>|" not in write_table(full_table(result), "md")


def test_a_table_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(traces, "MOST_ROWS", 5)
    rows = rows_of(full_table(RESULT))
    assert len(rows) == 6
    assert rows[-1][0].startswith("Stopped after 5 rows")
