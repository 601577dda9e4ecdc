"""Sets of columns that determine one another, such as a total and its parts."""

from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.proposals import Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import count

_MOST_WARNINGS = 4
_MOST_REMEDIES = 8


def propose(table: WorkingTable) -> Proposals:
    """Warn of each. Which column to leave out is for the user to say."""
    sets = table.selection.dependent_sets
    where = "" if table.kept_rows is None else " in the complete rows"
    for names in sets[:_MOST_WARNINGS]:
        words = f"{table.name_list(names)} determine one another{where}, which makes the edges around them unreliable"
        remedies = [Remedy(f"Leave {table.brief(name)} out", {"columns": {name: "ignore"}}) for name in names]
        yield Finding(f"{words}; leave one out.", "dependent-set", names, remedies[:_MOST_REMEDIES], warns=True)
    if rest := sets[_MOST_WARNINGS:]:
        words = f"The same holds for at least {count(len(rest), 'more set')} of columns."
        yield Finding(words, "dependent-set", sorted({name for names in rest for name in names}), warns=True)
