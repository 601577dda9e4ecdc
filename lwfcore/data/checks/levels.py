"""Columns whose answers the user has listed in order."""

import numpy as np

from lwfcore.data.cells.codes import is_code
from lwfcore.data.cells.scales import listed_places
from lwfcore.data.edits import Blank, Recode
from lwfcore.data.names import quote
from lwfcore.data.proposals import Change, Guess, Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import quoted
from lwfcore.errors import DataError


def propose(table: WorkingTable) -> Proposals:
    """Make ranks of the answers. One that isn't listed is an error, unless it is a usual code for no answer."""
    names = sorted(name for name in table.options.levels if table.choices.get(name) in ("ordinal", "numeric"))
    yield Change({name: Recode.as_labels(table, name) for name in names if name not in table.labels})
    blanks = {name: blank for name in names if (blank := _unlisted(table, name)).codes}

    def describe(some: list[str]) -> str:
        cells = quoted(blanks[name].codes for name in some)
        return f"In {table.name_list(some)}, {cells} counted as missing, having no place among the levels"

    yield Guess("unlisted-code", blanks, describe)
    for name in names:
        ranks = table.by_label(name, np.array(_places(table, name), dtype=float))
        yield Change({name: Recode(ranks, answers=table.options.levels_of(name))})


def _places(table: WorkingTable, name: str) -> list[int | None]:
    return listed_places(table.labels[name].to_pylist(), table.options.levels_of(name))


def _unlisted(table: WorkingTable, name: str) -> Blank:
    blank = Blank.of_labels(table, name, np.array([place is None for place in _places(table, name)], dtype=bool))
    for label in sorted(blank.codes):
        if not (table.options.finds_codes(name) and is_code(label)):
            raise DataError(
                f"{table.brief(name)} holds {quote(label)}, which is not among its levels; "
                "add it to them or to the codes."
            )
    return blank
