"""Marks for a missing value in text: NA, which may also be a label, and dashes, dots and the like."""

from lwfcore.data.cells.arrays import Bools, among
from lwfcore.data.cells.text import USUAL_MARKS, missing_text, na_as_label
from lwfcore.data.conversions import describe_marks
from lwfcore.data.edits import Blank
from lwfcore.data.findings import Finding
from lwfcore.data.proposals import Change, Guess, Proposals
from lwfcore.data.remedies import count_as_missing, keep_as_values
from lwfcore.data.table import WorkingTable

_COMMON = 1 / 20


def propose(table: WorkingTable) -> Proposals:
    """What programs write for a gap is one. Any other mark is a guess."""
    names = table.text_columns()
    like_labels = {name: how for name in names if (how := _na_as_label(table, name))}
    usual = {name: _marks(table, name) & among(table.labels[name], USUAL_MARKS) for name in names}
    yield Change({name: Blank(table.rows_with(name, marks)) for name, marks in usual.items() if marks.any()})
    others = {name: marks for name in names if (marks := _marks(table, name)).any()}
    blanks = {name: Blank.of_labels(table, name, marks) for name, marks in others.items()}
    yield Guess("missing-mark", blanks, lambda some: describe_marks({name: blanks[name].codes for name in some}))
    if kept := [name for name, how in like_labels.items() if how == "surely"]:
        words = f"In {table.name_list(kept)}, “NA” was read as a label like the others, and not as missing."
        yield Finding(words, "na-label", kept, [count_as_missing(table, dict.fromkeys(kept, ("NA",)))])
    yield from _na_among_codes(table, [name for name, how in like_labels.items() if how == "perhaps"])


def _marks(table: WorkingTable, name: str) -> Bools:
    labels = table.labels[name]
    levels = table.options.levels_of(name) if name in table.options.levels else ()
    return missing_text(labels) & ~among(labels, levels)


def _na_as_label(table: WorkingTable, name: str) -> str:
    labels = table.labels[name]
    is_open = table.options.finds_codes(name) and name not in table.choices
    return na_as_label(labels) if is_open and among(labels, ["NA"]).any() else ""


def _na_among_codes(table: WorkingTable, names: list[str]) -> Proposals:
    """Beside codes such as CA and MG, NA is missing only for want of a reason to keep it."""
    blanks = {name: Blank(table.rows_with(name, among(table.labels[name], ["NA"]))) for name in names}
    common = [name for name in names if blanks[name].rows.mean() >= _COMMON]

    def describe(some: list[str]) -> str:
        return f"In {table.name_list(some)}, “NA” counted as missing, but it may be a label like the others"

    rare = {name: blank for name, blank in blanks.items() if name not in common}
    yield Guess("possible-label", rare, describe, lambda some: keep_as_values(table, some), doubtful=rare)
    if common:
        remedies = [keep_as_values(table, common), count_as_missing(table, dict.fromkeys(common, ("NA",)))]
        finding = Finding(f"{describe(common)}; keep it if so.", "possible-label", common, remedies, warns=True)
        yield Change({name: blanks[name] for name in common}, finding)
