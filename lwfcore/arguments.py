"""Refuse an argument that is of the wrong kind, in words that say what would do."""

from numbers import Integral
from typing import Any

from lwfcore.errors import SettingError
from lwfcore.phrases import shorten


def check_choice(what: str, value: object, choices: tuple[str, ...]) -> None:
    """Refuse a value that isn't one of the choices, and list them."""
    if not isinstance(value, str) or value not in choices:
        raise SettingError(f"The {what} must be one of {', '.join(choices)}, not {shorten(repr(value))}.")


def check_whole(what: str, value: Any, least: int, most: int | None = None) -> None:
    """Refuse anything but a whole number in a range."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not (whole and least <= value and (most is None or value <= most)):
        end = "up" if most is None else f"to {most:,}"
        raise SettingError(f"{what} must be a whole number from {least} {end}, not {shorten(repr(value))}.")
