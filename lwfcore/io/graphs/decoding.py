"""From the bytes of a graph or knowledge file to its text."""

import codecs
import re
from contextlib import suppress

from lwfcore.errors import FormatError
from lwfcore.io.tables.decoding import unicode_encoding
from lwfcore.phrases import shorten

MAX_BYTES = 10_000_000
"""Enough for the adjacency matrix of 2,200 nodes."""

_BINARY = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "a workbook",
    b"\x89PNG": "a PNG picture",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed, as R's .rds and .RData are",
    b"\xac\xed\x00\x05": "a Java object, such as a Tetrad session",
    b"\x93NUMPY": "a NumPy array",
}


def decoded(content: bytes) -> tuple[str, list[str]]:
    """The text, and a remark if its encoding is a guess."""
    if not isinstance(content, bytes | bytearray):
        raise FormatError(f"Give the file's bytes, as from Path(name).read_bytes(), not a {type(content).__name__}.")
    if len(content) > MAX_BYTES:
        raise FormatError(f"The file is larger than {MAX_BYTES // 10**6} MB, the most for a graph; use a smaller one.")
    for start, kind in _BINARY.items():
        if content.startswith(start):
            raise FormatError(f"The file is not text, but {kind}; save its content as text or CSV.")
    encoding = "utf-8" if content.startswith(codecs.BOM_UTF8) else unicode_encoding(content)
    with suppress(UnicodeError):
        text = content.decode(encoding or "cp1252").removeprefix("\ufeff").removesuffix("\x1a")
        if encoding or not (word := re.search(r"\w{0,20}[^\0-\x7f]\w*", text)):
            return text, []
        return text, [f"The file was read as Windows-1252; if {shorten(word[0])} looks wrong, save it as UTF-8."]
    raise FormatError("The file is not text in an encoding that we know; save it as UTF-8.")
