"""Algorithms 2 (OPC) and 3 (SPC) of the paper, one test at a time.

Comments give the paper's line numbers, of Algorithm 2 unless they say
otherwise. `learn` gives the same answers far sooner; tests hold it to these.

`ask(u, v, S)` returns (independent, strength): whether u and v are
independent given S, or None if that can't be tested, and -log p.
"""

from collections.abc import Callable, Sequence
from itertools import combinations, permutations
from math import isclose
from sys import maxsize

from lwfcore.graph import Graph, pattern

Ask = Callable[[str, str, Sequence[str]], tuple[bool | None, float]]
Adjacent = dict[str, list[str]]
Sets = dict[tuple[str, str], tuple[str, ...]]
Votes = dict[tuple[str, str, str], float]


# fmt: off
def pc_like(order: Sequence[str], ask: Ask, stable: bool) -> Graph:
    """The pattern that OPC learns, or with `stable` SPC.

    >>> def ask(u, v, given):
    ...     return {u, v} == {"a", "b"} and not given, 1.0
    >>> pc_like("abc", ask, stable=True)
    <Graph a -> c, b -> c>
    """
    ad, sets = skeleton(order, ask, stable)
    return pattern(h_star(ad, votes(ad, sets, ask)))  # line 19


def skeleton(
    order: Sequence[str], ask: Ask, stable: bool,
    depth: int = maxsize,
) -> tuple[Adjacent, Sets]:
    """Skeleton recovery: H as each node's ad(u), and each S_uv."""
    ad = {u: [v for v in order if v != u] for u in order}  # line 1
    sets: Sets = {}
    for i in range(min(len(order) - 2, depth) + 1):  # line 2
        # Here OPC and SPC differ: SPC reads a frozen copy.
        a = {u: ad[u].copy() for u in ad} if stable else ad  # Algorithm 3, line 4
        for u, v in permutations(order, 2):  # line 3
            if v in ad[u]:  # both pass by an edge that has gone
                others = [w for w in a[u] if w != v]  # line 4
                for s in combinations(others, i):
                    if ask(u, v, s)[0]:  # line 5
                        sets[u, v] = sets[v, u] = s  # line 6
                        ad[u].remove(v)  # line 7
                        ad[v].remove(u)
                        break
    return ad, sets


def votes(ad: Adjacent, sets: Sets, ask: Ask) -> Votes:
    """Complex recovery. Where the paper orients u -> w at once, we say that
    v *votes* for it (our word), so that no first vote wins by the order.
    """
    found = {}
    for (u, v), s in sets.items():  # line 12
        for w in (w for w in ad[u] if w not in s):  # line 13
            independent, strength = ask(u, v, (*s, w))
            if independent is False:  # line 14
                found[u, w, v] = strength
    return found


def h_star(ad: Adjacent, found: Votes) -> Graph:
    """Each edge goes the way of its strongest vote. A tie leaves a line."""
    best = {(u, w): -1.0 for u in ad for w in ad[u]}  # line 11
    for (u, w, _), strength in found.items():
        best[u, w] = max(best[u, w], strength)
    lines = {(u, w) for u, w in best if isclose(best[u, w], best[w, u])}
    arrows = {(u, w) for u, w in best if best[u, w] > best[w, u]}  # line 15
    return Graph(ad, arrows - lines, lines)
# fmt: on
