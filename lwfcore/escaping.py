"""Escapes that keep a user's text as text in spreadsheets, LaTeX and Markdown."""

import re
import unicodedata
from collections.abc import Callable
from itertools import groupby
from urllib.parse import unquote

# A spreadsheet set to another separator starts a cell after a semicolon, tab or line end, too.
_CELL_START = r"(?:\A|(?<=[;\t\r\n]))"
_FORMULA = r"""(?=(?:['"]|[^\S\t\r\n])*+[-=+@－＝＋＠])"""

_MATHS = {
    "⊥": r"\perp", "⫫": r"\perp\!\!\!\perp", "∅": r"\emptyset", "→": r"\rightarrow", "←": r"\leftarrow",
    "↔": r"\leftrightarrow", "↻": r"\circ", "≥": r"\geq", "≤": r"\leq", "≠": r"\neq", "≈": r"\approx", "±": r"\pm",
    "×": r"\times", "✕": r"\times", "−": "-", "·": r"\cdot", "∞": r"\infty", "∈": r"\in", "∉": r"\notin",
    "∪": r"\cup", "∩": r"\cap", "⊆": r"\subseteq", "√": r"\surd", "✓": r"\surd", "°": r"^\circ", "µ": r"\mu",
    "<": "<", ">": ">", "|": "|", "\\": r"\backslash", "ς": r"\varsigma", "ο": "o", "⁻": "^-",
}  # fmt: skip
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_MATHS |= {sign: "\\" + name for sign, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split(), strict=True)}
_MATHS |= {sign: f"^{digit}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_MATHS |= {sign: f"_{digit}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_LATEX = {
    "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\texttt{\char34}", "–": r"\textendash{}",
    "—": r"\textemdash{}", "…": r"\dots{}", "‘": "{`}", "’": "{'}", "“": "{``}", "”": "{''}", "ß": r"\ss{}",
    "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}",
    "Ł": r"\L{}", "ı": r"\i{}", "£": r"\pounds{}", "€": r"\texteuro{}",
}  # fmt: skip
_LATEX |= {sign: rf"\ensuremath{{{maths}}}" for sign, maths in _MATHS.items()}
_LATEX |= {sign: "\\" + sign for sign in "#$%&_{}"}
_LATEX |= {sign: "{" + sign + "}" for sign in "[]*`'"}  # options and stars after \\, and ligatures
_LATEX |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def spreadsheet_text(text: str) -> str:
    """Text that no spreadsheet takes for a formula. `from_spreadsheet_text` undoes it.

    >>> spreadsheet_text("=1+1"), spreadsheet_text("'=1+1"), spreadsheet_text("a-b")
    ("'=1+1", "''=1+1", 'a-b')
    """
    return re.sub(_CELL_START + _FORMULA, "'", text)


def from_spreadsheet_text(text: str) -> str:
    """The text that `spreadsheet_text` was given."""
    return re.sub(f"{_CELL_START}'{_FORMULA}", "", text)


def latex_text(text: str) -> str:
    r"""Text on one line that pdfLaTeX prints as it is, with no package.

    A script that pdfLaTeX lacks is printed as code points there, and as itself under XeLaTeX and LuaLaTeX.

    >>> print(latex_text("größe_1 ≥ 5%"))
    gr\"{o}\ss{}e\_1 \ensuremath{\geq} 5\%
    """
    parts = []
    for known, group in groupby(unicodedata.normalize("NFC", _one_line(text)), lambda sign: bool(_latex_sign(sign))):
        run = "".join(group)
        if known:
            parts.append(re.sub("-(?=-)", "-{}", "".join(map(_latex_sign, run))))
        else:
            codes = "".join(f"[U+{ord(sign):04X}]" for sign in run)
            shown = "".join(filter(str.isprintable, run))
            parts.append(rf"{{\ifdefined\Umathcode {shown}\else{codes}\fi}}")
    return "".join(parts)


def markdown_text(text: str) -> str:
    r"""Text on one line that Markdown shows as it is, in a paragraph or in a table's cell.

    >>> print(markdown_text("a*b* | <i>"))
    a\*b\* \| \<i\>
    """
    line = re.sub(r"[\\`*_\[\]<>|~$&#:@]|(?<=www)\.", r"\\\g<0>", _one_line(text), flags=re.IGNORECASE)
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


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _latex_sign(sign: str) -> str:
    """One character in LaTeX, or nothing if the basic fonts lack it."""
    if sign in _LATEX or " " <= sign <= "~":
        return _LATEX.get(sign, sign)
    letter, *marks = list(unicodedata.normalize("NFD", sign))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return ""
