"""What the columns' names hint about their order in time. It is only ever a suggestion."""

import re
from collections import Counter
from collections.abc import Sequence

from lwfcore.graph import Knowledge

_FIXED = re.compile(
    r"(?:(?:participant|patient|respondent|student|child) )?"
    r"(?:sex|gender|female|male|age|age (?:group|years|in years)|ethnicity|race|birth ?year|(?:year|country) of birth)"
)
_NUMBERED = re.compile(r"(?P<stem>.+) (?:(?:t|w|wave|time|visit|week) ?(?P<number>\d{1,2})|(?P<year>(?:19|20)\d\d))")
_NAMED = {"baseline": -2, "pre": -1, "before": -1, "post": 10_000, "after": 10_000, "followup": 10_001}


def suggested_blocks(names: Sequence[str]) -> Knowledge | None:
    """Blocks for names such as sex and age, and for waves such as `_t1` and `_t2`; or None if the names hint at none.

    With no waves, the other variables make a second block, within which the data may still find arrows.

    >>> suggested_blocks(["mood_t2", "Age", "mood_t1", "q1", "q2"]).blocks
    (('Age',), ('mood_t1',), ('mood_t2',))
    """
    words = {name: _words(name) for name in names}
    first = [name for name in names if _FIXED.fullmatch(words[name])]
    stamps = {name: stamp for name in names if (stamp := _stamp(words[name]))}
    if max(Counter(stem for stem, _ in set(stamps.values())).values(), default=0) > 1:  # something is measured twice
        times = sorted({time for _, time in stamps.values()})
        return Knowledge(blocks=[first, *([name for name in stamps if stamps[name][1] == time] for time in times)])
    if 0 < len(first) < len(names):
        return Knowledge(blocks=[first, [name for name in names if name not in first]], arrows_within_blocks=True)
    return None


def _words(name: str) -> str:
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    return " ".join(re.findall(r"[^\W_]+", parted)).replace("follow up", "followup")


def _stamp(words: str) -> tuple[str, int] | None:
    """What was measured, and a number that orders its times."""
    if found := _NUMBERED.fullmatch(words):
        return found["stem"], int(found["number"] or found["year"])
    stem, _, last = words.rpartition(" ")
    return (stem, _NAMED[last]) if stem and last in _NAMED else None
