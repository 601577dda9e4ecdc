"""Labels that differ only in case, spacing or a final full stop."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\u200b\ufeff]")
_RARE = 1 / 20


class Spellings(NamedTuple):
    """Each maps a label to the commoner one that it resembles."""

    same: dict[str, str]
    """Other spellings of one word."""
    slips: dict[str, str]
    """Rare labels that may be slips of the shift key, or may be codes of their own, such as f beside F."""


def spellings(labels: Sequence[str], counts: Sequence[int]) -> Spellings:
    """The labels that are, or may be, other spellings of a commoner one. Genotypes never are.

    >>> spellings(["yes", "Yes", "yes.", "AA", "aa", "F", "f"], [50, 40, 1, 90, 1, 90, 1])
    Spellings(same={'Yes': 'yes', 'yes.': 'yes'}, slips={'f': 'F'})
    """
    groups: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for label, times in zip(labels, counts, strict=True):
        groups[_plain(label).casefold().removesuffix(".")].append((-times, label))
    found = Spellings({}, {})
    for key, group in groups.items():
        (most, usual), *others = sorted(group)
        is_genotype = bool(others and re.fullmatch(r"((\w)[/|]?\2)+", key))
        is_word = (len(key) > 2 or key == "no") and all(_in_one_case(label) for _, label in group)
        for times, label in others:
            if _plain(label).removesuffix(".") == _plain(usual).removesuffix(".") or (is_word and not is_genotype):
                found.same[label] = usual
            elif -times <= -most * _RARE and not is_genotype:
                found.slips[label] = usual
    return found


def _plain(label: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", _INVISIBLE.sub("", label)).split())


def _in_one_case(label: str) -> bool:
    return label in (label.lower(), label.upper(), label.title(), label.capitalize())
