"""Tables with too few rows for the tests to find much."""

from lwfcore.data.dependence import SPARE_ROWS
from lwfcore.data.findings import Finding
from lwfcore.data.proposals import Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import count

_FEW_ROWS = 20


def propose(table: WorkingTable) -> Proposals:
    """Warn below 20 rows, or with hardly more rows than columns."""
    rows, columns = table.selection.values.shape
    if rows < max(columns + SPARE_ROWS, _FEW_ROWS):
        words = (
            f"With only {count(rows, 'row')} for {count(columns, 'column')} the tests have little power, "
            "so a missing edge is weak evidence of independence."
        )
        yield Finding(words, "few-rows", warns=True)
