"""The rule for guesses, on random tables: nothing differs from the file unless a finding says so and can undo it."""

import re
from math import isnan

import numpy as np
import pandas as pd
import pytest

from lwfcore import learn, load
from lwfcore.data import Finding, screen
from lwfcore.io.tables import ReadOptions, read_table
from tests.data_screening.quirks import quirky_table
from tests.paths import DATA

SEEDS = range(120)
ALL_ROWS = {"missing": "test-wise"}


def cells_in_use(test):
    """Each column's cells by the row's anchor, as a number, a label, or None for a gap."""
    data = test.dataset
    anchors = data.values[:, data.names.index("anchor")].tolist()
    cells = {}
    for column, values in zip(data.variables, data.values.T.tolist(), strict=True):
        read = [None if isnan(value) else column.labels[int(value)] if column.labels else value for value in values]
        cells[column.name] = dict(zip(anchors, read, strict=True))
    return cells


def is_as_written(text, value):
    if value is None:
        return text in ("", "NA")
    if isinstance(value, str):
        return value == (text or "(blank)")
    try:
        return float(text) == value
    except ValueError:
        return False


def changed_rows(table, name, cells):
    """The anchors of the rows in which a column differs from the file."""
    anchor, at = table.header.index("anchor"), table.header.index(name)
    written = {float(row[anchor]): row[at] for row in table.rows}
    return {row for row, text in written.items() if not is_as_written(text, cells[row])}


def remedies_for(name, notes):
    return [remedy for note in notes if name in note.columns for remedy in note.remedies]


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", SEEDS)
def test_every_change_to_a_column_is_named_and_can_be_undone(seed, tmp_path):
    table = quirky_table(seed)
    path = table.saved(tmp_path / "table.csv")
    test = load(path, **ALL_ROWS)
    cells = cells_in_use(test)
    for name in table.header:
        changed = changed_rows(table, name, cells[name]) if name in cells else None
        if changed == set():
            continue
        assert any(name in note.columns for note in test.notes), name
        if len({row[table.header.index(name)] for row in table.rows}) == 1:
            continue  # a constant holds nothing to bring back
        after = [cells_in_use(load(path, **remedy.merge(ALL_ROWS))) for remedy in remedies_for(name, test.notes)]
        left = [changed_rows(table, name, each[name]) for each in after if name in each]
        assert left, f"no remedy keeps {name}"
        assert changed is None or not changed.intersection(*left), f"no remedy restores {name}"


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", SEEDS)
def test_every_row_that_is_left_out_is_named_and_can_be_brought_back(seed, tmp_path):
    table = quirky_table(seed)
    path = table.saved(tmp_path / "table.csv")
    read = read_table(path.read_bytes())
    assert len(read.frame) == len(table.rows)
    first_line = {"above": 1, "ragged": len(table.above) + 2, "below": len(path.read_text().splitlines())}
    for part, line in first_line.items():
        if skipped := getattr(table, part):
            (note,) = (note for note in read.notes if re.match(rf"Skipped line {line}\b", note))
            kept = read_table(path.read_bytes(), options=ReadOptions(**note.remedies[0].arguments))
            assert len(kept.frame) == len(table.rows) + len(skipped)
    data = load(path).dataset
    if dropped := len(table.rows) - len(data.values):
        (note,) = (note for note in data.notes if note.startswith(f"{dropped} row"))
        assert set(note.columns) == {column.name for column in data.variables if column.missing}
        assert len(load(path, **note.remedies[0].arguments).dataset.values) == len(table.rows)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_the_rows_changes_no_fate(seed, tmp_path):
    table = quirky_table(seed)
    orders = [np.random.default_rng(seed).permutation(len(table.rows)), range(len(table.rows))[::-1]]
    orders += [np.argsort([row[at] for row in table.rows]) for at in range(2)]

    def fate(rows):
        test = load(table._replace(rows=rows).saved(tmp_path / "table.csv"))
        findings = [(note.kind, note.columns, note.warns, note.remedies) for note in test.notes]
        return test.dataset.columns, cells_in_use(test), findings

    expected = fate(table.rows)
    for order in orders:
        assert fate([table.rows[row] for row in order]) == expected


def check_remedies(path, algorithm):
    result = learn(load(path), algorithm=algorithm)
    assert all(isinstance(note, Finding) and note.kind for note in result.notes)
    for note in result.notes:
        for remedy in note.remedies:
            settings = {"algorithm": algorithm, **remedy.arguments}
            for_learning = {key: settings.pop(key) for key in settings.keys() & vars(result.settings).keys()}
            after = learn(load(path, **settings), **for_learning)
            standing = [each for each in after.warnings if (each.kind, each.columns) == (note.kind, note.columns)]
            assert not standing, remedy


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", SEEDS[:60])
def test_a_remedy_ends_in_no_error_and_clears_its_warning(seed, tmp_path):
    check_remedies(quirky_table(seed).saved(tmp_path / "table.csv"), ("block-search", "stable-mpc")[seed % 2])


def test_a_remedy_that_would_leave_too_few_rows_is_not_offered():
    frame = pd.DataFrame({"crp": ["<0.5", "<0.5", "1.2", "3.4", "0.9"], "age": [31, 58, 44, 27, 63]})
    (note,) = (note for note in screen(frame).notes if note.kind == "detection-limit")
    assert [remedy.label for remedy in note.remedies] == ["Keep as written"]


@pytest.mark.slow
def test_no_remedy_lets_in_a_mostly_empty_column_by_the_way(tmp_path):
    frame = pd.read_csv(DATA / "messy" / "clean.csv")
    frame.loc[:59, "mood"] = np.resize(["Agree", "Neutral", "Disagree"], 60)
    frame.loc[60:119, "dose"] = [f"{value:.2f} mg" for value in frame.sun[:60]]
    frame.loc[120:179, "load"] = [f"{value:.2f} kg" for value in frame.rain[:60]]
    frame.loc[120:179, "pain"] = np.resize(["Never", "Sometimes", "Often"], 60)
    frame.to_csv(tmp_path / "table.csv", index=False)
    check_remedies(tmp_path / "table.csv", "block-search")


REFUSED = ("three-rows.csv", "correlation.csv")
FILES = [path for folder in ("uploads", "surveys", "messy") for path in sorted((DATA / folder).iterdir())]


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("path", [path for path in FILES if path.name not in REFUSED], ids=lambda path: path.name)
def test_so_does_every_remedy_for_the_sample_tables(path):
    check_remedies(path, "block-search")
