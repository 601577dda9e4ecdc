"""Read a table or a matrix from the bytes of delimited text, a workbook, or an SPSS, Stata, SAS or Parquet file."""

from lwfcore.io.tables.reader import read_table
from lwfcore.io.tables.table import SEPARATORS, ReadOptions, Table
from lwfcore.io.tables.workbook import sheet_names

__all__ = ["SEPARATORS", "ReadOptions", "Table", "read_table", "sheet_names"]
