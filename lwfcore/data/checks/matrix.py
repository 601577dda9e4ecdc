"""A correlation or covariance matrix that was given as if it were rows of data."""

import numpy as np

from lwfcore.data.proposals import Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.errors import DataError

A_MATRIX = (
    "The table is a correlation or covariance matrix, not rows of data; read it as a matrix, or in Python learn from "
    "lwfcore.FisherZ(matrix, n, names)."
)


def propose(table: WorkingTable) -> Proposals:
    """Refuse it, since its graph would mean nothing."""
    if _is_a_matrix(table):
        raise DataError(A_MATRIX)
    yield from ()


def _is_a_matrix(table: WorkingTable) -> bool:
    if len(table.values) != len(table.names) - len(table.labels):
        return False
    numeric = [position for position, name in enumerate(table.names) if name not in table.labels]
    if not np.allclose(table.values[0, numeric], table.values[:, numeric[0]], atol=0):
        return False
    block = table.values[:, numeric]
    return bool(np.allclose(block, block.T, atol=0) and (block.diagonal() > 0).all() and (block % 1).any())
