"""Files whose columns have names and types of their own: SPSS, Stata, SAS and Parquet."""

import codecs
import io
import struct
from functools import partial
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.dataset import check_columns
from lwfcore.data.findings import Finding
from lwfcore.data.names import name_list, unique_names
from lwfcore.errors import DataError, SettingError
from lwfcore.io.tables import limits
from lwfcore.io.tables.formats import parsing
from lwfcore.io.tables.labels import apply_labels
from lwfcore.io.tables.table import ReadOptions, Table
from lwfcore.io.tables.times import convert_dates

_ICONV_NAMES = {
    "mac-roman": "macintosh",
    "utf-8-sig": "utf-8",
    "big5hkscs": "big5-hkscs",
    "euc_jis_2004": "euc-jisx0213",
}


def read_typed(content: bytes, kind: str, options: ReadOptions) -> Table:
    """The table of rows in such a file."""
    if options.layout == "matrix":
        raise SettingError("A matrix is read only from text or a workbook; save it as CSV, or set the layout to rows.")
    with parsing(kind):
        frame, notes = _parquet(content) if kind == "parquet" else _statistical(content, kind, options)
    if frame.empty:
        raise DataError("The table is empty; choose a file that holds data.")
    frame.columns, renamed = unique_names(frame.columns)
    return Table(frame, notes=(*notes, *renamed), detected=options)


def _statistical(content: bytes, kind: str, options: ReadOptions) -> tuple[pd.DataFrame, list[Finding]]:
    import pyreadstat

    if content.startswith(b"$FL3"):  # a .zsav ends with its last block's place and size, unpacked and packed
        start, packed_start, size, packed = struct.unpack("<qqii" if content[64] else ">qqii", content[-24:])
        if not 0 < packed_start + packed < len(content):
            raise EOFError
        limits.check_unpacked(start + size)
    if kind == "xport" and len(content) % 80:  # it has no count of rows, but its records are whole
        raise EOFError
    encoding = {} if kind == "por" else {"encoding": _iconv_name(options.encoding)}
    read = partial(getattr(pyreadstat, f"read_{kind}"), **encoding)
    meta = read(io.BytesIO(content), metadataonly=True)[1]
    check_columns(width := meta.number_columns)
    limits.check_cells((meta.number_rows or 0) * width)
    read = partial(read, row_limit=0 if meta.number_rows else limits.MAX_CELLS // width + 1)
    declared = {"user_missing": True} if kind == "sav" else {}  # Stata's .a and SAS's .A are no numbers to keep
    frame, meta = read(io.BytesIO(content), disable_datetime_conversion=True, **declared)
    limits.check_cells(frame.size)
    frame, notes = apply_labels(frame.replace("", None), meta, kind in ("sas7bdat", "xport"), options)
    return frame, [*notes, *convert_dates(frame, meta.original_variable_types, kind)]


def _iconv_name(encoding: str | None) -> str | None:
    """Any of Python's names for an encoding, as the library that reads these files spells it."""
    try:
        name = codecs.lookup(encoding).name if encoding else None
    except (LookupError, ValueError):
        return encoding
    return name and _ICONV_NAMES.get(name, name.replace("euc_", "euc-"))


def _parquet(content: bytes) -> tuple[pd.DataFrame, list[Finding]]:
    import pyarrow.parquet as pq

    file = pq.ParquetFile(pa.BufferReader(content))
    meta, schema = file.metadata, file.schema_arrow
    nested = [field.name for field in schema if pa.types.is_nested(getattr(field.type, "storage_type", field.type))]
    flat = [name for name in dict.fromkeys(schema.names) if name not in nested]
    groups = [meta.row_group(index) for index in range(meta.num_row_groups)]
    check_columns(len(flat))
    limits.check_cells(sum(group.num_rows for group in groups) * len(flat))
    limits.check_unpacked(sum(group.total_byte_size for group in groups))
    # Text that repeats is stored once, so it is measured in that form before it is spelled out.
    packed = pq.ParquetFile(pa.BufferReader(content), read_dictionary=flat).read(flat, use_threads=False)
    chunks = (chunk for column in packed.columns if pa.types.is_dictionary(column.type) for chunk in column.chunks)
    limits.check_unpacked(sum(map(_spelled_out, chunks)))
    del packed
    table = file.read(flat, use_threads=False)
    plain = [field.with_type(pa.float64()) if pa.types.is_decimal(field.type) else field for field in table.schema]
    table.validate(full=True)
    frame = table.cast(pa.schema(plain, schema.metadata)).to_pandas(date_as_object=False, use_threads=False)
    words = f"Left out, as their cells hold lists or records: {name_list(nested)}."
    return frame, [Finding(words, "nested", nested)] if nested else []


def _spelled_out(chunk: Any) -> int:
    return pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0
