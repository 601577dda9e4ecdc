"""Tell a file's format from its first bytes, and refuse by name what can't be read."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from lwfcore.errors import DataError, LwfError

WORKBOOKS = ("xlsx", "xls", "ods")
_SIGNATURES = {
    "ods": rb"PK\x03\x04.{26}mimetype.{0,40}application/vnd\.oasis\.opendocument\.spreadsheet",
    "xlsx": rb"PK\x03\x04|PK\x05\x06",
    "xls": rb"\xd0\xcf\x11\xe0",
    "parquet": rb"PAR1[\0-\x08\x15-\x19]",
    "sav": rb"\$FL[23]@",
    "por": rb".{0,200}SPSS PORT FILE.{200,460}SPSSPORT|.{440,480}SPSSPORT[A-Z]8/",
    "dta": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "sas7bdat": rb"\0{12}\xc2\xea\x81\x60",
    "xport": rb"HEADER RECORD\*{7}LIB",
}
_REFUSED = {
    rb".{8}ENCRYPTEDSAV": "an SPSS file with a password; save it without one",
    rb"PARE[\0-\xff]{2}\0\0": "an encrypted Parquet file; save it without encryption",
    rb"\0{12}\xc2\xea\x81\x63": "a SAS catalogue, which holds no table; choose the .sas7bdat file",
    rb"\*\*COMPRESSED\*\*": "from SAS's PROC CPORT; save it as .sas7bdat, or with the XPORT engine",
    rb"\x1f\x8b|\xfd7zXZ": "compressed; unpack it first",
    rb"%PDF-": "a PDF; save the table as CSV or xlsx",
}
_NAMES = {
    **{"xlsx": "workbook", "xls": "old .xls workbook", "ods": ".ods workbook", "parquet": "Parquet file"},
    **{"sav": "SPSS file", "por": "SPSS portable file", "dta": "Stata file"},
    **{"sas7bdat": "SAS file", "xport": "SAS transport file"},
}


def format_of(content: bytes) -> str:
    """The format's usual extension, or 'text' for anything else.

    >>> format_of(b"<stata_dta><header>"), format_of(b"PAR1,PAR2")
    ('dta', 'text')
    """
    for pattern, what in _REFUSED.items():
        if re.match(pattern, content, re.DOTALL):
            raise DataError(f"The file is {what}.")
    return next((kind for kind, pattern in _SIGNATURES.items() if re.match(pattern, content, re.DOTALL)), "text")


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """Turn whatever a library raises into one sentence that names the format."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (LwfError, ImportError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        if re.search("password|crypt", str(error), re.IGNORECASE):
            raise DataError("The file is encrypted or has a password; save it without one.") from error
        if re.search("byte sequence|character set|codec", str(error)) and kind not in (*WORKBOOKS, "parquet"):
            raise DataError(f"The {_NAMES[kind]} is damaged or in another encoding; set the one it has.") from error
        raise DataError(
            f"The {_NAMES[kind]} could not be read, and may be damaged; save it again from the program that made it."
        ) from error
