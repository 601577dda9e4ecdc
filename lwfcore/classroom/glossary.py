"""The course's terms, and finding them in its text."""

import re
import tomllib

from lwfcore.resources import read_asset

_ENTRIES = tomllib.loads(read_asset("glossary.toml"))
MEANINGS: dict[str, str] = {term: meaning for term, (_, meaning) in _ENTRIES.items()}
_TERMS = sorted(_ENTRIES, key=len, reverse=True)  # so that "largest chain graph" is not found as "chain graph"
_FINDER = re.compile("|".join(rf"(?<![\w-])({_ENTRIES[term][0]})(?!\w)" for term in _TERMS), re.IGNORECASE)


def first_uses(text: str) -> dict[str, re.Match[str]]:
    """Where a text first uses each term.

    >>> list(first_uses("The largest chain graph has the same skeleton."))
    ['largest chain graph', 'skeleton']
    """
    found: dict[str, re.Match[str]] = {}
    for match in _FINDER.finditer(text):
        found.setdefault(_TERMS[(match.lastindex or 1) - 1], match)
    return found
