"""From bytes in any common encoding to UTF-8, refusing what is no text table."""

import codecs
import inspect
import re
from collections.abc import Iterator
from contextlib import suppress

from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import quote
from lwfcore.errors import DataError, SettingError

_BLOCK = 2**22
_HEAD = 4096
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874", "koi8_r", "mac_roman"),
    *("gb18030", "big5hkscs", "cp932", "euc_jis_2004", "cp949"),
]
_WIDER_PAGES = {
    **{"iso8859-1": "cp1252", "iso8859-7": "cp1253", "iso8859-9": "cp1254", "tis-620": "cp874", "euc_kr": "cp949"},
    **{"gb2312": "gb18030", "big5": "big5hkscs", "shift_jis": "cp932", "euc_jp": "euc_jis_2004"},
}
"""The code page that stands for each encoding that older releases of chardet name."""
_OTHER_ALPHABETS = {"cp1251", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r"}
_WESTERN_SIGNS = frozenset("€£¥°µ§²±·–—‘’“”…‰\u00a0")
_WESTERN_ODDS = 1.3
"""A few words say little about their code page, so the commonest one gets a head start."""
_MARKUP = {
    rb"<(?:!doctype|html|\?xml|table)\b": "HTML or XML; open it in a spreadsheet and save it as CSV or xlsx",
    rb'(?:\[\s*)?\{\s*"[^"]*"\s*:|\[\s*\[': "JSON; save the table as CSV or xlsx",
    rb"Graph Nodes:": "a graph, not a table; open it on the Build page, or as a reference",
}


def to_utf8(content: bytes, encoding: str | None) -> tuple[bytes, str, list[Finding]]:
    """The text in UTF-8 without a byte-order mark or NULs, the encoding that it had, and a note if that is a guess.

    >>> to_utf8("é,b".encode("utf-16"), None)[:2]
    (b'\\xc3\\xa9,b', 'utf-16')
    """
    encoding = encoding or unicode_encoding(content)
    notes: list[Finding] = []
    if not encoding:
        _refuse_binary(content)
        encoding, notes = _guess(content)
    text = _transcode(content, encoding).removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    _refuse_binary(text)
    for pattern, what in _MARKUP.items():
        if re.match(pattern, text[:_HEAD].lstrip(), re.IGNORECASE):
            raise DataError(f"The file is {what}.")
    return text.replace(b"\0", b""), encoding, notes


def _blocks(content: bytes, encoding: str, errors: str = "strict") -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    for start in range(0, len(content), _BLOCK):
        yield decoder.decode(content[start : start + _BLOCK], start + _BLOCK >= len(content))


def _fits(content: bytes, encoding: str) -> bool:
    try:
        for _ in _blocks(content, encoding):
            pass
    except UnicodeError:
        return False
    return True


def unicode_encoding(content: bytes) -> str | None:
    """Which of Unicode's encodings the bytes are in, if any."""
    for mark, encoding in _BOMS.items():
        if content.startswith(mark):
            return encoding
    head = content[:_HEAD]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if _fits(content, "utf-8") else None


def _transcode(content: bytes, encoding: str) -> bytes:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise SettingError(f"There is no encoding {quote(encoding)}; try utf-8, utf-16 or cp1252.") from None
    if codecs.lookup(encoding).name == "utf-8":
        if _fits(content, "utf-8"):
            return content
        if _mostly_utf8(content):
            return b"".join(_mend(block).encode() for block in _blocks(content, "utf-8", "surrogateescape"))
    try:
        return b"".join(block.encode() for block in _blocks(content, encoding))
    except UnicodeError:
        raise DataError(f"The file is not valid {quote(encoding)} text; set the encoding that it has.") from None


def _mend(text: str) -> str:
    """Read the bytes that are not UTF-8 as Windows-1252."""
    return text.translate({0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)})


def _refuse_binary(content: bytes) -> None:
    head = content[:_HEAD]
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19\x1c-\x1e]", head))
    if controls > 2 + len(head) / 50 or (head and not head.strip(b"\0")):
        raise DataError(
            "The file is not a text table, a workbook, or an SPSS, Stata, SAS or Parquet file; save it as CSV."
        )


def _beyond_ascii(content: bytes) -> list[bytes]:
    """The first distinct fields that hold more than ASCII. Numbers would only drown them."""
    fields: dict[bytes, None] = {}
    for start in range(0, len(content), _BLOCK):
        if len(fields) < 50 and not (block := content[start : start + _BLOCK]).isascii():
            pieces = block.translate(bytes.maketrans(b',;\t\r"', b"\n" * 5)).split(b"\n")
            fields |= dict.fromkeys(piece for piece in pieces if not piece.isascii())
    return [field[:2000] for field in list(fields)[:500]]


def _mostly_utf8(content: bytes) -> bool:
    text = b"\n".join(_beyond_ascii(content)).decode("utf-8", "surrogateescape")
    broken = len(re.findall("[\udc80-\udcff]", text))
    return len(re.findall(r"[^\0-\x7f]", text)) >= 2 * broken or content.startswith(codecs.BOM_UTF8)


def _guess(content: bytes) -> tuple[str, list[Finding]]:
    fields = _beyond_ascii(content)
    if _mostly_utf8(content):
        words = "A few bytes are not valid UTF-8, and were read as cp1252; set the encoding if that is wrong."
        return "utf-8", [Finding(words, "encoding")]
    sample = b" ".join(fields)
    only_signs = _WESTERN_SIGNS.issuperset(re.sub(r"[\0-\x7f]", "", sample.decode("cp1252", "replace")))
    only_accents = not re.search(rb"[\x80-\xff]{2}|(?<![A-Za-z])[\xc0-\xff](?![A-Za-z])", sample)  # as in Café
    pages = [page for page in _CODE_PAGES if not (only_accents and page in _OTHER_ALPHABETS)]
    scores = {} if only_signs else _scores(sample, pages)
    likely = sorted(scores, key=lambda name: -scores[name] * (_WESTERN_ODDS if name == "cp1252" else 1))
    possible = (name for name in dict.fromkeys([*likely, "cp1252"]) if _fits(content, name))
    encoding, other = next(possible, "latin-1"), next(possible, None)
    example = quote(fields[0].decode(encoding, "replace"))
    words = f"The file is not UTF-8, and was read as {encoding}; if {example} looks wrong, set the encoding."
    return encoding, [
        Finding(words, "encoding", (), [Remedy(f"Read as {other}", {"encoding": other})] if other else [])
    ]


def _scores(sample: bytes, pages: list[str]) -> dict[str, float]:
    """chardet's confidence in those of the code pages that it finds possible, under Python's names for them."""
    import chardet

    if "include_encodings" in inspect.signature(chardet.detect_all).parameters:
        found = chardet.detect_all(sample, ignore_threshold=True, include_encodings=pages)
        return {codecs.lookup(each["encoding"]).name: each["confidence"] for each in found if each["encoding"]}
    # chardet 5 can't tell Latin code pages apart by a few words. In cp1252, ą, ł and ż would be signs inside words.
    if not re.search(rb"[\x80-\xff]{3}", sample) and re.search(rb"[A-Za-z]{2}", sample):
        return {"cp1250": 1} if re.search(rb"(?!m\xb3)[A-Za-z][\xa5\xb3\xb9\xbf][A-Za-z\xc0-\xff]", sample) else {}
    wanted = {codecs.lookup(page).name for page in pages}
    scores: dict[str, float] = {}
    for each in chardet.detect_all(sample, ignore_threshold=True):  # the likeliest first
        with suppress(LookupError):
            name = codecs.lookup(each["encoding"] or "").name
            page = _WIDER_PAGES.get(name, name)
            if page in wanted and (page != "cp1252" or each["confidence"] > 0.01):  # which is its way to say no
                scores.setdefault(page, each["confidence"])
    return scores
