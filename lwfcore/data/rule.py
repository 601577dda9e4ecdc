"""The rule for guesses: each is reported and can be undone, and it warns when it matters and could be wrong."""

from collections.abc import Mapping, Sequence

from lwfcore.data.cells.codes import code_value
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.edits import Edit, LeaveOut
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import name_list
from lwfcore.data.proposals import Change, Guess
from lwfcore.data.remedies import as_written
from lwfcore.data.table import AS_WRITTEN, WorkingTable
from lwfcore.phrases import listing

MOST_LABELS = 2_000
"""No test can make anything of a column with more, so no remedy brings one in."""


def carry_out(table: WorkingTable, proposal: Change | Guess | Finding) -> None:
    """Apply what a check proposes, as far as the rule allows, and record what there is to say."""
    if isinstance(proposal, Finding):
        table.findings.append(proposal)
    elif isinstance(proposal, Guess):
        _judge(table, proposal)
    else:
        _apply(table, proposal.edits)
        if proposal.finding is not None:
            table.findings.append(proposal.finding)


def _judge(table: WorkingTable, guess: Guess) -> None:
    if not guess.edits:
        return
    written = {name for name in guess.edits if table.choices.get(name) == AS_WRITTEN}
    edits = {name: edit for name, edit in guess.edits.items() if name not in written or isinstance(edit, LeaveOut)}
    doubtful = sorted(edits.keys() & set(guess.doubtful))
    surely_gone = {name for name in edits.keys() - set(doubtful) if isinstance(edits[name], LeaveOut)}
    related = {name: other for name in doubtful if (other := edits[name].matters_to(table, name, {name, *surely_gone}))}
    if harmless := sorted(edits.keys() - related.keys()):
        table.findings.append(_report(table, guess, harmless, f"{guess.describe(harmless)}.", warns=False))
    if related and guess.instead is not None:
        table.findings.append(guess.instead(related))
        edits = {name: edit for name, edit in edits.items() if name not in related}
    elif related:
        words = f"{guess.describe(list(related))}. {why_it_matters(related, table.names)}"
        table.findings.append(_report(table, guess, list(related), words, warns=True))
    _apply(table, edits)


def why_it_matters(related: Mapping[str, str], names: Sequence[str]) -> str:
    """The sentence that turns a note on a guess into a warning. `related` pairs each column with another."""
    others = listing([name_list([name], among=names) for name in dict.fromkeys(related.values())], most=3)
    return f"What was taken out is related to {others}, so the graph may depend on this guess."


def _report(table: WorkingTable, guess: Guess, names: list[str], words: str, warns: bool) -> Finding:
    remedies = list(guess.alternatives(names))
    if testable := [name for name in names if _is_testable(table, name, guess.edits[name])]:
        remedies.append(guess.undo(testable) if guess.undo else as_written(table.settings["as_written"], testable))
    return Finding(words, guess.kind, names, remedies, warns)


def _is_testable(table: WorkingTable, name: str, edit: Edit) -> bool:
    """Whether a column is of any use once a guess about it is undone."""
    if len(table.labels.get(name, ())) > MOST_LABELS and not table.holds_dates(name):
        return False
    if not isinstance(edit, LeaveOut):
        return True
    return len(table.values) - table.gaps(name) >= LEAST_ROWS and not table.constant()[table.position[name]]


def _apply(table: WorkingTable, edits: Mapping[str, Edit]) -> None:
    for name, edit in edits.items():
        edit.apply(table, name)


def with_workable_remedies(table: WorkingTable, finding: Finding) -> Finding:
    """A finding without the remedies that would end in an error, and with none that undoes another finding's work."""
    remedies = list(finding.remedies)
    if finding.kind != "mostly-empty":
        remedies = [_without_empty_columns(table, remedy) for remedy in remedies]
    remedies = [remedy for remedy in remedies if remedy.arguments.get("columns") != {} and _works(table, remedy)]
    if finding.kind != "missing-code":
        remedies = [_with_codes_found(table, remedy) for remedy in remedies]
    return finding.with_remedies(remedies)


def _without_empty_columns(table: WorkingTable, remedy: Remedy) -> Remedy:
    """Setting the type of a column that is mostly empty would take it back in, and lose most rows to its gaps."""
    if "columns" not in remedy.arguments:
        return remedy
    choices = {
        name: use for name, use in remedy.arguments["columns"].items() if table.left_out.get(name) != "mostly empty"
    }
    return Remedy(remedy.label, {**remedy.arguments, "columns": choices})


def _with_codes_found(table: WorkingTable, remedy: Remedy) -> Remedy:
    """A list of a column's own ends the search for codes in it, so it must hold those that were found."""
    if "missing_codes" not in remedy.arguments:
        return remedy
    lists = {
        name: list(dict.fromkeys([*codes, *map(code_value, table.blanked_codes.get(name, ()))]))
        for name, codes in remedy.arguments["missing_codes"].items()
    }
    return Remedy(remedy.label, {**remedy.arguments, "missing_codes": lists})


def _works(table: WorkingTable, remedy: Remedy) -> bool:
    """Whether it leaves two columns, and brings in no more labels than a test can take."""
    choices = remedy.arguments.get("columns", {})
    if sum(choices.get(name) != "ignore" for name in table.selection.names) < 2:
        return False
    as_labels = set(remedy.arguments.get("as_written", ())) & table.came_as_text
    return sum(len(set(table.known(name).tolist())) for name in as_labels) <= MOST_LABELS
