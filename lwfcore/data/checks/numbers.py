"""Text that holds numbers, perhaps with stray words, marks for gaps, or limits of detection among them."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.cells.arrays import Ints
from lwfcore.data.cells.bands import band_places
from lwfcore.data.cells.decimals import choose_decimal_mark
from lwfcore.data.cells.limits import are_limits, stand_in
from lwfcore.data.cells.numbers import Numbers, as_numbers
from lwfcore.data.cells.scales import MOST_ANSWERS
from lwfcore.data.checks.declared_codes import blank_declared
from lwfcore.data.conversions import (
    decimal_findings,
    describe_marks,
    describe_strays,
    has_many_strays,
    suffix_findings,
)
from lwfcore.data.edits import Blank, Recode
from lwfcore.data.encoding import sorted_codes
from lwfcore.data.proposals import Change, Guess, Proposals
from lwfcore.data.remedies import count_as_missing
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import quoted
from lwfcore.phrases import shorten

_MOST_LIMITS = 200


def propose(table: WorkingTable) -> Proposals:
    """Read the columns that are numbers but for a few cells."""
    parsed, limits = {}, {}
    for name in table.text_columns():
        if table.choices.get(name) == "categorical" or _is_banded(table, name):
            continue
        cells, exact = table.cells(name), table.exact.get(name)
        numbers = as_numbers(cells, exact)
        if name in table.options.levels:
            if numbers is not None and not (len(numbers.strays) or len(numbers.marks) or numbers.suffixes.unit):
                parsed[name] = numbers
            continue
        if (numbers is None or len(numbers.strays)) and (beyond := _limits(table, name)) is not None:
            rest = as_numbers(pc.if_else(beyond, "", cells), exact)
            if rest is not None and not np.isnan(rest.values).all():
                numbers, limits[name] = rest, pc.if_else(beyond, cells, "")
        if numbers is not None:
            parsed[name] = numbers
    yield from convert(table, parsed)
    yield _past_the_limits(table, limits)


def convert(table: WorkingTable, parsed: Mapping[str, Numbers]) -> Proposals:
    """Make these columns of text the numbers that were read in them."""
    if not parsed:
        return
    cells = {name: table.cells(name) for name, numbers in parsed.items() if len(numbers.strays) or len(numbers.marks)}

    def blank(rows: Ints) -> Blank:
        return Blank(np.isin(np.arange(len(table.values)), rows))

    def cell(name: str, row: int) -> tuple[str, str]:
        return cells[name][row].as_py(), f"index {shorten(str(table.index[row]))}"

    yield Guess(
        "stray-text",
        {name: blank(parsed[name].strays) for name in cells if len(parsed[name].strays)},
        lambda names: describe_strays({name: parsed[name] for name in names}, cell),
        doubtful=[name for name in cells if has_many_strays(parsed[name])],
    )
    yield Guess(
        "missing-mark",
        {name: blank(parsed[name].marks) for name in cells if len(parsed[name].marks)},
        lambda names: describe_marks({name: cells[name].take(parsed[name].marks).to_pylist() for name in names}),
    )
    read, written = choose_decimal_mark(parsed), table.settings["as_written"]
    yield Change({name: Recode(values) for name, values in read.values.items()})
    yield from decimal_findings(parsed, read, written)
    yield from suffix_findings(parsed, written)
    yield from blank_declared(table, parsed)


def _is_banded(table: WorkingTable, name: str) -> bool:
    """Whether the user wants it in order, and its labels are such as 3 months and 1 year."""
    labels = table.labels[name]
    if table.choices.get(name) != "ordinal" or len(labels) > MOST_ANSWERS:
        return False
    numbers = as_numbers(table.cells(name))
    return numbers is not None and len(numbers.strays) > 0 and band_places(labels.to_pylist()) is not None


def _limits(table: WorkingTable, name: str) -> pa.Array | None:
    """Which cells are such as <0.6, if any are."""
    beyond = are_limits(table.labels[name])
    return pa.array(table.rows_with(name, beyond)) if 0 < beyond.sum() <= _MOST_LIMITS else None


def _past_the_limits(table: WorkingTable, limits: Mapping[str, pa.Array]) -> Guess:
    edits, labels = {}, {}
    for name, cells in limits.items():
        if len(measured := table.known(name)):
            codes, found = sorted_codes(cells)
            labels[name], values, rows = found.to_pylist(), table.column(name).copy(), ~np.isnan(codes)
            values[rows] = np.array([stand_in(label, measured) for label in labels[name]])[codes[rows].astype(np.intp)]
            edits[name] = Recode(values)
    return Guess(
        "detection-limit",
        edits,
        lambda names: (
            f"In {table.name_list(names)}, values such as {quoted(labels[name] for name in names)} were kept as the "
            "lowest or highest, past the limit"
        ),
        alternatives=lambda names: [count_as_missing(table, {name: labels[name] for name in names})],
    )
