"""What block search returns, and its trace."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import comb, erfc, exp, inf, sqrt
from typing import Any, Self

import pandas as pd

from lwfcore.checkpoints import cached_property
from lwfcore.data.findings import Finding, as_findings
from lwfcore.data.names import name_list
from lwfcore.errors import GraphError
from lwfcore.graph import ChainGraph, Nearest, Pair, pair
from lwfcore.graph.merging import with_most_lines
from lwfcore.graph.names import Name, as_name
from lwfcore.graph.nearest import known_pairs
from lwfcore.independence import IndependenceTest
from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.history import History, Record
from lwfcore.learning.block_search.regression import Regressions, regressions
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.block_search.score import Block, Core, Score
from lwfcore.learning.block_search.strata import Dropped
from lwfcore.learning.block_search.support import Support, support_of
from lwfcore.learning.budget import Budget
from lwfcore.learning.likelihood.moments import Moments
from lwfcore.learning.result import Result
from lwfcore.learning.settings import Settings
from lwfcore.learning.trace import Phase, Step
from lwfcore.phrases import brief_set, count, listing, p_value, sentence, shorten

PARTIAL = (
    "The result is partial: the budget ended the search early, so this is the best chain graph found until then. Raise "
    "the budget, or raise the penalty to get a sparser graph sooner."
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BlockResult(Result):
    """A `Result` whose `h_star` is a chain graph, with its score and the support of its edges."""

    score: float
    """-2 log-likelihood plus the price of each edge, less that of the graph with no edges."""
    price: float
    moments: Moments
    rules: Rules
    blocks: Sequence[Block]
    records: tuple[Sequence[Record], Sequence[Record]]
    dropped: Sequence[Dropped] = ()
    """The edges that the search found, and that the check within strata took out."""
    _supports: dict[Pair, Support] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        test: IndependenceTest,
        settings: Settings,
        moments: Moments,
        price: float,
        history: History,
        dropped: Sequence[Dropped],
        final: History,
        partial: bool,
    ) -> Self:
        """The best graph of a search. If edges were dropped, `final` is the search that directed the others again."""
        names, ends = moments.names, final.boundaries.items()
        arrows = [(names[u], names[v]) for v, (parents, _) in ends for u in members(parents)]
        lines = [(names[u], names[v]) for v, (_, neighbours) in ends for u in members(neighbours) if u < v]
        rules = history.search.rules.copy()
        for each in dropped:
            rules.forbid(each.u, each.v)
        own: dict[str, Any] = {"score": final.best, "price": price, "moments": moments, "rules": rules}
        own |= {"blocks": final.blocks, "records": (history.records, history.polished), "dropped": dropped}
        graph = ChainGraph(test.names, arrows, lines)
        return cls(test, settings, test.names, graph, partial_notes=(PARTIAL,) * partial, **own)

    @property
    def n(self) -> int:
        """The number of rows used."""
        return self.moments.rows or self.moments.n

    @cached_property
    def largest(self) -> ChainGraph:
        """The largest chain graph that is equivalent to the one found."""
        return with_most_lines(self.h_star)

    @cached_property
    def nearest(self) -> Nearest:
        """An equivalent chain graph that obeys the knowledge, with as many lines as that allows."""
        knowledge = self.settings.knowledge
        graph = with_most_lines(self.h_star, knowledge) if knowledge else self.largest
        return Nearest(graph, (), known_pairs(graph, self.pattern, knowledge) if knowledge else ())

    @property
    def run_notes(self) -> tuple[str, ...]:
        """Those of the notes that are about the run: where it was cut short, and if much of it is chance."""
        edges, p = len(self.h_star.pairs), len(self.nodes)
        by_chance = comb(p, 2) * erfc(sqrt(self.price * max(1, self.n - 3) / self.n / 2))
        chance = (
            f"With {count(p, 'variable')} and {count(self.n, 'row')}, chance alone would give about {by_chance:,.0f} "
            f"edges at this penalty, and the graph has {edges:,}; raise the penalty, or keep fewer columns."
        )
        if by_chance < max(2, edges / 4):
            return self.partial_notes
        return Finding(chance, "chance", warns=True), *self.partial_notes

    def support(self, u: Name, v: Name) -> Support:
        """What the score loses without an edge of `nearest.graph`, and for an arrow, turned or as a line.

        Each takes a short search, which is made when it is first asked for.
        """
        a, b = as_name(u), as_name(v)
        if (edge := self.nearest.graph.edge(a, b)) is None:
            raise GraphError(f"The graph has no edge between {shorten(str(a))} and {shorten(str(b))}.")
        if pair(a, b) not in self._supports:
            tail, head = map(self.moments.names.index, (b, a) if edge == "<-" else (a, b))
            self._supports[pair(a, b)] = support_of(
                Score(*self._shared), self.rules, self.blocks, tail, head, edge != "-"
            )
            if len(self._supports) == len(self.nearest.graph.pairs):
                vars(self).pop("_shared", None)  # tens of thousands of regressions, which no search will need again
        return self._supports[pair(a, b)]

    def why_dropped(self, u: str, v: str) -> str:
        """For a pair whose edge the check within strata took out, the reason as a clause. Otherwise ''."""
        names = self.moments.names
        for each in self.dropped:
            if pair(names[each.u], names[each.v]) == pair(u, v):
                figure = p_value(exp(-each.strength), each.strength)
                if not each.given:
                    return f"their relation rests on too few rows ({figure})"
                given = name_list([names[node] for node in each.given], among=names)
                return f"among rows that are alike in {given}, they are not clearly related ({figure})"
        return ""

    def support_frame(self) -> pd.DataFrame:
        """The edges of `nearest.graph`, each with its `support`."""
        edges = self.nearest.graph.to_frame()
        supports = pd.DataFrame(map(self.support, edges["u"], edges["v"]), columns=Support._fields)
        return edges.join(supports.astype({"turned": float, "line": float}))

    def to_dict(self, *, chain_graph: bool = False) -> dict[str, Any]:
        """The result as plain data, with its score."""
        return super().to_dict(chain_graph=chain_graph) | {"score": round(self.score, 3)}

    @property
    def _data_notes(self) -> tuple[Finding, ...]:
        return (*super()._data_notes, *as_findings(self.moments.notes, "likelihood"), *self._dropped_notes())

    def _dropped_notes(self) -> Iterator[Finding]:
        names = self.moments.names
        if pairs := sorted(pair(names[each.u], names[each.v]) for each in self.dropped):
            edges = listing((f"{shorten(u)} – {shorten(v)}" for u, v in pairs), 4)
            yield Finding(
                f"A last check took out {count(len(pairs), 'edge')} that didn't show among rows with the same labels: "
                f"{edges}. Such edges come by chance, or where labels act in combination, which this learner "
                "can't see.",
                "strata",
                sorted({name for ends in pairs for name in ends}),
            )

    @cached_property
    def _shared(self) -> tuple[Regressions, dict[Core, float]]:
        return regressions(self.moments, self.price, Budget(inf)), {}

    def _phases(self) -> Sequence[Phase]:
        (first, *moves), polished = self.records
        steps = list(self._steps([first, *moves, *polished]))
        start, moved = len(steps) - len(moves) - len(polished), len(steps) - len(polished)
        ordering = (
            "Order the variables by the data alone, and regress each on those before it. A parent must lower "
            f"−2 log-likelihood by more than its price, {self.price:.1f}."
        )
        moving = (
            "Move nodes and blocks to other places, where they choose their edges again. Early on, moves for the worse "
            "are accepted too. Each step here is a move that gave the best score yet."
        )
        phases = [
            Phase("Take a first order", steps[:start], ordering, "first"),
            Phase("Move nodes and blocks", steps[start:moved], moving, "moves"),
        ]
        polishing = "Try single edges in and out, by the exact likelihood of their component."
        if polished:
            phases.append(Phase("Try single edges", steps[moved:], polishing, "edges"))
        if self.dropped:
            checking = (
                "The score adds up the effects of labels, and takes what a combination of labels does for further "
                "edges. So test each edge among rows that share the labels around it."
            )
            phases.append(Phase("Check among like rows", list(self._check_steps(steps)), checking, "check"))
        return phases

    def _check_steps(self, earlier: Sequence[Step]) -> Iterator[Step]:
        names = self.moments.names
        edges = {pair(edge[0], edge[2]): edge for step in earlier for edge in step.edges}
        for each in self.dropped:
            u, v = pair(names[each.u], names[each.v])
            yield Step(f"The edge {u} – {v} goes: {self.why_dropped(u, v)}.", ((u, None, v),))
        final = [(u, "->", v) for u, v in self.h_star.arrows] + [(u, "-", v) for u, v in self.h_star.lines]
        if turned := tuple(edge for edge in sorted(final) if edges[pair(edge[0], edge[2])] != edge):
            yield Step("The edges that remain get the directions that now score best.", turned)

    def _steps(self, records: Sequence[Record]) -> Iterator[Step]:
        state: dict[int, tuple[int, int]] = {}
        names, last = self.moments.names, records[0].score
        for record in records:
            old = self._edges({v: state.get(v, (0, 0)) for v in record.boundaries})
            state |= record.boundaries
            new = self._edges(record.boundaries)
            changes = {ends: (ends[0], None, ends[1]) for ends in old} | new
            edges = tuple(edge for ends, edge in sorted(changes.items()) if edge != old.get(ends))
            if record is records[0]:
                for name in names:
                    if own := tuple(edge for edge in edges if edge[2] == name):
                        yield Step(f"{name} chooses {listing(edge[0] for edge in own)}.", own)
                continue
            unit = tuple(names[v] for v in members(record.unit))
            move, fall = _move(record, unit, names), f"{last - record.score:,.1f}"
            after = f"After {count(record.others, 'move')} with no gain, " if record.others else ""
            words = after + move if after or unit else sentence(move)
            yield Step(f"{words}. The score falls by {fall}.", edges, unit, cells=(move, fall))
            last = record.score

    def _edges(self, boundaries: Mapping[int, tuple[int, int]]) -> dict[Pair, tuple[str, str | None, str]]:
        names, found = self.moments.names, dict[Pair, tuple[str, str | None, str]]()
        for v, (parents, neighbours) in boundaries.items():
            for u in members(parents | neighbours):
                a, b = pair(names[u], names[v])
                found[a, b] = (names[u], "->", names[v]) if parents >> u & 1 else (a, "-", b)
        return found


def _move(record: Record, unit: tuple[str, ...], names: Sequence[str]) -> str:
    if not unit:
        return "the edges are chosen again"
    moved, mates = (
        unit[0] if len(unit) == 1 else brief_set(unit),
        [names[v] for v in members(record.block ^ record.unit)],
    )
    return f"{moved} {f'joins the block {brief_set(mates)}' if mates else 'moves to a new place in the order'}"
