"""What a run has to say of itself, with what to do about it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import comb, floor, log10

import numpy as np
import pandas as pd

from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import name_list
from lwfcore.graph import Knowledge
from lwfcore.independence import FisherZ, IndependenceTest
from lwfcore.independence.columns import pearson
from lwfcore.learning.settings import Settings
from lwfcore.phrases import count, many

NO_CHAIN_GRAPH = (
    "No chain graph has this pattern, as is common when tests err; the algorithm block-search always gives one."
)
MORE_BUDGET = 10
_ADVICE = re.compile(r" Raise the budget[^.]*\.$")


def no_chain_graph(test: IndependenceTest) -> Finding:
    """That the pattern is no chain graph's. It is too common on clean data to be a warning."""
    arguments = {"algorithm": "block-search"} | ({"test": "auto"} if test.name == "nonlinear" else {})
    remedies = [Remedy("Use block search", arguments)] if test.dataset or isinstance(test, FisherZ) else []
    return Finding(NO_CHAIN_GRAPH, "no chain graph", remedies=remedies)


def untestable(number: int, test: IndependenceTest, warns: bool) -> Finding:
    """That some queries had no answer. If G² is sparse, what mends that is the remedy."""
    sparse = (note for note in test.own_notes if isinstance(note, Finding) and note.kind == "sparse")
    columns, cause = _hard_to_test(test)
    return Finding(
        f"{many(number)} of the queries were untestable (too few rows for the set, a singular "
        f"matrix, or no degrees of freedom); none of them removed an edge or cast a vote.{cause}",
        "untestable",
        columns,
        [remedy for note in sparse for remedy in note.remedies],
        warns,
    )


def _hard_to_test(test: IndependenceTest) -> tuple[list[str], str]:
    """The columns that are likeliest to be at fault, and a sentence on them."""
    if (dataset := test.dataset) is None:
        return [], ""
    columns, causes = dataset.variables, {}
    causes["{} determine one another"] = sorted({name for each in dataset.dependent_sets for name in each})
    if dataset.screening.get("missing") != "drop-rows":
        causes["values are missing in {}"] = _most({column.name: column.missing for column in columns})
    if test.name in ("g-square", "mixed", "nonlinear"):
        coded = [at for at, each in enumerate(columns) if each.kind == "categorical" or test.name == "g-square"]
        counts = {columns[at].name: pd.Series(dataset.values[:, at]).value_counts() for at in coded}
        causes["some labels of {} have few rows"] = _most({name: 1 / each.min() for name, each in counts.items()})
    for words, names in causes.items():
        if names:
            return names, f" The likely cause is that {words.format(name_list(names, among=dataset.names))}."
    return [], ""


def _most(figures: Mapping[str, float]) -> list[str]:
    """Up to three names whose figures are near the largest, and above 0."""
    ranked = sorted((name for name in sorted(figures) if figures[name]), key=figures.__getitem__, reverse=True)
    return sorted(name for name in ranked[:3] if figures[name] >= figures[ranked[0]] / 2)


def partial(notes: Sequence[str], settings: Settings, same_depth: int | None = None) -> Finding:
    """One warning on every place where the budget stopped a run. `same_depth` is a max_depth that gives that graph."""
    note, *others = notes
    if isinstance(note, Finding) and not others:
        return note
    for other in others:
        note = f"{_ADVICE.sub('', note)} {other.replace('The result is partial: ', 'Also, ')}"
    remedies = [more_budget(settings)]
    if same_depth is not None:
        note += f" Set max_depth to {same_depth} to accept this graph."
        remedies.append(Remedy(f"Accept sets of up to size {same_depth}", {"max_depth": same_depth}))
    return Finding(note, "partial", remedies=remedies, warns=True)


def more_budget(settings: Settings) -> Remedy:
    """The remedy for work that was cut short."""
    budget = float(f"{settings.budget * MORE_BUDGET:.6g}")
    return Remedy(f"Raise the budget to {budget:g} seconds", {"budget": budget})


def by_chance(test: IndependenceTest, settings: Settings, edges: int) -> list[Finding]:
    """With more columns than rows: how many edges the same learner finds in a table of noise of that shape.

    The later levels remove most of the α p (p - 1) / 2 pairs that pass the first, so that formula is far too high.
    """
    p, n = len(test.names), test.n
    if n is None or not LEAST_ROWS <= n < p or (pairs := comb(p, 2)) * settings.alpha < 2:
        return []
    noise = FisherZ(pearson(np.random.default_rng(0).normal(size=(n, p))), n, map(str, range(p)))
    plain = replace(settings, knowledge=Knowledge(), complex_rule="paper")
    if settings.method.voting != "found":  # the same skeleton, with cheaper votes
        plain = replace(plain, algorithm="spc" if settings.method.stable else "opc")
    (found,) = plain.method.run(noise, [(noise.names, plain)])
    if (expected := len(found.pattern.pairs)) < 2:
        return []
    alpha = float(f"1e{floor(log10(2 / pairs))}")
    return [
        Finding(
            f"With {count(p, 'variable')} and {count(n, 'row')}, chance alone would give about "
            f"{float(f'{expected:.2g}'):,.0f} edges at this alpha, and the graph has {edges:,}; lower alpha to "
            f"{alpha:g} to expect at most 2 false ones, or keep fewer columns.",
            "chance",
            remedies=[Remedy(f"Lower α to {alpha:g}", {"alpha": alpha})],
            warns=expected >= edges / 4,
        )
    ]
