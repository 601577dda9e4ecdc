"""What the user has said that each column is."""

from lwfcore.data.edits import Declare, LeaveOut
from lwfcore.data.findings import Finding
from lwfcore.data.options import Option
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.table import AS_WRITTEN, WorkingTable
from lwfcore.data.wording import was_left_out

OPTIONS = (Option("as_written", "columns", "columns to take as they are written, with nothing guessed"),)


def propose(table: WorkingTable) -> Proposals:
    """Record the choices, for the later checks to respect, and leave out the columns to ignore."""
    options = table.options
    choices = dict.fromkeys(options.merge_rare, "categorical") | dict.fromkeys(options.levels, "ordinal")
    choices |= options.columns
    choices |= {name: AS_WRITTEN for name in table.settings["as_written"] if choices.get(name) != "ignore"}
    choices |= dict.fromkeys(filter(None, (options.subject, table.settings["records"])), "subject")
    choices = {name: choice for name, choice in choices.items() if name in table.position and name != options.weights}
    yield Change({name: Declare(choice) for name, choice in choices.items()})
    if ignored := sorted(name for name, choice in choices.items() if choice == "ignore"):
        finding = Finding(f"{was_left_out(table, ignored, 'you chose so')}.", "your-choice", ignored)
        yield Change(dict.fromkeys(ignored, LeaveOut("your choice")), finding)
