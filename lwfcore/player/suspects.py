"""What a long film keeps of a level whose tests are too many to show."""

from dataclasses import replace
from math import comb

import numpy as np

from lwfcore.graph import pair
from lwfcore.independence.base import Bools
from lwfcore.learning.trace import SkeletonTest
from lwfcore.learning.trace.levels import Level
from lwfcore.player.narrator import Narrator

MOST_RETESTS = 30_000
"""About how many of a level's tests are read again, in search of those that kept an extra edge."""


def telling_tests(narrator: Narrator, level: Level) -> list[SkeletonTest]:
    """The removals, and for each extra edge that is still unexplained its first wrong test, or else its last."""
    wanted = _worth_reading(narrator, level)
    if not wanted.any():
        return list(level.tests(removals_only=True))
    passed = level.end & ~wanted  # an edge that stays changes nothing for the others, so it can be passed by
    extra = {pair(level.names[u], level.names[v]) for u, v in np.argwhere(wanted).tolist()}
    visited = replace(level, exempt=passed if level.exempt is None else passed | level.exempt).tests()
    tests = [test for test in visited if test.answer.independent or pair(test.u, test.v) in extra]
    stays = [test for test in tests if not test.answer.independent]
    wrong = narrator.mistakes([(test.u, test.v, test.given) for test in stays], [test.answer for test in stays])
    kept = {pair(test.u, test.v): test for test in stays}
    kept |= {pair(test.u, test.v): test for test, mistake in zip(stays[::-1], wrong[::-1], strict=True) if mistake}
    return [test for test in tests if test.answer.independent or kept[pair(test.u, test.v)] is test]


def _worth_reading(narrator: Narrator, level: Level) -> Bools:
    """The unexplained extra edges whose tests there is time for, the cheapest first. The narrator notes the rest."""
    sets = [comb(max(degree - 1, 0), level.size) for degree in level.start.sum(axis=1).tolist()]
    removed = np.argwhere(level.start & ~level.end).tolist()
    room, wanted = MOST_RETESTS - sum(sets[u] for u, _ in removed), np.zeros_like(level.end)
    for u, v in sorted(np.argwhere(np.triu(level.end)).tolist(), key=lambda ends: sets[ends[0]] + sets[ends[1]]):
        ends = pair(level.names[u], level.names[v])
        if narrator.errors.get(ends) == "extra" and ends not in narrator.explained:
            room -= sets[u] + sets[v]
            if room >= 0 or level.count <= MOST_RETESTS:
                wanted[u, v] = wanted[v, u] = True
            else:
                narrator.unread.add(ends)
    return wanted
