"""Records that take several rows: one for what is asked once, and one for each time that a form is repeated."""

import numpy as np
import pandas as pd

from lwfcore.data.checks.form_bookkeeping import FORM_COLUMNS
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.edits import CombineRows
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.meanings import names_an_owner
from lwfcore.data.options import Option
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.remedies import EVERY_ROW
from lwfcore.data.table import WorkingTable
from lwfcore.errors import DataError
from lwfcore.phrases import count

OPTIONS = (Option("records", "column", "the column that says whose record a row is part of, to make one row of each"),)
_LEAST_ROWS_EACH = 1.2


def propose(table: WorkingTable) -> Proposals:
    """Make one row of each record if the user asks. Otherwise, warn of a table that needs it."""
    if (name := table.settings["records"]) in table.position:
        yield _combine(table, name)
    elif table.options.subject is None and table.extent.gaps.any() and "weights" not in table.left_out.values():
        owners = sorted(filter(names_an_owner, table.names), key=lambda name: (name != "record_id", name))
        found = (finding for name in owners if name not in table.choices and (finding := _warning(table, name)))
        if (first := next(found, None)) is not None:
            yield first


def _combine(table: WorkingTable, name: str) -> Change:
    owned = np.isfinite(table.column(name))
    frame = pd.DataFrame(table.values[owned], columns=table.names)
    groups = frame.groupby(frame[name].to_numpy())
    if groups.ngroups < LEAST_ROWS:
        raise DataError(
            f"{table.brief(name)} has {count(groups.ngroups, 'record')}, and at least {LEAST_ROWS} are needed."
        )
    varies = (groups.max() > groups.min()).any()
    varying = [other for other in table.in_use() if varies[other]]
    combined = groups.first()
    for other in varying:
        combined[other] = _commonest(frame[name], frame[other]) if other in table.labels else groups[other].mean()
    words = f"Each {table.brief(name)} became one row, so {count(len(frame), 'row')} became {groups.ngroups:,}."
    if averaged := [other for other in varying if other not in table.labels]:
        words += f" It has its mean of {table.name_list(averaged)}."
    if voted := [other for other in varying if other in table.labels]:
        words += f" It has its commonest label of {table.name_list(voted)}."
    if not owned.all():
        words += f" Left out, having no {table.brief(name)}: {count(int((~owned).sum()), 'row')}."
    edit = CombineRows(combined.to_numpy(copy=True), averaged)
    return Change({name: edit}, Finding(words, "records", [name, *varying]))


def _commonest(records: pd.Series, codes: pd.Series) -> pd.Series:
    """Each record's commonest code, and among those the first."""
    times = (
        pd.DataFrame({"record": records, "code": codes}).groupby(["record", "code"]).size().reset_index(name="times")
    )
    best = times.sort_values("times", ascending=False, kind="stable").drop_duplicates("record")
    return best.set_index("record")["code"]


def _warning(table: WorkingTable, name: str) -> Finding | None:
    records, rows = len(pd.unique(table.known(name))), len(table.known(name))
    if records < 2 * LEAST_ROWS or rows < _LEAST_ROWS_EACH * records or name in table.warned_of():
        return None
    others = sorted(other for other in table.in_use() if other != name)
    filled = (
        pd.DataFrame({other: np.isfinite(table.column(other)) for other in others}).groupby(table.column(name)).sum()
    )
    usable = [other for other in others if (filled[other] > 0).mean() > 0.5]
    once = [other for other in usable if filled[other].max() == 1]
    is_an_export = not FORM_COLUMNS.isdisjoint(table.names) and any(map(table.gaps, others))
    if len(usable) < 2 or not (once or is_an_export):
        return None
    words = f"The {count(records, 'record')} of {table.brief(name)} take {count(rows, 'row')}, as repeating forms do"
    if once:
        words += f", and only one row of each has {table.name_list(once, 4)}"
    words += ". Columns and rows are then lost to their gaps, and the rest are not independent; make one row of each."
    loses_many = (filled[usable] > 0).all(axis=1).mean() < 0.9 and table.options.missing == "drop-rows"
    arguments = {"records": name, **(EVERY_ROW.arguments if loses_many else {})}
    remedy = Remedy(f"Make one row of each {table.brief(name)}", arguments)
    return Finding(words, "repeating-forms", [name, *once], [remedy], warns=True)
