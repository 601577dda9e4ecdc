"""Refuse an argument that is of the wrong kind, in words that say what would do."""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from difflib import get_close_matches
from numbers import Integral
from typing import Any

from lwfcore.errors import SettingError
from lwfcore.phrases import listing, shorten


def changed_fields(record: Any) -> dict[str, Any]:
    """The arguments that would make a dataclass again: the fields that differ from a default one's."""
    default = type(record)()
    return {f.name: value for f in fields(record) if (value := getattr(record, f.name)) != getattr(default, f.name)}


def check_choice(what: str, value: object, choices: tuple[str, ...]) -> None:
    """Refuse a value that isn't one of the choices, and list them."""
    if not isinstance(value, str) or value not in choices:
        raise SettingError(f"The {what} must be one of {', '.join(choices)}, not {shorten(repr(value))}.")


def check_keywords(given: Iterable[str], known: Sequence[str]) -> None:
    """Refuse a keyword that isn't known, with the one that was probably meant, or else with all of them."""
    if unknown := set(given).difference(known):
        close = get_close_matches(min(unknown), known, n=1, cutoff=0.7)
        advice = f"did you mean {close[0]}?" if close else f"the options are {listing(known, most=len(known))}."
        raise SettingError(f"There is no option {shorten(min(unknown))}; {advice}")


def check_whole(what: str, value: Any, least: int, most: int | None = None) -> None:
    """Refuse anything but a whole number in a range."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not (whole and least <= value and (most is None or value <= most)):
        end = "up" if most is None else f"to {most:,}"
        raise SettingError(f"{what} must be a whole number from {least} {end}, not {shorten(repr(value))}.")
