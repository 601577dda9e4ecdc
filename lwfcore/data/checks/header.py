"""Names that are a first row of data, as a reader that expects a header leaves them."""

import re

from lwfcore.data.findings import Finding
from lwfcore.data.proposals import Proposals
from lwfcore.data.table import WorkingTable

_DECIMAL = re.compile(r"-?\d+\.[\d.]+")


def propose(table: WorkingTable) -> Proposals:
    """Warn if every name is a decimal number."""
    if all(map(_DECIMAL.fullmatch, table.names)):
        words = "The column names are all decimal numbers; if they are a row of data, read the file with no header."
        yield Finding(words, "header", warns=True)
