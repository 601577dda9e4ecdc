"""A user's text as LaTeX that pdfLaTeX prints without any package.

The source is ASCII, but for signs that only XeLaTeX and LuaLaTeX can print. It defines no macro with arguments, since
a beamer frame would refuse the `#`.
"""

import re
import unicodedata
from functools import lru_cache

_MATHS = {
    "⊥": r"\perp", "⫫": r"\perp\!\!\!\perp", "∅": r"\emptyset", "→": r"\rightarrow", "←": r"\leftarrow",
    "↔": r"\leftrightarrow", "↻": r"\circ", "≥": r"\geq", "≤": r"\leq", "≠": r"\neq", "≈": r"\approx",
    "±": r"\pm", "×": r"\times", "✕": r"\times", "÷": r"\div", "−": "-", "·": r"\cdot", "∞": r"\infty", "∈": r"\in",
    "∉": r"\notin", "∪": r"\cup", "∩": r"\cap", "⊆": r"\subseteq", "√": r"\surd", "✓": r"\surd", "°": r"^\circ",
    "<": "<", ">": ">", "|": "|", "\\": r"\backslash", "ς": r"\varsigma", "ο": "o", "⁻": "^-", "⁺": "^+", "ħ": r"\hbar",
    "↯": r"\wr", "∆": r"\Delta", "′": r"^\prime", "•": r"\bullet", "§": r"\mathsection", "£": r"\mathsterling",
}  # fmt: skip
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_MATHS |= {sign: "\\" + name for sign, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split(), strict=True)}
_MATHS |= {sign: f"^{digit}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_MATHS |= {sign: f"_{digit}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_SIGNS = {
    "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\texttt{\char34}", "–": r"\textendash{}",
    "—": r"\textemdash{}", "…": r"\dots{}", "‘": "{`}", "’": "{'}", "ʻ": "{`}", "ʼ": "{'}", "“": "{``}", "”": "{''}",
    "ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ø": r"\o{}", "Ø": r"\O{}",
    "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}", "¡": "{!`}", "¿": "{?`}", "⁄": "/", "‐": "-", "ї": r"\"{\i}",
    "Ї": r"\"{I}",
}  # fmt: skip
_T1 = {
    "đ": r"\dj", "Đ": r"\DJ", "ð": r"\dh", "Ð": r"\DH", "þ": r"\th", "Þ": r"\TH", "ŋ": r"\ng", "Ŋ": r"\NG",
    "ď": r"\v{d}", "ť": r"\v{t}", "ľ": r"\v{l}", "Ľ": r"\v{L}", "«": r"\guillemotleft", "»": r"\guillemotright",
    "„": r"\quotedblbase", "€": r"\texteuro", "¥": r"\textyen", "¢": r"\textcent", "‰": r"\textperthousand",
    "©": r"\textcopyright", "®": r"\textregistered", "$": r"\$",
}  # fmt: skip
"""What the default fonts lack, or have only as bitmaps."""
_SIGNS |= {sign: rf"\ensuremath{{{maths}}}" for sign, maths in _MATHS.items()}
_SIGNS |= {sign: rf"{{\lwflatin{macro}}}" for sign, macro in _T1.items()}
_SIGNS |= {sign: "\\" + sign for sign in "#%&_{}"}
_SIGNS |= {sign: "{" + sign + "}" for sign in "[]*`'"}  # options and stars after \\, and ligatures
_SIGNS |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))
_CYRILLIC = {
    sign: slot
    for first, signs in {
        0: "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя",
        65: "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ",
        94: "ЬЪ",
        97: "абцдефгхијклмнопчрстувщшыз",
        126: "ьъ",
    }.items()
    for slot, sign in enumerate(signs, first)
}
"""Where each letter stands in wncyr, a font of the AMS that comes with LaTeX."""
_ABOVE = {
    "\u0300": ("`", r"\grave"), "\u0301": ("'", r"\acute"), "\u0302": ("^", r"\hat"), "\u0303": ("~", r"\tilde"),
    "\u0304": ("=", r"\bar"), "\u0306": ("u", r"\breve"), "\u0307": (".", r"\dot"), "\u0308": ('"', r"\ddot"),
    "\u030a": ("r", r"\mathring"), "\u030b": ("H", r"\mathaccent125"), "\u030c": ("v", r"\check"),
    "\u0309": ("", r"\mathaccent39"), "\u0313": ("", r"\mathaccent39"), "\u0314": ("", r"\mathaccent96"),
    "\u0342": ("~", r"\tilde"),
}  # fmt: skip
"""Each accent in text, and in maths, where accents can be stacked and can go on Greek letters."""
_ELSEWHERE = {
    "\u0323": r"\d{%s}", "\u0326": r"\textcommabelow{%s}", "\u0327": r"\c{%s}", "\u0331": r"\b{%s}",
    "\u0328": r"{\lwflatin\k{%s}}", "\u031b": r"%s\kern-.12em{'}\kern-.1em{}",
}  # fmt: skip
_WIDTHS = {
    sign: hundredths
    for hundredths, signs in {
        34: " ,.:;!|'`[]fijl-",
        40: "rstI()",
        51: "0123456789acegoz{}/*?_$^~\\–∅",
        57: 'bdhknpquvxyJS"',
        72: "αβγδεζηθικλμνξοπρσςτυφχψω",
        80: "wABCDEFGHKLNOPQRTUVXYZ+=<>&@⊆",
        135: "…",
    }.items()
    for sign in signs
}
"""Upper bounds on widths in Computer Modern, in hundredths of an em. No other sign is wider than 120."""
_DEFINITIONS = {
    r"\lwflatin": (
        r"% Some letters need the T1 encoding. Latin Modern has them in the shapes of the default fonts.",
        r"\def\lwflatin{\ifdefined\Umathcode\else\fontencoding{T1}\csname lwf\csname f@family\endcsname\endcsname",
        r"  \selectfont\fi}\def\lwfcmr{\fontfamily{lmr}}\def\lwfcmss{\fontfamily{lmss}}%",
        r"\def\lwfcmtt{\fontfamily{lmtt}}%",
    ),
    r"\lwfcyrillic": (r"\def\lwfcyrillic{\font\lwffont=wncyr10 at \csname f@size\endcsname pt \lwffont}%",),
    r"\lwfcode": (
        r"% pdfLaTeX has no font for some signs below, and prints each as a box that holds its Unicode number.",
        r"% To print them, compile with XeLaTeX or LuaLaTeX, and choose a font that has them:",
        r"% \usepackage{fontspec} \setmainfont{...}. Or give those variables other names.",
        r"\def\lwfcode{\font\lwffont=cmtt10 at .5\dimexpr\csname f@size\endcsname pt\relax",
        r"  \fboxsep=.06em \fboxrule=.02em \lineskip=.06em \baselineskip=0pt \lwffont}%",
    ),
}


def latex_text(text: str) -> str:
    r"""Text on one line that pdfLaTeX prints as it is, within `latex_group`.

    That covers Latin, Greek and most of Cyrillic. Any other sign becomes a small box that holds its
    code point, and XeLaTeX and LuaLaTeX are given the sign itself.

    >>> print(latex_text("größe_1 ≥ 5%"))
    gr\"{o}\ss{}e\_1 \ensuremath{\geq} 5\%
    """
    return re.sub(r"([-,])(?=\1)", r"\1{}", "".join(_sign(letter) or _foreign(letter) for letter in letters(text)))


def latex_width(text: str) -> float:
    """At least the width, in ems, of what `latex_text` prints in the default font.

    >>> latex_width("il") < latex_width("ęé") < latex_width("雨雨")
    True
    """
    return sum(map(_width, letters(text))) / 100


def letters(text: str) -> list[str]:
    """The signs of a text on one line, each with its accents.

    >>> letters("e\\u0301\\n a")
    ['é', ' ', 'a']
    """
    return re.findall(".[\u0300-\u036f]{0,3}", unicodedata.normalize("NFC", " ".join(text.split())))


def latex_group(comment: str, lines: list[str]) -> str:
    """A file to `\\input`: a comment, then the lines in a group, after the definitions that their text needs."""
    body = "\n".join(lines)
    needed = [line for macro, definition in _DEFINITIONS.items() if macro in body for line in definition]
    return "\n".join([f"% {comment}", r"\begingroup", *needed, body, "\\endgroup\n"])


@lru_cache(maxsize=4096)
def _width(letter: str) -> int:
    signs = unicodedata.normalize("NFD" if letter in _SIGNS else "NFKD", letter) if _sign(letter) else letter
    spacing = (sign for sign in signs if sign not in _ABOVE or not _sign(letter))
    return sum(20 if sign in _ELSEWHERE and _sign(letter) else _WIDTHS.get(sign, 120) for sign in spacing)


@lru_cache(maxsize=4096)
def _sign(letter: str) -> str:
    """A sign with its accents, or nothing if LaTeX's own fonts can't make it."""
    if letter in _SIGNS or (len(letter) == 1 and " " <= letter <= "~"):
        return _SIGNS.get(letter, letter)
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if marks and base.isalpha() and all(mark in _ABOVE or mark in _ELSEWHERE for mark in marks) and _sign(base):
        return _accented(base, marks)
    plain = unicodedata.normalize("NFKC", letter)  # ﬁ, ½, ℃ and the like
    return "".join(map(_sign, plain)) if plain != letter and all(map(_sign, plain)) else ""


def _accented(base: str, marks: list[str]) -> str:
    above = [_ABOVE[mark] for mark in marks if mark in _ABOVE]
    source = rf"\{base}" if above and base in "ij" else _sign(base)
    if len(above) == 1 and above[0][0] and base not in _MATHS:
        source = rf"\{above[0][0]}{{{source}}}"
    elif above:
        source = _MATHS.get(base, rf"\mbox{{{source}}}")
        for _, accent in above:
            source = f"{accent}{{{source}}}"
        source = rf"\ensuremath{{{source}}}"
    for mark in marks:
        source = _ELSEWHERE.get(mark, "%s") % source
    return source


def _foreign(letter: str) -> str:
    shown = "".join(sign for sign in letter if sign.isprintable() and not sign.isascii())
    kept = _sign(letter[0]) if letter[0].isascii() else ""
    return kept + rf"{{\ifdefined\Umathcode {shown}\else{''.join(map(_stand_in, letter[bool(kept) :]))}\fi}}"


def _stand_in(sign: str) -> str:
    if sign in _CYRILLIC:
        return rf"\lwfcyrillic\char{_CYRILLIC[sign]} "
    code = f"{ord(sign):04X}" if ord(sign) < 0x10000 else f"{ord(sign):06X}"
    top, bottom = code[: len(code) // 2], code[len(code) // 2 :]
    return rf"{{\lwfcode\fbox{{\vbox{{\hbox{{{top}}}\hbox{{{bottom}}}}}}}}}"
