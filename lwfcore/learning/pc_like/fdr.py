"""`fdr=q`: after the levels, a step-up rule that holds the expected share of false edges under q.

After Li and Wang (2009), "Controlling the false discovery rate of the association/causality structure learned with the
PC algorithm", JMLR 10. The paper cites Wang, Liu and Zhu (2019) for chain graphs, whose text we don't have.

An edge is false if any set separates its ends, so its p-value is the largest among its tests. The rule is Benjamini and
Hochberg's, over all pairs. The set of that weakest test becomes the separating set of an edge that the rule drops. It
doesn't separate at α, so the complex phase then tests at the rule's own, lower level, at which it does.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Context
from math import comb

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.batches import slices
from lwfcore.learning.pc_like.batched.subsets import CELLS, subsets
from lwfcore.learning.pc_like.records import Skeleton
from lwfcore.learning.pc_like.skeleton import with_edges
from lwfcore.learning.settings import Settings
from lwfcore.learning.trace import Phase, Step
from lwfcore.phrases import against_alpha, braces, count, p_value

NO_MEMBER = -1


@dataclass(frozen=True, eq=False)
class StepUp:
    """What the rule made of a skeleton's edges."""

    q: float
    pairs: int
    """How many pairs knowledge leaves open. Those that the levels separated count here, and are no discoveries."""
    tests: Ints
    """A row (u, v, *S) for each edge's weakest test, by rising p-value. Rows are padded with `NO_MEMBER`."""
    kept: int
    """How many of them, from the first, stay."""
    level: float
    """What plays α's part in the complex phase. Every dropped edge has a p-value above it."""
    skeleton: Skeleton
    """The skeleton without the dropped edges, and with their separating sets."""

    @property
    def note(self) -> str:
        """The outcome in a sentence."""
        return (
            f"To hold the expected share of false edges under {self.q:g}, the step-up rule dropped "
            f"{len(self.tests) - self.kept:,} of {count(len(self.tests), 'edge')}, and complexes were then tested at "
            f"{self.level:g}."
        )

    def phase(self, test: IndependenceTest) -> Phase:
        """The rule as a phase of the trace."""
        opening = (
            f"To hold the share of false edges under q = {self.q:g}, rank the {count(len(self.tests), 'edge')} by the "
            f"largest p-value among each one's tests. With {count(self.pairs, 'pair')}, rank k has the threshold "
            f"k × q / {self.pairs:,}. From the weakest edge up, each is dropped until one is below its threshold."
        )
        columns = "Edge", "Rank", "S", "Largest p", "Threshold", "Result"
        return Phase("False discovery rate", lambda: self._steps(test), opening, "FDR", columns)

    def _steps(self, test: IndependenceTest) -> Iterator[Step]:
        rows = self.tests[max(self.kept - 1, 0) :][::-1].tolist()  # the dropped edges, and the first that passes
        queries = [[test.names[node] for node in row if node != NO_MEMBER] for row in rows]
        answers = test.ask_all([(u, v, given) for u, v, *given in queries], self.level)
        for rank, (u, v, *given), answer in zip(range(len(self.tests), 0, -1), queries, answers, strict=False):
            p, strength, threshold = answer.p or 0.0, answer.strength or 0.0, rank * self.q / self.pairs
            threshold = short if ((short := float(f"{threshold:.2g}")) > p) == (threshold > p) else threshold
            tested = f"{u} – {v} has rank {rank:,}, and its weakest test is given {braces(given)}: "
            tested += f"{against_alpha(p, strength, threshold)}, its threshold"
            cells = f"{u} – {v}", f"{rank:,}", braces(given), p_value(p, strength)[2:].lstrip("= "), f"{threshold:g}"
            if rank > self.kept:
                yield Step(f"{tested}, so it is dropped.", ((u, None, v),), (*given,), answer, (*cells, "dropped"))
            else:
                others = f", and with it the {count(rank - 1, 'edge')} of lower rank" * (rank > 1)
                yield Step(f"{tested}, so it stays{others}.", given=(*given,), cells=(*cells, "stays"), about=(u, v))


def step_up(test: IndependenceTest, skeleton: Skeleton, settings: Settings) -> StepUp | None:
    """Apply the rule, if it is asked for and the test has p-values."""
    if settings.fdr is None or not test.has_p_values:
        return None
    knowledge = settings.knowledge
    pairs = max(1, comb(len(test.names), 2) - len(knowledge.required) - len(knowledge.forbidden))
    tests, p_values = weakest_tests(test, skeleton)
    kept = discoveries(p_values, settings.fdr, pairs)
    # The first rank that fails has this threshold. Rounded down to two figures, it is short enough to show.
    level = float(Context(2, ROUND_DOWN).create_decimal(f"{(kept + 1) * settings.fdr / pairs:.12g}"))
    return StepUp(settings.fdr, pairs, tests, kept, min(level, settings.alpha), _without(skeleton, tests[kept:]))


def discoveries(p_values: Floats, q: float, hypotheses: int) -> int:
    """The largest k such that the k-th of the rising p-values is at most k q / hypotheses, or 0.

    >>> discoveries(np.array([0.001, 0.025, 0.028, 0.045]), 0.05, 5)  # the second fails, and the third saves it
    3
    """
    ranks = np.arange(1, len(p_values) + 1)
    return int(ranks[p_values <= ranks * q / hypotheses].max(initial=0))


def weakest_tests(test: IndependenceTest, skeleton: Skeleton) -> tuple[Ints, Floats]:
    """Each edge's test with the largest p-value, as `StepUp.tests` has them, and those p-values.

    An edge that is required, or whose tests were all untestable, has no p-value. It isn't ranked, and so it stays.
    """
    edges = skeleton.adjacency if skeleton.exempt is None else skeleton.adjacency & ~skeleton.exempt
    ends = np.argwhere(np.triu(edges))
    keys, least = ends[:, 0] * len(edges) + ends[:, 1], np.full(len(ends), np.nan)
    sets = np.full((len(ends), len(skeleton.removals)), NO_MEMBER)
    for part in slices(len(ends), CELLS):  # level 0
        least[part] = test.strength(test.evidence_of_rows(ends[part, 0], ends[part, 1], sets[part, :0]), 0)
    for u, v, given, strength in _later_tests(test, skeleton, edges):
        edge = np.searchsorted(keys, np.minimum(u, v) * len(edges) + np.maximum(u, v))
        np.fmin.at(least, edge, strength)  # the least -log p is the largest p
        weakest = strength == least[edge]
        sets[edge[weakest]] = NO_MEMBER
        sets[edge[weakest], : given.shape[1]] = np.sort(given[weakest])
    ranked = np.argsort(-least, kind="stable")[: np.count_nonzero(~np.isnan(least))]
    return np.column_stack([ends, sets])[ranked], np.exp(-least[ranked])


def _later_tests(test: IndependenceTest, skeleton: Skeleton, edges: Bools) -> Iterator[tuple[Ints, Ints, Ints, Floats]]:
    """Ask again what the levels from 1 asked of some edges. A batch has u, v, S and -log p of each pair's weakest."""
    p, rank, start = len(edges), np.argsort(skeleton.order), skeleton.adjacency.copy()
    for size, removed in reversed(list(enumerate(skeleton.removals, 1))):
        with_edges(start, removed, True)  # H as it was at the level's start
        went = np.full((p, p), p * p, dtype=np.int32)  # the turn at which each edge left the adjacency sets
        if not skeleton.stable:
            a, b = removed[:, :2].T
            went[a, b] = went[b, a] = rank[a] * p + rank[b]
        for batch in subsets(start, np.flatnonzero(edges.any(axis=1)), skeleton.order, size):
            u, v, members = batch.owners[:, None, None], batch.neighbours[:, :, None], batch.members()
            asked = batch.proper() & edges[u, v]  # a grid of (u, v, S)
            for member in members:
                asked &= went[u, member] > rank[u] * p + rank[v]
            evidence = test.evidence(u, v, members, asked)
            asked &= ~np.isnan(evidence)
            owner, place = np.nonzero(asked.any(axis=2))
            pick = np.where(asked, np.minimum(evidence, 1e300), np.inf)[owner, place].argmin(axis=1)
            given = batch.neighbours[owner[:, None], batch.picks[pick]]
            strength = test.strength(evidence[owner, place, pick], size)
            yield batch.owners[owner], batch.neighbours[owner, place], given, strength


def _without(skeleton: Skeleton, dropped: Ints) -> Skeleton:
    sizes = np.count_nonzero(dropped[:, 2:] != NO_MEMBER, axis=1)
    sets = [dropped[sizes == size, : size + 2] for size in np.unique(sizes[sizes > 0])]
    return replace(
        skeleton,
        adjacency=with_edges(skeleton.adjacency.copy(), dropped, False),
        marginal=with_edges(skeleton.marginal.copy(), dropped[sizes == 0], True),
        other_sets=[*skeleton.other_sets, *sets],
    )
