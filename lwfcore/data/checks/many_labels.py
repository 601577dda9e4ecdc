"""Categories with so many labels that tests on them are slow and weak."""

from lwfcore.data.checks.rare_labels import common_labels
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.proposals import Proposals
from lwfcore.data.remedies import leave_out
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import listing


def propose(table: WorkingTable) -> Proposals:
    """Warn of over 50 labels, or of over 20 with under 10 rows each."""
    selection = table.selection
    most = min(max(20, len(selection.values) / 10), 50)
    wide = {name: len(labels) for name, labels in selection.labels.items() if len(labels) > most}
    explained = {
        name for each in table.findings if each.kind in ("several-answers", "long-table") for name in each.columns
    }
    if not (names := sorted(wide.keys() - explained)):
        return
    remedies = [leave_out(table, names)]
    advice = "leave such columns out"
    if all(common_labels(table, name) and name not in table.options.levels for name in names):
        remedies.insert(0, Remedy("Merge rare labels", {"merge_rare": sorted({*table.options.merge_rare, *names})}))
        advice = f"merge the rare ones, or {advice}"
    sizes = listing(f"{table.brief(name)} ({wide[name]:,})" for name in names)
    words = f"There are very many labels in {sizes}, which makes the tests slow and weak; {advice}."
    yield Finding(words, "many-levels", names, remedies, warns=True)
