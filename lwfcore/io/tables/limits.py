"""How large a file may be. Past these it is refused, before it can exhaust the memory."""

from lwfcore.errors import DataError

MB = 2**20
MAX_FILE_BYTES = 200 * MB
MAX_CELLS = 55_000_000
"""Enough for any 100 MB file without empty cells, even one of single digits."""
MAX_LINE_LENGTH = 4 * MB
MAX_UNPACKED_BYTES = 250 * MB
"""For a compressed file, and for its text once each repeat is spelled out."""


def check_file(size: int) -> None:
    """Refuse a file that is too large."""
    if size > MAX_FILE_BYTES:
        raise DataError(f"The file is over the limit of {MAX_FILE_BYTES // MB} MB; keep fewer rows or columns.")


def check_cells(cells: int) -> None:
    """Refuse a table that has too many cells."""
    if cells > MAX_CELLS:
        raise DataError(f"The table is over the limit of {MAX_CELLS:,} cells; keep fewer rows or columns.")


def check_unpacked(size: int) -> None:
    """Refuse a file that unpacks to too much."""
    if size > MAX_UNPACKED_BYTES:
        raise DataError(f"The file unpacks to over the limit of {MAX_UNPACKED_BYTES // MB} MB; save the table as CSV.")
