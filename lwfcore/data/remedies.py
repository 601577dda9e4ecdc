"""The remedies that several checks offer."""

from collections.abc import Iterable, Mapping, Sequence

from lwfcore.data.cells.codes import code_value
from lwfcore.data.edits import LeaveOut, ReplaceRows
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.moments import varies
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import was_left_out

EVERY_ROW = Remedy("Use every row (EM)", {"missing": "em"})
TEST_WISE = Remedy("Drop gaps test by test", {"missing": "test-wise"})


def as_written(already: Iterable[str], names: Iterable[str]) -> Remedy:
    """Take these columns as they are written, besides those that are so `already`."""
    return Remedy("Keep as written", {"as_written": sorted({*already, *names})})


def leave_out(table: WorkingTable, names: Sequence[str]) -> Remedy:
    """Stop using these columns."""
    return Remedy(f"Leave out {table.name_list(names, 2)}", {"columns": dict.fromkeys(names, "ignore")})


def take_back(table: WorkingTable, names: Sequence[str]) -> Remedy:
    """Use columns that were left out, each as what it seems to be. Those that are mostly empty need EM too."""
    choices = {name: _type_of(table, name) for name in names}
    needs_every_row = table.options.missing == "drop-rows" and any(
        table.gaps(name) > len(table.values) / 2 for name in names
    )
    gaps = EVERY_ROW.arguments if needs_every_row else {}
    return Remedy(f"Take {table.name_list(names, 2)} back in", {"columns": choices, **gaps})


def _type_of(table: WorkingTable, name: str) -> str:
    if name in table.answers:
        return "ordinal"
    return "categorical" if name in table.labels and not table.holds_dates(name) else "numeric"


def as_tick_boxes(table: WorkingTable, names: Sequence[str]) -> list[Remedy]:
    """For those of the columns that have one value and some blanks: use the blank as a label too."""
    boxes = [
        name for name in names if 0 < table.gaps(name) < len(table.values) and table.constant()[table.position[name]]
    ]
    remedy = Remedy(
        f"Use {table.name_list(boxes, 2)} as ticked or not", {"columns": dict.fromkeys(boxes, "categorical")}
    )
    return [remedy] if boxes else []


def count_as_missing(table: WorkingTable, codes: Mapping[str, Sequence[str]]) -> Remedy:
    """Declare these values missing, each in its column."""
    declared = table.options.missing_codes
    lists = {name: [*declared.get(name, ()), *map(code_value, each)] for name, each in codes.items()}
    return Remedy("Count them as missing", {"missing_codes": lists})


def keep_as_values(table: WorkingTable, names: Iterable[str]) -> Remedy:
    """End the search for codes in these columns. An empty list of its own would overrule those for all columns."""
    declared = table.options.missing_codes
    lists = {name: [*declared.get(name, ()), *declared.get("*", ())] for name in names}
    return Remedy("Keep them as values", {"missing_codes": lists})


def replace_rows(table: WorkingTable, edit: ReplaceRows, finding: Finding) -> Proposals:
    """Carry out a remedy for the rows, and leave out any column that it makes constant."""
    yield Change({table.selection.names[0]: edit}, finding)
    selection = table.selection
    if names := [name for name, kept in zip(selection.names, varies(selection.values), strict=True) if not kept]:
        words = f"{was_left_out(table, names, 'it is then constant', 'they are then constant')}."
        yield Change(dict.fromkeys(names, LeaveOut("constant")), Finding(words, "constant", sorted(names)))
