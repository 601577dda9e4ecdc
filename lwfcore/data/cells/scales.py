"""Put answers in order: those of common scales in English, and those that the user lists."""

import re
from collections.abc import Sequence
from functools import cache

from lwfcore.data.cells.text import as_number, bare

MOST_ANSWERS = 60
"""Spellings included."""
_POLES = (
    "disagree/agree, dissatisfied|unsatisfied/satisfied, unlikely/likely, unimportant/important, unhappy/happy, "
    "difficult|hard/easy, uncomfortable/comfortable, negative/positive, oppose/support|favor|favour, bad|poor/good, "
    "disapprove/approve, dislike/like, inaccurate/accurate, untrue|false/true, worse/better, ineffective/effective, "
    "unsafe/safe, unhelpful/helpful, unfamiliar/familiar, liberal/conservative, unconfident/confident, "
    "uninterested/interested, unconcerned/concerned, useless/useful, unacceptable/acceptable"
)
_DEGREES = "a little|a bit, slightly|mildly, somewhat|tend to|rather, moderately|fairly, , quite|mostly, very|much, "
_DEGREES += "strongly, extremely|completely|totally|definitely|very strongly"
_MIDDLE = "neutral|neither|undecided|neither nor|same|about the same|no change|moderate|average|fair|ok"
_LADDERS = (
    "never, almost never|hardly ever, very rarely, rarely|seldom, occasionally, sometimes, about half the time, "
    "fairly often, often|frequently, very often|very frequently, usually|most of the time, almost always, always",
    "none of the time, a little of the time, some of the time, most of the time, all of the time",
    "never, rarely, yearly|annually|once a year, a few times a year, less than monthly|less than once a month, "
    "monthly|once a month, a few times a month|several times a month, weekly|once a week, "
    "a few times a week|several times a week, almost daily, daily|every day|once a day, several times a day",
    "not at all, several days, more than half the days, nearly every day",
    "not at all|none|none at all, very little, a little|a little bit|slightly, somewhat|some, "
    "moderately|a moderate amount, quite a bit|quite a lot, very|a lot|much, very much|a great deal, extremely",
    "terrible, very poor|very bad, poor|bad, below average, fair, average|ok|neutral|satisfactory, above average, "
    "good, very good, excellent, outstanding",
    "none, very low, low, medium|moderate|mid|middle|average|normal, high, very high",
    "none|absent, minimal, very mild, mild|slight, moderate, moderately severe, severe, very severe, extreme",
    "very small, small, medium, large, very large|extra large",
    "definitely not, probably not, might or might not|maybe|possibly, probably|probably yes, definitely|definitely yes",
)
_NUMBERED = re.compile(r"\(?(-?\d+)\)?[\s.:=)–-]*(\D*)")


def scale_places(labels: Sequence[str]) -> list[float] | None:
    """Each label's place on a common scale that holds them all, whatever their case and spacing.

    >>> places = scale_places(["Often", "NEVER", "very_often"])
    >>> places[1] < places[0] < places[2], scale_places(["often", "red"])
    (True, None)
    """
    if not 2 <= len(labels) <= MOST_ANSWERS:
        return None
    keys = [bare(label) for label in labels]
    numbered = [match for label in labels if (match := _NUMBERED.fullmatch(label))]
    words = {bare(match[2]) for match in numbered} - {""} if len(numbered) == len(labels) else set()
    for scale in _scales():
        if all(key in scale for key in keys) and len({scale[key] for key in keys}) == len(set(keys)):
            return [scale[key] for key in keys]
        if words and words <= scale.keys():  # 1 = Never, 2, 3, 4 = Always
            return [float(match[1]) for match in numbered]
    return None


def listed_places(labels: Sequence[str], levels: Sequence[str]) -> list[int | None]:
    """Each label's place among the user's levels: as it is written, as a number, or but for case and spacing."""
    places: list[int | None] = [None] * len(labels)
    for form in (str, as_number, _words):
        keys = [form(level) for level in levels]
        place: dict[object, int] = {key: at for at, key in enumerate(keys) if key is not None}
        if len(place) == len(keys) - keys.count(None):
            places = [place.get(form(label)) if at is None else at for label, at in zip(labels, places, strict=True)]
    return places


def _words(label: str) -> str | None:
    return (bare(label) or None) if as_number(label) is None else None


@cache
def _scales() -> list[dict[str, float]]:
    ladders = [_steps(ladder) for ladder in _LADDERS]
    return ladders + [_two_sided(*(pole.split("|") for pole in poles.split("/"))) for poles in _POLES.split(", ")]


def _steps(ladder: str) -> dict[str, float]:
    return {bare(word): place for place, step in enumerate(ladder.split(", "), 1) for word in step.split("|")}


def _two_sided(against: list[str], towards: list[str]) -> dict[str, float]:
    """From 'strongly disagree' to 'strongly agree', and also from 'not at all likely' to 'extremely likely'."""
    scale = dict.fromkeys(_steps(_MIDDLE), 0.0)
    for low in against:
        for high in towards:
            scale |= dict.fromkeys(
                (f"neither{a}{nor}{b}" for a, b in ((low, high), (high, low)) for nor in ("nor", "or")), 0
            )
            scale |= {f"notatall{high}": -20, f"not{high}atall": -20, f"not{high}": -0.8}
            scale |= {f"not{degree}{high}": -0.5 for degree in ("very", "so", "too")}
            for degree, size in _steps(_DEGREES).items():
                scale |= {degree + low: -size, low + degree: -size, degree + high: size, high + degree: size}
    return scale
