"""MbLWF (Javidian, Valtorta and Jamshidi, UAI 2020): Markov blankets first, then OPC on the graph that they make."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from lwfcore.checkpoints import cached_property
from lwfcore.graph import pair
from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools
from lwfcore.learning.asking import Asker, Query, strength, tested
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.lcd.blankets import Blankets, grow, shrink
from lwfcore.learning.pc_like.complexes import ComplexRecovery
from lwfcore.learning.pc_like.records import Skeleton
from lwfcore.learning.pc_like.result import PcResult, levels_of
from lwfcore.learning.pc_like.skeleton import level_0, pair_matrix, run_levels, separate_forbidden
from lwfcore.learning.settings import Settings
from lwfcore.learning.trace import Phase, Step
from lwfcore.learning.trace.events import Names
from lwfcore.learning.trace.levels import Level
from lwfcore.phrases import brief_set, listing

BLANKET_SHARE = 0.5
"""The part of the budget that the blankets may use."""
SEARCHES = {
    "mblwf": "MBC-CSP finds the adjacent nodes, adds the far ends of complexes, and drops what isn't needed.",
    "mblwf-gs": "Grow-shrink adds the first dependent node in the ordering while it can, then drops what isn't needed.",
    "mblwf-iamb": "IAMB adds the most dependent node while it can, then drops what isn't needed.",
}
STOPPED = (
    "The result is partial: the Markov blankets would not fit in the budget, so MbLWF started from the complete graph, "
    "like OPC. Raise the budget, or lower alpha."
)


@dataclass(eq=False)
class Search:
    """The blankets, and what was spent on them. For MBC-CSP, the steps that led to the members it shrank from."""

    blankets: Blankets
    budget: Budget
    steps: Mapping[str, list[Step]]
    untestable: int = 0
    stopped: str | None = None


def learn(test: IndependenceTest, runs: Sequence[tuple[Names, Settings]]) -> list["BlanketResult"]:
    """A result for each (order, settings). Only grow-shrink's blankets depend on the ordering; the others are shared.

    >>> import lwfcore
    >>> result = lwfcore.learn(lwfcore.Oracle(lwfcore.Graph("abcd", ["ac", "bd"], ["cd"])), algorithm="mblwf")
    >>> result.blankets["a"], result.pattern
    (('b', 'c'), <Graph a -> c, b -> d, c - d>)
    """
    searches, results = dict[object, Search](), []
    for order, settings in runs:
        if (key := order if settings.algorithm == "mblwf-gs" else settings.algorithm) not in searches:
            searches[key] = find_blankets(test, order, settings)
        results.append(_from_blankets(test, order, settings, searches[key]))
    return results


def find_blankets(test: IndependenceTest, order: Names, settings: Settings) -> Search:
    """Every node's blanket. The three searches differ in how they find a set that holds it, and shrink that alike."""
    budget, p = Budget(settings.budget * BLANKET_SHARE), len(order)
    try:
        if settings.algorithm == "mblwf":
            search = _mbc_csp(Asker(test, settings.alpha, budget), settings)
        else:
            grown = grow(test, settings.alpha, budget, test.places(order) if settings.algorithm == "mblwf-gs" else None)
            search = Search(grown, budget, {}, int(grown.unknown.sum()))
        shrink(test, search.blankets, settings.alpha, budget)
    except OverBudgetError:
        return Search(replace(Blankets.empty(p), unknown=~np.eye(p, dtype=bool)), budget, {}, stopped=STOPPED)
    return search


def _mbc_csp(ask: Asker, settings: Settings) -> Search:
    """A node's adjacent nodes, and each v that one of those makes dependent again: the far end of a complex."""
    test, nodes, steps = ask.test, sorted(ask.test.names), dict[str, list[Step]]()
    apart, blankets = {t: _separate_from(t, nodes, ask, settings) for t in nodes}, Blankets.empty(len(nodes))
    for t in nodes:
        sets = {v: apart[v][t] for v in nodes if t in apart[v]} | apart[t]  # adjacent only if each finds the other
        adjacent = tuple(v for v in nodes if v != t and v not in sets)
        sentence = f"A search with small sets leaves {listing(adjacent) or 'no node'} adjacent to {t}."
        steps[t] = [Step(sentence, given=adjacent, cells=(f"the blanket of {t} starts as {brief_set(adjacent)}",))]
        answers = ask.all((t, v, (*sets[v], w)) for v in sorted(sets) for w in adjacent if w not in sets[v])
        spouses = {query[1]: query for query, answer in answers.items() if answer.independent is False}
        for v, query in spouses.items():
            deed = f"{v} joins the blanket of {t}"
            sentence = f"{tested(query, answers[query], ask.alpha)} now that {query[2][-1]} is in the set, so {deed}."
            steps[t].append(Step(sentence, (), query[2], answers[query], (deed,), (t, v)))
        blankets.members[test.index[t], test.places([*adjacent, *spouses])] = True
    return Search(blankets, ask.budget, steps, ask.untestable)


def _separate_from(t: str, nodes: Sequence[str], ask: Asker, settings: Settings) -> dict[str, Names]:
    """PC's levels around one node, the weakest candidate first. Gives a set for each node that is not adjacent."""
    alone = {v: answer for (_, v, _), answer in ask.all((t, v, ()) for v in nodes if v != t).items()}
    sets: dict[str, Names] = {v: () for v in alone if alone[v].independent}
    left = sorted((v for v in alone if v not in sets), key=lambda v: strength(alone[v]))
    for size in range(1, settings.depth(min(len(left) - 1, ask.test.max_size)) + 1):
        for v in list(left) if size < len(left) else ():
            answers = ask.all((t, v, given) for given in combinations([w for w in left if w != v], size))
            if query := next((query for query, answer in answers.items() if answer.independent), None):
                sets[v] = query[2]
                left.remove(v)
    return sets


def _from_blankets(test: IndependenceTest, order: Names, settings: Settings, search: Search) -> "BlanketResult":
    """Join the nodes that are in each other's blankets, and go on from that graph as OPC would."""
    held = search.blankets.members | search.blankets.unknown
    joined = held & held.T | pair_matrix(test, settings.knowledge.required)
    first = level_0(test, order, joined, settings, Budget(settings.budget, search.budget.spent))
    skeleton = replace(first, marginal=first.marginal.copy(), removals=[], other_sets=[])
    run_levels(test, [skeleton], settings)
    forbidden = (ends for ends in settings.knowledge.forbidden if joined[tuple(test.places(ends))])
    separate_forbidden(test, skeleton, sorted(forbidden), settings)
    parts = _separate_by_blankets(skeleton, search.blankets, joined)
    skeleton.untestable += search.untestable
    skeleton.stopped = " ".join(filter(None, (search.stopped, skeleton.stopped))) or None
    votes, orientation = ComplexRecovery(test, [skeleton]).recover(skeleton, settings)
    return BlanketResult.of(test, settings, order, skeleton, votes, orientation, found=search, parts=parts)


def _separate_by_blankets(skeleton: Skeleton, blankets: Blankets, joined: Bools) -> Bools:
    """Give each pair that is not joined the smaller blanket that lacks the other end. Says whose that is, by rows."""
    sizes, lacks = blankets.members.sum(axis=1), ~(blankets.members | blankets.unknown | joined)
    rank = sizes * len(sizes) + np.argsort(skeleton.order)  # the ordering breaks ties
    parts: Bools = lacks & (~lacks.T | (rank[:, None] < rank))
    for size in np.unique(sizes[parts.any(axis=1)]).tolist():
        owners = np.flatnonzero(sizes == size)
        sets = np.nonzero(blankets.members[owners])[1].reshape(len(owners), size)
        which, v = np.nonzero(parts[owners])
        if size:
            skeleton.other_sets.append(np.column_stack([owners[which], v, sets[which]]))
        else:
            skeleton.marginal[owners[which], v] = skeleton.marginal[v, owners[which]] = True
    return parts


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BlanketResult(PcResult):
    """A `Result` with MbLWF's blankets."""

    found: Search
    parts: Bools
    """For each node, the others that its blanket parts it from."""

    @cached_property
    def blankets(self) -> Mapping[str, Names]:
        """Each node's Markov blanket, as it was found."""
        return {t: self._named(row) for t, row in zip(self.nodes, self.found.blankets.members, strict=True)}

    def parted(self, u: str, v: str) -> str | None:
        """The end whose blanket kept a pair apart, or None if the pair was joined."""
        return next((a for a, b in ((u, v), (v, u)) if self.parts[self.test.index[a], self.test.index[b]]), None)

    def _skeleton_phases(self) -> Sequence[Phase | Level]:
        finding = "A node's Markov blanket is the smallest set given which no other node tells anything about it. "
        finding = self.found.stopped or finding + SEARCHES[self.settings.algorithm]
        joining = (
            "Two nodes stay joined only if each is in the other's blanket. For any other pair, a blanket separates."
        )
        tested_alone = replace(self.search, marginal=self.search.marginal & ~(self.parts | self.parts.T))
        return [
            Phase("Find each Markov blanket", self._blanket_steps, finding, "blankets"),
            Phase("Join nodes in each other's blankets", self._joining_steps, joining, "join"),
            *levels_of(tested_alone, self.asked, self.settings),
        ]

    def _blanket_steps(self) -> Iterator[Step]:
        moves = defaultdict(list)
        for owner, node in (row for rows in self.found.blankets.moves for row in rows.tolist()):
            moves[self.nodes[owner]].append(self.nodes[node])
        for t in self.order:
            yield from self.found.steps.get(t, ())
            members, queries = set(self.blankets[t]), list[Query]()
            for v in reversed(moves[t]):  # undoing the moves gives the set that each was tested with
                members ^= {v}
                queries.insert(0, (t, v, tuple(sorted(members - {v}, key=self.test.index.__getitem__))))
            for query, answer in zip(queries, self.asked.ask_all(queries, self.settings.alpha), strict=True):
                members ^= {v := query[1]}
                deed = f"{v} {'joins' if v in members else 'leaves'} the blanket of {t}"
                sentence = f"{tested(query, answer, self.settings.alpha)}, so {deed}."
                yield Step(sentence, (), query[2], answer, (deed,), (t, v))

    def _joining_steps(self) -> Iterator[Step]:
        forbidden = self.settings.knowledge.forbidden
        for t in self.order:
            if others := [v for v in self._named(self.parts[self.test.index[t]]) if pair(t, v) not in forbidden]:
                sentence = (
                    f"The blanket of {t} is {brief_set(self.blankets[t])}, which parts {t} from {listing(others)}."
                )
                yield Step(sentence, tuple((t, None, v) for v in others), self.blankets[t])

    def _named(self, row: Bools) -> Names:
        return tuple(self.nodes[node] for node in np.flatnonzero(row))
