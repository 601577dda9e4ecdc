"""One label in several spellings."""

from collections.abc import Mapping

from lwfcore.data.cells.spellings import spellings
from lwfcore.data.edits import MergeLabels
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import quote
from lwfcore.data.options import Option
from lwfcore.data.proposals import Change, Guess, Proposals
from lwfcore.data.remedies import as_written
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import listing

OPTIONS = (Option("merge_case", "columns", "columns in which a rare label joins one that differs only in case"),)
_MOST_LABELS = 2_000


def propose(table: WorkingTable) -> Proposals:
    """Merge the spellings of a word. A rare code in another case is a guess, and a declared type rules it out."""
    for name in table.text_columns():
        if len(table.labels[name]) > _MOST_LABELS:
            continue
        same, slips = spellings(table.labels[name].to_pylist(), table.label_counts(name).tolist())
        if name in table.settings["merge_case"]:
            same, slips = same | slips, {}
        if same:
            yield Change({name: MergeLabels(same)}, merged_spellings(table, name, same))
        if slips and name not in table.choices:
            yield _merge_slips(table, name, slips)


def merged_spellings(table: WorkingTable, name: str, changes: Mapping[str, str]) -> Finding:
    """The note that some labels were read as others."""
    undo = as_written(table.settings["as_written"], [name])
    return Finding(f"{_describe(table, name, changes)}.", "spellings", [name], [undo])


def _describe(table: WorkingTable, name: str, changes: Mapping[str, str]) -> str:
    merged = listing((f"{quote(old)} as {quote(new)}" for old, new in sorted(changes.items())), most=4)
    return f"In {table.brief(name)}, spellings of one label were merged, reading {merged}"


def _merge_slips(table: WorkingTable, name: str, slips: Mapping[str, str]) -> Guess:
    def keep_apart(related: Mapping[str, str]) -> Finding:
        pairs = listing((f"{quote(old)} from {quote(new)}" for old, new in sorted(slips.items())), most=4)
        words = (
            f"In {table.brief(name)}, only case tells {pairs}, but their rows differ in {table.brief(related[name])}, "
            "so they were kept apart; merge them if they mean the same."
        )
        remedies = [
            Remedy("Merge them", {"merge_case": sorted({*table.settings["merge_case"], name})}),
            Remedy("Keep them apart", {"columns": {name: "categorical"}}),
        ]
        return Finding(words, "possible-spellings", [name], remedies, warns=True)

    edits = {name: MergeLabels(slips)}
    return Guess("spellings", edits, lambda _: _describe(table, name, slips), doubtful=edits, instead=keep_apart)
