"""A checked graph's edges, as sentences and as a table. An edge is an association; a direction is said apart."""

from contextlib import suppress
from dataclasses import dataclass

from lwfcore.checkpoints import cached_property
from lwfcore.data import Column
from lwfcore.data.names import quote
from lwfcore.drawing.effects import model_of
from lwfcore.errors import DataError
from lwfcore.graph import Graph, Pair, pair
from lwfcore.learning import Result, Sensitivity
from lwfcore.learning.checking.outcome import boundary, shown_graph
from lwfcore.learning.likelihood.intervals import Interval
from lwfcore.learning.likelihood.model import FittedModel
from lwfcore.learning.likelihood.regression import Term, regress
from lwfcore.phrases import distinct_names, listing, sentence
from lwfcore.report.figures import GIVEN_GRAPH, Table, between, number, with_interval

MOST_CONTRASTS, MOST_HELD_FIXED = 4, 8
SIZES = (
    "A size is a partial correlation, from −1 to 1: how closely the two go together once some others are held fixed. "
    "Those others follow from the learner's own arrows, the open ones too, so another learner's sizes can differ."
)
UNSIGNED = "At a column of three labels or more it runs from 0 to 1, with no sign, and its interval is approximate."
STRAIGHT = "The nonlinear test chose the edges, but a size shows only the straight-line part of a relation."


@dataclass(frozen=True, eq=False)
class Edges:
    """What can be said of a result's edges, once they have been checked."""

    result: Result
    found: Sensitivity

    @property
    def model(self) -> FittedModel | None:
        """None if the graph is too large or too dense to fit."""
        return model_of(self.result)

    @cached_property
    def graph(self) -> Graph:
        """With arrows only where they are held or assumed."""
        return shown_graph(self.found)

    @cached_property
    def names(self) -> dict[str, str]:
        """Each variable's name, cut short if it is very long."""
        return distinct_names(self.graph.nodes, 60)

    @cached_property
    def ranked(self) -> list[Pair]:
        """The edges, largest first, with those in doubt last. An arrow is (tail, head)."""

        def rank(ends: Pair) -> tuple[bool, float, Pair]:
            size = abs(self.model.effect(*ends).size) if self.model else 0
            return pair(*ends) in self.found.doubtful_edges, -round(size, 9), ends

        return sorted([*self.graph.arrows, *self.graph.lines], key=rank)

    @property
    def meaning(self) -> str:
        """What the sizes are."""
        sentences = [SIZES]
        if self.model and any(effect.coefficient is None for effect in self.model.effects.values()):
            sentences.append(UNSIGNED)
        if self.result.test.requested == "nonlinear":
            sentences.append(STRAIGHT)
        return " ".join(sentences)

    def finding(self, u: str, v: str) -> str:
        """An edge in plain sentences: how the two go together, and its direction if that is held or assumed."""
        u, v = self._oriented(u, v)
        sentences = [self.association(u, v)]
        if (u, v) in self.found.firm_arrows:
            sentences.append(f"The direction {self.spelt(u, v)} held in every check.")
        elif (u, v) in self.found.assumed_arrows:
            sentences.append(f"The direction {self.spelt(u, v)} is assumed, not found.")
        if pair(u, v) in self.result.settings.knowledge.required:
            sentences.append("The edge itself was required, not found.")
        return " ".join(sentences)

    def association(self, u: str, v: str) -> str:
        """How an edge's ends go together, with the figures."""
        u, v = self._oriented(u, v)
        both = f"{self.names[u]} and {self.names[v]}"
        if self.model is None:
            return f"{both} are associated."
        effect, interval = self.model.effect(u, v), self.model.interval(u, v)
        figures = f"(size {number(effect.size)}{self._sign_of(u, v)}; 95% interval {between(interval)})"
        given = f", given {fixed}" if (fixed := self._held_fixed(u, v)) else ""
        if effect.coefficient is None:
            return f"{both} are associated{given} {figures}. {self._contrasts(u, v)}".strip()
        if interval.low <= 0 <= interval.high:
            return f"{both} have an edge, but no clear straight-line trend{given} {figures}."
        first = self._side(u, rises=True)
        first = first if self._has_two_labels(u) else sentence(first)
        return f"{first} goes with {self._side(v, rises=effect.size > 0)}{given} {figures}."

    def spelt(self, u: str, v: str) -> str:
        """An edge as the picture draws it."""
        return f"{self.names[u]} {'→' if (u, v) in self.graph.arrows else '–'} {self.names[v]}"

    def table(self) -> Table:
        """Every edge with its size, its interval, and what the checks showed."""
        rows: list[tuple[str, ...]] = []
        for u, v in self.ranked:
            size = number(self.model.effect(u, v).size) if self.model else ""
            interval = between(self.model.interval(u, v)) if self.model else ""
            verdicts = self._check(u, v), self.found.direction(u, v)
            rows.append((self.spelt(u, v) + self._sign_of(u, v), size, interval, *verdicts, self._held_fixed(u, v)))
        head = "Edge", "Size", "95% interval", "Checks", "Direction", "Held fixed"
        return Table(
            "The edges", head, rows, f"{self.meaning} {GIVEN_GRAPH}" if self.model else "The graph could not be fitted."
        )

    def column(self, name: str) -> Column:
        """What kind of column a variable is. A matrix has only numbers."""
        dataset = self.result.test.dataset
        return dataset.labelled(name)[0] if dataset else Column(name, "numeric")

    def _oriented(self, u: str, v: str) -> Pair:
        return (v, u) if (v, u) in self.graph.arrows else (u, v)

    def _held_fixed(self, u: str, v: str) -> str:
        return listing((self.names[name] for name in self._fixed_at(u, v)), most=MOST_HELD_FIXED)

    def _fixed_at(self, u: str, v: str) -> list[str]:
        """The rest of an arrow's head's boundary, or of both ends' boundaries for a line."""
        fitted = self.found.graph
        heads = [end for end, other in ((u, v), (v, u)) if (end, other) not in fitted.arrows]
        return sorted({name for head in heads for name in boundary(fitted, head)} - {u, v})

    def _has_two_labels(self, name: str) -> bool:
        return len(self.column(name).labels) == 2

    def _side(self, name: str, *, rises: bool) -> str:
        """Such as 'higher age', or 'smoker = “yes”'."""
        column = self.column(name)
        if self._has_two_labels(name):
            return f"{self.names[name]} = {quote(column.labels[rises])}"
        towards = f" (towards {quote(column.labels[-1 if rises else 0])})" if column.labels else ""
        return f"{'higher' if rises else 'lower'} {self.names[name]}{towards}"

    def _sign_of(self, u: str, v: str) -> str:
        """Which labels a sign is for."""
        if self.model is None or self.model.effect(u, v).coefficient is None:
            return ""
        sides = [self._side(name, rises=True) for name in (u, v) if self._has_two_labels(name)]
        return f" for {listing(sides)}" if sides else ""

    def _check(self, u: str, v: str) -> str:
        ends = pair(u, v)
        if ends in self.result.settings.knowledge.required:
            return "required"
        if ends in self.found.doubtful_edges:
            return "in doubt"
        return "held" if ends in self.found.firm_edges else "unchecked"

    def _contrasts(self, u: str, v: str) -> str:
        """Which labels differ, from a regression of the other end with the same variables held fixed."""
        if len(self.column(u).labels) < 3 or self.column(u).kind != "categorical":
            u, v = v, u
        with suppress(DataError):
            predictors = [u, *self._fixed_at(u, v)]
            terms = [term for term in regress(self.result.test, v, predictors).terms if term.predictor == u]
            clear = sorted((t for t in terms if t.low > 0 or t.high < 0), key=lambda term: -abs(term.estimate))
            against = f"{self.names[u]} = {quote(terms[0].reference)}"
            if not clear:
                return f"No one label differs clearly from {against}."
            shown = "; ".join(self._contrast(v, term) for term in clear[:MOST_CONTRASTS])
            more = f" {len(clear) - MOST_CONTRASTS} smaller differences are left out." if clear[MOST_CONTRASTS:] else ""
            return f"Compared with {against}: {shown}.{more}"
        return ""

    def _contrast(self, response: str, term: Term) -> str:
        scale, what, unit = 1, self.names[response], ""
        if term.outcome_label:
            scale, what, unit = 100, f"the share of {what} = {quote(term.outcome_label)}", " points"
        low, high = sorted(abs(scale * end) for end in (term.low, term.high))
        size, interval = with_interval(abs(scale * term.estimate), Interval(low, high))
        way = "higher" if term.estimate > 0 else "lower"
        return f"for {quote(term.label)}, {what} is {way} by {size}{unit} ({interval})"
