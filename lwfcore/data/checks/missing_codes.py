"""Numbers such as 99 and -9 that may stand for no answer."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from lwfcore.data.cells.codes import HIGH_CODES, LOW_CODES
from lwfcore.data.cells.outlying import Evidence, has_a_gap, outlying_codes, zero_stands_apart
from lwfcore.data.cells.text import label_of
from lwfcore.data.edits import Blank
from lwfcore.data.findings import Finding
from lwfcore.data.proposals import Guess, Proposals
from lwfcore.data.remedies import count_as_missing, keep_as_values
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import quoted
from lwfcore.phrases import listing

_SHARED = 3
"""A code that so many columns have is one."""
_COSTLY = 0.1
"""With only its distance to go by, a code that more of the rows have is left alone."""


def propose(table: WorkingTable) -> Proposals:
    """Make a code missing if there is a second reason to, or if that changes little. Otherwise keep it, and warn."""
    found = [(name, codes, evidence) for name in _suspects(table) for codes, evidence in _codes_in(table, name)]
    times = Counter(max(codes) for _, codes, _ in found)
    taken: dict[str, list[float]] = {}
    possible: dict[str, list[float]] = {}
    doubtful = set()
    for name, codes, evidence in found:
        if times[max(codes)] >= _SHARED and (evidence is Evidence.FAR or 0 < max(codes) < 10):
            evidence = Evidence.SURE
        if evidence is Evidence.FAR and np.isin(table.column(name), codes).mean() > _COSTLY:
            evidence = Evidence.NEAR
        lot = possible if evidence is Evidence.NEAR or name in table.choices else taken
        lot.setdefault(name, []).extend(codes)
        if evidence is Evidence.FAR:
            doubtful.add(name)
    blanks = {
        name: Blank(np.isin(table.column(name), codes), list(map(label_of, codes))) for name, codes in taken.items()
    }
    yield Guess(
        "missing-code",
        blanks,
        lambda names: describe_codes(table, names, blanks),
        lambda names: keep_as_values(table, names),
        doubtful,
        instead=lambda related: _left_alone(table, {name: taken[name] for name in related}),
    )
    for name in _with_lone_zeros(table):
        possible.setdefault(name, []).append(0)
    if possible:
        yield _left_alone(table, possible)


def describe_codes(table: WorkingTable, names: list[str], blanks: Mapping[str, Blank]) -> str:
    """That the codes in these columns were made missing."""
    cells = quoted(blanks[name].codes for name in names)
    return f"In {table.name_list(names)}, {cells} counted as missing, being a usual code for no answer"


def _suspects(table: WorkingTable) -> list[str]:
    low, high, _ = table.extent
    ends = np.array([a in LOW_CODES or b in HIGH_CODES for a, b in zip(low.tolist(), high.tolist(), strict=True)])
    return [
        name
        for name in table.where(ends)
        if table.holds_numbers(name)
        and table.options.finds_codes(name)
        and table.choices.get(name) in (None, "numeric", "ordinal")
        and has_a_gap(table.column(name), low[table.position[name]], high[table.position[name]])
    ]


def _with_lone_zeros(table: WorkingTable) -> list[str]:
    """Zero is so often a true value that it is never taken for a code unasked."""
    return [
        name
        for name in table.where(table.extent.low == 0)
        if table.holds_numbers(name)
        and table.options.finds_codes(name)
        and table.choices.get(name) in (None, "numeric")
        and zero_stands_apart(table.column(name))
    ]


def _codes_in(table: WorkingTable, name: str) -> list[tuple[list[float], Evidence]]:
    return outlying_codes(*np.unique(table.known(name), return_counts=True))


def _left_alone(table: WorkingTable, codes: Mapping[str, list[float]]) -> Finding:
    labels = {name: [label_of(code) for code in each] for name, each in sorted(codes.items())}
    pairs = listing(f"{listing(each)} in {table.brief(name)}" for name, each in labels.items())
    words = f"These look like codes for missing values but were read as numbers: {pairs}; declare them if so."
    remedies = [count_as_missing(table, labels), keep_as_values(table, labels)]
    return Finding(words, "possible-code", labels, remedies, warns=True)
