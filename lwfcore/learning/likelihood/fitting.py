"""From a test's data to a fitted model, on the graph's own columns."""

from dataclasses import replace

import numpy as np

from lwfcore.data import Dataset, Finding
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.findings import as_findings
from lwfcore.data.names import name_list
from lwfcore.errors import DataError, GraphError
from lwfcore.graph import Graph
from lwfcore.independence import IndependenceTest, choose_test
from lwfcore.learning.likelihood.model import FittedModel, fit_model
from lwfcore.learning.likelihood.moments import moments_of
from lwfcore.phrases import count, shorten

_ABOUT_GAPS = ("gaps", "dropped-rows")


def fit_to_test(graph: Graph, test: IndependenceTest, budget: float, learned: bool) -> FittedModel:
    """The model, with the notes on its data, and the label that counts as 1 in each column of two."""
    test, lost = test.original, []
    if test.dataset and (others := [c.name for c in test.dataset.variables if c.missing and c.name not in graph.nodes]):
        if test.dataset.screening.get("missing") == "drop-rows":
            words = f"Rows were dropped for gaps in {name_list(others)}, which the graph lacks; load the table without."
            lost.append(Finding(words, "passed-over", others, warns=True))
        elif test.dataset.screening.get("missing") != "em":
            test = choose_test(without_others(test.dataset, graph, drop_rows=False), test.requested)
    moments = moments_of(test)
    columns = [test.dataset.labelled(name)[0] for name in test.names if name in graph.nodes] if test.dataset else []
    ones = {each.name: each.labels[1] for each in columns if len(each.labels) == 2}
    notes = [*(note for note in test.notes if note not in test.own_notes), *moments.notes, *lost]
    model = fit_model(graph, moments, budget)
    return replace(model, ones=ones, notes=as_findings(notes, "likelihood"), learned=bool(learned))


def without_others(dataset: Dataset, graph: Graph, drop_rows: bool) -> Dataset:
    """A table that has kept its gaps, with only the graph's columns; and perhaps only the rows complete in those."""
    if unknown := set(graph.nodes).difference(dataset.names):
        raise GraphError(f"The graph has a node {shorten(min(unknown))}, which is not among the variables in use.")
    values = dataset.values[:, [name in graph.nodes for name in dataset.names]]
    columns = tuple(
        replace(each, used=False, reason="your choice") if each.used and each.name not in graph.nodes else each
        for each in dataset.columns
    )
    notes = [note for note in dataset.notes if note.kind not in _ABOUT_GAPS]
    if drop_rows and (gaps := np.isnan(values).any(axis=1)).any():
        gapped = sorted(column.name for column in columns if column.used and column.missing)
        if len(values := values[~gaps]) < LEAST_ROWS:
            raise DataError(f"Missing values in {name_list(gapped)} leave under {LEAST_ROWS} rows; use every row (EM).")
        words = f"Missing values in {name_list(gapped)} cost {count(int(gaps.sum()), 'row')} of {len(gaps):,}."
        notes.append(Finding(words, "gaps", gapped))
    return Dataset(values, columns, tuple(notes), screening=dataset.screening)
