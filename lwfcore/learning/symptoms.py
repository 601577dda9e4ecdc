"""Three signs that the rows are not independent draws from one source. Each warns only if the graph depends on it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from lwfcore.data import Dataset, Finding, Remedy
from lwfcore.data.cells.text import label_of
from lwfcore.data.checks.repeated_rows import copied_rows
from lwfcore.data.checks.serial_rows import independent_rows, serial_columns
from lwfcore.data.checks.wild_rows import WildRows, wild_rows
from lwfcore.data.edits import ReplaceRows
from lwfcore.data.names import name_list
from lwfcore.data.wording import rows_named
from lwfcore.errors import DataError
from lwfcore.graph import Graph, Pair
from lwfcore.independence import IndependenceTest, choose_test
from lwfcore.learning.settings import Settings
from lwfcore.phrases import count, distinct_names, listing

BUDGET_SHARE = 0.25
"""For each of the runs that show whether the graph would change."""
STRIKING = 20
"""A value this many robust standard deviations out is more likely a slip than a long tail."""
FEW_ROWS, FEW_SHARE = 10, 0.02
"""More wild rows than this, unless they are striking, are more likely a true minority than a fault."""


class Run(Protocol):
    """What is needed here of a result."""

    @property
    def test(self) -> IndependenceTest: ...
    @property
    def settings(self) -> Settings: ...
    @property
    def pattern(self) -> Graph: ...
    @property
    def partial(self) -> bool: ...
    def again(self, test: IndependenceTest, settings: Settings) -> "Run": ...


@dataclass(frozen=True)
class Symptom:
    """What was seen, as sentences, and the rows as its remedy would leave them."""

    kind: str
    seen: str
    columns: list[str]
    remedy: Remedy
    edit: ReplaceRows
    without: str
    """How a sentence on the graph after the remedy starts."""
    is_striking: bool = True
    """Whether it is worth a note even if the graph doesn't depend on it."""
    may_warn: bool = True


def symptoms(dataset: Dataset) -> Iterator[Symptom]:
    """Those that a table shows, and that no option has dealt with. Copies come first, since they look serial too."""
    chosen, selection = dataset.screening, dataset.selection
    are_counts = any(column.reason == "weights" for column in dataset.columns)
    if not (chosen.get("drop_repeats") or are_counts) and (copies := copied_rows(selection)) is not None:
        seen = (
            f"{count(int(copies.sum()), 'row')} of {len(copies):,} are copies of others, far more than chance allows "
            f"({rows_named(dataset.row_numbers, copies, most=3)}), so each piece of evidence counts several times."
        )
        remedy = Remedy("Leave out the copies", {"drop_repeats": True})
        yield Symptom("repeated-rows", seen, [], remedy, ReplaceRows(~copies), "Without the copies")
    if not chosen.get("drop_wild_rows") and (wild := wild_rows(selection)) is not None:
        yield _wild(dataset, wild)
    if not (chosen.get("serial") or chosen.get("only_sorted") or are_counts) and (columns := serial_columns(selection)):
        seen = (
            f"Each row resembles the one before it in {name_list(columns, 4, dataset.names)}, as in a time series or "
            "in groups of like rows, so unrelated columns can seem related."
        )
        remedy = Remedy("Use only what is new in each row", {"serial": True})
        yield Symptom("serial-rows", seen, columns, remedy, independent_rows(selection), "With that taken out")


def _wild(dataset: Dataset, wild: WildRows) -> Symptom:
    number, named = int(wild.rows.sum()), rows_named(dataset.row_numbers, wild.rows, most=6)
    seen = f"{'One row lies' if number == 1 else f'{number:,} rows lie'} far from the rest ({named})"
    if wild.farthest is None:
        seen += f", in how {name_list(wild.columns, 4, dataset.names)} go with the other columns."
    else:
        row, at = wild.farthest
        value, median = (
            label_of(float(f"{x:.6g}")) for x in (dataset.values[row, at], np.nanmedian(dataset.values[:, at]))
        )
        where = "" if number == 1 or dataset.row_numbers is None else f"in row {dataset.row_numbers[row]:,}, "
        seen += (
            f": {where}{name_list([dataset.names[at]], among=dataset.names)} is {value}, and its median is {median}."
        )
    remedy = Remedy("Leave out that row" if number == 1 else "Leave out those rows", {"drop_wild_rows": True})
    without = "Without that row" if number == 1 else "Without them"
    are_few = number <= max(FEW_ROWS, FEW_SHARE * len(wild.rows))
    is_striking, may_warn = wild.distances.max() > STRIKING, are_few or np.median(wild.distances) > STRIKING
    edit = ReplaceRows(~wild.rows)
    return Symptom("wild-rows", seen, wild.columns, remedy, edit, without, bool(is_striking), bool(may_warn))


def row_findings(result: Run, found: list[Symptom]) -> list[Finding]:
    """A note on each symptom, up to the first that changes the graph. That one warns, and its remedy comes first."""
    dataset, findings = result.test.dataset, list[Finding]()
    assert dataset is not None
    for symptom in found:
        if not symptom.may_warn or _is_explained(symptom, dataset):
            continue
        if (mended := after_remedy(result.test, symptom)) is None:
            continue
        test, arguments = mended
        change = _change(result, test, clearly=symptom.kind == "wild-rows")
        if not (change or symptom.is_striking):
            continue
        words = f"{symptom.seen} {symptom.without}, {change or 'the graph has much the same edges'}."
        remedies = [Remedy(symptom.remedy.label, arguments)]
        if symptom.kind == "serial-rows":
            remedies.append(Remedy("They are only sorted", {"only_sorted": True}))
        findings.append(Finding(words, symptom.kind, symptom.columns, remedies, warns=bool(change)))
        if change:
            break
    return findings


def _is_explained(symptom: Symptom, dataset: Dataset) -> bool:
    """Whether screening has warned of its cause already."""
    warned = [note for note in dataset.notes if isinstance(note, Finding) and note.warns]
    if symptom.kind == "wild-rows":
        return any(note.kind == "possible-code" and set(note.columns) & set(symptom.columns) for note in warned)
    return any(note.kind in ("repeated-measures", "repeating-forms", "long-table", "weights") for note in warned)


def after_remedy(test: IndependenceTest, symptom: Symptom) -> tuple[IndependenceTest, Mapping[str, Any]] | None:
    """The test after the remedy, and the remedy's arguments. A test that was named may not suit the new rows."""
    dataset, requested = test.dataset, test.requested
    assert dataset is not None
    if (rows := dataset.with_rows(symptom.edit.applied_to(dataset.selection), screened_again=True)) is None:
        return None
    try:
        return choose_test(rows, requested), symptom.remedy.arguments
    except DataError:
        return choose_test(rows), {**symptom.remedy.arguments, "test": "auto"}


def _change(result: Run, test: IndependenceTest, clearly: bool) -> str:
    """What becomes of the graph under the other test, as a clause, or '' if it keeps its edges.

    Some edge is always near the threshold. To change `clearly`, one must go even if half the evidence would do, or
    come even if twice the evidence is asked for.
    """
    settings = replace(result.settings, budget=result.settings.budget * BUDGET_SHARE)
    if result.partial or (after := result.again(test, settings)).partial:
        return "the graph may be another, but the budget is too small to tell"
    before = {ends for ends in result.pattern.pairs if set(ends) <= set(test.names)}
    lost, gained = before - after.pattern.pairs, after.pattern.pairs - before
    if (lost or gained) and settings.method.restart:  # a search that goes on may move anyway, with the rows as they are
        anyway = result.again(result.test, settings).pattern.pairs
        lost, gained = lost & anyway, gained - anyway

    def edges_at(times: float) -> frozenset[Pair]:
        return after.again(test, settings.stricter(times)).pattern.pairs

    if clearly and not ((lost and lost - edges_at(0.5)) or (gained and gained & edges_at(2))):
        return ""
    short = distinct_names(test.names)
    parts = [
        f"{verb} {count(len(pairs), 'edge')} ({listing((f'{short[u]} – {short[v]}' for u, v in sorted(pairs)), 2)})"
        for verb, pairs in (("loses", lost), ("gains", gained))
        if pairs
    ]
    return f"the graph {' and '.join(parts)}" if parts else ""
