"""Escapes that keep a user's text as text in spreadsheets and Markdown."""

import re
from collections.abc import Callable
from urllib.parse import unquote

BYTE_ORDER_MARK = "\ufeff"
"""At the start of a CSV file, it makes Excel read UTF-8. R and others may take it for part of the first name."""
# A spreadsheet set to another separator starts a cell after a semicolon, tab or line end, too.
_CELL_START = r"(?:\A|(?<=[;\t\r\n]))"
_FORMULA = r"""(?=(?:['"]|[^\S\t\r\n])*+[-=+@－＝＋＠])"""


def spreadsheet_text(text: str) -> str:
    """Text that no spreadsheet takes for a formula. `from_spreadsheet_text` undoes it.

    >>> spreadsheet_text("=1+1"), spreadsheet_text("'=1+1"), spreadsheet_text("a-b")
    ("'=1+1", "''=1+1", 'a-b')
    """
    return re.sub(_CELL_START + _FORMULA, "'", text)


def from_spreadsheet_text(text: str) -> str:
    """The text that `spreadsheet_text` was given."""
    return re.sub(f"{_CELL_START}'{_FORMULA}", "", text)


def markdown_text(text: str) -> str:
    r"""Text on one line that Markdown shows as it is, in a paragraph or in a table's cell.

    >>> print(markdown_text("a*b* | <i>"))
    a\*b\* \| \<i\>
    """
    line = re.sub(r"[\\`*_\[\]<>|~$&#:@]|(?<=www)\.", r"\\\g<0>", " ".join(text.split()), flags=re.IGNORECASE)
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+=]))", r"\1\\", line)


def percent_text(text: str, unsafe: Callable[[str], bool]) -> str:
    """Write the `unsafe` characters as a URL does, for formats that have no escapes. `from_percent_text` undoes it.

    >>> percent_text("5% a;b", ";".__contains__)
    '5% a%3Bb'
    """
    return "".join(
        "".join(f"%{byte:02X}" for byte in sign.encode(errors="surrogatepass")) if unsafe(sign) else sign
        for sign in re.sub("%(?=[0-9A-Fa-f]{2})", "%25", text)
    )


def from_percent_text(text: str) -> str:
    """The text that `percent_text` was given. Text that it can't have written is left alone."""
    try:
        return unquote(text, errors="strict")
    except UnicodeError:
        return text
