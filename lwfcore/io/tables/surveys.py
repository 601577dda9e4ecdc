"""Exports from Qualtrics and SurveyMonkey: their extra header rows, bookkeeping columns and previews."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from lwfcore.data.cells.arrays import among
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import name_list
from lwfcore.errors import DataError, SettingError
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.header import first_past_titles
from lwfcore.io.tables.margins import KEEP_TITLES
from lwfcore.io.tables.profile import Row, filled
from lwfcore.io.tables.table import ReadOptions, Table
from lwfcore.phrases import count

_QUALTRICS, _MONKEY = "Qualtrics", "SurveyMonkey"
_TELLING = {
    _QUALTRICS: {
        *("durationinseconds", "recordeddate", "responseid", "responseset", "distributionchannel", "userlanguage"),
        *("recipientlastname", "recipientfirstname", "recipientemail", "externalreference", "externaldatareference"),
        *("locationlatitude", "locationlongitude", "locationaccuracy", "qrecaptchascore", "qtotalduration"),
    },
    _MONKEY: {"respondentid", "collectorid"},
}
_COMMON = {
    _QUALTRICS: {"startdate", "enddate", "ipaddress", "status", "progress", "finished", "emailaddress"},
    _MONKEY: {"startdate", "enddate", "datecreated", "datemodified", "ipaddress", "emailaddress", "firstname"}
    | {"lastname", "customdata", "customdata1", "custom1"},
}
"""Bookkeeping columns, by `_key`. Any table may have the common ones, so they never give an export away."""
_IMPORT_ID = re.compile(r"""\{\s*["']*ImportId["']*\s*:""")
_RESPONSE = re.compile(r"(?:open-ended )?response|respuesta(?: abierta)?|réponse(?: ouverte)?|resposta|antwort", re.I)
_NOT_REAL = {
    "status": r"Preview|Spam|Survey Test|^(?:1|2|8|9|12|17|40)(?:\.0)?$",
    "distributionchannel": "^(?:preview|test)$",
}
"""How Qualtrics marks a preview, a test or spam, in words or by its code."""
_TOP = 10


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def take_header(grid: Grid, options: ReadOptions) -> tuple[Grid, str | None, list[Finding]]:
    """The rows under an export's header, with their names; the program; and notes. Any other grid stays as it is."""
    if options.header is False or options.layout == "matrix":
        return grid, None, []
    top = [grid.row(index) for index in range(min(len(grid), _TOP))]
    found = next((each for index in range(1, len(top)) if (each := _export_at(grid, top, index))), None)
    if found is None and options.header_rows is None:
        return grid, None, []
    program, first, rows = found or (None, first_past_titles(grid), 0)
    end = first + (options.header_rows or rows)
    if end >= len(grid):
        if options.header_rows:
            raise SettingError(f"No data are left under a header of {count(end - first, 'row')}; set fewer.")
        raise DataError(f"The {program} export has a header but no responses; choose a file that holds data.")
    names, second = ([" ".join(cell.split()) for cell in grid.row(index)] for index in (first, first + 1))
    if end > first + 1:
        names = _from_second(names, second) if program == _QUALTRICS else _joined(names, second, program is not None)
    notes, rows_kept = [], np.arange(len(grid)) >= end
    if options.keep_titles:
        rows_kept[:first] = True
    elif first:
        notes.append(Finding(f"Skipped {grid.where(range(first))} above the header.", "titles", (), [KEEP_TITLES]))
    if options.header_rows is None:
        said = (
            f"The header takes {grid.where(range(first, end))}, as {program} writes it, so the responses start below "
            "that; set 1 header row if the rest are data."
        )
        notes.append(Finding(said, "header-rows", (), [Remedy("Read one header row", {"header_rows": 1})]))
    names += [""] * (int(grid.widths[first:end].max()) - len(names))
    return replace(grid.only(rows_kept), names=names), program, notes


def _export_at(grid: Grid, top: list[Row], index: int) -> tuple[str, int, int] | None:
    """The program, the first row and the number of rows of a header whose second row is this one."""
    above, row = top[index - 1], top[index]
    if len(filled(above)) < 2:
        return None
    for depth, other in enumerate(top[index : index + 2]):
        if 2 * sum(bool(_IMPORT_ID.match(cell)) for cell in other) > len(filled(other)) and len(above) >= len(other):
            return _QUALTRICS, index - 1, depth + 2
    pairs = list(zip(above, row + [""] * len(above), strict=False))
    if _is_monkey(grid.only(slice(index + 1, None)), pairs, len(row)):
        return _MONKEY, index - 1, 2
    echoes = {_key(cell) for name, cell in pairs if _key(name) == _key(cell) or re.fullmatch(r"V\d+", name)}
    if row != above and (echoes & _TELLING[_QUALTRICS] or len(echoes & _COMMON[_QUALTRICS]) > 2):
        return _QUALTRICS, index - 1, 2
    return None


def _is_monkey(below: Grid, pairs: list[tuple[str, str]], width: int) -> bool:
    """Its second row is blank under the bookkeeping, and says 'Response' under each question of one column."""
    ids = [cell in ("", name) for name, cell in pairs if _key(name) in _TELLING[_MONKEY]]
    if len(ids) == 2:
        return all(ids)
    following = [*(name for name, _ in pairs[1:]), "" if width > len(pairs) else "end"]
    alone = {j: cell for j, (name, cell) in enumerate(pairs) if name and following[j] and cell not in ("", name)}
    if not alone or not all(map(_RESPONSE.fullmatch, alone.values())):
        return False
    return not any(among(below.column(j)[0], [cell]).any() for j, cell in alone.items())  # else it is an answer


def _from_second(names: Row, second: Row) -> Row:
    """Older exports call the bookkeeping V1 to V10, and name it in the second row."""
    return [*second[:10], *names[10:]] if names[:10] == [f"V{n}" for n in range(1, 11)] else names


def _joined(names: Row, second: Row, always: bool) -> Row:
    """Each question with its part. A question that spans several columns stands only over the first."""
    width = max(len(names), len(second))
    names, second = (row + [""] * (width - len(row)) for row in (names, second))
    question, joined = "", []
    for name, part, following in zip(names, second, [*names[1:], "end"], strict=True):
        question = name or question
        is_part = part not in ("", name) and not _RESPONSE.fullmatch(part) and (always or not (name and following))
        joined.append(" - ".join(filled([question, part])) if is_part else name)
    return joined


def drop_bookkeeping(table: Table, program: str | None, options: ReadOptions) -> Table:
    """An export without the columns that its program adds, and without previews and spam."""
    frame, notes = table.frame, list(table.notes)
    named = {_key(name): name for name in reversed(frame.columns)}  # a later namesake is a question
    for each, telling in _TELLING.items():
        if len(named.keys() & telling) > 1 and len(named.keys() & (telling | _COMMON[each])) > 3:
            program = program or each
    if program is None or table.is_matrix:
        return table
    keys = named.keys() & (_TELLING[program] | _COMMON[program])
    if len(keys) < 3:  # most of it was cut off, so a 'status' may well be a question
        keys &= _TELLING[program]
    if program == _QUALTRICS and not options.keep_previews:
        frame = _real_responses(frame, {key: named[key] for key in keys}, notes)
    added = sorted(named[key] for key in keys)
    if added and not options.keep_bookkeeping:
        said = f"{program}'s bookkeeping holds no answers, so it was left out, but can be kept: {name_list(added)}."
        notes = [note for note in notes if not set() < set(note.columns) <= set(added)]
        notes.append(Finding(said, "bookkeeping", added, [Remedy("Keep these columns", {"keep_bookkeeping": True})]))
        frame = frame.drop(columns=added)
    return replace(table, frame=frame, notes=tuple(notes))


def _real_responses(frame: pd.DataFrame, named: dict[str, str], notes: list[Finding]) -> pd.DataFrame:
    unreal = pd.Series(False, frame.index)
    for key in named.keys() & _NOT_REAL.keys():
        unreal |= frame[named[key]].astype("str").str.contains(_NOT_REAL[key], na=False)
    if unreal.all():
        notes.append(Finding("Every response is a preview, a test or spam, so all were kept.", "previews", warns=True))
    elif unreal.any():
        said = f"Skipped {count(int(unreal.sum()), 'response')} marked as a preview, a test or spam; they can be kept."
        notes.append(Finding(said, "previews", (), [Remedy("Keep these rows", {"keep_previews": True})]))
        return frame[~unreal]
    return frame
